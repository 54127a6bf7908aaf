using System.Globalization;
using Marten;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Storage;
using PatrolPlanning.Service.Uploads;

namespace PatrolPlanning.Service.Pages;

/// <summary>One request for a page: who asks, what they typed, and what went wrong. A refused form is shown again from this, so nothing typed is lost.</summary>
internal sealed class Visit(HttpContext context)
{
    public HttpContext Context => context;

    public Caller Caller => Caller.Of(context.User);

    public IQuerySession Session => Get<IQuerySession>();

    public Upload Form { get; private set; } = Upload.OfQuery(context);

    public IReadOnlyList<string> Errors { get; private set; } = [];

    /// <summary>The plan whose pages the tabs lead to.</summary>
    public (string Id, string Name, int Iteration)? Plan { get; set; }

    public string PlanId => context.Request.RouteValues["id"] as string ?? "";

    public IHtmlContent Token =>
        new HtmlContentBuilder().AppendFormat(
            $"<input type=\"hidden\" name=\"{Site.TokenField}\" value=\"{{0}}\">",
            Get<IAntiforgery>().GetAndStoreTokens(context).RequestToken ?? ""
        );

    private int Status { get; set; } = StatusCodes.Status200OK;

    public string this[string name] => Form.Field(name)?.Trim() ?? "";

    public static Visit Of(HttpContext context) => (Visit)(context.Items[typeof(Visit)] ??= new Visit(context));

    public static ValueTask<Visit?> BindAsync(HttpContext context) => ValueTask.FromResult<Visit?>(Of(context));

    public static BadHttpRequestException Missing(string what) =>
        new($"There is no {what}.", StatusCodes.Status404NotFound);

    public T Get<T>()
        where T : notnull => context.RequestServices.GetRequiredService<T>();

    public int? Whole(string name) =>
        int.TryParse(this[name], CultureInfo.InvariantCulture, out var number) ? number : null;

    /// <summary>Fills in what was not typed.</summary>
    public void Suggest(IEnumerable<KeyValuePair<string, string>> values) =>
        Form.Fields.AddRange(values.Where(pair => Form.Field(pair.Key) is null).Select(pair => (pair.Key, pair.Value)));

    public void Set(string name, string value) => Form.Fields.Insert(0, (name, value));

    /// <summary>For a page that explains a conflict itself, better than the API's message does.</summary>
    public void HideConflict() => Errors = Status == StatusCodes.Status409Conflict ? [] : Errors;

    public async Task<IResult> PostedAsync(Func<Task<IResult>> handle, bool files = false) =>
        files
            ? await Upload.WithAsync(context, form => CheckedAsync(form, handle))
            : await CheckedAsync(await UploadReader.ReceiveFormAsync(context), handle);

    public Task<IResult> PostedScheduleAsync(Func<Task<IResult>> handle) =>
        Upload.WithScheduleAsync(context, form => CheckedAsync(form, handle));

    /// <summary>Runs a command. A refusal or bad input is kept for the page to show.</summary>
    public async Task<object?> TryAsync(Func<Task<Answer>> command)
    {
        try
        {
            var answer = await command();
            if (answer.Refusal is { } why)
                (Errors, Status) = ([why], answer.Status);
            return answer.Body;
        }
        catch (Exception error) when (error is BadInputException or NoScheduleException)
        {
            (Errors, Status) = (error.Message.Split('\n'), StatusCodes.Status400BadRequest);
            return null;
        }
    }

    public IResult Show<T>(string view, T model) =>
        new View(
            new ViewResult
            {
                ViewName = $"/Pages/Views/{view}.cshtml",
                StatusCode = Status,
                ViewData = new ViewDataDictionary<T>(new EmptyModelMetadataProvider(), new ModelStateDictionary())
                {
                    Model = model,
                },
            }
        );

    public Task FailAsync(int status, string message)
    {
        Status = status;
        return Show("Problem", message).ExecuteAsync(context);
    }

    /// <summary>Every form comes through here, and none goes further without its anti-forgery token.</summary>
    private async Task<IResult> CheckedAsync(Upload form, Func<Task<IResult>> handle)
    {
        Form = form;
        context.Request.Headers[Site.TokenHeader] = this[Site.TokenField];
        if (this[Site.TokenField].Length == 0 || !await Get<IAntiforgery>().IsRequestValidAsync(context))
        {
            throw new BadHttpRequestException(
                "This form has expired or did not come from this site. Go back, reload the page, and send it again."
            );
        }

        return await handle();
    }

    private sealed class View(ViewResult result) : IResult
    {
        public Task ExecuteAsync(HttpContext context) =>
            result.ExecuteResultAsync(
                new ActionContext(
                    context,
                    context.GetRouteData(),
                    new Microsoft.AspNetCore.Mvc.Abstractions.ActionDescriptor()
                )
            );
    }
}
