using Marten;
using PatrolPlanning.Service.Core.Settings;
using PatrolPlanning.Service.Core.Storage;
using PatrolPlanning.Service.Features.Accounts;

namespace PatrolPlanning.Service.Features.Notices;

/// <summary>
/// Makes one attempt at a notice's mail. The next attempt is booked before this one begins, so a worker that dies loses
/// nothing. It never takes the log's lock, and holds no transaction while it talks to the server.
/// </summary>
public sealed class Mailer(IDocumentStore store, ServiceSettings settings, ILogger<Mailer> logger)
{
    private const string LockNotice = "select from patrol.mt_doc_notice where id = $1 for update";

    // Longer than an attempt may last, so two never overlap.
    private static readonly TimeSpan FirstPause = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    // RFC 5321, 4.5.4.1, asks for four or five days.
    private static readonly TimeSpan Patience = TimeSpan.FromDays(5);

    /// <summary>Does nothing if someone else has made that attempt.</summary>
    public async Task AttemptAsync(Guid id, int attemptsSoFar, CancellationToken cancel)
    {
        if (settings.Mail is not { } server || await ClaimAsync(id, attemptsSoFar, cancel) is not { } notice)
            return;

        await using var session = store.LightweightSession();
        var account = await session.LoadAsync<Account>(notice.AccountId, cancel);
        session.Store(await SendAsync(server, notice, account, cancel));

        // Even in a shutdown, or mail that has gone would go again.
        await session.SaveChangesAsync(CancellationToken.None);
    }

    internal static TimeSpan PauseAfter(int attempts)
    {
        var doubled = FirstPause.TotalMinutes * Math.Pow(2, attempts - 1);
        return TimeSpan.FromMinutes(Math.Min(doubled, LongestPause.TotalMinutes));
    }

    private async Task<Notice?> ClaimAsync(Guid id, int attemptsSoFar, CancellationToken cancel)
    {
        await using var session = store.LightweightSession();
        await session.BeginTransactionAsync(cancel);
        await session.Connection.RunAsync(LockNotice, id);
        var notice = await session.LoadAsync<Notice>(id, cancel);
        if (notice is not { Mail: MailStatus.Waiting } || notice.MailAttempts != attemptsSoFar)
            return null;

        var attempts = attemptsSoFar + 1;
        var claimed = notice.WithMailDue(settings.Clock.GetUtcNow() + PauseAfter(attempts));
        claimed = claimed with { MailAttempts = attempts };
        session.Store(claimed);
        await session.SaveChangesAsync(cancel);
        return claimed;
    }

    /// <summary>To the account as it is now, so a corrected address gets what still waits.</summary>
    private async Task<Notice> SendAsync(MailServer server, Notice notice, Account? account, CancellationToken cancel)
    {
        if (account is not { Disabled: false, Email: { } address })
            return notice.WithMailEnded(MailStatus.None);

        if (settings.Clock.GetUtcNow() - notice.At > Patience)
        {
            logger.MailAbandoned(notice.Id, account.Name, notice.MailProblem ?? "No worker tried it in time.");
            return notice.WithMailEnded(MailStatus.Abandoned);
        }

        try
        {
            using var letter = Letter.Of(notice, server.Sender, new(account.Name, address), settings.PublicUrl);
            await Smtp.SendAsync(server, letter, cancel);
            return notice.WithMailEnded(MailStatus.Sent) with { MailProblem = null };
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            var problem = Letter.OneLine(error.Message);
            var failed = notice with { MailProblem = problem };
            if (Smtp.IsRefusedForGood(error))
            {
                logger.MailRefused(notice.Id, account.Name, problem);
                return failed.WithMailEnded(MailStatus.Refused);
            }

            logger.MailPutOff(notice.Id, account.Name, notice.MailDueAt, problem);
            return failed;
        }
    }
}
