using CiiStream.Core;
using Microsoft.Data.Sqlite;

namespace CiiStream.Storage.Sqlite;

/// <summary>A look at a store as it is at one instant. It changes nothing, and a service may hold the store meanwhile.</summary>
internal static class Snapshot
{
    /// <exception cref="InputException">The folder has no store that this release can read.</exception>
    public static T Read<T>(string folder, Func<Session, T> query)
    {
        var path = Path.Combine(folder, Store.FileName);
        if (!File.Exists(path))
        {
            throw new InputException($"There is no {path}. Give --data the folder that the service was given.");
        }

        try
        {
            using var db = new Session(Path.GetFullPath(path), SqliteOpenMode.ReadOnly);
            db.Execute("BEGIN");
            _ = Schema.VersionOf(db, path);
            return query(db);
        }
        catch (SqliteException error)
        {
            throw new InputException($"{path} cannot be read ({error.Message}) Give --data the folder of a sound store.", error);
        }
    }
}
