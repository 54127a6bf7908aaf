using System.CommandLine;
using PatrolPlanning.Files.Reading;

namespace PatrolPlanning.Cli.Commands;

/// <summary>A list of settings as command-line flags. Their values are checked where the settings are read, as the API's are.</summary>
internal sealed class Flags
{
    private readonly List<Option> options;

    public Flags(Command command, IEnumerable<Setting> settings, bool hidden = false)
    {
        options =
        [
            .. settings.Select(setting =>
                setting.Value is null
                    ? (Option)new Option<bool>("--" + setting.Name) { Description = setting.Help, Hidden = hidden }
                    : new Option<string[]>("--" + setting.Name)
                    {
                        Description = setting.Help,
                        HelpName = setting.Value,
                        Hidden = hidden,
                    }
            ),
        ];
        options.ForEach(command.Add);
    }

    public IEnumerable<(string Name, string Value)> Given(ParseResult given) =>
        options.SelectMany(option =>
            (
                option is Option<bool> flag
                    ? (given.GetValue(flag) ? ["true"] : [])
                    : given.GetValue((Option<string[]>)option) ?? []
            ).Select(value => (option.Name[2..], value))
        );
}
