using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Calls;
using PatrolPlanning.Files.Tables;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Uploads;

/// <summary>Files sent as a form or as the body itself. They stay in memory: call rows hold personal data, and the framework's form reader would spool them to disk.</summary>
internal sealed record Upload(List<SourceFile> Files, List<(string Name, string Value)> Fields)
{
    // Two at a time bounds the memory that uploads can take.
    private static readonly SemaphoreSlim Turn = new(2);

    public static async Task<T> WithAsync<T>(HttpContext context, Func<Upload, Task<T>> use)
    {
        await Turn.WaitAsync(context.RequestAborted);
        try
        {
            return await use(await ReadAsync(context));
        }
        finally
        {
            Turn.Release();
        }
    }

    /// <summary>A form without files, within the usual limit on a request.</summary>
    public static async Task<Upload> OfFormAsync(HttpContext context)
    {
        using var reader = new FormReader(context.Request.Body) { ValueCountLimit = 10_000 };
        try
        {
            return new Upload([], [.. (await reader.ReadFormAsync(context.RequestAborted)).SelectMany(pair => pair.Value.Select(value => (pair.Key, value ?? "")))]);
        }
        catch (InvalidDataException)
        {
            throw new BadHttpRequestException("The form is malformed or has too many fields.");
        }
    }

    public string? Field(string name) => Fields.Find(field => field.Name == name).Value;

    /// <summary>Reads the files as demand, taking all fields but those named as its options. Only hashes, options and rates are recorded.</summary>
    public async Task<DemandReport> DemandAsync(Ledger ledger, Caller caller, params string[] otherFields)
    {
        if (Files.Count == 0) throw new BadInputException("file", "No file came. Send a call log or a rate table.");
        var options = new DemandOptions(Fields.Where(field => !otherFields.Contains(field.Name)));
        var report = await Task.Run(() => DemandReader.ReadWithSource(Files, options));
        await ledger.NoteAsync(caller, "DemandRead", new { report.Source, report.CallsPerHour, report.ServiceMinutes });
        return report;
    }

    private static async Task<Upload> ReadAsync(HttpContext context)
    {
        if (context.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } limit) limit.MaxRequestBodySize = SourceFile.MostInMemory;
        var upload = new Upload([], [.. context.Request.Query.SelectMany(pair => pair.Value.Select(value => (pair.Key, value ?? "")))]);
        async Task AddFileAsync(string name, Stream content)
        {
            var bytes = new MemoryStream();
            await content.CopyToAsync(bytes, context.RequestAborted);
            if (bytes.Length > 0 || name.Length > 0) upload.Files.Add(SourceFile.Of(name.Trim().Length == 0 ? "upload" : name, bytes.GetBuffer(), (int)bytes.Length));
        }

        if (!MediaTypeHeaderValue.TryParse(context.Request.ContentType, out var type) || type.Boundary.Length == 0)
        {
            await AddFileAsync("", context.Request.Body);
            return upload;
        }

        try
        {
            var parts = new MultipartReader(HeaderUtilities.RemoveQuotes(type.Boundary).ToString(), context.Request.Body);
            while (await parts.ReadNextSectionAsync(context.RequestAborted) is { } part)
            {
                if (upload.Files.Count + upload.Fields.Count > 10_000) throw new BadInputException("file", "The form has more than 10,000 parts. Pack the files into one zip.");
                if (part.AsFileSection() is { } file) await AddFileAsync(file.FileName, part.Body);
                else if (part.AsFormDataSection() is { } field) upload.Fields.Add((field.Name, await field.GetValueAsync(context.RequestAborted)));
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException && error is not BadHttpRequestException)
        {
            throw new BadInputException("file", "The upload is cut short or malformed. Send it again.");
        }

        return upload;
    }
}
