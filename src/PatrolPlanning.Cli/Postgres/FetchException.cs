namespace PatrolPlanning.Cli.Postgres;

/// <summary>One source could not supply a server. The next may.</summary>
internal class FetchException(string message) : Exception(message);

/// <summary>The distribution has no package of the wanted version, so its installer is no cure either.</summary>
internal sealed class NotPackagedException(string message) : FetchException(message);
