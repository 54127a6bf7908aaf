using PatrolPlanning.Service.Core.Jobs;
using PatrolPlanning.Service.Core.Storage;
using Wolverine;
using Wolverine.Attributes;
using Wolverine.ErrorHandling;
using Wolverine.Runtime.Handlers;

namespace PatrolPlanning.Service.Features.Notices;

/// <summary>Tells a worker to make the first attempt at a notice's mail. It may come twice, late or never.</summary>
[MessageIdentity("send-mail")]
public sealed record SendMail(Guid NoticeId) : ISendMyself
{
    ValueTask ISendMyself.ApplyAsync(IMessageContext context) => context.EndpointFor(Queues.Mail).SendAsync(this);
}

public static class SendMailHandler
{
    /// <summary>A message that fails is not sent again: its notice still waits, and a sweep will find it.</summary>
    public static void Configure(HandlerChain chain) =>
        chain.OnException(error => Outage.Is(error) || error is OperationCanceledException).Discard();

    public static Task HandleAsync(SendMail message, Mailer mailer, CancellationToken cancel) =>
        mailer.AttemptAsync(message.NoticeId, attemptsSoFar: 0, cancel);
}
