using System.CommandLine;
using PatrolPlanning.Cli.Commands;

namespace PatrolPlanning.Service.Tests;

public class CommandLineTests(TestPostgres postgres)
{
    private readonly Patrol patrol = new();

    [Fact]
    public async Task Solve_writes_for_a_planner_and_its_JSON_is_a_schedule_that_repeats()
    {
        var plan = Repository.Example("day-five-tours-average");
        var (text, json) = (await patrol.RunAsync("solve", plan), await patrol.RunAsync("solve", plan, "--json"));
        Assert.Contains("24 cars; keeps the 10% target in every hour", text.Output);
        Assert.DoesNotContain('\e', text.Output);
        Assert.Equal(json.Output, (await patrol.RunAsync("solve", plan, "--json")).Output);
        var schedule = Path.Combine(postgres.NewFolder(), "result.json");
        File.WriteAllText(schedule, json.Output);
        Assert.Equal(
            json.Json["slots"]?.ToJsonString(),
            (await patrol.RunAsync("evaluate", plan, schedule, "--json")).Json["slots"]?.ToJsonString()
        );
    }

    [Fact]
    public async Task Bad_input_is_status_2_and_no_answer_is_status_3()
    {
        var overloaded = Path.Combine(postgres.NewFolder(), "few.json");
        File.WriteAllText(overloaded, $"{{\"onDuty\": [{string.Join(',', Enumerable.Repeat(3, 24))}]}}");
        (int Status, string Says, string[] Arguments)[] cases =
        [
            (2, "There is no such file", ["solve", "none.json"]),
            (2, "--help", ["solve"]),
            (2, "--time-limit", ["solve", Repository.Example("day-standard"), "--time-limit", "-1"]),
            (2, "onDuty: Unknown field", ["solve", overloaded]),
            (3, "overloaded", ["evaluate", Repository.Example("day-standard"), overloaded, "--json"]),
            (2, "There is no database", ["audit", "check", "--data", postgres.NewFolder()]),
        ];
        foreach (var (status, says, arguments) in cases)
        {
            var run = await patrol.RunAsync(arguments);
            Assert.True(
                run.Status == status
                    && run.Output.Length == 0
                    && run.Errors.Contains(says)
                    && !run.Errors.Contains("   at "),
                run.Errors
            );
        }
    }

    [Fact]
    public void Every_command_has_an_example()
    {
        static IEnumerable<Command> All(Command command) => [command, .. command.Subcommands.SelectMany(All)];
        Assert.All(All(PatrolCommand.Build()), command => Assert.Contains("Example: patrol ", command.Description));
    }

    [Fact]
    public async Task The_demos_plan_outlasts_a_stop_and_a_kill()
    {
        var data = postgres.NewFolder();
        var demo = await patrol.RunAsync("demo", "--data", data, "--urls", "http://127.0.0.1:0", "--exit");
        Assert.True(demo is { Status: 0, Errors: var errors } && !errors.Contains("Level"), demo.Errors);
        Assert.All(["29 cars;", "24 cars; misses", "24 cars; keeps", "is deployed", "Every result"], told =>
            Assert.Contains(told, demo.Output)
        );
        Assert.False(File.Exists(Path.Combine(data, "postgres", "data", "postmaster.pid")));

        await using (var killed = await patrol.ServeAsync(data))
            await killed.SignalAsync("KILL");
        await using var served = await patrol.ServeAsync(data);
        var manager = new ApiClient(served.Address, await patrol.TokenAsync(data, "reader", "manager", "auditor"));
        Assert.Equal(
            ("4", "24"),
            (
                (await manager.GetAsync("/api/plans"))["items.0.iteration"],
                (await manager.GetAsync("/api/precincts/71/schedule"))["result.cars"]
            )
        );
        Assert.Equal(0, (await patrol.RunAsync("audit", "check", "--data", data)).Status);
        Assert.True(
            await patrol.RunAsync("serve", "--data", data, "--urls", served.Address) is { Status: 2 } taken
                && taken.Errors.Contains("--urls")
        );
    }
}
