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
    private static readonly (string Cause, string Why)[] Causes =
    [
        (
            "carriedOver",
            "more than Erlang C asks, because calls carried over from the time before are still being served"
        ),
        ("worksAhead", "more than Erlang C asks, to clear calls that would carry over into the time after"),
        ("quietBefore", "fewer than Erlang C asks, because few calls carry over from the time before"),
        ("short", "fewer than Erlang C asks, and the target is missed"),
        ("meal", "more than Erlang C asks, because the tour needs the cars to cover its meals"),
        ("wholeTour", "more than Erlang C asks, because a tour that other hours need cannot be split"),
        ("spare", "more than Erlang C asks, on tours with no hour that binds"),
    ];

    public List<ExplanationNote> Notes()
    {
        var notes = new List<ExplanationNote>();
        void Note(string cause, Func<int, bool> chosen, Func<string, string> message)
        {
            if (needs.Cycle.Runs(chosen).Count > 0)
                notes.Add(
                    new ExplanationNote(
                        cause,
                        needs.Cycle.Label(chosen, int.MaxValue),
                        message(needs.Cycle.Label(chosen, 6))
                    )
                );
        }

        Note(
            "binds",
            slot => binds[slot] != Binding.None,
            hours =>
                binds.Count(binding => binding == Binding.None) is var free && free * 2 < binds.Length
                    ? $"No car can be spared at any time{(free == 0 ? "" : " but " + needs.Cycle.Label(slot => binds[slot] == Binding.None, 6))}."
                    : $"No car can be spared in {hours}."
        );
        foreach (var item in plan.Requirements.Overrides)
            Note("override", item.Slots(needs.Cycle).ToHashSet().Contains, hours =>
                $"{hours}: set to {Words.Count(item.Cars, "car")} by an override: {item.Reason}"
            );
        var causes = Enumerable.Range(0, slots.Length).Select(CauseOf).ToArray();
        foreach (var (cause, why) in Causes)
        {
            var gaps = slots
                .Where((_, slot) => causes[slot] == cause)
                .Select(slot => Math.Abs(slot.OnDuty - slot.Required))
                .ToList();
            Note(
                cause,
                slot => causes[slot] == cause,
                hours => $"{hours}: {(gaps.Min() < gaps.Max() ? "up to " : "")}{Words.Count(gaps.Max(), "car")} {why}."
            );
        }

        return notes;
    }

    private string? CauseOf(int slot)
    {
        var extra = slots[slot].OnDuty - slots[slot].Required;
        if (extra == 0 || needs.Overridden[slot] is not null)
            return null;
        if (extra < 0)
            return !slots[slot].MeetsTarget ? "short"
                : slots[slot].OnDuty < needs.Least[slot] ? null
                : "quietBefore";
        if (binds[slot] != Binding.None)
            return binds[slot] == Binding.Here ? "carriedOver" : "worksAhead";

        var cycle = needs.Cycle;
        var tours = (schedule.Tours ?? []).Where(tour => Duty.SlotsOf(cycle, tour).Contains(slot)).ToList();
        bool Tight(int other) => binds[other] != Binding.None || !slots[other].MeetsTarget;
        bool Eats(ScheduledTour tour, int other) =>
            tour.Meals.Any(meal => Duty.SlotsOf(cycle, tour, meal).Contains(other));
        if (
            tours.Any(tour =>
                Duty.SlotsOf(cycle, tour).Where(Tight).ToList() is { Count: > 0 } tight
                && tight.All(other => Eats(tour, other))
            )
        )
            return "meal";
        return tours.Any(tour => Duty.SlotsOf(cycle, tour).Any(Tight)) ? "wholeTour" : "spare";
    }
}
