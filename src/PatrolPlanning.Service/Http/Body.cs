using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.PlanFiles;
using PatrolPlanning.Service.Accounts;

namespace PatrolPlanning.Service.Http;

/// <summary>A command's body, read by the same forgiving reader as a plan file, and its caller with any Idempotency-Key.</summary>
internal sealed record Body(byte[] Bytes, Caller Caller)
{
    public static async ValueTask<Body?> BindAsync(HttpContext context)
    {
        using var buffer = new MemoryStream();
        await context.Request.Body.CopyToAsync(buffer, context.RequestAborted);
        return new Body(buffer.ToArray(), CallerOf(context, buffer.ToArray()));
    }

    /// <summary>A repeat must have the same method, address and content as the request that first used its key.</summary>
    public static Caller CallerOf(HttpContext context, byte[] content)
    {
        var (request, key) = (context.Request, context.Request.Headers["Idempotency-Key"].ToString());
        if (key.Length > 255)
            throw new BadInputException("Idempotency-Key", "It is longer than 255 characters. Use a UUID.");
        var hash = Convert.ToHexStringLower(
            SHA256.HashData([
                .. Encoding.UTF8.GetBytes($"{request.Method} {request.Path}{request.QueryString}\n"),
                .. content,
            ])
        );
        return Caller.Of(context.User) with { Repeatable = key.Length == 0 ? null : new Repeatable(key, hash) };
    }

    /// <summary>An object with no fields but those of <typeparamref name="T"/>, which is also what OpenAPI shows.</summary>
    public JsonField Fields<T>() =>
        JsonField
            .Parse(Bytes)
            .Object([
                .. typeof(T).GetProperties().Select(property => JsonNamingPolicy.CamelCase.ConvertName(property.Name)),
            ]);

    public T Read<T>(Func<JsonField, T> read)
    {
        var fields = Fields<T>();
        var value = read(fields);
        fields.Faults.ThrowIfAny();
        return value;
    }
}
