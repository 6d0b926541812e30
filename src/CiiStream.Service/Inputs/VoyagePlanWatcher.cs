using CiiStream.Core;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Planning;

namespace CiiStream.Service.Inputs;

/// <summary>Reads the file of voyage plans at the start, and again whenever it changes.</summary>
internal sealed partial class VoyagePlanWatcher(
    string path, Fleet fleet, VoyagePlanRecorder recorder, Backlog backlog, TimeProvider clock, ILogger<VoyagePlanWatcher> log)
    : BackgroundService
{
    private FileStamp? _seen;
    private FileStamp? _read;

    /// <summary>The plans are on record before the first reading is taken in.</summary>
    /// <exception cref="InputException">The file cannot be used.</exception>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        _read = FileStamp.Of(path);
        await ReadAsync();
        await base.StartAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Polling.EverySecondAsync(clock, PollAsync, LogRefused, stoppingToken);

    // A file counts once it is the same in two polls, because it may still be being written.
    private async Task PollAsync()
    {
        var earlier = _seen;
        _seen = FileStamp.Of(path);
        if (_seen != earlier || _seen == _read)
        {
            return;
        }

        await backlog.SettledAsync();
        try
        {
            await ReadAsync();
        }
        catch (InputException refusal) when (refusal.InnerException is not IOException)
        {
            // A locked or missing file is tried again at the next poll. A wrong one waits for its next change.
            LogRefused(refusal.Message);
        }

        _read = _seen;
    }

    private async Task ReadAsync()
    {
        if (await recorder.FollowFileAsync(VoyagePlanTable.Read(path, fleet)) is > 0 and var ships)
        {
            LogChanged(path, ships);
        }
    }

    [LoggerMessage(LogLevel.Information, "Read {Path}. Ships with a new voyage plan: {Count}")]
    private partial void LogChanged(string path, int count);

    [LoggerMessage(LogLevel.Warning, "The voyage plans stay as they are. {Reason}")]
    private partial void LogRefused(string reason);
}
