using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Storage;

namespace CiiStream.Analysis.Reviews;

/// <summary>A ship's year as it stands, and what its CII would be with other figures.</summary>
internal sealed record YearTotals(Ship Ship, Row Total)
{
    public int Number => Total.Start.Year;

    public double? Cii => Total.Number("cii");

    // Fuel that is added or taken away is of the year's mix of grades.
    private double Co2PerTonne => Total.Number("fuel_t") is > 0 and var tonnes
        ? (Total.Number("co2_t") ?? 0) / tonnes
        : Ship.FuelUses.Select(use => Ship.CfOf(use.Grade, Total.Start)).FirstOrDefault();

    /// <summary>Null if the year would have no fuel or no miles.</summary>
    public double? CiiWith(Figures added)
    {
        var counted = Ship.Corrections.ShuttleFactor(Ship.Particulars);
        var co2 = (Total.Number("counted_co2_t") ?? 0) + (counted * Co2PerTonne * added.FuelTonnes);
        var miles = (Total.Number("distance_nm") ?? 0) - (Total.Number("excluded_nm") ?? 0) + added.DistanceNm;
        return co2 > 0 ? Ship.Particulars.Cii(co2, miles) / Ship.Corrections.CapacityFactor : null;
    }

    public Rating? RatingOf(double? cii) => Total.Boundaries()?.RatingOf(cii);
}
