using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using CiiStream.App;
using CiiStream.Tests.Support;

namespace CiiStream.Tests.Compatibility;

public sealed class ReleasedCommandTests
{
    private static readonly Terminal Silent = new(TextWriter.Null, TextWriter.Null, _ => null);

    [Fact]
    public void Commands_keep_their_arguments_flags_and_choices()
    {
        var surface = new Surface();
        foreach (var (path, command) in Commands())
        {
            surface.Add(path, command.Aliases.Select(alias => $"alias={alias}"));
            surface.Add(path, command.Arguments.SelectMany((argument, i) => Uses($"argument{i + 1}", argument.Arity, "absent")));
            surface.Add(path, command.Options.SelectMany(Describe));
        }

        surface.AssertKeeps("commands.txt");
    }

    [Fact]
    public void No_released_command_requires_a_new_flag()
    {
        var released = Surface.Parse(File.ReadLines(Surface.ReleasedFile("commands.txt")));
        Assert.Empty(
            from each in Commands()
            from option in each.Command.Options
            where option.Required && released.Has(each.Path) && !released.Has(each.Path, option.Name)
            select $"{each.Path} {option.Name}");
    }

    [Fact]
    public async Task Commands_still_read_their_environment_variables()
    {
        var surface = new Surface();
        foreach (var (path, _) in Commands())
        {
            surface.Add(path, await VariablesReadAsync([.. path.Split(' ')[1..], "--help"]));
        }

        // Secrets are read only by a real start. This one ends when it finds its port taken.
        using var scratch = new TempFolder();
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        surface.Add("ciistream serve", await VariablesReadAsync(
        [
            "serve", "--fleet", SampleLogs.Fleet, "--data", scratch.Folder, "--urls", $"http://{taken.LocalEndpoint}",
            "--influx-url", $"http://{taken.LocalEndpoint}", "--influx-bucket", "cii",
            "--mqtt-url", $"mqtt://{taken.LocalEndpoint}",
        ]));

        surface.AssertKeeps("environment.txt");
    }

    private static IEnumerable<(string Path, Command Command)> Commands() => Tree("ciistream", Cli.Commands(Silent));

    private static IEnumerable<(string Path, Command Command)> Tree(string path, Command command) =>
        command.Subcommands.SelectMany(child => Tree($"{path} {child.Name}", child)).Prepend((path, command));

    private static IEnumerable<string> Describe(Option option)
    {
        var choices = option.HelpName is { } help && help.Contains('|') ? help.Split('|') : [];
        return
        [
            .. option.Aliases.Append(option.Name).SelectMany(name => Uses(name, option.Arity, "alone")),
            .. choices.Select(choice => $"{option.Name}={choice}"),
            option.Required ? option.Name : $"{option.Name}:absent",
        ];
    }

    /// <summary>The ways in which it may be given: with no value, with one, or with many.</summary>
    private static IEnumerable<string> Uses(string name, ArgumentArity arity, string withoutValue)
    {
        (string Use, bool IsAllowed)[] uses =
        [
            (withoutValue, arity.MinimumNumberOfValues == 0),
            ("one", arity.MaximumNumberOfValues >= 1),
            ("many", arity.MaximumNumberOfValues > 1),
        ];
        return uses.Where(each => each.IsAllowed).Select(each => $"{name}:{each.Use}");
    }

    private static async Task<List<string>> VariablesReadAsync(string[] args)
    {
        List<string> names = [];
        await Cli.RunAsync(args, Silent with { Variable = Record });
        return names;

        string? Record(string name)
        {
            names.Add(name);
            return null;
        }
    }
}
