using PatrolPlanning.Files.Reading;
using static PatrolPlanning.Files.Calls.TimeUnits;

namespace PatrolPlanning.Files.Calls;

/// <summary>Finds the columns that say when a call came, and when its car was sent, arrived and cleared.</summary>
internal sealed class MomentColumns
{
    // An unnamed stamp is taken for a step of the call only if it usually comes within these times of it.
    private const int LatestStepSeconds = 4 * SecondsPerHour;
    private const int EarliestClearSeconds = 5 * SecondsPerMinute;
    private readonly TableColumns columns;

    public MomentColumns(TableColumns columns)
    {
        this.columns = columns;
        Dispatch = Step(Field.Dispatch);
        Arrival = Step(Field.Arrival);
        Clear = Step(Field.Clear);
        Call = columns.IsGiven(Field.Time) ? Dated(columns.Given(Field.Time)) : BestTimeOfCall() ?? StandInForCall();

        var foundAStep = (Dispatch ?? Arrival ?? Clear) is not null;
        var ruledOut = columns.IsGiven(Field.Dispatch) || columns.IsGiven(Field.Clear);
        if (Call is not null && !foundAStep && !ruledOut)
            TakeStepsByOrder(Call);
    }

    public Moment? Call { get; }

    public Moment? Dispatch { get; private set; }

    public Moment? Arrival { get; }

    public Moment? Clear { get; private set; }

    public List<string> Warnings { get; } = [];

    private static bool MayBeMoment(Column column) =>
        column.HasTimes && !Fields.IsDecoy(column.Name) && !Fields.Fits(Field.Duration, column.Name);

    /// <summary>"Dispatch received" is the time of call all the same.</summary>
    private static bool IsStep(Column column) =>
        Fields.FitsAStep(column.Name) && Fields.TimeNameOf(column.Name) != TimeName.Received;

    private Moment? Step(Field field)
    {
        if (columns.Choose(field, MayBeMoment) is not { } time)
            return null;
        if (time.HasDates)
            return new Moment(time, Date: null);
        var date = columns.NamedFor(field).FirstOrDefault(column => column.HasDates && !column.HasTimes);
        return new Moment(time, date);
    }

    /// <summary>A time of call with its date. Null if the table has no date for it.</summary>
    private Moment? Dated(Column? time)
    {
        if (time is null)
            return null;
        if (columns.Given(Field.Date) is { } given)
            return new Moment(time, given);
        if (time.HasDates)
            return new Moment(time, Date: null);

        int WordsShared(Column column) => Cells.WordsOf(column.Name).Intersect(Cells.WordsOf(time.Name)).Count();

        // Best is a date alone, that is not a later step's, and is named like the time.
        var date = columns
            .All.Where(column => column.HasDates && !Fields.IsDecoy(column.Name))
            .OrderBy(column => column.HasTimes)
            .ThenBy(IsStep)
            .ThenByDescending(WordsShared)
            .FirstOrDefault();
        return date is null ? null : new Moment(time, date);
    }

    /// <summary>Of the well filled stamps: the best named, then the earliest, then one with its own date.</summary>
    private Moment? BestTimeOfCall()
    {
        var fullest = columns.All.Where(column => column.HasTimes).Max(column => (int?)column.Filled) ?? 0;
        var candidates = columns
            .All.Where(column => MayBeMoment(column) && column.Filled * 2 > fullest)
            .Where(column => !IsStep(column) && !columns.IsTaken(column))
            .Select(Dated)
            .OfType<Moment>()
            .ToList();
        return candidates
            .OrderBy(moment => Fields.Rank(Field.Time, moment.Time.Name) ?? int.MaxValue)
            .ThenBy(moment => candidates[0].SecondsTo(moment) ?? 0)
            .ThenBy(moment => moment.Date is not null)
            .FirstOrDefault();
    }

    private Moment? StandInForCall()
    {
        var firstStep = Dispatch ?? Arrival;
        var standIn = Dated(firstStep?.Time);
        if (standIn is not null)
            Warnings.Add(
                $"There is no time of call, so {standIn} stands in for it. Calls that waited are counted late."
            );
        return standIn;
    }

    /// <summary>
    /// Where no name is known, as in another language, the last stamp is taken as the clear time and the first after
    /// the call as the dispatch.
    /// </summary>
    private void TakeStepsByOrder(Moment call)
    {
        var later = columns
            .All.Where(column => MayBeMoment(column) && column != call.Time)
            .Where(column => Fields.TimeNameOf(column.Name) is null or TimeName.AnyStamp)
            .Select(column => new Moment(column, Date: null))
            .Where(moment => call.SecondsTo(moment) is >= 0 and < LatestStepSeconds)
            .OrderBy(call.SecondsTo)
            .ToList();
        if (later.Count == 0 || call.SecondsTo(later[^1]) < EarliestClearSeconds)
            return;

        Clear = later[^1];
        Dispatch = later.Count > 1 ? later[0] : null;
        Warnings.Add(
            $"No column is named as a clear time. {Clear} was taken for it, being the latest; "
                + "--clear-column changes that."
        );
    }
}
