using System.Collections.Concurrent;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Service.Inputs;
using CiiStream.Service.Scoring;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Weather;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Compute;

/// <summary>What the computations of all ships share, and where they report.</summary>
internal sealed partial class ComputeServices(
    Fleet fleet, WindowRows rows, ScorerFor scorerFor, WeatherWatcher weather, Retention retention, TimeProvider clock,
    ILogger<Processor> log)
{
    private readonly ConcurrentDictionary<string, WeatherCoverage> _coverage = [];
    private readonly ConcurrentDictionary<string, bool> _warnedOfWeather = [];

    public Fleet Fleet => fleet;

    public WindowRows Rows => rows;

    public ScorerFor ScorerFor => scorerFor;

    public DateTime MinutesKeptSince() => clock.GetUtcNow().UtcDateTime - retention.Minutes;

    /// <summary>For a new run of the ship.</summary>
    public IWeather? WeatherFor(Ship ship) => weather.Weather is { } files ? _coverage[ship.Id] = new(files) : null;

    public void OnNotices(Ship ship, IReadOnlyList<NoticeTally> notices)
    {
        if (_coverage.GetValueOrDefault(ship.Id) is { WasAsked: true, Warning: { } warning }
            && _warnedOfWeather.TryAdd(ship.Id, true))
        {
            LogFewWeatherMatches(ship.Id, warning);
        }

        foreach (var notice in log.IsEnabled(LogLevel.Debug) ? notices : [])
        {
            LogNotice(ship.Id, notice.Count, notice.First);
        }
    }

    public void OnUnreadable(Ship ship, DateTime checkpoint, string reason) =>
        LogBadCheckpoint(ship.Id, FieldValue.Iso(checkpoint), reason);

    public void OnRecomputed(Ship ship) => LogRecomputed(ship.Id);

    [LoggerMessage(LogLevel.Information, "{Ship} is recomputed.")]
    private partial void LogRecomputed(string ship);

    [LoggerMessage(LogLevel.Warning, "The checkpoint of {Ship} at {Until} cannot be read, so an earlier state is used: {Reason}")]
    private partial void LogBadCheckpoint(string ship, string until, string reason);

    [LoggerMessage(LogLevel.Warning, "{Ship}: {Warning}")]
    private partial void LogFewWeatherMatches(string ship, string warning);

    [LoggerMessage(LogLevel.Debug, "{Ship}, {Count} times, first {Notice}")]
    private partial void LogNotice(string ship, long count, string notice);
}
