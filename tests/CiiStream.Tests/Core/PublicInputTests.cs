using CiiStream.Core.Imo;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using static CiiStream.Tests.Core.SampleReadings;

namespace CiiStream.Tests.Core;

/// <summary>Mistakes that are easy to make when a program builds ships and readings itself.</summary>
public class PublicInputTests
{
    private static readonly Ship Ship = Bulker(MeterKind.Rate);

    [Fact]
    public void Every_value_starts_as_missing()
    {
        var reused = At(0, 1.2);
        reused.Reset(Start, isReport: false, source: 0);

        Assert.All([default, new(), new(Start), new(new DateOnly(2026, 1, 1)), reused], reading =>
        {
            Assert.All(Enum.GetValues<Signal>(), signal => Assert.Equal(double.NaN, reading[signal]));
            Assert.All(Enumerable.Range(0, Ship.MaxMeters), meter =>
                Assert.Equal((double.NaN, double.NaN), (reading.Fuel(meter), reading.Share(meter))));
        });
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(-12.3)]
    [InlineData(double.Epsilon)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(double.NaN)]
    public void Value_is_kept_bit_for_bit(double value) => Assert.Equal(
        BitConverter.DoubleToInt64Bits(value), BitConverter.DoubleToInt64Bits(At(0, 1).With(Signal.Trim, value)[Signal.Trim]));

    [Fact]
    public void Reading_without_a_time_is_left_out_with_a_notice()
    {
        var result = Minutes(60).Select(m => At(m, 1.2)).Prepend(default).Through(Ship);

        result.Gives(1.2, 12);
        Assert.EndsWith("time is missing", Assert.Single(result.Notices).ToString());
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(24)]
    public void Meter_out_of_range_is_refused(int meter)
    {
        var reading = new Reading(Start);

        Refused(() => reading.Fuel(meter), meter, "from 0 to 23");
        Refused(() => reading.Share(meter), meter, "from 0 to 23");
        Refused(() => reading.WithFuel(1, meter), meter, "from 0 to 23");
    }

    [Fact]
    public void Signal_out_of_range_is_refused()
    {
        var count = Enum.GetValues<Signal>().Length;
        var year = new[] { At(0, 1.2), At(1, 1.2) }.Through(Ship).Year;

        Assert.All([(Signal)(-1), (Signal)count], signal =>
        {
            Refused(() => At(0, 1)[signal], signal, $"from 0 to {count - 1}");
            Refused(() => At(0, 1).With(signal, 1), signal, $"from 0 to {count - 1}");
            Refused(() => year.Mean(signal), signal, $"from 0 to {count - 1}");
        });
    }

    [Fact]
    public void Unknown_rating_or_ship_type_is_refused()
    {
        Refused(() => new Boundaries(1, 2, 3, 4).EndOf((Rating)5), (Rating)5, "from A to E");
        Refused(() => new Particulars((ShipType)99, dwt: 50_000), (ShipType)99, "from 0 to 12");
    }

    // An hour each of 1 t of heavy fuel, gas oil and LNG.
    [Fact]
    public void Fuel_changes_may_be_in_any_order()
    {
        FuelChange[] changes =
            [new(Start.AddHours(2), FuelGrade.Standard["lng"], null), new(Start.AddHours(1), FuelGrade.Standard["mgo"], null)];
        var ship = Ship with { Meters = [Ship.Meters[0] with { Changes = changes }] };

        Assert.Equal(3.114 + 3.206 + 2.750, Minutes(180).Select(m => At(m, 1)).Through(ship).Year.Co2Tonnes!.Value, 9);
    }

    private static void Refused(Func<object?> call, object value, string range)
    {
        var error = Assert.Throws<ArgumentOutOfRangeException>(call);

        Assert.Equal(value, error.ActualValue);
        Assert.Contains(range, error.Message);
    }
}
