using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;
using CiiStream.App;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.App;

/// <summary>What the README and the help tell a new user to type.</summary>
public sealed class ManualTests : IDisposable
{
    private readonly TempFolder _scratch = new();

    [Fact]
    public async Task Readme_examples_run_as_they_are_written()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows() || Server.Find("curl") is null, "This test needs bash and curl.");
        var lines = File.ReadAllLines(Path.Combine(Paths.Repository, "README.md"))
            .Where(line => line.Split(' ')[0] is "ciistream" or "curl").ToList();
        var serve = lines.FindIndex(line => line.StartsWith("ciistream serve ", StringComparison.Ordinal));

        var printed = await RunAsync(lines[..serve]);
        await using var service = new ServiceProcess(lines[serve].Split(' ')[1..])
        {
            Launcher = ["bash", "-c", "cd \"$0\" && exec \"$@\"", _scratch.Folder],
        };
        var address = (await service.StartAsync()).Http.BaseAddress!.Authority;
        var answers = await RunAsync(lines[(serve + 1)..].ConvertAll(line => line.Replace("localhost:8080", address)));

        // 5,200 t × 3.114 over 82,000 t × 52,000 nm.
        Assert.Contains("3.798", printed);
        Assert.Contains("Northern Puffin", File.ReadAllText(_scratch.PathOf("puffin.html")));
        Assert.Equal(12, JsonNode.Parse(answers.Trim().Split('\n')[^1])!.AsArray().Count);
    }

    [Fact]
    public void Every_command_has_examples_in_its_help_and_they_parse()
    {
        var root = Cli.Commands(new(TextWriter.Null, TextWriter.Null, _ => null));

        Assert.All(Examples.All, example => Assert.Empty(root.Parse(example).Errors));
        Assert.All(root.Subcommands.SelectMany(Paths), path =>
            Assert.Contains($"Examples:\n  ciistream {path}", CliRunner.Run([.. path.Split(' '), "--help"]).Out));
        Assert.Contains("ciistream demo", CliRunner.Run("--help").Out);

        static IEnumerable<string> Paths(Command command) =>
            command.Subcommands.Select(each => $"{command.Name} {each.Name}").Prepend(command.Name);
    }

    public void Dispose() => _scratch.Dispose();

    private async Task<string> RunAsync(List<string> lines)
    {
        var script = $$"""
            set -e
            ciistream() { "${DOTNET_HOST_PATH:-dotnet}" "{{AppContext.BaseDirectory}}ciistream.dll" "$@"; }
            curl() { "{{Server.Find("curl")}}" --silent --fail --noproxy '*' --write-out '\n' "$@"; }
            {{string.Join('\n', lines)}}
            """;
        using var shell = Process.Start(new ProcessStartInfo("bash", ["-c", script])
        {
            WorkingDirectory = _scratch.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, errors) = (shell.StandardOutput.ReadToEndAsync(), shell.StandardError.ReadToEndAsync());
        await shell.WaitForExitAsync();
        Assert.True(shell.ExitCode == 0, await errors);
        return await output;
    }
}
