using System.Net.Http.Json;
using PatrolPlanning.Cli.Terminal;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Core.Access;
using PatrolPlanning.Service.Core.Http;
using PatrolPlanning.Service.Features.Accounts;
using PatrolPlanning.Service.Features.Planning;

namespace PatrolPlanning.Cli.Demo;

/// <summary>
/// The service's own HTTP API, as the demo's accounts. A command's fixed Idempotency-Key lets a second run add nothing.
/// </summary>
internal sealed class DemoClient(string address, IReadOnlyDictionary<Role, IssuedToken> tokens) : IDisposable
{
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri(address),
    };

    public Task<T> GetAsync<T>(string path) => SendAsync<T>(Role.Auditor, new HttpRequestMessage(HttpMethod.Get, path));

    public Task<T> PostAsync<T>(Role role, string path, object body, string key) =>
        SendAsync<T>(role, Command(HttpMethod.Post, path, body, key));

    public Task<IterationStarted> ReviseAsync(string path, object body, string key) =>
        SendAsync<IterationStarted>(Role.Planner, Command(HttpMethod.Put, path, body, key));

    public async Task<IterationView> SettledAsync(string plan, int iteration)
    {
        using var progress = new ProgressLine("Solving");
        while (true)
        {
            var view = await GetAsync<IterationView>($"{plan}/iterations/{iteration}?wait=30");
            if (view.Status != IterationStatus.Solving)
                return view;
        }
    }

    public void Dispose() => client.Dispose();

    private static HttpRequestMessage Command(HttpMethod method, string path, object body, string key) =>
        new(method, path)
        {
            Content = JsonContent.Create(body, options: PlanJson.Compact),
            Headers = { { RequestBody.KeyHeader, "demo-" + key } },
        };

    private async Task<T> SendAsync<T>(Role role, HttpRequestMessage message)
    {
        using var request = message;
        var path = request.RequestUri;
        request.Headers.Authorization = new("Bearer", tokens[role].Token);
        using var response = await client.SendAsync(request);
        if (response.IsSuccessStatusCode && await response.Content.ReadFromJsonAsync<T>(PlanJson.Compact) is { } reply)
            return reply;

        var why = await response.Content.ReadAsStringAsync();
        throw new InvalidOperationException($"The demo was refused at {path}: {why} Try a new --data folder.");
    }
}
