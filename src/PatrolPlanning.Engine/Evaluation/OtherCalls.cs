using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Engine.Evaluation;

/// <summary>Tries a schedule on the calls and targets of a plan that it was not made for.</summary>
internal static class OtherCalls
{
    /// <summary>
    /// The two may differ in cycle and in slots, so both are laid on the longer and the finer. Null if overloaded. With
    /// no calls, only the minimums are judged.
    /// </summary>
    public static PlanResult? Evaluate(PlanResult schedule, Plan calls, CancellationToken cancel)
    {
        var own = schedule.Cycle;
        var shared = new Cycle(Math.Max(own.Days, calls.Cycle.Days), calls.SlotMinutes);
        int CarsAt(int minute) => schedule.Slots[own.Wrap(minute / own.SlotMinutes)].OnDuty;

        var minutes = Enumerable.Range(0, own.Slots).Select(slot => slot * own.SlotMinutes);
        if (minutes.Any(minute => CarsAt(minute) != CarsAt(minute - (minute % shared.SlotMinutes))))
            shared = shared with { SlotMinutes = own.SlotMinutes };

        int[] onDuty = [.. Enumerable.Range(0, shared.Slots).Select(slot => CarsAt(slot * shared.SlotMinutes))];
        var plan = calls with { SlotMinutes = shared.SlotMinutes, Demand = calls.Demand.Over(shared.Days) };

        // A plan without calls that names no day stays one day long, and is judged on each time's weakest day.
        var slots = plan.Cycle.Slots;
        onDuty = [.. onDuty.Index().GroupBy(each => each.Index % slots, each => each.Item).Select(days => days.Min())];
        try
        {
            return new Evaluator(plan, new Schedule { OnDuty = onDuty }, cancel).Result(proof: null);
        }
        catch (NoScheduleException)
        {
            return null;
        }
    }
}
