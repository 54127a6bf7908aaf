using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Razor;
using PatrolPlanning.Files.Exports;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Access;

namespace PatrolPlanning.Service.Core.Pages;

/// <summary>What every view can use.</summary>
internal abstract class SitePage<T> : RazorPage<T>
{
    protected PageRequest Request => PageRequest.Of(Context);

    protected FormControls Form => new(Request);

    protected string? Title
    {
        get => ViewData[nameof(Title)] as string;
        set => ViewData[nameof(Title)] = value;
    }

    /// <summary>The drawing writes its own text as XML text.</summary>
    protected static IHtmlContent Chart(Drawing drawing) => new HtmlString(drawing.ToSvg());

    /// <summary>A table that can be scrolled by keyboard. Each row's first cell heads it.</summary>
    protected static IHtmlContent Table(string name, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        var table = new HtmlContentBuilder()
            .AppendFormat("<div class=\"scroll\" tabindex=\"0\" role=\"group\" aria-label=\"{0}\">", name)
            .AppendHtml("<table><thead><tr>");
        foreach (var title in header)
            table.AppendFormat("<th scope=\"col\">{0}</th>", title);

        table.AppendHtml("</tr></thead><tbody>");
        foreach (var row in rows)
        {
            table.AppendHtml("<tr>");
            foreach (var (column, cell) in row.Index())
                table.AppendFormat(column == 0 ? "<th scope=\"row\">{0}</th>" : "<td>{0}</td>", cell ?? "–");

            table.AppendHtml("</tr>");
        }

        return table.AppendHtml("</tbody></table></div>");
    }

    protected static IHtmlContent Link(string address, string text) =>
        new HtmlContentBuilder().AppendFormat("<a href=\"{0}\">{1}</a>", address, text);

    protected bool Can(Role role) => Request.Caller.Has(role);
}
