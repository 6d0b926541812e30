using CiiStream.Core;
using Microsoft.Data.Sqlite;

namespace CiiStream.Storage.Sqlite;

/// <summary>Reads a store as it is at one instant. It changes nothing, and a service may hold the store meanwhile.</summary>
internal static class Snapshot
{
    /// <summary>The store may have an earlier version, so the query can use only what every version has.</summary>
    /// <exception cref="InputException">The folder has no store that this release can read.</exception>
    public static T Read<T>(string folder, Func<Session, T> query)
    {
        var path = Path.Combine(folder, Store.FileName);
        if (!File.Exists(path))
        {
            throw new InputException($"There is no {path}. Give --data the folder that the service was given.");
        }

        StoreFile.RefuseIfEmpty(path);
        try
        {
            using var db = new Session(Path.GetFullPath(path), SqliteOpenMode.ReadOnly);
            db.Execute("BEGIN");
            StoreFile.VersionOf(db, path);
            return query(db);
        }
        catch (SqliteException error) when (StoreFile.IsDamage(error))
        {
            throw StoreFile.Damaged(path, error.Message.TrimEnd('.'));
        }
        catch (SqliteException error)
        {
            throw new InputException($"{path} cannot be read ({error.Message}) Give --data the folder of a sound store.", error);
        }
    }

    /// <summary>Whether some of a ship's results still come from an earlier release or an earlier fleet file.</summary>
    public static bool HasOldResults(this Session db, string ship) =>
        db.Integer("PRAGMA user_version") < Schema.Version
        || db.ShipRecords().GetValueOrDefault(ship) is { Definition: "" } or { IsRecomputing: true };
}
