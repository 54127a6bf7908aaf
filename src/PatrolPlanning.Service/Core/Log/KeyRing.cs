using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Core.Log;

/// <summary>
/// The signing keys, as numbered files in a folder that the database cannot reach. The highest number signs.
/// </summary>
internal sealed class KeyRing(string folder)
{
    public bool IsEmpty => !File.Exists(KeyPath(1));

    public SigningKey Current() =>
        All().LastOrDefault()
        ?? throw new BadInputException(
            folder,
            "There is no signing key here. Give --data the folder that the service uses."
        );

    public List<SigningKey> All()
    {
        var keys = new List<SigningKey>();
        for (var number = 1; File.Exists(KeyPath(number)); number++)
            keys.Add(new SigningKey(File.ReadAllText(KeyPath(number))));

        return keys;
    }

    public List<PublicKey> PublicKeys() => All().ConvertAll(key => key.Public);

    public List<Handover> Handovers()
    {
        var successors = Enumerable.Range(1, All().Count).Skip(1);
        var texts = successors.Select(number => File.ReadAllText(HandoverPath(number)));
        return [.. texts.Select(text => JsonSerializer.Deserialize<Handover>(text, Evidence.Json)).OfType<Handover>()];
    }

    /// <summary>
    /// Makes the next key. The caller holds the ledger's lock; one that lost it while paused replaces no key.
    /// </summary>
    public SigningKey Add()
    {
        using var made = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var pem = made.ExportPkcs8PrivateKeyPem();
        var key = new SigningKey(pem);
        var before = All();
        var number = before.Count + 1;
        if (before is [.., var old] && !File.Exists(KeyPath(number)))
        {
            var handover = JsonSerializer.SerializeToUtf8Bytes(Handover.Between(old, key), PlanJson.Indented);
            PrivateFiles.Write(HandoverPath(number), handover);
        }

        PrivateFiles.WriteNew(KeyPath(number), Encoding.ASCII.GetBytes(pem));
        return key;
    }

    private string KeyPath(int number) => Path.Combine(folder, $"audit-key-{number}.pem");

    private string HandoverPath(int number) => Path.Combine(folder, $"audit-handover-{number}.json");
}
