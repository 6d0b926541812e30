using CiiStream.Core.Forecasting;
using CiiStream.Core.Ships;

namespace CiiStream.Core.Causes;

/// <summary>The name of a member is in the name of its field, such as <c>change_speed</c>.</summary>
internal enum Cause
{
    Speed,
    Port,
    Load,
    Weather,
    Fuel,
    Rest,
    Corrections,
    Opening,
}

/// <summary>What one cause added to the CII, in the CII's unit.</summary>
internal sealed record ChangePart(Cause Cause, double Cii);

/// <summary>The difference between the CII of two periods, split into its causes. See docs/methods.md.</summary>
/// <param name="Base">The period that is compared against.</param>
/// <param name="Period">The period that is explained.</param>
/// <param name="Parts">They add up to <see cref="Total"/>. A cause that the data cannot show is absent.</param>
internal sealed record CiiChange(PeriodFigures Base, PeriodFigures Period, IReadOnlyList<ChangePart> Parts)
{
    // Relative differences below this are rounding errors.
    private const double Tolerance = 1e-9;

    public double Total => (Period.Cii - Base.Cii).GetValueOrDefault();

    /// <summary>The part that did most in the direction of the change; null if the CII is the same.</summary>
    public ChangePart? MainCause =>
        Math.Abs(Total) > Tolerance * Base.Cii ? Parts.MaxBy(part => part.Cii * Math.Sign(Total)) : null;

    /// <summary>Null unless both periods have a CII, and miles and fuel in their own days.</summary>
    public static CiiChange? Between(PeriodFigures before, PeriodFigures after, Ship ship, CostCurve curve)
    {
        if (!CanSplit(before) || !CanSplit(after))
        {
            return null;
        }

        var share = PeriodFigures.CountedShare(ship);
        var perTonneAndMile = share * ship.Particulars.Cii(1, 1)!.Value;
        var parts = PartsOfSailing(before.Sums, after.Sums, curve, perTonneAndMile);
        AddGap(Cause.Corrections, period => period.Cii - (share * period.UncorrectedCii));
        AddGap(Cause.Opening, period => (share * period.UncorrectedCii) - (perTonneAndMile * period.Sums.Co2 / period.Sums.Nm));
        return parts.TrueForAll(part => double.IsFinite(part.Cii)) ? new(before, after, parts) : null;

        void AddGap(Cause cause, Func<PeriodFigures, double?> gap)
        {
            var (old, fresh) = (gap(before) ?? 0, gap(after) ?? 0);
            if (Math.Abs(old) + Math.Abs(fresh) > Tolerance * (before.Cii + after.Cii))
            {
                parts.Add(new(cause, fresh - old));
            }
        }
    }

    public double? Of(Cause cause) => Parts.FirstOrDefault(part => part.Cause == cause)?.Cii;

    private static bool CanSplit(PeriodFigures period) =>
        period is { Cii: > 0, UncorrectedCii: > 0, Sums: { Nm: > 0, Fuel: > 0 } };

    private static List<ChangePart> PartsOfSailing(SailingSums before, SailingSums after, CostCurve curve, double scale)
    {
        var (old, fresh) = (Factors.Of(before, after, curve), Factors.Of(after, before, curve));
        if (Math.Abs(fresh.Co2PerFuel - old.Co2PerFuel) < Tolerance)
        {
            fresh = fresh with { Co2PerFuel = old.Co2PerFuel };
        }

        var values = Shapley.Values((int)Cause.Rest + 1, changed =>
        {
            var speed = From(Cause.Speed);
            var propulsion = speed.Propulsion * From(Cause.Load).Load * From(Cause.Weather).Wind;
            return From(Cause.Fuel).Co2PerFuel * From(Cause.Rest).Rest * (propulsion + speed.Hotel + From(Cause.Port).Port);

            Factors From(Cause cause) => (changed & (1 << (int)cause)) == 0 ? old : fresh;
        });
        return [.. values.Select((value, cause) => new ChangePart((Cause)cause, scale * value)).Where(IsShown)];

        bool IsShown(ChangePart part) => part.Cause switch
        {
            Cause.Speed => before.SpeedKn + after.SpeedKn is not null,
            Cause.Load => before.DraftM + after.DraftM is not null,
            Cause.Weather => before.WindMs + after.WindMs is not null,
            _ => true,
        };
    }

    /// <summary>A period's CO2 per mile is Co2PerFuel × Rest × (Propulsion × Load × Wind + Hotel + Port).</summary>
    private sealed record Factors(
        double Propulsion, double Load, double Wind, double Hotel, double Port, double Co2PerFuel, double Rest)
    {
        // What either period lacks is as usual in both, so that its effect is in the rest.
        public static Factors Of(SailingSums own, SailingSums other, CostCurve curve)
        {
            var usual = curve.Usual;
            var speed = other.SpeedKn is null ? null : own.SpeedKn;
            var draft = other.DraftM is null || !curve.KnowsDraft ? null : own.DraftM;
            var windSquared = other.WindMs is null ? null : own.WindMs * own.WindMs;

            var propulsion = curve.PropulsionPerNm(speed ?? usual.SpeedKn);
            var load = curve.Shape.Factor(usual with { DraftM = draft ?? usual.DraftM }, usual);
            var wind = curve.Shape.Factor(usual with { WindSquared = windSquared ?? usual.WindSquared }, usual);
            var hotel = curve.HotelPerHour * (speed is null ? 1 / usual.SpeedKn : own.SeaHours / own.Nm);
            var port = curve.RestPerHour * own.PortHours / own.Nm;
            var expected = (propulsion * load * wind) + hotel + port;
            return new(propulsion, load, wind, hotel, port, own.Co2 / own.Fuel, own.Fuel / own.Nm / expected);
        }
    }
}
