namespace PatrolPlanning.Engine.Plans;

/// <summary>One thing wrong with an input: where it is, and a message that says how to cure it.</summary>
public sealed record Fault(string Field, string Message)
{
    public override string ToString() => Field.Length == 0 ? Message : $"{Field}: {Message}";
}

/// <summary>Bad input, with every fault that was found in it.</summary>
public sealed class BadInputException(IReadOnlyList<Fault> faults) : Exception(string.Join('\n', faults))
{
    public BadInputException(string field, string message)
        : this([new Fault(field, message)]) { }

    public IReadOnlyList<Fault> Faults { get; } = faults;
}

/// <summary>Collects faults so that a person can mend them all at once.</summary>
internal sealed class Faults
{
    private const int MostShown = 50;
    private readonly List<Fault> found = [];

    public int Count { get; private set; }

    /// <summary>A field that could not be read says nothing more: its stand-in value would only add noise.</summary>
    public void Add(string field, string message)
    {
        if (found.Any(fault => Within(field, fault.Field)))
            return;
        if (Count++ < MostShown)
            found.Add(new Fault(field, message));
    }

    public bool Require(bool holds, string field, string message)
    {
        if (!holds)
            Add(field, message);
        return holds;
    }

    public bool InRange(double? value, double least, double most, string field) =>
        value is not { } number
        || (number >= least && number <= most)
        || Require(
            false,
            field,
            $"{Words.Number(number, "G6")} is out of range. Give a value from {Words.Number(least, "#,0.######")} to {Words.Number(most, "#,0.######")}."
        );

    public bool Touches(string field) => found.Any(fault => Within(fault.Field, field));

    public void ThrowIfAny()
    {
        if (Count > MostShown)
            throw new BadInputException([.. found, new Fault("", $"{Count - MostShown} more faults are not shown.")]);
        if (Count > 0)
            throw new BadInputException(found);
    }

    private static bool Within(string field, string parent) =>
        parent.Length > 0
        && field.StartsWith(parent, StringComparison.Ordinal)
        && (field.Length == parent.Length || field[parent.Length] is '.' or '[');
}
