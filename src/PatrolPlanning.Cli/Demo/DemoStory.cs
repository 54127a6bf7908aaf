using System.Net.Http.Json;
using System.Text.Json;
using Marten;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Approval;
using PatrolPlanning.Service.Audit;
using PatrolPlanning.Service.Hosting;
using PatrolPlanning.Service.Pages;
using PatrolPlanning.Service.Planning;

namespace PatrolPlanning.Cli.Demo;

/// <summary>
/// Takes the report's precinct through the service by its own HTTP API. Each command has a fixed Idempotency-Key, so a second
/// run on the same data tells the same story and adds nothing to it.
/// </summary>
internal sealed class DemoStory(IHost host, HttpClient client)
{
    private readonly Dictionary<Role, IssuedToken> tokens = [];
    private string plan = "";

    private AccountCommands Accounts => host.Services.GetRequiredService<AccountCommands>();

    public static async Task TellAsync(IHost host, string address, bool serving)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(Commands.ServeCommand.Reachable(address)),
        };
        var story = new DemoStory(host, client);
        await story.SignUpAsync();
        await story.PlanAsync();
        await story.ApproveAsync();
        await story.AuditAsync();
        var proxied = host.Services.GetRequiredService<ServiceSettings>().PublicUrl is not null;
        if (serving)
            await story.InviteAsync(new Uri(address).IsLoopback && !proxied);
    }

    private async Task SignUpAsync()
    {
        foreach (var role in new[] { Role.Planner, Role.Approver, Role.Auditor, Role.Manager })
        {
            var name = "demo-" + role.ToString().ToLowerInvariant();
            await Accounts.RevokeAsync(Caller.Console, name, null);
            var added = await Accounts.AddAsync(Caller.Console, name, [role]);
            tokens[role] = (
                added.Refusal is null ? added : await Accounts.IssueAsync(Caller.Console, name)
            ).As<IssuedToken>();
        }
    }

    private async Task PlanAsync()
    {
        Console.WriteLine(
            "Planning the 71st Precinct of RAND's 1976 report. The target: at most 1 caller in 10 finds every car busy."
        );
        var (standard, five) = (
            Examples.Plan("day-standard") with
            {
                Name = "The report's 71st Precinct",
                TimeZone = "America/New_York",
            },
            Examples.Plan("day-five-tours")
        );
        plan =
            "api/plans/"
            + (
                await SendAsync<IterationStarted>(
                    Role.Planner,
                    HttpMethod.Post,
                    "api/plans?reason=The report's sample day",
                    standard,
                    "open"
                )
            ).Id;
        await ShowAsync(1, "The three standard tours, each hour sized by Erlang C");
        await SendAsync<IterationStarted>(
            Role.Planner,
            HttpMethod.Put,
            plan + "/constraints",
            new
            {
                BasedOn = 1,
                Reason = "Add tours at 12:00 and 20:00, and allow meals in any hour",
                five.Constraints,
            },
            "revise"
        );
        await ShowAsync(2, "Five tours, with meals in any hour");
        var inUse = ScheduleFile.Read(Examples.Bytes("schedule-in-use-1972"), five);
        await SendAsync<IterationStarted>(
            Role.Planner,
            HttpMethod.Put,
            plan + "/schedule",
            new
            {
                BasedOn = 2,
                Reason = "The schedule in use in 1972, for comparison",
                inUse.Tours,
            },
            "compare"
        );
        await ShowAsync(3, "The schedule in use in 1972");
        var kept = standard.Requirements with { Basis = Basis.SlotAverage };
        await SendAsync<IterationStarted>(
            Role.Planner,
            HttpMethod.Put,
            plan + "/requirements",
            new
            {
                BasedOn = 3,
                Reason = "Count the calls that carry over from hour to hour",
                Requirements = kept,
            },
            "keep"
        );
        ResultReport.ShowTours(
            (await ShowAsync(4, "Five tours, sized by the time-dependent model")).Result
                ?? throw new InvalidOperationException("The demo's plan has no result.")
        );
    }

    private async Task ApproveAsync()
    {
        var (path, digest) = (plan + "/iterations/4", (await GetAsync<IterationView>(plan + "/iterations/4")).Digest);
        await SendAsync<Reviewed>(
            Role.Planner,
            HttpMethod.Post,
            path + "/submit",
            new { Reason = "The same 24 cars keep the target in every hour" },
            "submit"
        );
        var approval = (
            await SendAsync<Reviewed>(
                Role.Approver,
                HttpMethod.Post,
                path + "/approve",
                new { Digest = digest, Reason = "Checked against the 1972 schedule" },
                "approve"
            )
        ).Approval;
        Screen.Heading("History");
        foreach (var entry in (await GetAsync<PlanRoutes.History>(plan + "/history")).Events)
            Screen.Paragraph(Story.Of(entry), $"{entry.Version, 4}  ");

        // A demo must never displace a schedule that someone has really deployed.
        await using var session = host.Services.GetRequiredService<IDocumentStore>().QuerySession();
        var precinct = await session.LoadAsync<PrecinctView>(PrecinctView.IdOf("71"));
        var deployment = precinct?.Deployments.FirstOrDefault(made =>
            plan.EndsWith(made.PlanId, StringComparison.Ordinal)
        );
        if (precinct is null && approval.Status == ApprovalStatus.Approved)
            deployment = await SendAsync<Deployment>(
                Role.Approver,
                HttpMethod.Post,
                path + "/deploy",
                new { EffectiveFrom = host.Services.GetRequiredService<ApprovalCommands>().Today("America/New_York") },
                "deploy"
            );
        Screen.Heading("Deployment");
        Screen.Paragraph(
            deployment is null
                ? "Not deployed: it needs more approvals, or precinct 71 already has a schedule."
                : $"Iteration {deployment.Iteration} is deployed in precinct 71 from {deployment.EffectiveFrom:yyyy-MM-dd}, approved by {Words.List(deployment.ApprovedBy)}.",
            "  "
        );
    }

    private async Task AuditAsync()
    {
        var (bundle, key) = (
            await GetAsync<Bundle>(plan + "/audit"),
            host.Services.GetRequiredService<KeyRing>().Current().Public
        );
        var report = Replay.Run(bundle);
        if ((BundleVerifier.Verify(bundle, key, null) ?? (report.Passed ? null : report.Conclusion)) is { } fault)
            throw new InvalidOperationException("The audit failed: " + fault);
        var folder = Path.Combine(host.Services.GetRequiredService<ServiceSettings>().DataFolder, "demo");
        PrivateFiles.Write(
            Path.Combine(folder, "bundle.json"),
            JsonSerializer.SerializeToUtf8Bytes(bundle, PlanJson.Indented)
        );
        PrivateFiles.Write(Path.Combine(folder, "key.pem"), System.Text.Encoding.ASCII.GetBytes(key.Pem));
        Screen.Heading("Audit");
        Screen.Paragraph(
            $"The bundle's {bundle.Count} records are verified against the signed checkpoint, and replayed. {report.Conclusion}",
            "  "
        );
        Console.WriteLine($"  Try it: patrol audit replay {Path.Combine(folder, "bundle.json")}\n");
    }

    private async Task InviteAsync(bool loopback)
    {
        Console.WriteLine(
            loopback
                ? "Open the pages as any of these:"
                : "Sign-in links are printed only when the demo listens on loopback and PATROL_PUBLIC_URL is unset."
        );
        foreach (var (role, account) in tokens.Where(_ => loopback))
            Console.WriteLine(
                $"  {role, -8}  {SignInPages.Address($"{client.BaseAddress}", (await Accounts.IssueAsync(Caller.Console, account.Name, TokenUse.Demo)).As<IssuedToken>().Token)}"
            );
        Console.WriteLine(
            $"Read the API:\n  curl -H 'Authorization: Bearer {tokens[Role.Manager].Token}' {client.BaseAddress}api/plans\n"
        );
    }

    private async Task<IterationView> ShowAsync(int iteration, string title)
    {
        Screen.Heading($"{iteration}. {title}");
        IterationView view;
        using (new ProgressLine("Solving"))
        {
            do view = await GetAsync<IterationView>($"{plan}/iterations/{iteration}?wait=30");
            while (view.Status == IterationStatus.Solving);
        }

        Console.WriteLine("   " + (view.Result is { } result ? ResultReport.Verdict(result) : view.Summary.Outcome));
        return view;
    }

    private Task<T> GetAsync<T>(string path) => SendAsync<T>(Role.Auditor, HttpMethod.Get, path, null, null);

    private async Task<T> SendAsync<T>(Role role, HttpMethod method, string path, object? body, string? key)
    {
        using var request = new HttpRequestMessage(method, path)
        {
            Content = body is null ? null : JsonContent.Create(body, options: PlanJson.Compact),
        };
        request.Headers.Authorization = new("Bearer", tokens[role].Token);
        if (key is not null)
            request.Headers.Add("Idempotency-Key", "demo-" + key);
        using var response = await client.SendAsync(request);
        return
            response.IsSuccessStatusCode && await response.Content.ReadFromJsonAsync<T>(PlanJson.Compact) is { } answer
            ? answer
            : throw new InvalidOperationException(
                $"The demo was refused at {path}: {await response.Content.ReadAsStringAsync()} Try a new --data folder."
            );
    }
}
