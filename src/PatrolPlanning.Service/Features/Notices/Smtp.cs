using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using PatrolPlanning.Service.Core.Settings;

namespace PatrolPlanning.Service.Features.Notices;

/// <summary>Hands one message to the server, on a connection of its own.</summary>
internal static class Smtp
{
    private const int FirstPermanentStatus = 500;

    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(45);

    public static async Task SendAsync(MailServer server, MimeMessage letter, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(LongestAttempt);
        try
        {
            await ConverseAsync(server, letter, limit.Token);
        }
        catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
        {
            throw new TimeoutException($"The mail server took more than {LongestAttempt.TotalSeconds} seconds.");
        }
    }

    /// <summary>
    /// Of this recipient or this message. A refused sender, password or certificate is the operator's to put right, so
    /// the mail waits for that.
    /// </summary>
    public static bool IsRefusedForGood(Exception error) =>
        error
            is SmtpCommandException
            {
                ErrorCode: SmtpErrorCode.RecipientNotAccepted or SmtpErrorCode.MessageNotAccepted,
                StatusCode: >= (SmtpStatusCode)FirstPermanentStatus,
            };

    private static async Task ConverseAsync(MailServer server, MimeMessage letter, CancellationToken cancel)
    {
        using var client = new SmtpClient();
        if (server.Authorities is { } authorities)
        {
            client.CheckCertificateRevocation = false;
            client.ServerCertificateValidationCallback = (_, certificate, chain, errors) =>
                IsIssuedBy(authorities, certificate, chain, errors);
        }

        await client.ConnectAsync(server.Host, server.Port, OptionsFor(server.Security), cancel);
        if (server.Login is { } login)
            await client.AuthenticateAsync(login, cancel);

        await client.SendAsync(letter, cancel);

        // The server has the message, whatever becomes of the goodbye.
        await client.DisconnectAsync(quit: true, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static SecureSocketOptions OptionsFor(MailSecurity security) =>
        security switch
        {
            MailSecurity.StartTls => SecureSocketOptions.StartTls,
            MailSecurity.Tls => SecureSocketOptions.SslOnConnect,
            MailSecurity.None => SecureSocketOptions.None,
            _ => throw new ArgumentOutOfRangeException(nameof(security)),
        };

    /// <summary>Only the root of trust is changed. The name and the dates must still be right.</summary>
    private static bool IsIssuedBy(
        X509Certificate2Collection authorities,
        X509Certificate? certificate,
        X509Chain? chain,
        SslPolicyErrors errors
    )
    {
        var otherErrors = errors & ~SslPolicyErrors.RemoteCertificateChainErrors;
        if (otherErrors != SslPolicyErrors.None || certificate is not X509Certificate2 presented || chain is null)
            return false;

        using var own = new X509Chain { ChainPolicy = chain.ChainPolicy.Clone() };
        own.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        own.ChainPolicy.CustomTrustStore.AddRange(authorities);
        return own.Build(presented);
    }
}
