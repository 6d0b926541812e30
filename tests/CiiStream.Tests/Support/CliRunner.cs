using System.Text.Json.Nodes;
using CiiStream.App;

namespace CiiStream.Tests.Support;

/// <summary>Runs <c>ciistream</c> in this process, with an environment of its own.</summary>
internal static class CliRunner
{
    public static CliResult Run(params string[] args) => Run([], args);

    public static CliResult Run(Dictionary<string, string> environment, params string[] args)
    {
        using StringWriter output = new(), error = new();
        var terminal = new Terminal(output, TextWriter.Synchronized(error), environment.GetValueOrDefault);
        var exitCode = Task.Run(() => Cli.RunAsync(args, terminal)).GetAwaiter().GetResult();
        return new(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>The JSON result of a command that must succeed.</summary>
    public static JsonNode Json(params string[] args) => Run([.. args, "--format", "json"]).Json;

    /// <summary>The message of a command that must be refused as bad input.</summary>
    public static string Refusal(params string[] args)
    {
        var outcome = Run(args);
        Assert.True(outcome.ExitCode == 2, $"Exit code {outcome.ExitCode}: {outcome.Error}");
        Assert.DoesNotContain("   at ", outcome.Error, StringComparison.Ordinal);
        return outcome.Error;
    }

    public static double Number(this JsonNode? node, string field) => node![field]!.GetValue<double>();

    public static string? Text(this JsonNode? node, string field) => node![field]?.GetValue<string>();
}

internal sealed record CliResult(int ExitCode, string Out, string Error)
{
    public JsonNode Json
    {
        get
        {
            Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
            return JsonNode.Parse(Out)!;
        }
    }
}
