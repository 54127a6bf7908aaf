using System.Linq.Expressions;
using JasperFx.Events;
using Marten;

namespace PatrolPlanning.Service.Core.Views;

/// <summary>
/// A Marten projection as the audit check and the online rebuild see it. They find it among the store's projections, so
/// registering it there is all that it takes.
/// </summary>
internal interface IViewProjection
{
    Type ViewType { get; }

    /// <summary>
    /// The view that this event changes, if any. Its id is the stream's key, alone or with a slash and more after it,
    /// which is how the audit check finds a stream's views.
    /// </summary>
    string? IdOf(IEvent stored);

    object? Fold(object? before, string id, IEvent stored);

    Task<IReadOnlyList<string>> StoredIdsAsync(IQuerySession session);

    Task<object?> LoadAsync(IQuerySession session, string id);

    void Delete(IDocumentSession session, string id);

    static IViewProjection[] In(IDocumentStore store) =>
        [.. ((DocumentStore)store).Options.Projections.All.Cast<IViewProjection>()];
}

internal interface IViewProjection<TView> : IViewProjection
    where TView : class
{
    Type IViewProjection.ViewType => typeof(TView);

    /// <summary>The pure fold that Marten itself calls.</summary>
    TView? Evolve(TView? snapshot, string id, IEvent e);

    object? IViewProjection.Fold(object? before, string id, IEvent stored) => Evolve((TView?)before, id, stored);

    Task<IReadOnlyList<string>> IViewProjection.StoredIdsAsync(IQuerySession session)
    {
        var view = Expression.Parameter(typeof(TView));
        var id = Expression.Lambda<Func<TView, string>>(Expression.Property(view, "Id"), view);
        return session.Query<TView>().Select(id).ToListAsync();
    }

    async Task<object?> IViewProjection.LoadAsync(IQuerySession session, string id) =>
        await session.LoadAsync<TView>(id);

    void IViewProjection.Delete(IDocumentSession session, string id) => session.Delete<TView>(id);
}
