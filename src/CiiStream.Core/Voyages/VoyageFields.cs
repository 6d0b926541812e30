using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static CiiStream.Core.Windows.WindowFields;

namespace CiiStream.Core.Voyages;

/// <summary>The indices of a voyage, and the named values that only voyages have.</summary>
internal static class VoyageFields
{
    public static IReadOnlyList<Column> All { get; } =
    [
        new("end", w => w.End),
        new("kind", w => w.Trip?.IsPortStay is true ? "port" : "voyage"),
        new("voyage", w => w.Trip?.Name),
        new("from_latitude_deg", w => w.Trip?.From?.Latitude),
        new("from_longitude_deg", w => w.Trip?.From?.Longitude),
        new("schedule", w => w.Schedule()?.Name),
        new("required_speed_kn", w => w.Schedule()?.RequiredSpeedKn),
        new("co2_under_way_t", w => w.Co2UnderWayTonnes()),
        new("eeni", w => w.Eeni()),
        new("oii", w => w.Eeni() / Math.Pow(w.Schedule()?.RequiredSpeedKn ?? double.NaN, 2)),
        new("eeoi", w => w.PerTonneMile(w.Co2Tonnes, Signal.Cargo)),
    ];

    public static Schedule? Schedule(this Window voyage) => voyage.Ship.VoyageSettings.ScheduleOf(voyage);

    public static double? Co2UnderWayTonnes(this Window window) => window.Co2Tonnes - window.Totals.Co2AtRest;

    /// <summary>Grams of CO2 under way, per tonne of displacement and mile.</summary>
    public static double? Eeni(this Window voyage) => voyage.PerTonneMile(voyage.Co2UnderWayTonnes(), Signal.Displacement);

    private static double? PerTonneMile(this Window voyage, double? co2Tonnes, Signal tonnes) =>
        voyage.Trip is { IsPortStay: false } && voyage.Mean(tonnes) * voyage.DistanceNm is > 0 and var work
            ? co2Tonnes * 1e6 / work
            : null;
}
