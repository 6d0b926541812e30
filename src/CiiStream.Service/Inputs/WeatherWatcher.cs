using System.Text.Json;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Weather;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Inputs;

/// <summary>
/// Keeps the results in step with the weather files. The store remembers which files they were computed with, so what changes
/// while the service is down counts too.
/// </summary>
internal sealed partial class WeatherWatcher(
    IReadOnlyList<string> paths, Store store, Fleet fleet, Backlog backlog, TimeProvider clock, ILogger<WeatherWatcher> log)
    : BackgroundService
{
    private const string Setting = "weather.files";

    private readonly BlockCache _cache = new();
    private readonly Dictionary<FileStamp, WeatherFile?> _tried = [];
    private readonly List<WeatherFile> _retired = [];
    private HashSet<FileStamp> _seen = [];
    private volatile WeatherFileSet? _files;
    private bool _isRecorded;

    /// <summary>Null while there is no file.</summary>
    public IWeather? Weather => _files;

    /// <summary>The weather is in place before the first reading is metered.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        await ScanAsync(waitUntilStable: false);
        await base.StartAsync(cancellationToken);
    }

    public override void Dispose()
    {
        base.Dispose();
        _retired.ForEach(file => file.Dispose());
        _files?.Dispose();
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) => paths.Count == 0
        ? Task.CompletedTask
        : Polling.EverySecondAsync(clock, () => ScanAsync(waitUntilStable: true), LogTrouble, stoppingToken);

    /// <param name="waitUntilStable">Waits until a file is the same in two scans: it may still be being copied.</param>
    private async Task ScanAsync(bool waitUntilStable)
    {
        var earlier = _seen;
        _seen = [.. WeatherFile.Under(paths).Select(FileStamp.Of)];
        earlier = waitUntilStable ? earlier : _seen;
        var unsettled = _seen.Except(earlier).Concat(earlier.Except(_seen)).Select(stamp => stamp.Path).ToHashSet();
        foreach (var stamp in _tried.Keys.Except(_seen).Where(stamp => !unsettled.Contains(stamp.Path)).ToList())
        {
            _tried.Remove(stamp, out var file);
            if (file is not null)
            {
                _retired.Add(file);
            }

            _isRecorded = false;
        }

        foreach (var stamp in _seen.Intersect(earlier).Where(stamp => !_tried.ContainsKey(stamp)))
        {
            _tried[stamp] = Open(stamp.Path);
            _isRecorded = false;
        }

        if (!_isRecorded)
        {
            await PublishAsync();
            _isRecorded = true;
        }
    }

    private WeatherFile? Open(string path)
    {
        var isLogged = false;
        try
        {
            return new(path, _cache, damage =>
            {
                if (!Interlocked.Exchange(ref isLogged, true))
                {
                    LogDamage(damage.Message);
                }
            });
        }
        catch (InputException refusal)
        {
            LogRefused(refusal.Message);
            return null;
        }
    }

    // Switch to the new files, then add the work, then close the old files: a result that mixed the two is recomputed.
    private async Task PublishAsync()
    {
        List<Served> served = [.. _tried.Where(each => each.Value is not null).Select(each =>
            new Served(Path.GetFileName(each.Key.Path), each.Key.Length, each.Key.Written, each.Value!.First))];
        _files = served.Count == 0 ? null : new(_tried.Values.OfType<WeatherFile>());
        var before = JsonSerializer.Deserialize<List<Served>>(store.Read(db => db.Setting(Setting)) ?? "[]")!;
        if (served.Except(before).Concat(before.Except(served)).Min(file => (DateTime?)file.First) is { } first)
        {
            var ships = await store.WriteAsync(db =>
            {
                var records = db.ShipRecords();
                var heard = fleet.Ships.Where(ship => records[ship.Id].LastHeard is not null).ToList();

                // A report is dated at midnight, and takes the weather of its noon.
                heard.ForEach(ship => db.AddWork(ship.Id, (first - WeatherFileSet.MaxInterpolatedGap).Date));
                db.SetSetting(Setting, JsonSerializer.Serialize(served));
                return heard;
            });
            ships.ForEach(backlog.Add);
            var since = FieldValue.Iso(first);
            LogChanged(served.Count, since);
        }

        _retired.ForEach(file => file.Dispose());
        _retired.Clear();
    }

    [LoggerMessage(LogLevel.Information, "Weather files: {Count}. Results from {Since} on follow the change.")]
    private partial void LogChanged(int count, string since);

    [LoggerMessage(LogLevel.Warning, "A weather file is left out until it changes. {Reason}")]
    private partial void LogRefused(string reason);

    [LoggerMessage(LogLevel.Warning, "Some weather is missing. {Reason}")]
    private partial void LogDamage(string reason);

    [LoggerMessage(LogLevel.Warning, "The weather stays as it is: {Trouble}")]
    private partial void LogTrouble(string trouble);

    private sealed record Served(string Name, long Length, DateTime Written, DateTime First);
}
