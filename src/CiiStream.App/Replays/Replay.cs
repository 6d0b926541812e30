using System.Collections.Concurrent;
using System.Reactive.Linq;
using CiiStream.App.Output;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Logs;

namespace CiiStream.App.Replays;

/// <summary>Plays log files through their ships' pipelines. Files that share no ship play side by side.</summary>
internal sealed class Replay
{
    private const int QueuedWindows = 4_096;

    private readonly Fleet _fleet;
    private readonly List<List<LogFile>> _lanes;

    private Replay(Fleet fleet, LogFile[] files, DateTime until)
    {
        _fleet = fleet;
        _lanes = Lanes(files);
        Files = files;
        Until = until;
    }

    public IReadOnlyList<LogFile> Files { get; }

    public IEnumerable<Ship> Ships => _fleet.Ships.Where(ship => Files.Any(file => file.Survey.Ships.ContainsKey(ship.Id)));

    public QualitySummary Quality { get; } = new();

    /// <summary>The share of the bytes that has been played, 0 to 1.</summary>
    public double Progress => (double)Files.Sum(file => file.BytesRead) / Math.Max(1, Files.Sum(file => file.Length));

    /// <summary>Readings from this time on are left out.</summary>
    public DateTime Until { get; }

    /// <summary>Plays in step with a clock; null for as fast as can be.</summary>
    public Pace? Pace { get; set; }

    /// <summary>Opens and surveys the files in parallel.</summary>
    /// <exception cref="InputException">A file cannot be understood.</exception>
    public static Replay Open(IEnumerable<string> paths, Fleet fleet, Ship? named, DateTime? until, CancellationToken cancel)
    {
        try
        {
            // With ToArray this thread works too; an enumerator would only wait.
            var files = Partitioner.Create(paths.Distinct(), EnumerablePartitionerOptions.NoBuffering).AsParallel().AsOrdered()
                .WithCancellation(cancel).Select((path, i) => new LogFile(path, fleet, named) { Number = i }).ToArray();
            DeliveryNote[] notes = [.. files.SelectMany(file => file.Rows.DeliveryNotes ?? [])];
            Array.ForEach(files, file => file.Notes = notes);
            return new(fleet, files, until ?? DateTime.MaxValue);
        }
        catch (AggregateException errors)
        {
            throw errors.InnerExceptions[0];
        }
    }

    /// <summary>Unless paced, the windows come in the same order every time, however the threads run.</summary>
    public IEnumerable<Window> Play(PipelineOptions options, CancellationToken cancel)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        using var cores = new SemaphoreSlim(Environment.ProcessorCount);
        var lanes = Pace is null ? _lanes.ConvertAll(lane => new[] { lane }) : [[.. _lanes]];
        var started = new Queue<(BlockingCollection<Window> Windows, Task Playing)>();
        try
        {
            var next = 0;
            while (next < lanes.Count || started.Count > 0)
            {
                // More are queued than can run, so that a core need not wait until the lanes before it are printed.
                while (next < lanes.Count && started.Count < 2 * Environment.ProcessorCount)
                {
                    var windows = new BlockingCollection<Window>(QueuedWindows);
                    started.Enqueue((windows, PlayAsync(lanes[next], options, windows, cores, stop.Token)));
                    next++;
                }

                foreach (var window in started.Peek().Windows.GetConsumingEnumerable(cancel))
                {
                    yield return window;
                }

                started.Peek().Playing.GetAwaiter().GetResult();
                started.Dequeue().Windows.Dispose();
            }
        }
        finally
        {
            stop.Cancel();
            Task.WhenAll(started.Select(each => each.Playing))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    /// <summary>Plays with a progress bar, and prints the summary of data quality after the last window.</summary>
    /// <inheritdoc cref="ThrowIfUnusable"/>
    public IEnumerable<Window> PlayWithProgress(Terminal terminal, PipelineOptions options, CancellationToken cancel)
    {
        using (new ProgressBar(terminal, () => Progress))
        {
            foreach (var window in Play(options, cancel))
            {
                yield return window;
            }
        }

        Quality.WriteTo(terminal.Error, Files);
        ThrowIfUnusable();
    }

    /// <exception cref="InputException">A file that was played had rows and none was usable, or no file had any.</exception>
    public void ThrowIfUnusable()
    {
        if (Files.All(file => file.IsBunkerReport))
        {
            throw new InputException($"{Files[0].Path}: a Bunker Report only gives grades. Give the Log Abstract too.");
        }

        var hasAny = Files.Any(file => file.Rows.Used > 0 && !file.IsBunkerReport);
        if (Files.FirstOrDefault(file => file.Rows.Used == 0 && (file.Rows.Skipped > 0 || !hasAny)) is { } unusable)
        {
            throw new InputException($"{unusable.Path}: no row is usable. " + (unusable.Rows.Skipped > 0
                ? "Check the layout against the reasons above."
                : unusable.Rows.PassedOver > 0 ? "No message is of a ship asked for. Check the ship's mmsi and layout."
                : "Give a log with rows of this ship under its header."));
        }
    }

    // The semaphore is granted in the order of the requests, so the lane that is being printed always has a core.
    private async Task PlayAsync(
        List<LogFile>[] lanes, PipelineOptions options, BlockingCollection<Window> windows, SemaphoreSlim cores,
        CancellationToken cancel)
    {
        await cores.WaitAsync(CancellationToken.None).ConfigureAwait(false);
        try
        {
            await Task.WhenAll(lanes.Select(lane => Task.Factory.StartNew(
                () => Play(lane, options, window => windows.Add(window, cancel), cancel),
                cancel, TaskCreationOptions.LongRunning, TaskScheduler.Default))).ConfigureAwait(false);
        }
        finally
        {
            cores.Release();
            windows.CompleteAdding();
        }
    }

    /// <summary>The files in groups that share no ship, each with its earliest file first.</summary>
    private static List<List<LogFile>> Lanes(LogFile[] files)
    {
        List<List<LogFile>> lanes = [];
        foreach (var file in files)
        {
            var sharing = lanes.FindAll(lane => lane.Exists(other => other.Survey.Ships.Keys.Any(file.Survey.Ships.ContainsKey)));
            var at = sharing.Count > 0 ? lanes.IndexOf(sharing[0]) : lanes.Count;
            lanes.RemoveAll(sharing.Contains);
            lanes.Insert(at, [.. sharing.SelectMany(lane => lane).Append(file)
                .OrderBy(each => each.Survey.Ships.Values.Select(extent => extent.First).DefaultIfEmpty().Min())]);
        }

        return lanes;
    }

    private void Play(List<LogFile> lane, PipelineOptions options, Action<Window> onWindow, CancellationToken cancel)
    {
        // One ship's sources are read side by side, so that none has to wait in memory for the others.
        var series = lane.TrueForAll(file => file.Survey.Source is not null)
            ? [.. lane.GroupBy(file => file.Survey.Source, (_, files) => files.ToList())]
            : new List<List<LogFile>> { lane };
        var lags = from files in series
                   from extent in files.SelectMany(file => file.Survey.Ships).GroupBy(each => each.Key, each => each.Value)
                   group extent.Aggregate((a, b) => a.Then(b)).Lateness by extent.Key;
        var inputs = new Dictionary<string, ReadingSubject>();
        foreach (var lag in lags)
        {
            var ship = _fleet.Choose(lag.Key);
            var own = options with
            {
                Lateness = lag.Max(),
                OnNotice = Quality.HandlerFor(ship),
                Weather = Quality.WeatherFor(ship, options.Weather),
                Periods = [.. options.Periods.Union([Period.Year])],
            };
            var input = new ReadingSubject();
            inputs[ship.Id] = input;
            var windows = input.ToWindows(ship, own).Do(Quality.Add).Where(window => options.Periods.Contains(window.Period));
            (Pace?.Apply(windows, cancel) ?? windows).Subscribe(onWindow);
        }

        (Ship? Ship, ReadingSubject? Input) latest = default;
        if (series.Count > 1 || _lanes.Count < Environment.ProcessorCount)
        {
            ReadAhead.Read(series, Push, cancel);
        }
        else
        {
            lane.ForEach(file => file.Read(Push, cancel));
        }

        foreach (var ship in _fleet.Ships)
        {
            inputs.GetValueOrDefault(ship.Id)?.Complete();
        }

        void Push(Ship ship, ref Reading reading)
        {
            if (!ReferenceEquals(ship, latest.Ship))
            {
                latest = (ship, inputs.GetValueOrDefault(ship.Id));
            }

            if (reading.Time < Until)
            {
                latest.Input?.Push(ref reading);
            }
        }
    }
}
