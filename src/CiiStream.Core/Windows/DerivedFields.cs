using CiiStream.Core.Ships;

namespace CiiStream.Core.Windows;

/// <summary>What models may use besides a window's own fields. Training and live scoring both take them from here.</summary>
internal static class DerivedFields
{
    public static IReadOnlyList<WindowFields.Column> All { get; } =
    [
        new("fuel_t_per_nm", w => w.DistanceNm > 0 ? w.FuelTonnes / w.DistanceNm : null),
        new("ytd_cii", w => w.YearToDate?.Cii),
        new("ytd_distance_nm", w => w.YearToDate?.DistanceNm),
        new("slip_kn", w => w.Mean(Signal.SpeedThroughWater) - w.Mean(Signal.Speed)),
    ];
}
