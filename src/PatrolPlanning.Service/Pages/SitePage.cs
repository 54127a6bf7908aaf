using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Razor;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Service.Accounts;

namespace PatrolPlanning.Service.Pages;

/// <summary>What every view can use. The form controls encode all that they are given, and show what was last typed.</summary>
internal abstract class SitePage<T> : RazorPage<T>
{
    protected Visit Visit => Visit.Of(Context);

    protected string? Title
    {
        get => ViewData[nameof(Title)] as string;
        set => ViewData[nameof(Title)] = value;
    }

    protected static string When(DateTimeOffset instant) => $"{instant.ToLocalTime():d MMM yyyy, HH:mm}";

    protected static string Day(DateOnly date) => $"{date:ddd d MMM yyyy}";

    protected static string Sentence(string? text) =>
        text is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : "";

    /// <summary>"1 caller in 10 waits for a car".</summary>
    protected static string Odds(double share) =>
        share switch
        {
            < 0.0005 => "hardly a caller waits for a car",
            <= 0.22 => $"1 caller in {Words.Number(1 / share, "#,0")} waits for a car",
            _ => $"{Words.Number(10 * share, "0")} callers in 10 wait for a car",
        };

    /// <summary>The drawing writes its own text as XML text.</summary>
    protected static IHtmlContent Chart(Drawing drawing) => new HtmlString(drawing.ToSvg());

    protected bool Can(Role role) => Visit.Caller.Has(role);

    protected IHtmlContent Input(
        string name,
        string label,
        string? hint = null,
        string type = "text",
        bool required = false
    ) => Labelled(label, hint, Cell(name, null, type, required));

    /// <summary>An input that a table's headings explain.</summary>
    protected IHtmlContent Cell(string name, string? label, string type = "text", bool required = false) =>
        new HtmlContentBuilder()
            .AppendFormat(
                "<input name=\"{0}\" type=\"{1}\" value=\"{2}\"",
                name,
                type,
                type == "password" ? "" : Visit[name]
            )
            .AppendFormat(label is null ? "" : " aria-label=\"{0}\"", label ?? "")
            .AppendHtml(type == "number" ? " step=\"any\"" : "")
            .AppendHtml(required ? " required>" : ">");

    protected IHtmlContent Area(string name, string label, string? hint = null, bool required = false) =>
        Labelled(
            label,
            hint,
            new HtmlContentBuilder().AppendFormat(
                $"<textarea name=\"{{0}}\" rows=\"2\"{(required ? " required" : "")}>{{1}}</textarea>",
                name,
                Visit[name]
            )
        );

    protected IHtmlContent Select(string name, string label, params IEnumerable<(string Value, string Text)> choices)
    {
        var select = new HtmlContentBuilder().AppendFormat("<select name=\"{0}\">", name);
        foreach (var (value, text) in choices)
            select.AppendFormat(
                $"<option value=\"{{0}}\"{(value == Visit[name] ? " selected" : "")}>{{1}}</option>",
                value,
                text
            );
        return Labelled(label, null, select.AppendHtml("</select>"));
    }

    protected IHtmlContent Check(string name, string label) =>
        new HtmlContentBuilder().AppendFormat(
            $"<label class=\"check\"><input type=\"checkbox\" name=\"{{0}}\" value=\"true\"{(Visit[name] == "true" ? " checked" : "")}> {{1}}</label>",
            name,
            label
        );

    protected IHtmlContent Hidden(string name, object? value = null) =>
        new HtmlContentBuilder().AppendFormat(
            "<input type=\"hidden\" name=\"{0}\" value=\"{1}\">",
            name,
            $"{value ?? Visit[name]}"
        );

    /// <summary>A table that can be scrolled by keyboard. Each row's first cell heads it.</summary>
    protected static IHtmlContent Table(string name, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        var table = new HtmlContentBuilder().AppendFormat(
            "<div class=\"scroll\" tabindex=\"0\" role=\"group\" aria-label=\"{0}\"><table><thead><tr>",
            name
        );
        foreach (var title in header)
            table.AppendFormat("<th scope=\"col\">{0}</th>", title);
        table.AppendHtml("</tr></thead><tbody>");
        foreach (var row in rows)
        {
            table.AppendHtml("<tr>");
            foreach (var (i, cell) in row.Index())
                table.AppendFormat(i == 0 ? "<th scope=\"row\">{0}</th>" : "<td>{0}</td>", cell ?? "–");
            table.AppendHtml("</tr>");
        }

        return table.AppendHtml("</tbody></table></div>");
    }

    protected static IHtmlContent Link(string address, string text) =>
        new HtmlContentBuilder().AppendFormat("<a href=\"{0}\">{1}</a>", address, text);

    private static IHtmlContentBuilder Labelled(string label, string? hint, IHtmlContent control) =>
        new HtmlContentBuilder()
            .AppendFormat("<label><span>{0}</span>", label)
            .AppendHtml(control)
            .AppendFormat(hint is null ? "</label>" : "<small>{0}</small></label>", hint ?? "");
}
