using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace PatrolPlanning.Files.Reading;

/// <summary>The records of a JSON file as rows, below a header that is made of their keys.</summary>
internal sealed class JsonRows : Rows
{
    private readonly JsonTokens tokens;
    private readonly JsonSurvey survey;
    private readonly IEnumerator<long> records;

    // Keys come in any order, so an object's values wait here until it ends.
    private readonly ArrayBufferWriter<char> values = new();
    private readonly Range[] cells;

    public JsonRows(string name, JsonTokens tokens, JsonSurvey survey)
        : base(name)
    {
        this.tokens = tokens;
        this.survey = survey;
        records = new JsonRecords(name, tokens, survey.List).All().GetEnumerator();
        cells = new Range[survey.Header?.Count ?? 0];
    }

    /// <summary>A whole file may be one line, so rows go by the number of their record.</summary>
    public override RowNaming Naming => new("record", survey.Header is null ? 0 : 1);

    public override IEnumerable<string> Warnings => survey.Warning is { } warning ? [warning] : [];

    public override void Dispose()
    {
        records.Dispose();
        tokens.Dispose();
    }

    protected override bool Read()
    {
        if (Line == 0 && survey.Header is { } header)
        {
            Line++;
            foreach (var name in header)
                AddCell(name);
            return true;
        }

        if (!records.MoveNext())
            return false;
        Line++;
        values.ResetWrittenCount();
        if (tokens.Type == JsonTokenType.StartObject)
            ReadObject();
        else if (tokens.Type == JsonTokenType.StartArray)
            ReadArray();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadObject()
    {
        Array.Clear(cells);
        TakeMembers(survey.Keys);
        foreach (var cell in cells)
            AddCell(values.WrittenSpan[cell]);
    }

    private void ReadArray()
    {
        var items = 0;
        while (tokens.NextInside())
        {
            var isBookkeeping = items < survey.Items?.Count && survey.Items[items] is null;
            items++;
            if (isBookkeeping)
            {
                tokens.Skip();
                continue;
            }

            var cell = TakeValue();
            AddCell(values.WrittenSpan[cell]);
        }

        if (survey.Items is { Count: var named } && items != named)
            throw Fault($"This record has {items} values for {named} columns. Download the file again.");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeMembers(JsonKey outer)
    {
        while (tokens.NextInside())
        {
            var key = outer.Find(tokens.Text);
            tokens.NextInside();
            if (key is not null && tokens.Type == JsonTokenType.StartObject)
                TakeMembers(key);
            else if (key?.Column is { } column)
                cells[column] = TakeValue();
            else
                tokens.Skip();
        }
    }

    /// <summary>Returns where its text lies among the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Range TakeValue()
    {
        var start = values.WrittenCount;
        if (tokens.Type == JsonTokenType.StartArray)
            TakeList(start);
        else if (tokens.Opens)
            tokens.Skip();
        else
            Keep(tokens.Text);
        return start..values.WrittenCount;
    }

    /// <summary>Plain items are joined by semicolons. Deeper ones, such as a shape's points, are skipped.</summary>
    private void TakeList(int start)
    {
        while (tokens.NextInside())
        {
            if (tokens.Opens || tokens.Type == JsonTokenType.Null)
            {
                tokens.Skip();
                continue;
            }

            if (values.WrittenCount > start)
                Keep("; ");
            Keep(tokens.Text);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(ReadOnlySpan<char> text)
    {
        if (values.WrittenCount + text.Length > LongestRow)
            throw Fault(
                "This record is longer than a million characters. Export the calls without their long columns."
            );
        values.Write(text);
    }

    private void AddCell(ReadOnlySpan<char> text)
    {
        Append(text);
        EndCell();
    }
}
