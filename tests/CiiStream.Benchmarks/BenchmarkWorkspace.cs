using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CiiStream.Benchmarks;

/// <summary>A temporary folder, and the tool built as users get it.</summary>
internal sealed class BenchmarkWorkspace : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("ciistream-bench-").FullName;

    public string Tool => PathOf("tool/ciistream");

    public static async Task<BenchmarkWorkspace> PrepareAsync([CallerFilePath] string thisFile = "")
    {
        var bench = new BenchmarkWorkspace();
        var project = Path.Combine(Path.GetDirectoryName(thisFile)!, "../../src/CiiStream.App");
        await ProcessMeasurement.RunAsync(
            "dotnet", "publish", project, "--use-current-runtime", "--output", bench.PathOf("tool"));
        return bench;
    }

    public string PathOf(string name) => Path.Combine(_folder, name);

    public void Dispose() => Directory.Delete(_folder, recursive: true);
}

/// <summary>A process from its start to its exit.</summary>
internal sealed record ProcessMeasurement(double Seconds, double PeakMiB, string Output)
{
    public static async Task<ProcessMeasurement> RunAsync(string program, params string[] args)
    {
        var began = Stopwatch.GetTimestamp();
        using var process = Process.Start(
            new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (output, errors, exit) =
            (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync(), process.WaitForExitAsync());
        var peak = 0.0;

        // The kernel keeps the peak. Asking for it often would take time from the contenders that use every core.
        while (await Task.WhenAny(exit, Task.Delay(100)) != exit)
        {
            peak = Math.Max(peak, PeakMiBOf(process));
        }

        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        return process.ExitCode == 0
            ? new(seconds, peak, await output)
            : throw new InvalidOperationException($"{program} failed: {await errors}{await output}");
    }

    /// <summary>For each contender, its run of median time. They take turns, so that a busy minute hits them alike.</summary>
    public static async Task<ProcessMeasurement[]> MediansAsync(int rounds, params Func<Task<ProcessMeasurement>>[] contenders)
    {
        var runs = Array.ConvertAll(contenders, _ => new List<ProcessMeasurement>());
        for (var turn = 0; turn < rounds * contenders.Length; turn++)
        {
            runs[turn % contenders.Length].Add(await contenders[turn % contenders.Length]());
        }

        return Array.ConvertAll(runs, all => all.OrderBy(each => each.Seconds).ElementAt(rounds / 2));
    }

    /// <summary>The most resident memory so far; 0 once the process has gone.</summary>
    public static double PeakMiBOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64 / 1048576.0;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
