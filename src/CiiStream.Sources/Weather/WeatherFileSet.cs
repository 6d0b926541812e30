using System.Collections.Concurrent;
using CiiStream.Core;
using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;

namespace CiiStream.Sources.Weather;

/// <summary>
/// The weather of a set of files. Of those that have a value, the finest grid wins, then the shortest time step, then the file
/// that starts latest, as a newer forecast does, then the last by name.
/// </summary>
internal sealed class WeatherFileSet : IWeather, IDisposable
{
    /// <summary>
    /// The longest gap between files that is interpolated. A file affects no value further outside its own times.
    /// </summary>
    public static readonly TimeSpan MaxInterpolatedGap = TimeSpan.FromDays(1);

    private readonly List<WeatherFile> _files;
    private readonly ILookup<Signal, WeatherField> _bestFirst;
    private readonly ConcurrentDictionary<(Signal Signal, DateTime Day), WeatherField[]> _nearDay = [];

    public WeatherFileSet(IEnumerable<WeatherFile> files)
    {
        _files = [.. files];
        _bestFirst = _files.SelectMany(file => file.Fields)
            .OrderBy(each => each.CellArea).ThenBy(each => each.Times.Step).ThenByDescending(each => each.Times.First)
            .ThenByDescending(each => Path.GetFileName(each.Path), StringComparer.Ordinal)
            .ThenByDescending(each => Path.GetFullPath(each.Path), StringComparer.Ordinal)
            .ToLookup(each => each.Signal);
        Signals = [.. _bestFirst.Select(each => each.Key).Order()];
    }

    public IReadOnlyList<Signal> Signals { get; }

    /// <exception cref="InputException">A file is unusable, or there is none.</exception>
    public static WeatherFileSet Open(params string[] paths)
    {
        var cache = new BlockCache();
        var files = new List<WeatherFile>();
        try
        {
            WeatherFile.Under(paths).ForEach(path => files.Add(new(path, cache)));
            if (files.Count == 0)
            {
                throw new InputException($"{string.Join(", ", paths)}: no file here ends in .nc or .nc4. Name the files.");
            }

            return new(files);
        }
        catch
        {
            files.ForEach(file => file.Dispose());
            throw;
        }
    }

    public double At(Signal signal, DateTime time, Position place)
    {
        var seconds = GridReader.Seconds(time);
        var fields = _nearDay.GetOrAdd((signal, time.Date), static (key, self) => self.Near(key.Signal, key.Day), this);
        foreach (var field in fields)
        {
            var value = seconds > field.Times.Last
                ? InterpolateBetweenFiles(field, fields, seconds, place)
                : field.At(seconds, place);
            if (!double.IsNaN(value))
            {
                return value;
            }
        }

        return double.NaN;
    }

    /// <summary>Closes the files.</summary>
    public void Dispose() => _files.ForEach(file => file.Dispose());

    // January ends at 23:00 and February starts at midnight: one step apart, like any two times within a file.
    private static double InterpolateBetweenFiles(WeatherField earlier, WeatherField[] fields, double seconds, Position place)
    {
        var end = earlier.Times.Last;
        foreach (var later in fields)
        {
            if (later.Times.First is var start && start > seconds
                && start - end <= Math.Min(earlier.Times.Step, MaxInterpolatedGap.TotalSeconds)
                && later.At(start, place) is var next && !double.IsNaN(next))
            {
                return WeightedMean.Between(
                    earlier.At(end, place), next, (seconds - end) / (start - end), Core.Ships.Signals.IsAngle(later.Signal));
            }
        }

        return double.NaN;
    }

    private WeatherField[] Near(Signal signal, DateTime day)
    {
        var margin = MaxInterpolatedGap.TotalSeconds;
        var from = GridReader.Seconds(day) - margin;
        var until = GridReader.Seconds(day) + TimeSpan.SecondsPerDay + margin;
        return [.. _bestFirst[signal].Where(each => each.Times.Last >= from && each.Times.First <= until)];
    }
}
