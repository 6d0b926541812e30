using CiiStream.Core.Metering;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

public sealed record PipelineOptions
{
    /// <summary>The windows that come out. The choice changes no figure.</summary>
    public IReadOnlyCollection<Period> Periods { get; init; } = Enum.GetValues<Period>();

    /// <summary>How far a reading may lag the ship's latest and still count. Results wait as long.</summary>
    public TimeSpan Lateness { get; init; } = TimeSpan.Zero;

    /// <summary>Scores each day; null for no models.</summary>
    public IDayScorer? Models { get; init; }

    /// <summary>Hears of each fault in the data. No such fault ends the stream.</summary>
    public Action<Notice> OnNotice { get; init; } = _ => { };

    /// <summary>Fills in the weather that the ship's sensors do not give; null for none.</summary>
    internal IWeather? Weather { get; init; }
}
