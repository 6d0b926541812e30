using System.Collections.Concurrent;
using CiiStream.Core;
using Microsoft.Data.Sqlite;

namespace CiiStream.Storage.Sqlite;

/// <summary>The store could not be read or written. Nothing of a failed write is in it.</summary>
internal sealed class StoreException(string path, SqliteException cause) : IOException(
    $"The store {path} failed ({cause.Message}) Check the free space on its disk.", cause);

/// <summary>
/// A data folder's SQLite file, held by one process. One thread writes: whatever waits while it syncs
/// goes into the next transaction together. Reads run beside it, each on a snapshot.
/// </summary>
internal sealed class Store : IDisposable
{
    public const string FileName = "ciistream.db";

    private const int MaxWritesPerCommit = 512;

    private readonly string _path;
    private readonly FileStream _lock;
    private readonly Session _writer;
    private readonly Thread _writing;
    private readonly BlockingCollection<Write> _writes = [];
    private readonly ConcurrentBag<Session> _readers = [];
    private bool _isSyncing = true;

    private Store(string path, FileStream folderLock, Session writer)
    {
        _path = path;
        _lock = folderLock;
        _writer = writer;
        _writing = new(WriteAll) { Name = "Store", IsBackground = true };
        _writing.Start();
    }

    /// <summary>Why the latest write failed; null if it did not.</summary>
    public string? Trouble { get; private set; }

    /// <summary>Null unless opening upgraded the store.</summary>
    public Upgrade? Upgrade { get; private init; }

    /// <exception cref="InputException">The folder or its store cannot be used, or another process has it.</exception>
    public static Store Open(string folder)
    {
        var folderLock = Lock(folder);
        var path = Path.GetFullPath(Path.Combine(folder, FileName));
        try
        {
            var upgrade = StoreFile.Prepare(path);
            return new(path, folderLock, StoreFile.OpenForWriting(path)) { Upgrade = upgrade };
        }
        catch (SqliteException error)
        {
            folderLock.Dispose();
            throw StoreFile.IsDamage(error)
                ? StoreFile.Damaged(path, error.Message.TrimEnd('.'))
                : new StoreException(path, error);
        }
        catch
        {
            folderLock.Dispose();
            throw;
        }
    }

    /// <summary>Ends once the change is on disk.</summary>
    /// <exception cref="StoreException">The change was not stored.</exception>
    public async Task<T> WriteAsync<T>(Func<Session, T> change)
    {
        T result = default!;
        await WriteAsync(db => { result = change(db); });
        return result;
    }

    /// <inheritdoc cref="WriteAsync{T}"/>
    public Task WriteAsync(Action<Session> change) => Enqueue(change, mustSync: true);

    /// <summary>For what can be computed again. It is atomic, and reaches the disk with the next write that must.</summary>
    /// <exception cref="StoreException">The change was not stored.</exception>
    public Task WriteDerivedAsync(Action<Session> change) => Enqueue(change, mustSync: false);

    public T Read<T>(Func<Session, T> query)
    {
        var db = _readers.TryTake(out var idle) ? idle : null;
        try
        {
            db ??= new(_path);
            db.Execute("BEGIN");
            return query(db);
        }
        catch (SqliteException failure)
        {
            throw new StoreException(_path, failure);
        }
        finally
        {
            if (db is not null)
            {
                RollBack(db);
                _readers.Add(db);
            }
        }
    }

    public void Dispose()
    {
        _writes.CompleteAdding();
        _writing.Join();
        foreach (var db in _readers.Append(_writer))
        {
            db.Dispose();
        }

        _writes.Dispose();
        _lock.Dispose();
    }

    // The system lets go of the lock when the process dies, however it dies.
    private static FileStream Lock(string folder)
    {
        var path = Path.Combine(folder, "ciistream.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(error is IOException && File.Exists(path)
                ? $"{folder} is in use by another CiiStream process. Stop that one, or give --data another folder."
                : $"{folder} cannot hold the store ({error.Message}) Give --data a folder that can be written to.", error);
        }
    }

    private static void RollBack(Session db)
    {
        if (db.IsInTransaction)
        {
            db.Execute("ROLLBACK");
        }
    }

    private Task Enqueue(Action<Session> change, bool mustSync)
    {
        var write = new Write(change, mustSync, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _writes.Add(write);
        return write.Done.Task;
    }

    private void WriteAll()
    {
        foreach (var first in _writes.GetConsumingEnumerable())
        {
            List<Write> group = [first];
            while (group.Count < MaxWritesPerCommit && _writes.TryTake(out var next))
            {
                group.Add(next);
            }

            // One write's fault must not fail the others.
            if (Commit(group) is { } failure)
            {
                foreach (var write in group)
                {
                    if ((group.Count == 1 ? failure : Commit([write])) is { } own)
                    {
                        write.Done.SetException(own);
                    }
                }
            }
        }
    }

    private void SetSyncing(bool isOn)
    {
        if (isOn != _isSyncing)
        {
            _writer.Execute(isOn ? "PRAGMA synchronous = FULL" : "PRAGMA synchronous = NORMAL");
            _isSyncing = isOn;
        }
    }

    private Exception? Commit(List<Write> group)
    {
        try
        {
            RollBack(_writer);
            SetSyncing(group.Exists(write => write.MustSync));
            _writer.Execute("BEGIN IMMEDIATE");
            group.ForEach(write => write.Change(_writer));
            _writer.Execute("COMMIT");
        }
        catch (Exception error)
        {
            // A broken constraint is a defect in one write, so a retry would not help.
            var failure = error is SqliteException { SqliteErrorCode: not SQLitePCL.raw.SQLITE_CONSTRAINT } cause
                ? new StoreException(_path, cause)
                : error;
            if (failure is StoreException)
            {
                Trouble = failure.Message;
            }

            return failure;
        }

        Trouble = null;
        group.ForEach(write => write.Done.SetResult());
        return null;
    }

    private sealed record Write(Action<Session> Change, bool MustSync, TaskCompletionSource Done);
}
