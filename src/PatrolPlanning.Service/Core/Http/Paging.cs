using System.Text.Json.Serialization;
using Marten;
using Microsoft.AspNetCore.Mvc;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Core.Http;

internal sealed record Page<T>(
    IReadOnlyList<T> Items,
    [property: JsonPropertyName("page")] int PageNumber,
    int PageSize,
    long Total
);

internal sealed record Paging(
    [FromQuery(Name = "page")] int? Page = null,
    [FromQuery(Name = "pageSize")] int? PageSize = null
)
{
    private const int LastPage = 1_000_000;
    private const int UsualSize = 100;
    private const int LargestSize = 1000;

    public int Number =>
        Page is null or (>= 1 and <= LastPage)
            ? Page ?? 1
            : throw new BadInputException("page", $"Pages count from 1, up to {LastPage:N0}.");

    public int Size =>
        PageSize is null or (>= 1 and <= LargestSize)
            ? PageSize ?? UsualSize
            : throw new BadInputException("pageSize", $"Give a size from 1 to {LargestSize:N0}.");

    public int Skip => (Number - 1) * Size;

    public Page<T> Of<T>(IReadOnlyList<T> items, long total) => new(items, Number, Size, total);

    public Page<T> Of<T>(IReadOnlyList<T> all) => Of([.. all.Skip(Skip).Take(Size)], all.Count);

    public async Task<Page<T>> OfAsync<T>(IQueryable<T> query)
        where T : notnull
    {
        var items = await query.Skip(Skip).Take(Size).ToListAsync();
        return Of(items, await query.CountAsync());
    }
}
