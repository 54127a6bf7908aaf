using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Studies;

/// <summary>A schedule with one car more or fewer on a tour, and the share of all callers that it delays.</summary>
internal sealed record OneCarChange(string Tour, Schedule Schedule, double Delayed)
{
    /// <summary>One for each tour and meal time in use.</summary>
    public static OneCarChange[] Additions(StudyRequest request, PlanResult held) => All(request, held, change: +1);

    /// <inheritdoc cref="Additions"/>
    public static OneCarChange[] Removals(StudyRequest request, PlanResult held) => All(request, held, change: -1);

    private static OneCarChange[] All(StudyRequest request, PlanResult held, int change)
    {
        var tours = held.Tours ?? [];
        var loads = SlotLoad.Of(request.Plan);

        OneCarChange At(ScheduledTour tour, ScheduledMeal? meal)
        {
            var meals = tour.Meals.Select(each => each == meal ? each with { Cars = each.Cars + change } : each);
            var changed = tour with { Cars = tour.Cars + change, Meals = [.. meals] };
            var schedule = new Schedule { Tours = [.. tours.Select(each => each == tour ? changed : each)] };
            var cars = Duty.Of(request.Plan.Cycle, schedule).OnDuty;
            var delays = PeriodicQueue.Delays(loads, cars, request.Abandon);

            // An overloaded schedule delays everyone.
            var delayed = delays is null ? 1 : CallerAverage.Of(loads, delays);
            return new OneCarChange(ConstraintCheck.Name(tour), schedule, delayed);
        }

        var places = tours.SelectMany(tour => tour.Meals.DefaultIfEmpty().Select(meal => (Tour: tour, Meal: meal)));
        return request.Each(places, place => At(place.Tour, place.Meal));
    }
}
