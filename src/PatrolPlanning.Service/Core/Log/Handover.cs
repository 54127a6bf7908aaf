namespace PatrolPlanning.Service.Core.Log;

/// <summary>One key naming its successor. Both sign, so an auditor who holds either can trust the other.</summary>
internal sealed record Handover
{
    public required string From { get; init; }

    public required string To { get; init; }

    public required string FromSignature { get; init; }

    public required string ToSignature { get; init; }

    public static Handover Between(SigningKey from, SigningKey to)
    {
        var statement = Statement(from.Public, to.Public);
        return new Handover
        {
            From = from.Public.Pem,
            To = to.Public.Pem,
            FromSignature = from.Sign(statement),
            ToSignature = to.Sign(statement),
        };
    }

    /// <summary>The two keys, or null unless both have signed.</summary>
    public (PublicKey From, PublicKey To)? Verified()
    {
        if (PublicKey.Parse(From) is not { } from || PublicKey.Parse(To) is not { } to)
            return null;

        var statement = Statement(from, to);
        return from.Signed(statement, FromSignature) && to.Signed(statement, ToSignature) ? (from, to) : null;
    }

    private static string Statement(PublicKey from, PublicKey to) => $"patrol-handover/1\n{from.Id}\n{to.Id}\n";
}
