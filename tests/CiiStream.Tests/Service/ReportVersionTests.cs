using CiiStream.Core.Windows;
using CiiStream.Service;
using CiiStream.Tests.Support;
using static System.FormattableString;

namespace CiiStream.Tests.Service;

/// <summary>Reports, corrections, resends and copies with other rounding, in random batches and with restarts.</summary>
public sealed class ReportVersionTests : IDisposable
{
    private const int Days = 30;

    private readonly TempFolder _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(4, true)]
    public async Task Latest_version_stands_and_replay_of_the_mended_log_agrees(int seed, bool hasTimes)
    {
        var random = new Random(seed);
        var (sent, latest) = Messages(hasTimes, random);
        var fleet = File.ReadAllText(Path.Combine(Paths.Repository, "tests/CiiStream.Tests/Cases/reports/fleet.toml"));
        var mended = new SampleLog(fleet, "Time,Miles,HFO", [.. latest.Select(report => report.Row)]);

        foreach (var untilRestart in Batches(sent, random).Chunk(random.Next(4, 9)))
        {
            await using var service = await mended.ServeAsync(_scratch);
            foreach (var rows in untilRestart)
            {
                await service.SendAsync((mended with { Rows = rows }).Csv);
                await (random.Next(3) == 0 ? Task.CompletedTask : service.Get<Backlog>().SettledAsync());
            }
        }

        await using var last = await mended.ServeAsync(_scratch);
        var years = (await last.WindowsAsync(Period.Year)).AsArray();
        Assert.Equal(latest.Sum(report => report.Tonnes), years.Sum(year => year.Number("fuel_t")), 6);
        Assert.Equal(latest.Sum(report => report.Miles), years.Sum(year => year.Number("distance_nm")), 6);
        await mended.AssertIsShownAsync(last);
    }

    /// <summary>All that is sent, in the order of its arrival, and the version of each report that must stand.</summary>
    private static (List<Report> Sent, List<Report> Latest) Messages(bool hasTimes, Random random)
    {
        List<(double Turn, Report Report)> sent = [];
        List<Report> latest = [];
        foreach (var day in Enumerable.Range(0, Days))
        {
            var time = new DateTime(2025, 12, 15, 12, 0, 0, DateTimeKind.Utc).AddDays(day);
            var right = new Report(time, hasTimes, random.Next(2700, 2990) / 10.0, (random.Next(230, 270) / 10.0) + 0.03);
            var typo = random.Next(2) == 0 ? right with { Tonnes = right.Tonnes + 18 } : right with { Miles = right.Miles - 200 };
            var rounded = right with { Miles = Math.Round(right.Miles), Tonnes = Math.Round(right.Tonnes, 1) };
            (Report[] Arriving, Report Stands)[] histories =
            [
                ([right], right), ([right, right], right), ([typo, right], right), ([typo, right, typo], right),
                ([right, rounded], rounded), ([typo, right, rounded, typo, right], rounded),
            ];
            var (arriving, stands) = histories[random.Next(histories.Length)];
            var turns = arriving.Select(_ => day + (random.NextDouble() * random.Next(20))).Order();
            sent.AddRange(turns.Zip(arriving));
            latest.Add(stands);
        }

        return ([.. sent.OrderBy(each => each.Turn).Select(each => each.Report)], latest);
    }

    // A batch is in the order of time, oldest or newest first. Its direction can be told only from two different times.
    private static IEnumerable<string[]> Batches(List<Report> sent, Random random)
    {
        for (var from = 0; from < sent.Count;)
        {
            var batch = sent.Skip(from).Take(random.Next(1, 7)).OrderBy(report => report.Time).ToList();
            from += batch.Count;
            if (batch[0].Time != batch[^1].Time && random.Next(3) == 0)
            {
                batch.Reverse();
            }

            yield return [.. batch.Select(report => report.Row)];
        }
    }

    private sealed record Report(DateTime Time, bool HasTime, double Miles, double Tonnes)
    {
        public string Row => Invariant($"{Time:yyyy-MM-dd}{(HasTime ? " 12:00" : "")},{Miles:0.##},{Tonnes:0.##}");
    }
}
