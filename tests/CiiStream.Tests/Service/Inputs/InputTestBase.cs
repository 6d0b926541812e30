using System.IO.Compression;
using System.Text;
using CiiStream.Core.Windows;
using CiiStream.Tests.App;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Service.Inputs;

/// <summary>The two bulkers, served. Each hour between two of their rows burns a tonne.</summary>
public abstract class InputTestBase : ReplayTestBase
{
    protected string FleetPath => Replay()[^1];

    protected string Data => Scratch.PathOf("data");

    protected static string Csv(params IEnumerable<string> rows) => string.Join('\n', rows.Prepend(Header)) + "\n";

    protected static string Json(string row) => $$"""{"Time": "{{row.Split(',')[0]}}", "Speed": 10, "Fuel": 1}""";

    protected static byte[] Packed(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return packed.ToArray();
    }

    /// <summary>The readings in the batches in force, repeats included.</summary>
    private protected static long Journalled(ServiceCore service) =>
        service.Parts.Store.Read(db => db.Integer("SELECT sum(readings) FROM batch WHERE withdrawn IS NULL")) ?? 0;

    private protected static async Task<double> FuelAsync(ServiceCore service, string ship = "aurora") =>
        Math.Round((await service.WindowsAsync(Period.Year, ship)).AsArray().Sum(year => year.Number("fuel_t")), 6);
}
