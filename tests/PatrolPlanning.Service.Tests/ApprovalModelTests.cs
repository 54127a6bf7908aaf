using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Features.Audit;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Service.Tests;

/// <summary>
/// Random people take random steps. A small model of the rules, written apart from the service, says what each must do.
/// </summary>
public class ApprovalModelTests(TestPostgres postgres)
{
    private const int Needed = 2;

    [Fact]
    public async Task Nothing_is_ever_in_force_without_the_approvals_of_its_exact_digest()
    {
        var clock = new MovableClock();
        var random = new Random(4);
        await using var service = await RunningService.StartAsync(postgres, settings =>
            settings with
            {
                Clock = clock,
                ApprovalsNeeded = Needed,
            }
        );
        Role[][] roles =
        [
            [Role.Planner],
            [Role.Planner, Role.Approver],
            [Role.Planner, Role.Approver, Role.Admin],
            [Role.Approver],
            [Role.Approver],
            [Role.Approver],
            [Role.Admin, Role.Auditor],
        ];
        var people = await Task.WhenAll(roles.Select((held, i) => service.SignUpAsync($"person-{i}", held)));
        var drafts = new List<Draft>();
        var dates = new Dictionary<DateOnly, (Draft Draft, string Number)>();
        var taken = new Dictionary<string, int>();
        var plan = Examples.Plan("day-standard") with
        {
            Demand = new Demand { CallsPerHour = [.. Enumerable.Repeat(1.0, 24)], ServiceMinutes = [30] },
        };

        for (var step = 0; step < 3000; step++)
        {
            if (step % 300 == 0 && await people[step / 300 % 3].OpenAsync(plan) is var opened)
                drafts.Add(new Draft(opened, 1, (await people[0].GetAsync(opened))["digest"], false, [step / 300 % 3]));
            if (random.Next(60) == 0)
                clock.DaysAhead++;
            var who = random.Next(people.Length);
            var draft = drafts[^random.Next(1, Math.Min(4, drafts.Count) + 1)];
            var date = clock.Today.AddDays(random.Next(-1, 6));
            var plans = roles[who].Contains(Role.Planner);
            var approves = roles[who].Contains(Role.Approver);
            var digest = random.Next(8) == 0 ? drafts[random.Next(drafts.Count)].Digest : draft.Digest;
            var action = random.GetItems(
                [
                    "submit",
                    "submit",
                    "approve",
                    "approve",
                    "approve",
                    "approve",
                    "deploy",
                    "deploy",
                    "cancel",
                    "withdraw",
                    "reject",
                    "revise",
                ],
                1
            )[0];
            var waiver = random.Next(2) == 0 ? "Waived" : null;
            if (action is "reject" or "withdraw" or "revise" && random.Next(3) > 0)
                action = "approve";
            var open = draft.State == "submitted" && digest == draft.Digest;
            var latest = drafts[^1];
            var (allowed, reply) = action switch
            {
                "submit" => (
                    plans && draft.State == "draft",
                    await people[who].PostAsync(draft.Step(action), new { reason = "Why" })
                ),
                "withdraw" => (
                    plans && draft.State == "submitted",
                    await people[who].PostAsync(draft.Step(action), new { reason = "Why" })
                ),
                "reject" => (
                    approves && open,
                    await people[who].PostAsync(draft.Step(action), new { digest, reason = "Why" })
                ),
                "approve" => (
                    approves
                        && open
                        && !draft.Barred.Contains(who)
                        && !draft.Approvers.Contains(who)
                        && (!draft.Short || waiver is not null),
                    await people[who]
                        .PostAsync(
                            draft.Step(action),
                            new
                            {
                                digest,
                                reason = "Why",
                                waiver,
                            }
                        )
                ),
                "deploy" => (
                    approves && draft.State == "approved" && date >= clock.Today && !dates.ContainsKey(date),
                    await people[who].PostAsync(draft.Step(action), new { effectiveFrom = date })
                ),
                "cancel" => (
                    approves && date > clock.Today && dates.ContainsKey(date),
                    await people[who]
                        .PostAsync(
                            $"/api/precincts/71/deployments/{dates.GetValueOrDefault(date).Number ?? "0"}/cancel",
                            new { reason = "Why" }
                        )
                ),
                _ => (
                    plans,
                    await people[who]
                        .PutAsync(
                            latest.Plan + "/schedule",
                            new
                            {
                                basedOn = latest.Number,
                                reason = "Why",
                                onDuty = Enumerable.Repeat(waiver is null ? 3 : 1, 24),
                            }
                        )
                ),
            };
            Assert.True(
                allowed ? reply.Status is 200 or 202 : reply.Status is 400 or 403 or 404 or 409,
                $"Step {step}, {action} by {who}: {reply.Text}"
            );
            if (!allowed)
                continue;

            taken[action] = taken.GetValueOrDefault(action) + 1;
            if (action == "submit")
                draft.Barred.Add(who);
            if (action == "withdraw")
                draft.Approvers.Clear();
            if (action == "approve")
                draft.Approvers.Add(who);
            if (action == "deploy")
                dates[date] = (draft, reply["number"]);
            if (action == "cancel")
                dates.Remove(date);
            if (action == "revise")
                drafts.Add(
                    new Draft(
                        latest.Plan,
                        latest.Number + 1,
                        (await people[who].SettledAsync(latest.Plan, latest.Number + 1))["digest"],
                        waiver is not null,
                        [step / 300 % 3, who]
                    )
                );
            draft.State = action switch
            {
                "submit" => "submitted",
                "withdraw" => "draft",
                "reject" => "rejected",
                "approve" when draft.Approvers.Count == Needed => "approved",
                _ => draft.State,
            };
            foreach (
                var day in Enumerable
                    .Range(-1, 7)
                    .Select(clock.Today.AddDays)
                    .Where(_ => action is "deploy" or "cancel")
            )
            {
                var served = await people[0].GetAsync($"/api/precincts/71/schedule?on={day:O}");
                var due = dates.Where(pair => pair.Key <= day).OrderBy(pair => pair.Key).LastOrDefault().Value.Draft;
                Assert.Equal(due?.Digest ?? "", served["deployment.digest"]);
                Assert.Equal(
                    due?.Approvers.Select(person => $"person-{person}") ?? [],
                    Enumerable.Range(0, due is null ? 0 : Needed).Select(i => served[$"approval.approvals.{i}.actor"])
                );
            }
        }

        Assert.True(taken.Count == 7 && taken.Values.Min() >= 5, string.Join(", ", taken));
        Assert.Empty((await service.CheckAsync()).Faults);
        Assert.True(Replay.Run(Bundle.Read((await people[^1].GetAsync(drafts[0].Plan + "/audit")).Bytes)).Passed);
    }

    private sealed record Draft(string Plan, int Number, string Digest, bool Short, HashSet<int> Barred)
    {
        public string State { get; set; } = "draft";

        public List<int> Approvers { get; } = [];

        public string Step(string action) => $"{Plan}/iterations/{Number}/{action}";
    }
}
