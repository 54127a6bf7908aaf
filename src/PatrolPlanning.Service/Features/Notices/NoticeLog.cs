namespace PatrolPlanning.Service.Features.Notices;

internal static partial class NoticeLog
{
    [LoggerMessage(Level = LogLevel.Warning, Message = "Mail {Notice} to {Account} is put off until {Next:u}: {Why}")]
    public static partial void MailPutOff(
        this ILogger logger,
        Guid notice,
        string account,
        DateTimeOffset? next,
        string why
    );

    [LoggerMessage(Level = LogLevel.Error, Message = "Mail {Notice} to {Account} was refused for good: {Why}")]
    public static partial void MailRefused(this ILogger logger, Guid notice, string account, string why);

    [LoggerMessage(Level = LogLevel.Error, Message = "Mail {Notice} to {Account} is too old to try again: {Why}")]
    public static partial void MailAbandoned(this ILogger logger, Guid notice, string account, string why);

    [LoggerMessage(Level = LogLevel.Error, Message = "A decision's notices could not be made, so nobody is told of it")]
    public static partial void NobodyTold(this ILogger logger, Exception error);
}
