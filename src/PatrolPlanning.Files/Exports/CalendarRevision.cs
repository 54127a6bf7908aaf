namespace PatrolPlanning.Files.Exports;

/// <summary>What a calendar must know to replace those handed out before it.</summary>
/// <param name="Series">Stays the same when the plan is revised or renamed.</param>
/// <param name="Earlier">The schedules of those calendars. Their events that this one lacks are cancelled.</param>
internal sealed record CalendarRevision(string Series, int Iteration, IReadOnlyList<CalendarSource> Earlier)
{
    /// <summary>SEQUENCE has 31 bits, which hold the seconds of 68 years from here.</summary>
    private static readonly DateTimeOffset Epoch = new(2025, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>
    /// A calendar program keeps the event with the higher number. It rises with the clock, so that going back to an
    /// earlier iteration replaces the events too. The iteration parts two exports of one second.
    /// </summary>
    public int SequenceAt(DateTimeOffset now) =>
        (int)Math.Clamp((now - Epoch).TotalSeconds + Iteration, 0, int.MaxValue);
}
