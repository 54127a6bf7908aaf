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
