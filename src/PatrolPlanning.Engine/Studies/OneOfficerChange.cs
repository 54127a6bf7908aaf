using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Studies;

/// <summary>
/// Squads with one officer more or fewer in one of them, and the share of all callers that they delay.
/// </summary>
/// <param name="Cars">The car-tours that come or go. Rounding down may make that none.</param>
/// <param name="KeepsStaffing">It breaks no constraint and no minimum that the schedule kept.</param>
internal sealed record OneOfficerChange(string Squad, Schedule Schedule, double Delayed, int Cars, bool KeepsStaffing)
{
    /// <summary>The limits that any change of one officer may break.</summary>
    private static readonly string[] SetAside = ["maxOfficers", "equalSquads"];

    /// <summary>One for each squad. The cars are fielded and their meals placed anew.</summary>
    public static OneOfficerChange[] Additions(StudyRequest request, PlanResult held) => All(request, held, change: +1);

    /// <inheritdoc cref="Additions"/>
    public static OneOfficerChange[] Removals(StudyRequest request, PlanResult held) => All(request, held, change: -1);

    private static OneOfficerChange[] All(StudyRequest request, PlanResult held, int change)
    {
        var squads = held.Schedule.Squads ?? [];
        var least = new SlotNeeds(request.Plan).Least;
        string[] passedOver = [.. SetAside, .. held.Violations.Select(violation => violation.Constraint)];

        bool KeepsStaffing(PlanResult result)
        {
            bool FallsBelow(SlotResult slot, int i) => slot.OnDuty < Math.Min(least[i], held.Slots[i].OnDuty);
            return !result.Slots.Where(FallsBelow).Any()
                && result.Violations.All(violation => passedOver.Contains(violation.Constraint));
        }

        OneOfficerChange At(Squad squad)
        {
            var changed = squads.Select(each => each == squad ? each with { Officers = each.Officers + change } : each);
            var schedule = new Schedule { Squads = [.. changed.Where(each => each.Officers > 0)] };
            var result =
                schedule.Squads.Count == 0 ? null : Trials.OrNull(() => request.Evaluate(request.Plan, schedule));
            var name = $"squad {squad.Name}";

            // An overloaded schedule delays everyone.
            if (result is null)
                return new OneOfficerChange(name, schedule, Delayed: 1, Cars: 0, KeepsStaffing: false);
            var cars = (result.Cars - held.Cars).GetValueOrDefault();
            return new OneOfficerChange(name, result.Schedule, result.Delayed(), cars, KeepsStaffing(result));
        }

        return request.Each(squads.Where(squad => squad.Officers + change >= 0), At);
    }
}
