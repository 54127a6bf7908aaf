using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Engine.Queueing;

namespace PatrolPlanning.Engine.Evaluation;

/// <summary>What one car fewer in a slot would break.</summary>
internal enum Binding
{
    None,
    Here,
    Later,
}

/// <summary>Says which hours bind, and why others have more or fewer cars than Erlang C asks.</summary>
internal sealed class Explainer(Plan plan, SlotNeeds needs, Schedule schedule, SlotResult[] slots, Binding[] binds)
{
    private const int MostSpansNamed = 6;

    private Cycle Cycle => needs.Cycle;

    /// <summary>By slot, the tours on the street then that some slot cannot spare.</summary>
    private ILookup<int, ScheduledTour> NeededTours =>
        field ??= (schedule.Tours ?? [])
            .Where(tour => TightSlots(tour).Any())
            .SelectMany(tour => Duty.SlotsOf(Cycle, tour), (tour, slot) => (tour, slot))
            .ToLookup(each => each.slot, each => each.tour);

    public List<ExplanationNote> Notes() => [.. BindingNotes(), .. OverrideNotes(), .. MinimumNotes(), .. GapNotes()];

    private IEnumerable<ExplanationNote> BindingNotes()
    {
        bool Binds(int slot) => binds[slot] != Binding.None;
        var free = binds.Count(binding => binding == Binding.None);
        if (free == binds.Length)
            yield break;

        // Name whichever hours are fewer: those that bind, or those that do not.
        var exceptions = free == 0 ? "" : " but " + Briefly(slot => !Binds(slot));
        var when = free * 2 < binds.Length ? $"at any time{exceptions}" : $"in {Briefly(Binds)}";
        yield return Note("binds", Binds, $"No car can be spared {when}.");
    }

    private IEnumerable<ExplanationNote> OverrideNotes()
    {
        foreach (var item in plan.Requirements.Overrides)
        {
            var set = item.Slots(Cycle).ToHashSet();
            var message = $"{Briefly(set.Contains)}: set to {Words.Count(item.Cars, "car")} by an override";
            yield return Note("override", set.Contains, $"{message}: {item.Reason}");
        }
    }

    private IEnumerable<ExplanationNote> MinimumNotes()
    {
        foreach (var same in (plan.Requirements.Minimums ?? []).GroupBy(item => item.Reason))
        {
            var deciding = same.SelectMany(item => item.Slots(Cycle).Where(slot => slots[slot].OnDuty == item.Cars))
                .ToHashSet();
            var why = string.IsNullOrEmpty(same.Key) ? "." : $": {same.Key}";
            if (deciding.Count > 0)
                yield return Note(
                    "minimum",
                    deciding.Contains,
                    $"{Briefly(deciding.Contains)}: held at the minimum staffing{why}"
                );
        }
    }

    private IEnumerable<ExplanationNote> GapNotes()
    {
        var causes = Enumerable.Range(0, slots.Length).Select(CauseOf).ToArray();
        foreach (var cause in GapCause.All.Where(causes.Contains))
        {
            bool Chosen(int slot) => causes[slot] == cause;
            var gaps = slots
                .Where((_, slot) => Chosen(slot))
                .Select(slot => Math.Abs(slot.OnDuty - slot.Required))
                .ToList();
            var upTo = gaps.Min() < gaps.Max() ? "up to " : "";
            var asker = needs.Targets.Length > 0 ? $"each {Cycle.Step} alone" : "the minimum";
            var message =
                $"{Briefly(Chosen)}: {upTo}{Words.Count(gaps.Max(), "car")} {cause.Side} than {asker} asks, "
                + $"{cause.Why}.";
            yield return Note(cause.Name, Chosen, message);
        }
    }

    private ExplanationNote Note(string cause, Func<int, bool> chosen, string message) =>
        new(cause, Cycle.Label(chosen, most: int.MaxValue), message);

    private string Briefly(Func<int, bool> chosen) => Cycle.Label(chosen, MostSpansNamed);

    private GapCause? CauseOf(int slot)
    {
        var extra = slots[slot].OnDuty - slots[slot].Required;
        if (extra == 0 || needs.Overridden[slot] is not null)
            return null;
        return extra < 0 ? WhyFewer(slot) : WhyMore(slot);
    }

    private GapCause? WhyFewer(int slot)
    {
        if (!slots[slot].MeetsTarget)
            return GapCause.Short;

        // Falling below minCars or a minimum is a violation, and is reported as one.
        return slots[slot].OnDuty < needs.Least[slot] ? null : GapCause.QuietBefore;
    }

    private GapCause WhyMore(int slot)
    {
        if (binds[slot] == Binding.Here)
            return GapCause.CarriedOver;
        if (binds[slot] == Binding.Later)
            return GapCause.WorksAhead;
        var needed = NeededTours[slot].ToList();
        if (needed.Count == 0)
            return GapCause.Spare;
        var forMeals = needed.Any(tour => TightSlots(tour).All(tight => HasMealIn(tour, tight)));
        return forMeals ? GapCause.Meal : GapCause.WholeTour;
    }

    private IEnumerable<int> TightSlots(ScheduledTour tour) =>
        Duty.SlotsOf(Cycle, tour).Where(slot => binds[slot] != Binding.None || !slots[slot].MeetsTarget);

    private bool HasMealIn(ScheduledTour tour, int slot) =>
        tour.Meals.Any(meal => meal.Callable != true && Duty.SlotsOf(Cycle, tour, meal).Contains(slot));
}
