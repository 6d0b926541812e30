using CiiStream.Core.Geography;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Voyages;

/// <summary>How a ship's voyages are told apart and measured.</summary>
internal sealed record VoyageSettings
{
    public const double PortRadiusNm = 15;

    private const double MaxDetour = 0.2;

    /// <summary>A shorter run is a shift within the port.</summary>
    public double ShortestNm { get; init; } = 10;

    /// <summary>A shorter stop does not end a voyage.</summary>
    public TimeSpan ShortestStop { get; init; } = TimeSpan.FromMinutes(30);

    /// <summary>By rising draft.</summary>
    public IReadOnlyList<DraftRow> DraftTable { get; init; } = [];

    public IReadOnlyList<Schedule> Schedules { get; init; } = [];

    /// <summary>NaN outside the table.</summary>
    public double DisplacementAt(double draftM)
    {
        for (var i = 1; i < DraftTable.Count; i++)
        {
            var lower = DraftTable[i - 1];
            var upper = DraftTable[i];
            if (draftM >= lower.DraftM && draftM <= upper.DraftM)
            {
                return double.Lerp(lower.Tonnes, upper.Tonnes, (draftM - lower.DraftM) / (upper.DraftM - lower.DraftM));
            }
        }

        return double.NaN;
    }

    /// <summary>
    /// Of those whose ports and length fit, the one that departs nearest in time of day, then the nearest in length.
    /// </summary>
    public Schedule? ScheduleOf(Window voyage) => voyage.Trip is not { IsPortStay: false } trip ? null : Schedules
        .Where(each => IsNear(each.From, trip.From) && IsNear(each.To, voyage.Position)
            && Math.Abs(voyage.DistanceNm - each.DistanceNm) <= MaxDetour * each.DistanceNm)
        .OrderBy(
            each => each.Departs is { } time ? Math.Abs(Math.IEEERemainder((voyage.Start.TimeOfDay - time).TotalHours, 24)) : 12)
        .ThenBy(each => Math.Abs(voyage.DistanceNm - each.DistanceNm))
        .FirstOrDefault();

    private static bool IsNear(Position? port, Position? place) =>
        port is null || place?.DistanceNmTo(port.Value) <= PortRadiusNm;
}

internal sealed record DraftRow(double DraftM, double Tonnes);

/// <summary>A route in one direction, and the time that the timetable allows for it.</summary>
internal sealed record Schedule(string Name, double DistanceNm, double Hours)
{
    public Position? From { get; init; }

    public Position? To { get; init; }

    /// <summary>The time of day, in UTC.</summary>
    public TimeSpan? Departs { get; init; }

    public double RequiredSpeedKn => DistanceNm / Hours;
}
