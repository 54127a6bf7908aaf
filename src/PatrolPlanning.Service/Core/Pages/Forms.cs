using PatrolPlanning.Service.Core.Uploads;

namespace PatrolPlanning.Service.Core.Pages;

/// <summary>
/// Routes that take a form. Their handlers run only once it has arrived and its token has been checked.
/// </summary>
internal static class Forms
{
    public static RouteHandlerBuilder MapForm(this RouteGroupBuilder pages, string route, Delegate handler) =>
        pages.MapPost(route, handler).AddEndpointFilter(ReceiveAsync);

    public static RouteHandlerBuilder MapFormWithFiles(this RouteGroupBuilder pages, string route, Delegate handler) =>
        pages.MapPost(route, handler).AddEndpointFilter(ReceiveFilesAsync);

    public static RouteHandlerBuilder MapFormWithSchedule(
        this RouteGroupBuilder pages,
        string route,
        Delegate handler
    ) => pages.MapPost(route, handler).AddEndpointFilter(ReceiveScheduleAsync);

    private static async ValueTask<object?> ReceiveAsync(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    ) => await HandleAsync(await UploadReader.ReceiveFormAsync(call.HttpContext), call, next);

    private static async ValueTask<object?> ReceiveFilesAsync(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    ) => await Upload.WithAsync(call.HttpContext, form => HandleAsync(form, call, next));

    private static async ValueTask<object?> ReceiveScheduleAsync(
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    ) => await Upload.WithScheduleAsync(call.HttpContext, form => HandleAsync(form, call, next));

    private static async Task<object?> HandleAsync(
        Upload form,
        EndpointFilterInvocationContext call,
        EndpointFilterDelegate next
    )
    {
        await PageRequest.Of(call.HttpContext).AcceptAsync(form);
        return await next(call);
    }
}
