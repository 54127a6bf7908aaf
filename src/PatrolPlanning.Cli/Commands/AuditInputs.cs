using System.CommandLine;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Core.Log;

namespace PatrolPlanning.Cli.Commands;

/// <summary>The keys and checkpoints that an auditor has saved.</summary>
internal static class AuditInputs
{
    public static readonly Option<string> Since = new("--since")
    {
        Description = "A checkpoint that you saved earlier. The log must have only grown since.",
        HelpName = "CHECKPOINT",
    };

    public static Checkpoint? ReadSince(ParseResult given) =>
        given.GetValue(Since) is { } path ? ReadCheckpoint(path) : null;

    public static Checkpoint ReadCheckpoint(string path) =>
        Inputs.Read(path, bytes => Evidence.Read<Checkpoint>(bytes, "a checkpoint"));

    public static PublicKey ReadKey(string path) =>
        PublicKey.Parse(TextEncodings.Decode(InputFile.Read(path)))
        ?? throw new BadInputException(
            path,
            "This is not an ECDSA public key in PEM form. Get it from /api/audit/key or `patrol audit key`."
        );
}
