using CiiStream.Core;
using Microsoft.Data.Sqlite;

namespace CiiStream.Storage.Sqlite;

/// <summary>A store that was migrated from <paramref name="Version"/>, and the path of its copy from before.</summary>
internal sealed record Upgrade(int Version, string Copy);

/// <summary>Creates, checks and upgrades the store's file. A process that is killed at any point leaves a whole store.</summary>
internal static class StoreFile
{
    /// <summary>Leaves a sound store of this version at the path. Null unless it was upgraded.</summary>
    /// <exception cref="InputException">The file is damaged, foreign, or a later release's. It is unchanged.</exception>
    public static Upgrade? Prepare(string path)
    {
        if (!File.Exists(path) && !HasWriteAheadLog(path))
        {
            WriteAtomically(path, Create);
            return null;
        }

        var version = Check(path);
        if (version == Schema.Version)
        {
            return null;
        }

        var upgrade = new Upgrade(version, $"{path}.v{version}");
        using var db = OpenForWriting(path);
        WriteAtomically(upgrade.Copy, draft => db.Execute("VACUUM INTO $1", draft));
        Schema.Migrate(db, version);
        return upgrade;
    }

    public static Session OpenForWriting(string path)
    {
        var db = new Session(path);
        try
        {
            db.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864");
            db.Execute("PRAGMA cache_size = -65536; PRAGMA wal_autocheckpoint = 8000");
            return db;
        }
        catch
        {
            db.Dispose();
            throw;
        }
    }

    /// <summary>Call before SQLite opens the file: it would take it for a new one, and delete its write-ahead log.</summary>
    /// <exception cref="InputException">The file is empty or missing.</exception>
    public static void RefuseIfEmpty(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists || file.Length == 0)
        {
            throw Damaged(path, file.Exists ? "it has 0 bytes" : "it is missing, and its -wal file is there");
        }
    }

    /// <exception cref="InputException">The file is another program's, or a later release's.</exception>
    public static int VersionOf(Session db, string path)
    {
        if (db.Integer("SELECT count(*) FROM sqlite_schema") == 0)
        {
            throw Damaged(path, "it has no tables");
        }

        var version = (int)db.Integer("PRAGMA user_version")!;
        if (db.Integer("PRAGMA application_id") != Schema.ApplicationId || version < 1)
        {
            throw new InputException($"{path} is not a CiiStream store. Give --data a folder of its own.");
        }

        if (version > Schema.Version)
        {
            throw new InputException($"{path} has version {version}, and this release reads up to {Schema.Version}. "
                + $"Upgrade CiiStream, or restore the copy from before the upgrade, such as {Store.FileName}.v{Schema.Version}.");
        }

        return version;
    }

    public static bool IsDamage(SqliteException error) =>
        error.SqliteErrorCode is SQLitePCL.raw.SQLITE_NOTADB or SQLitePCL.raw.SQLITE_CORRUPT;

    public static InputException Damaged(string path, string reason) =>
        new($"{path} is damaged: {reason}. Restore it from a backup, or give --data a new folder to start empty.");

    private static bool HasWriteAheadLog(string path) => File.Exists($"{path}-wal");

    private static void Create(string path)
    {
        // A live reading changes a few rows, each of which costs a whole page in the write-ahead log.
        using var db = new Session(path);
        db.Execute("PRAGMA page_size = 2048");
        Schema.Migrate(db, version: 0);
    }

    private static int Check(string path)
    {
        RefuseIfEmpty(path);

        // A writer would merge a write-ahead log into the file as it closes. A reader would leave a new one behind.
        using var db = new Session(path, HasWriteAheadLog(path) ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite);
        var version = VersionOf(db, path);
        var finding = db.Query("PRAGMA quick_check(1)", row => row.Text(0)).First();
        return finding == "ok" ? version : throw Damaged(path, $"SQLite reports \"{finding.Split('\n')[^1]}\"");
    }

    private static void WriteAtomically(string path, Action<string> write)
    {
        var draft = $"{path}.partial";
        try
        {
            File.Delete(draft);
            File.Delete($"{draft}-journal");
            write(draft);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
