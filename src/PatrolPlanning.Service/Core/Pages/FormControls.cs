using Microsoft.AspNetCore.Html;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Json;

namespace PatrolPlanning.Service.Core.Pages;

internal enum InputKind
{
    Text,
    Number,
    Password,
    Date,
    DateAndTime,
}

/// <summary>A form's controls. They encode all that they are given, and show what was last typed.</summary>
internal sealed class FormControls(PageRequest request)
{
    public const string Checked = "true";
    public const string Unchecked = "false";

    public IHtmlContent Token => request.Token;

    public IHtmlContent Input(
        string name,
        string label,
        string? hint = null,
        InputKind type = InputKind.Text,
        bool required = false
    ) => Labelled(label, hint, Control(name, label: null, type, required));

    public IHtmlContent Number(string name, string label, string? hint = null, bool required = false) =>
        Input(name, label, hint, InputKind.Number, required);

    /// <summary>An input that a table's headings explain.</summary>
    public IHtmlContent Cell(string name, string label, InputKind type = InputKind.Text) =>
        Control(name, label, type, required: false);

    public IHtmlContent Area(string name, string label, string? hint = null, bool required = false)
    {
        var area = new HtmlContentBuilder()
            .AppendFormat("<textarea name=\"{0}\" rows=\"2\"", name)
            .AppendHtml(required ? " required" : "")
            .AppendFormat(">{0}</textarea>", request[name]);
        return Labelled(label, hint, area);
    }

    public IHtmlContent Select(string name, string label, params IEnumerable<(string Value, string Text)> choices)
    {
        var select = new HtmlContentBuilder().AppendFormat("<select name=\"{0}\">", name);
        return Labelled(label, hint: null, WithOptions(select, name, choices));
    }

    /// <summary>A list that a table's headings explain.</summary>
    public IHtmlContent CellSelect(string name, string label, IEnumerable<(string Value, string Text)> choices)
    {
        var select = new HtmlContentBuilder().AppendFormat("<select name=\"{0}\" aria-label=\"{1}\">", name, label);
        return WithOptions(select, name, choices);
    }

    public IHtmlContent Check(string name, string label) =>
        new HtmlContentBuilder()
            .AppendFormat("<label class=\"check\"><input type=\"checkbox\" name=\"{0}\" value=\"{1}\"", name, Checked)
            .AppendHtml(request[name] == Checked ? " checked" : "")
            .AppendFormat("> {0}</label>", label);

    /// <summary>
    /// A checkbox that is sent either way, so that clearing it differs from not having it on the form.
    /// </summary>
    public IHtmlContent Switch(string name, string label) =>
        new HtmlContentBuilder().AppendHtml(Check(name, label)).AppendHtml(Hidden(name, Unchecked));

    /// <summary>The control for an option that is also a flag of the command line.</summary>
    /// <param name="repeating">Says how to give several values, in place of the flag's "May repeat".</param>
    public IHtmlContent Option(string name, Setting setting, string repeating)
    {
        if (setting.Value is null)
            return Check(name, setting.Help);

        var label = PageWords.Sentence(setting.Name.Replace('-', ' '));
        return Input(name, label, setting.Help.Replace("May repeat", repeating, StringComparison.Ordinal));
    }

    public IHtmlContent Hidden(string name, object? value = null) =>
        new HtmlContentBuilder().AppendFormat(
            "<input type=\"hidden\" name=\"{0}\" value=\"{1}\">",
            name,
            $"{value ?? request[name]}"
        );

    private static IHtmlContentBuilder Labelled(string label, string? hint, IHtmlContent control)
    {
        var html = new HtmlContentBuilder().AppendFormat("<label><span>{0}</span>", label).AppendHtml(control);
        if (hint is not null)
            html.AppendFormat("<small>{0}</small>", hint);

        return html.AppendHtml("</label>");
    }

    private IHtmlContentBuilder WithOptions(
        IHtmlContentBuilder select,
        string name,
        IEnumerable<(string Value, string Text)> choices
    )
    {
        foreach (var (value, text) in choices)
        {
            select
                .AppendFormat("<option value=\"{0}\"", value)
                .AppendHtml(value == request[name] ? " selected" : "")
                .AppendFormat(">{0}</option>", text);
        }

        return select.AppendHtml("</select>");
    }

    private IHtmlContentBuilder Control(string name, string? label, InputKind type, bool required)
    {
        var htmlType = type == InputKind.DateAndTime ? "datetime-local" : CamelCase.Of(type);
        var value = type == InputKind.Password ? "" : request[name];
        var input = new HtmlContentBuilder().AppendFormat(
            "<input name=\"{0}\" type=\"{1}\" value=\"{2}\"",
            name,
            htmlType,
            value
        );
        if (label is not null)
            input.AppendFormat(" aria-label=\"{0}\"", label);

        if (type == InputKind.Number)
            input.AppendHtml(" step=\"any\"");

        return input.AppendHtml(required ? " required>" : ">");
    }
}
