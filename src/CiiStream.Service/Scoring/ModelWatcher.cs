using CiiStream.Core;
using CiiStream.Models;

namespace CiiStream.Service.Scoring;

/// <summary>Keeps the roster in step with the models folder.</summary>
internal sealed partial class ModelWatcher(string? folder, ModelRoster roster, TimeProvider clock, ILogger<ModelWatcher> log)
    : BackgroundService
{
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Dictionary<string, string> _offered = [];
    private Dictionary<string, string> _seen = [];
    private bool _isAssigned;

    /// <summary>The models are in place before the first reading is scored.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        roster.Resume();
        await LookAsync(isPatient: false);
        await base.StartAsync(cancellationToken);
    }

    /// <param name="isPatient">Waits until a file is the same on two looks: it may still be being copied.</param>
    /// <exception cref="InputException">The folder is gone.</exception>
    public async Task LookAsync(bool isPatient)
    {
        await _turn.WaitAsync();
        try
        {
            var (earlier, told) = (_seen, roster.Status);
            _seen = folder is null ? [] : ModelFolder.Names(folder).ToDictionary(name => name, Stamp);
            foreach (var name in roster.Names.Where(name => !_seen.ContainsKey(name) && !(isPatient && earlier.ContainsKey(name)))
                .ToList())
            {
                roster.Remove(name);
                (_isAssigned, _) = (false, _offered.Remove(name));
                LogRemoved(name);
            }

            foreach (var (name, stamp) in _seen.Where(file => _offered.GetValueOrDefault(file.Key) != file.Value
                && (!isPatient || earlier.GetValueOrDefault(file.Key) == file.Value)))
            {
                roster.Offer(name, Path.Combine(folder!, name));
                (_isAssigned, _offered[name]) = (false, stamp);
            }

            if (!_isAssigned)
            {
                await roster.AssignAsync();
                _isAssigned = true;
                Tell([.. roster.Status.Except(told)]);
            }
        }
        finally
        {
            _turn.Release();
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        _turn.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => folder is null
        ? Task.CompletedTask
        : Polling.EverySecondAsync(clock, () => LookAsync(isPatient: true), LogTrouble, stoppingToken);

    // Its sidecar and its weights bear the same name.
    private string Stamp(string name) => string.Join(' ',
        from file in new FileInfo(Path.Combine(folder!, name)).Directory!.GetFiles($"{Path.GetFileNameWithoutExtension(name)}.*")
        let real = file.ResolveLinkTarget(returnFinalTarget: true) is FileInfo { Exists: true } target ? target : file
        orderby file.Name
        select $"{file.Name} {real.Length} {real.LastWriteTimeUtc.Ticks}");

    // Models that were trained together say the same, and once is enough.
    private void Tell(List<ModelStatus> news)
    {
        foreach (var alike in news.GroupBy(status => (status.State, status.Remark)))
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
