using CiiStream.Core;
using CiiStream.Models;

namespace CiiStream.Service.Scoring;

/// <summary>Keeps the accepted models in step with the models folder.</summary>
internal sealed partial class ModelWatcher(string? folder, ModelAssigner roster, TimeProvider clock, ILogger<ModelWatcher> log)
    : BackgroundService
{
    private readonly SemaphoreSlim _scanLock = new(1);
    private readonly Dictionary<string, string> _offered = [];
    private Dictionary<string, string> _seen = [];
    private bool _isAssigned;

    /// <summary>The models are in place before the first reading is scored.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        roster.Resume();
        await ScanAsync(isPatient: false);
        await base.StartAsync(cancellationToken);
    }

    /// <param name="isPatient">Waits until a file is the same on two looks: it may still be being copied.</param>
    /// <exception cref="InputException">The folder is gone.</exception>
    public async Task ScanAsync(bool isPatient)
    {
        await _scanLock.WaitAsync();
        try
        {
            var earlier = _seen;
            var logged = roster.Status;
            _seen = folder is null ? [] : ModelFolder.Names(folder).ToDictionary(name => name, Stamp);
            foreach (var name in roster.Names.Where(name => !_seen.ContainsKey(name) && !(isPatient && earlier.ContainsKey(name)))
                .ToList())
            {
                roster.Remove(name);
                _offered.Remove(name);
                _isAssigned = false;
                LogRemoved(name);
            }

            foreach (var (name, stamp) in _seen.Where(file => _offered.GetValueOrDefault(file.Key) != file.Value
                && (!isPatient || earlier.GetValueOrDefault(file.Key) == file.Value)))
            {
                roster.Load(name, Path.Combine(folder!, name));
                _offered[name] = stamp;
                _isAssigned = false;
            }

            if (!_isAssigned)
            {
                await roster.AssignAsync();
                _isAssigned = true;
                LogChanges([.. roster.Status.Except(logged)]);
            }
        }
        finally
        {
            _scanLock.Release();
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        _scanLock.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => folder is null
        ? Task.CompletedTask
        : Polling.EverySecondAsync(clock, () => ScanAsync(isPatient: true), LogTrouble, stoppingToken);

    // Covers the model's sidecar and weights too, which have the same base name.
    private string Stamp(string name) => string.Join(' ',
        from file in new FileInfo(Path.Combine(folder!, name)).Directory!.GetFiles($"{Path.GetFileNameWithoutExtension(name)}.*")
        let real = file.ResolveLinkTarget(returnFinalTarget: true) is FileInfo { Exists: true } target ? target : file
        orderby file.Name
        select $"{file.Name} {real.Length} {real.LastWriteTimeUtc.Ticks}");

    // Models that were trained together have the same remark, so they share one line.
    private void LogChanges(List<ModelStatus> changes)
    {
        foreach (var alike in changes.GroupBy(status => (status.State, status.Remark)))
        {
            var which = alike.Count() == 1 ? alike.First().Model : $"{alike.Count()} models";
            if (which is null)
            {
                LogRefused(alike.Key.Remark);
            }
            else
            {
                LogState(which, alike.Key.State, alike.Key.Remark);
            }
        }
    }

    [LoggerMessage(LogLevel.Information, "{Model}: {State}. {Remark}")]
    private partial void LogState(string model, string state, string remark);

    [LoggerMessage(LogLevel.Warning, "A model was refused, and the others go on. {Reason}")]
    private partial void LogRefused(string reason);

    [LoggerMessage(LogLevel.Information, "{File} has left the models folder.")]
    private partial void LogRemoved(string file);

    [LoggerMessage(LogLevel.Warning, "The models stay as they are: {Trouble}")]
    private partial void LogTrouble(string trouble);
}
