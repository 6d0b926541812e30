using CiiStream.Service.Scoring;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Queries;

/// <summary>The store as the API and the pages may use it: to read, and never to write.</summary>
internal sealed class StoreReader(Store store, ModelCache shelf)
{
    /// <summary>False if the latest write failed.</summary>
    public bool IsUp => store.Trouble is null;

    /// <summary>Neither the view nor a sequence that it gives may be used after the query returns.</summary>
    public T Read<T>(Func<StoreView, T> query) => store.Read(db => query(new(db, shelf)));
}
