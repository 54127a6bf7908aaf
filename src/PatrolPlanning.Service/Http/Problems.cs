using Microsoft.AspNetCore.Http.Features;
using PatrolPlanning.Engine.Evaluation;
using PatrolPlanning.Engine.Plans;
using PatrolPlanning.Files.Reading;
using PatrolPlanning.Service.Accounts;
using PatrolPlanning.Service.Pages;
using PatrolPlanning.Service.Storage;

namespace PatrolPlanning.Service.Http;

/// <summary>Turns what a request throws into RFC 9457 problem details, or a page for a browser. No stack trace leaves the server.</summary>
internal sealed partial class Problems(RequestDelegate next, ILogger<Problems> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        try
        {
            CheckText(context);
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: 404 or 405 } response)
                await WriteAsync(
                    context,
                    response.StatusCode,
                    response.StatusCode == 404
                        ? "There is nothing at this address."
                        : "This address does not take that method.",
                    null
                );
        }
        catch (Exception error) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            var (status, detail) = Explain(error, context);
            if (status == StatusCodes.Status503ServiceUnavailable)
                context.Response.Headers.RetryAfter = "5";
            await WriteAsync(context, status, detail, (error as BadInputException)?.Faults);
        }
    }

    private static void CheckText(HttpContext context)
    {
        StorableText.RequireEscaped(context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget, "address");
        foreach (var header in context.Request.Headers)
            StorableText.Require(header.Value.ToString(), header.Key);
    }

    private static Task WriteAsync(HttpContext context, int status, string detail, IReadOnlyList<Fault>? faults) =>
        !context.Request.Path.StartsWithSegments("/api")
        && context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal)
        && context.RequestServices.GetService<SignIns>() is not null
            ? Visit.Of(context).FailAsync(status, detail)
            : Results
                .Problem(
                    detail,
                    statusCode: status,
                    extensions: faults is null
                        ? null
                        : new Dictionary<string, object?>
                        {
                            ["errors"] = faults
                                .GroupBy(fault => fault.Field)
                                .ToDictionary(field => field.Key, field => field.Select(fault => fault.Message)),
                        }
                )
                .ExecuteAsync(context);

    private (int Status, string Detail) Explain(Exception error, HttpContext context)
    {
        switch (error)
        {
            case BadInputException:
                return (400, error.Message);
            case NoScheduleException:
                return (409, error.Message);
            case BadHttpRequestException { StatusCode: 413 }:
                return (
                    413,
                    $"The request is larger than this route's limit of {context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize >> 20} MB. Check that it is the right file."
                );
            case BadHttpRequestException bad:
                return (bad.StatusCode, bad.Message);
            case JasperFx.ConcurrencyException:
                return (409, "Someone else changed this at the same moment. Read it again, then repeat your request.");
            case var _ when Outage.Is(error):
                logger.DatabaseUnavailable(error.GetBaseException().Message);
                return (
                    503,
                    "The database is unavailable or its disk is full. Try again shortly, with the same Idempotency-Key."
                );
            default:
                Failed(error, context.TraceIdentifier);
                return (500, $"The service failed. Its log has the cause, under {context.TraceIdentifier}.");
        }
    }

    [LoggerMessage(Level = LogLevel.Error, Message = "Request {Request} failed")]
    private partial void Failed(Exception error, string request);
}
