using MimeKit;

namespace PatrolPlanning.Service.Features.Notices;

/// <summary>A notice as plain-text mail. Every attempt has the same Message-Id and date.</summary>
internal static class Letter
{
    private const string Footer = "Sent by Patrol Planning. Your Home page there shows the same.";

    public static MimeMessage Of(Notice notice, MailboxAddress sender, MailboxAddress recipient, Uri? site)
    {
        List<string> paragraphs = [.. notice.News.Paragraphs];
        if (site is not null)
            paragraphs.Add(new Uri(site, notice.News.Link).AbsoluteUri);

        var letter = new MimeMessage
        {
            MessageId = $"{notice.Id:N}@{sender.Domain}",
            Date = notice.At,
            Subject = Unmistakable(OneLine(notice.News.Subject)),
            Body = new TextPart("plain") { Text = string.Join("\n\n", [.. paragraphs, Footer]) },
        };

        // A copy, since a message subscribes to changes in its addresses.
        letter.From.Add(sender.Clone());
        letter.To.Add(recipient);

        // RFC 3834: no out-of-office replies.
        letter.Headers.Add("Auto-Submitted", "auto-generated");
        return letter;
    }

    public static string OneLine(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) || char.IsSeparator(letter) ? ' ' : letter));

    /// <summary>In a header "=?" opens an encoded word, which a mail reader would show as some other text.</summary>
    private static string Unmistakable(string text) => text.Replace("=?", "= ?", StringComparison.Ordinal);
}
