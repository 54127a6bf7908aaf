using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Studies;

/// <summary>A schedule with one car more or fewer on a tour, and the share of all callers that it delays.</summary>
/// <param name="KeepsStaffing">It passes neither the tour's own minCars or maxCars, nor a minimum.</param>
internal sealed record OneCarChange(string Tour, Schedule Schedule, double Delayed, bool KeepsStaffing)
{
    /// <summary>One for each tour, and each way in which its cars take their breaks.</summary>
    public static OneCarChange[] Additions(StudyRequest request, PlanResult held) => All(request, held, change: +1);

    /// <inheritdoc cref="Additions"/>
    public static OneCarChange[] Removals(StudyRequest request, PlanResult held) => All(request, held, change: -1);

    private static OneCarChange[] All(StudyRequest request, PlanResult held, int change)
    {
        var tours = held.Tours ?? [];
        var loads = SlotLoad.Of(request.Plan);
        var cycle = request.Plan.Cycle;
        var minimums = request.Plan.Requirements.Minimums ?? [];

        bool KeepsStaffing(ScheduledTour changed, int[] cars)
        {
            var rule = request.Plan.Constraints.RuleFor(changed);
            if (change > 0)
                return changed.Cars <= (rule?.MaxCars ?? int.MaxValue);
            bool FallsBelow(int slot, int least) => cars[slot] < least && cars[slot] < held.Slots[slot].OnDuty;
            return changed.Cars >= (rule?.MinCars ?? 0)
                && !minimums.Any(minimum => minimum.Slots(cycle).Any(slot => FallsBelow(slot, minimum.Cars)));
        }

        OneCarChange At(CarGroup group)
        {
            var tour = group.Tour;
            var changed = group.TourWith(change);
            var schedule = new Schedule { Tours = [.. tours.Select(each => each == tour ? changed : each)] };
            var cars = Duty.Of(cycle, schedule).OnDuty;
            var delays = PeriodicQueue.Delays(loads, cars, request.Abandon);

            // An overloaded schedule delays everyone.
            var delayed = delays is null ? 1 : CallerAverage.Of(loads, delays);
            return new OneCarChange(ConstraintCheck.Name(tour), schedule, delayed, KeepsStaffing(changed, cars));
        }

        return request.Each(tours.SelectMany(tour => CarGroups.Of(request.Plan, tour)), At);
    }
}
