using System.Text.Json.Serialization;
using Marten;
using Microsoft.AspNetCore.Mvc;
using PatrolPlanning.Engine.Plans;

namespace PatrolPlanning.Service.Http;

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
    public int Number =>
        Page is null or (>= 1 and <= 1_000_000)
            ? Page ?? 1
            : throw new BadInputException("page", "Pages count from 1, up to 1,000,000.");

    public int Size =>
        PageSize is null or (>= 1 and <= 1000)
            ? PageSize ?? 100
            : throw new BadInputException("pageSize", "Give a size from 1 to 1,000.");

    public int Skip => (Number - 1) * Size;

    public Page<T> Of<T>(IReadOnlyList<T> items, long total) => new(items, Number, Size, total);

    public Page<T> Of<T>(IReadOnlyList<T> all) => Of([.. all.Skip(Skip).Take(Size)], all.Count);

    public async Task<Page<T>> OfAsync<T>(IQueryable<T> query)
        where T : notnull => Of(await query.Skip(Skip).Take(Size).ToListAsync(), await query.CountAsync());
}
