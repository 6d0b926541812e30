using CiiStream.App.Replays;
using nietras.SeparatedValues;

namespace CiiStream.Tests.App;

public class JitWarmUpTests
{
    [Fact]
    public void Rehearsal_gets_as_far_as_printing_a_projection()
    {
        using var results = new StringWriter();

        JitWarmUp.Run(results);

        // 1.2 t of heavy fuel oil an hour, at 12 kn and 100,000 dwt.
        using var days = Sep.Reader().FromText(results.ToString());
        var projected = days.Enumerate(day => day["projected_cii"].TryParse<double>()).Last();
        Assert.InRange(projected!.Value / (1.2 * 3.114e6 / 12 / 100_000), 1, 1.1);
    }
}
