using CiiStream.Core.Metering;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>Settings of <see cref="CiiPipeline"/>. By default: every period, readings in order, and no models.</summary>
public sealed record PipelineOptions
{
    /// <summary>The periods whose windows are emitted. The choice changes no figure.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A value is not a member of <see cref="Period"/>.</exception>
    public IReadOnlyCollection<Period> Periods
    {
        get;
        init => field = [.. value.Select(Validate)];
    } = Enum.GetValues<Period>();

    /// <summary>How far a reading may lag the ship's latest and still count. Results are delayed by as much.</summary>
    public TimeSpan Lateness { get; init; } = TimeSpan.Zero;

    /// <summary>Scores each day; null for no models.</summary>
    public IDayScorer? Models { get; init; }

    /// <summary>Called for each fault in the data. If it throws, the ship's results end with that error.</summary>
    public Action<Notice> OnNotice { get; init; } = _ => { };

    /// <summary>Supplies the weather that the ship's sensors do not give; null for none.</summary>
    internal IWeather? Weather { get; init; }

    private static Period Validate(Period period) => Enum.IsDefined(period)
        ? period
        : throw new ArgumentOutOfRangeException(nameof(period), period, $"A period is from {Period.Minute} to {Period.Voyage}.");
}
