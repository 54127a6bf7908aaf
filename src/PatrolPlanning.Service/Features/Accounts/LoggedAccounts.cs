using System.Text.Json;
using Npgsql;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Log;
using PatrolPlanning.Service.Core.Storage;

namespace PatrolPlanning.Service.Features.Accounts;

/// <summary>The accounts as the log last recorded them: their views by name, and their credentials by id.</summary>
internal sealed class LoggedAccounts
{
    private const string Notes = "select text from patrol.audit_records where type in ($1, $2) order by index";

    public Dictionary<string, AccountView> Views { get; } = [];

    public Dictionary<string, Credentials> Credentials { get; } = [];

    public static async Task<LoggedAccounts> ReadAsync(NpgsqlConnection connection)
    {
        var logged = new LoggedAccounts();
        object[] types = [AccountState.ChangedNote, Accounts.Credentials.SealedNote];

        // A text that is no record is for the log's own check to report.
        await foreach (
            var record in connection.StreamAsync(Notes, row => AuditRecord.TryParse(row.GetString(0)), types)
        )
        {
            if (Field<AccountView>(record, "account") is { } view)
                logged.Views[view.Name] = view;

            if (Field<Credentials>(record, "credentials") is { } set)
                logged.Credentials[set.AccountId] = set.After(logged.Credentials.GetValueOrDefault(set.AccountId));
        }

        return logged;
    }

    private static T? Field<T>(AuditRecord? record, string name)
        where T : class =>
        record?.Payload.TryGetProperty(name, out var value) == true ? value.Deserialize<T>(PlanJson.Compact) : null;
}
