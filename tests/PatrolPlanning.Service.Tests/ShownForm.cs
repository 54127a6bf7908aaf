using System.Net;
using System.Text.RegularExpressions;

namespace PatrolPlanning.Service.Tests;

/// <summary>What a browser would send from a page's main form.</summary>
internal static partial class ShownForm
{
    /// <param name="typed">Takes the place of what those fields held.</param>
    public static HttpContent Of(string page, params (string Name, string Value)[] typed)
    {
        var main = page[page.IndexOf("<main", StringComparison.Ordinal)..];
        var shown = Control()
            .Matches(main)
            .Select(control => control.Value)
            .Where(IsSent)
            .Select(control => (Name: Attribute(control, "name"), Value: ValueOf(control)))
            .Where(field => typed.All(each => each.Name != field.Name));
        var fields = typed.Concat(shown);
        if (!main.Contains("multipart/form-data"))
            return new FormUrlEncodedContent(fields.Select(field => KeyValuePair.Create(field.Name, field.Value)));

        var form = new MultipartFormDataContent();
        foreach (var (name, value) in fields)
            form.Add(new StringContent(value), name);

        return form;
    }

    private static bool IsSent(string control) =>
        Attribute(control, "type") switch
        {
            "file" => false,
            "checkbox" => control.Contains(" checked"),
            _ => true,
        };

    private static string ValueOf(string control)
    {
        var chosen = control.Split("<option").FirstOrDefault(option => option.Contains("\" selected>"));
        return Attribute(chosen ?? control, "value");
    }

    private static string Attribute(string html, string name) =>
        WebUtility.HtmlDecode(Regex.Match(html, $" {name}=\"([^\"]*)\"").Groups[1].Value);

    [GeneratedRegex("<input[^>]*>|<select.*?</select>")]
    private static partial Regex Control();
}
