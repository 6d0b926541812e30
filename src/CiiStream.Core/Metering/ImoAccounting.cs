using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Metering;

/// <summary>
/// Applies the IMO's accounting to an interval's fuel: the Cf of its date, the part not under way, and the claims of G5.
/// </summary>
internal sealed class ImoAccounting(Ship ship, IObserver<Interval> next) : Step<Interval, Interval>(next)
{
    private readonly FuelUse[] _uses = [.. ship.FuelUses];
    private readonly bool _hasDatedCf = ship.FuelUses.Any(use => use.Grade.IsDated);
    private readonly bool _hasClaims = ship.Corrections.IsShuttle || ship.Corrections.Claims.Count > 0;

    public override void Take(ref Interval value)
    {
        if (_hasDatedCf)
        {
            value.Totals.Co2Tonnes = Sum(value, _ => true).Co2;
        }

        if (value.Totals.UnderWaySeconds < value.Totals.CoveredSeconds)
        {
            BookRest(ref value);
        }

        if (_hasClaims)
        {
            BookClaims(ref value);
        }

        Emit(ref value);
    }

    // In an interval that is partly under way, all main engine fuel counts as under way. Other fuel is split by time.
    private void BookRest(ref Interval interval)
    {
        ref var totals = ref interval.Totals;
        var share = 1 - (totals.UnderWaySeconds / totals.CoveredSeconds);
        for (var use = 0; use < _uses.Length; use++)
        {
            var tonnes = totals.FuelOfUse(use) * (share < 1 && _uses[use].CanPropel ? 0 : share);
            totals.AddFuelAtRest(use, tonnes, CfOf(_uses[use].Grade, interval));
        }
    }

    private void BookClaims(ref Interval interval)
    {
        ref var totals = ref interval.Totals;
        var corrections = ship.Corrections;
        var seconds = interval.Length.TotalSeconds;
        var fuel = totals.FuelTonnes;
        var co2 = totals.Co2Tonnes;
        var excluded = Excluded(interval.Start, interval.End) / seconds;
        totals.Claim(CorrectionTerm.Voyage, fuel * excluded, co2 * excluded);
        totals.ExcludedNm = totals.DistanceNm * excluded;

        var shuttled = (1 - corrections.ShuttleFactor(ship.Particulars)) * (1 - excluded);
        totals.Claim(CorrectionTerm.Tanker, fuel * shuttled, co2 * shuttled);
        foreach (var claim in corrections.Claims)
        {
            if (claim.Term is CorrectionTerm.Voyage || claim.Overlap(interval.Start, interval.End) == 0)
            {
                continue;
            }

            var own = Claimable(claim, interval.Start, interval.End);
            if (claim is { FuelTonnes: { } stated, Grade: { } grade })
            {
                // The stated fuel is spread over the claim's time. Nothing is deducted for time without data.
                var covered = own * Math.Min(1, totals.CoveredSeconds / seconds);
                var tonnes = covered > 0 ? stated * covered / Claimable(claim, claim.From, claim.Until) : 0;
                totals.Claim(claim.Term, tonnes, tonnes * CfOf(grade, interval));
                continue;
            }

            var isBoiler = claim.Term is CorrectionTerm.Boiler;
            var part = Sum(interval, use => !isBoiler || use.Consumer is Consumer.Boiler);
            var share = own / seconds * (isBoiler ? 1 : 1 - Corrections.ShipToShipFactor(ship.Particulars));
            totals.Claim(claim.Term, part.Tonnes * share, part.Co2 * share);
        }
    }

    // Fuel that a voyage adjustment has taken out is not deducted again.
    private double Claimable(Claim claim, DateTime from, DateTime until) =>
        claim.Overlap(from, until) - Excluded(from > claim.From ? from : claim.From, until < claim.Until ? until : claim.Until);

    private double Excluded(DateTime from, DateTime until) =>
        ship.Corrections.Claims.Sum(claim => claim.Term is CorrectionTerm.Voyage ? claim.Overlap(from, until) : 0);

    private double CfOf(FuelGrade grade, in Interval interval) => ship.CfOf(grade, interval.Start);

    private (double Tonnes, double Co2) Sum(in Interval interval, Func<FuelUse, bool> chosen)
    {
        var tonnes = 0.0;
        var co2 = 0.0;
        for (var use = 0; use < _uses.Length; use++)
        {
            var own = chosen(_uses[use]) ? interval.Totals.FuelOfUse(use) : 0;
            tonnes = tonnes + own;
            co2 = co2 + (own * CfOf(_uses[use].Grade, interval));
        }

        return (tonnes, co2);
    }
}
