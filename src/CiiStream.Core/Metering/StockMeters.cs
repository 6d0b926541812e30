using CiiStream.Core.Ships;

namespace CiiStream.Core.Metering;

/// <summary>Turns stock on board into fuel used: the stock before, plus what was bunkered, less the stock now.</summary>
/// <remarks><paramref name="stocks"/>: the state: each meter's last stock, with what has been bunkered since.</remarks>
internal sealed class StockMeters(Source source, Dictionary<string, double> stocks)
{
    // A sounding in a tank that is not in use can be a little higher than the one before.
    private const double MaxSoundingErrorTonnes = 1;

    /// <summary>The first stock gives no amount. After a blank one, the next stock gives the amount of both reports.</summary>
    public void ToAmounts(ref Reading report)
    {
        foreach (var (i, meter) in source.Meters.Index().Where(each => each.Item.Kind is MeterKind.Stock))
        {
            var index = source.FirstMeter + i;
            var stock = report.Fuel(index);
            if (!stocks.TryGetValue(meter.Identity, out var before))
            {
                report.SetFuel(index, double.NaN);
                if (!double.IsNaN(stock))
                {
                    stocks[meter.Identity] = stock;
                }

                continue;
            }

            before += ReportSums.OrZero(report.Share(index));
            var used = Math.Round(ReportSums.OrZero(before - stock), 9);
            if (used < 0 && -used * meter.TonnesPerUnit <= MaxSoundingErrorTonnes)
            {
                used = 0;
            }

            report.SetFuel(index, used);
            stocks[meter.Identity] = used == 0 ? before : stock;
        }
    }
}
