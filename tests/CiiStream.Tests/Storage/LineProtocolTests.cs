using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Storage.Influx;
using static CiiStream.Tests.Storage.SampleWindows;

namespace CiiStream.Tests.Storage;

public class LineProtocolTests
{
    [Fact]
    public void Numbers_are_floats_and_missing_values_are_left_out() => Assert.Equal(
        """m,ship=a whole=3,small=1E-07,text="C",list="x y",none="" 1709596800""",
        LineProtocol.Line("m", [("ship", "a")], Start,
        [
            new("absent", default), new("whole", 3), new("nan", double.NaN), new("small", 1e-7), new("text", "C"),
            new("list", FieldValue.List(["x", "y"])), new("none", FieldValue.List(Array.Empty<string>())),
        ]));

    [Fact]
    public void Each_part_of_a_line_is_escaped_by_its_own_rule() => Assert.Equal(
        """a\ b\,c=d,k\ 1=x\,y\=z f\=g="say \"hi\" \\ twice" 1709596800""",
        LineProtocol.Line("a b,c=d", [("k 1", "x,y=z")], Start, [new("f=g", "say \"hi\" \\\r\ntwice")]));

    [Fact]
    public void Point_without_a_value_is_no_line() => Assert.Null(LineProtocol.Line("m", [], Start, [new("cii", default)]));

    [Theory]
    [InlineData("")]
    [InlineData("aurora\\")]
    [InlineData("aurora\\,b")]
    [InlineData("aurora\nborealis")]
    public void Ship_id_that_has_no_escape_is_refused_before_any_window(string id) =>
        Assert.Contains("cannot store the name", Assert.Throws<InputException>(() => new WindowPoints([Bulker(id)])).Message);

    [Theory]
    [InlineData(Period.Minute, "cii_minute,ship=aurora")]
    [InlineData(Period.Hour, "cii_hour,ship=aurora")]
    [InlineData(Period.Day, "cii_day,ship=aurora")]
    [InlineData(Period.Week, "cii_week,ship=aurora")]
    [InlineData(Period.Month, "cii_month,ship=aurora")]
    [InlineData(Period.Year)]
    public void Each_period_but_the_year_has_its_measurement(Period period, params string[] series) => Assert.Equal(
        series, new WindowPoints([Bulker()]).Lines(Of(Bulker(), period, Start)).Select(line => line.Split(' ')[0]));
}
