using System.CommandLine;
using PatrolPlanning.Cli.Postgres;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Pages;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Cli.Commands;

internal static class UserCommand
{
    private static readonly Argument<string> Name = new("NAME") { Description = "The account's name." };

    public static Command Build()
    {
        var roles = new Option<Role[]>("--role")
        {
            Description = "What the account may do. May repeat.",
            HelpName = "planner|approver|auditor|admin|manager",
            Required = true,
        };
        var token = new Option<string>("--token")
        {
            Description = "The id of the token, as `user list` shows it. Default: all of them.",
            HelpName = "ID",
        };
        return new Command(
            "user",
            "Manage accounts. Works while the service runs.\nExample: patrol user add desk-71 --role planner"
        )
        {
            Change(
                "add",
                "Add an account and print its token, once.",
                "desk-71 --role planner --json",
                (accounts, name, given) => accounts.AddAsync(Caller.Console, name, given.GetRequiredValue(roles)),
                roles
            ),
            Change("token", "Issue another token.", "desk-71", (accounts, name, _) =>
                accounts.IssueAsync(Caller.Console, name)
            ),
            Change(
                "link",
                "Print the path of a one-time link with which the person chooses a password.",
                "desk-71",
                async (accounts, name, _) =>
                    Answer.Ok(
                        SignInPages.Address(
                            "",
                            (await accounts.IssueAsync(Caller.Console, name, TokenUse.Invitation))
                                .As<IssuedToken>()
                                .Token
                        )
                    )
            ),
            Change(
                "revoke",
                "Revoke tokens.",
                "desk-71",
                (accounts, name, given) => accounts.RevokeAsync(Caller.Console, name, given.GetValue(token)),
                token
            ),
            Change(
                "roles",
                "Replace an account's roles.",
                "desk-71 --role manager",
                (accounts, name, given) =>
                    accounts.UpdateAsync(Caller.Console, name, given.GetRequiredValue(roles), null),
                roles
            ),
            Change("disable", "End an account's access at once.", "desk-71", (accounts, name, _) =>
                accounts.UpdateAsync(Caller.Console, name, null, true)
            ),
            Change("enable", "Give a disabled account its access back.", "desk-71", (accounts, name, _) =>
                accounts.UpdateAsync(Caller.Console, name, null, false)
            ),
            List(),
        };
    }

    private static Command List()
    {
        var command = new Command("list", "List the accounts.\nExample: patrol user list")
        {
            Installation.Data,
            Inputs.Json,
        };
        command.SetAction((given, _) => Installation.WithLedgerAsync(given, async ledger =>
                {
                    await using var session = ledger.Store.QuerySession();
                    var accounts = await AccountCommands.ListAsync(session);
                    if (given.GetValue(Inputs.Json))
                        Screen.Json(new { Accounts = accounts });
                    else
                        Show(accounts);
                    return ExitStatus.Done;
                }));
        return command;
    }

    private static Command Change(
        string verb,
        string description,
        string example,
        Func<AccountCommands, string, ParseResult, Task<Answer>> change,
        Option? extra = null
    )
    {
        var command = new Command(verb, $"{description}\nExample: patrol user {verb} {example}")
        {
            Name,
            Installation.Data,
            Inputs.Json,
        };
        if (extra is not null)
            command.Add(extra);
        command.SetAction(
            (given, _) =>
                Installation.WithLedgerAsync(
                    given,
                    async ledger =>
                    {
                        var body = (
                            await change(new AccountCommands(ledger), given.GetRequiredValue(Name), given)
                        ).Accepted();
                        if (given.GetValue(Inputs.Json))
                            Screen.Json(body);
                        else if (body is IssuedToken issued)
                            Console.WriteLine($"Token for {issued.Name}, shown only now:\n{issued.Token}");
                        else if (body is string path)
                            Console.WriteLine(
                                $"Add this to the service's address. It works once, within 7 days:\n{path}"
                            );
                        else
                            Show([(AccountView)body]);
                        return ExitStatus.Done;
                    },
                    mustExist: verb != "add"
                )
        );
        return command;
    }

    private static void Show(List<AccountView> accounts) =>
        Screen.Table(
            ["Name", "Roles", "Access", "Token ids"],
            accounts.Select(account =>
                new[]
                {
                    account.Name,
                    string.Join(", ", account.Roles.Select(CamelCase.Of)),
                    account.Disabled ? "disabled" : "enabled",
                    string.Join(", ", account.Tokens.Select(token => token.Id)),
                }
            )
        );
}
