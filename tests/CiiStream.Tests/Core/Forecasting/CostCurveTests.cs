using CiiStream.Core.Forecasting;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core.Forecasting;

/// <summary>The weeks are made up: 120 hours at sea and 48 in port, with 0.1 t an hour for all but propulsion.</summary>
public class CostCurveTests
{
    private const double HotelTonnes = 0.1;
    private const double HeavyCf = 3.114;

    [Theory]
    [InlineData(1.5, 0.4)]
    [InlineData(2, 0.6)]
    [InlineData(2.4, 0.9)]
    public void Weeks_that_differ_give_their_own_exponents(double ofSpeed, double ofDraft)
    {
        var curve = CurveOf(i => (8 + (2 * (i % 5)), i % 2 == 0 ? 8 : 16, HeavyCf), PerNm);

        Assert.Equal(ofSpeed, curve.Shape.SpeedExponent, 0.05);
        Assert.Equal(ofDraft, curve.Shape.DraftExponent, 0.02);
        Assert.Equal(1, curve.PerSeaHour(9, 16) / (HeavyCf * ((9 * PerNm(9, 16)) + HotelTonnes)), 0.03);
        Assert.Equal(HeavyCf * HotelTonnes, curve.RestPerHour, 6);
        Assert.Equal(8, curve.LoadDrafts!.Min, 6);
        Assert.Equal(16, curve.LoadDrafts.Max, 6);

        double PerNm(double knots, double metres) => 0.1 * Math.Pow(knots / 12, ofSpeed) * Math.Pow(metres / 12, ofDraft);
    }

    [Fact]
    public void Weeks_at_one_speed_leave_the_cube_law()
    {
        var curve = CurveOf(_ => (12, 10, HeavyCf), (_, _) => 0.1);

        Assert.Equal(0.25, curve.PropulsionPerNm(6) / curve.PropulsionPerNm(12), 6);
    }

    [Fact]
    public void A_new_grade_counts_in_full_after_four_weeks_and_is_not_taken_for_a_cleaner_hull()
    {
        var before = CurveOf(_ => (12, 10, HeavyCf), (_, _) => 0.1);
        var after = CurveOf(i => (12, 10, i < 48 ? HeavyCf : 2.3), (_, _) => 0.1);
        var oneWeek = CurveOf(i => (12, 10, i < 51 ? HeavyCf : 2.3), (_, _) => 0.1);

        Assert.Equal(2.3 / HeavyCf, after.PerSeaHour(12) / before.PerSeaHour(12), 6);
        Assert.Equal(before.Fouling.PerWeek, after.Fouling.PerWeek, 9);
        Assert.InRange(oneWeek.Co2PerHeavyTonne, 3, HeavyCf);
    }

    [Fact]
    public void Days_that_a_safety_claim_excludes_are_not_projected_to_recur()
    {
        var ship = Bulker(MeterKind.Rate);
        var claim = new Claim(CorrectionReason.Safety, Start.AddDays(20), Start.AddDays(30));
        var claimed = ship with { Corrections = new() { Claims = [claim] } };

        var withoutStorm = Projected(claimed, 1.2);
        Assert.Equal(withoutStorm, Projected(claimed, 1.8), 1e-9);
        Assert.True(Projected(ship, 1.8) > 1.05 * withoutStorm);

        static double Projected(Ship ship, double inStorm) => Minutes(40 * 1440, 60)
            .Select(minute => At(minute, minute is > 20 * 1440 and < 30 * 1440 ? inStorm : 1.2))
            .Through(ship).Year.Projection!.Cii;
    }

    private static CostCurve CurveOf(Func<int, (double Kn, double DraftM, double Cf)> sailed, Func<double, double, double> perNm)
    {
        var weeks = Enumerable.Range(0, 52).Select(i =>
        {
            var (knots, metres, cf) = sailed(i);
            var miles = 120 * knots;
            var fuel = (miles * perNm(knots, metres)) + (168 * HotelTonnes);
            return new Week(Start.AddDays(7 * i))
            {
                Hours = 168,
                SeaHours = 120,
                RestHours = 48,
                Nm = miles,
                Fuel = fuel,
                Co2 = cf * fuel,
                HotelFuel = 168 * HotelTonnes,
                RestFuel = 48 * HotelTonnes,
                Drafts = new(metres, metres),
                Speed = new(knots * miles, miles),
                Draft = new(metres * miles, miles),
            };
        });
        return CostCurve.Of(new([.. weeks], Start.AddDays(7 * 52), 0.1), null);
    }
}
