using CiiStream.Core;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Folders;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Inputs;

/// <summary>A file has settled once it has been seen unchanged for <paramref name="Settle"/>.</summary>
internal sealed record WatchSettings(string Folder, TimeSpan Settle);

/// <summary>Polls a folder, since change events get lost on network drives and while the service is down.</summary>
internal sealed partial class FolderInput(
    WatchSettings settings, Fleet fleet, Intake intake, Store store, TimeProvider clock, ILogger<FolderInput> log)
    : BackgroundService
{
    private readonly FileImport _import = new(fleet, intake, store, log);
    private Dictionary<string, FileState> _files = [];

    /// <summary>Why no files come in; null while they can.</summary>
    public string? Trouble { get; private set; }

    /// <summary>The files that were reported and are left alone.</summary>
    public int BadFiles => _files.Values.Count(file => file.ReportedFault is not null);

    public async Task ScanAsync(CancellationToken stop)
    {
        try
        {
            Dictionary<string, FileState> seen = [];
            var entries = FolderEntry.AllIn(settings.Folder);
            entries.ForEach(entry => seen[entry.Name] = _files.GetValueOrDefault(entry.Name) ?? new());
            _files = seen;
            foreach (var entry in entries)
            {
                await CheckFileAsync(entry, seen[entry.Name], stop);
            }

            Trouble = null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var trouble = failure is StoreException ? failure.Message : $"The watched folder cannot be listed. {failure.Message}";
            if (Trouble != trouble)
            {
                Trouble = trouble;
                LogTrouble(trouble);
            }
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            // A large file that keeps growing is read anew at each look, and must not take a whole core.
            var start = clock.GetTimestamp();
            await ScanAsync(stoppingToken);
            var seconds = Math.Clamp(clock.GetElapsedTime(start).TotalSeconds, 1, 30);
            await Task.Delay(TimeSpan.FromSeconds(seconds), clock, stoppingToken);
        }
    }

    private async Task CheckFileAsync(FolderEntry entry, FileState file, CancellationToken stop)
    {
        var isChanged = file.Stamp != entry.Stamp;
        var isSettled = !isChanged && HasLasted(file.Since);
        if (isChanged ? _import.IsDone(entry) : file.IsDone || !isSettled)
        {
            file.Stamp = entry.Stamp;
            file.IsDone |= isChanged;
            return;
        }

        var since = isChanged ? clock.GetTimestamp() : file.Since;
        var isDone = isSettled;
        try
        {
            await _import.TakeAsync(entry, isSettled, stop);
            file.FaultySince = null;
            file.ReportedFault = null;
        }
        catch (Exception fault) when (fault is not (StoreException or OperationCanceledException))
        {
            // A half-written file looks like a bad one, so a fault is reported only if it lasts.
            // A read error may go away with no change to the file, so that file is tried again.
            var isReadError = (fault.InnerException ?? fault)
                is UnauthorizedAccessException or (IOException and not TooLargeException);
            if (isReadError)
            {
                since = clock.GetTimestamp();
                isDone = false;
            }

            file.FaultySince ??= clock.GetTimestamp();
            if ((HasLasted(file.FaultySince.Value) || isSettled) && file.ReportedFault is null)
            {
                file.ReportedFault = fault is InputException or IOException ? fault.Message : $"{entry.Name}: {fault}";
                LogBadFile(file.ReportedFault);
            }
        }

        file.Stamp = entry.Stamp;
        file.Since = since;
        file.IsDone = isDone;
    }

    private bool HasLasted(long since) => clock.GetElapsedTime(since) >= settings.Settle;

    [LoggerMessage(LogLevel.Warning, "Left alone until it changes: {Fault}")]
    private partial void LogBadFile(string fault);

    [LoggerMessage(LogLevel.Warning, "{Trouble} Trying again until it works.")]
    private partial void LogTrouble(string trouble);

    private sealed class FileState
    {
        public string? Stamp { get; set; }

        public long Since { get; set; }

        public bool IsDone { get; set; }

        public long? FaultySince { get; set; }

        public string? ReportedFault { get; set; }
    }
}
