using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using PatrolPlanning.Engine;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Http;

/// <summary>What the OpenAPI document cannot infer: bodies that are read by hand, roles, errors, and values with their own JSON form.</summary>
internal static class ApiDescription
{
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route) =>
        route.AddOpenApiOperationTransformer(
            async (operation, context, cancel) =>
            {
                operation.RequestBody = new OpenApiRequestBody
                {
                    Required = true,
                    Content = await ContentAsync(context, typeof(T), "application/json", cancel),
                };
                (operation.Parameters ??= []).Add(
                    new OpenApiParameter
                    {
                        Name = "Idempotency-Key",
                        In = ParameterLocation.Header,
                        Schema = new OpenApiSchema { Type = JsonSchemaType.String, MaxLength = 255 },
                    }
                );
            }
        );

    public static void Configure(OpenApiOptions options)
    {
        options.AddDocumentTransformer(
            (document, _, _) =>
            {
                (document.Info, document.Servers) = (
                    new OpenApiInfo { Title = "Patrol Planning", Version = Planner.Version },
                    []
                );
                document.AddComponent(
                    "token",
                    new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" }
                );
                return Task.CompletedTask;
            }
        );
        options.AddOperationTransformer(
            async (operation, context, cancel) =>
            {
                if (context.Description.RelativePath?.StartsWith("api/", StringComparison.Ordinal) != true)
                    return;
                var roles = context
                    .Description.ActionDescriptor.EndpointMetadata.OfType<RolesNeeded>()
                    .SelectMany(needed => needed.Roles)
                    .Select(CamelCase.Of)
                    .DefaultIfEmpty("any");
                operation.Description = $"Role: {string.Join(" or ", roles)}.";
                operation.Security =
                [
                    new OpenApiSecurityRequirement
                    {
                        [new OpenApiSecuritySchemeReference("token", context.Document)] = [],
                    },
                ];
                (operation.Responses ??= [])["default"] = new OpenApiResponse
                {
                    Description = "Problem details",
                    Content = await ContentAsync(context, typeof(ProblemDetails), "application/problem+json", cancel),
                };
            }
        );
        options.AddSchemaTransformer(
            (schema, context, _) =>
            {
                static OpenApiSchema ListOf(OpenApiSchema item) => new() { Type = JsonSchemaType.Array, Items = item };
                OpenApiSchema number = new() { Type = JsonSchemaType.Number },
                    text = new() { Type = JsonSchemaType.String };
                if (context.JsonTypeInfo.Type == typeof(ClockTime))
                    (schema.Type, schema.Description) = (JsonSchemaType.String, "HH:mm");
                if (context.JsonPropertyInfo?.CustomConverter is OneOrManyConverter)
                    schema.OneOf = [number, ListOf(number)];
                if (context.JsonPropertyInfo?.CustomConverter is StartsConverter)
                    schema.OneOf = [new OpenApiSchema { Const = "any" }, ListOf(text)];
                return Task.CompletedTask;
            }
        );
    }

    private static async Task<Dictionary<string, OpenApiMediaType>> ContentAsync(
        OpenApiOperationTransformerContext context,
        Type type,
        string mediaType,
        CancellationToken cancel
    )
    {
        context.Document?.AddComponent(
            type.Name,
            await context.GetOrCreateSchemaAsync(type, cancellationToken: cancel)
        );
        return new()
        {
            [mediaType] = new OpenApiMediaType { Schema = new OpenApiSchemaReference(type.Name, context.Document) },
        };
    }
}
