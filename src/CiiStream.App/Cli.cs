using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using CiiStream.App.Commands;
using CiiStream.App.Hosting;
using CiiStream.Core;

namespace CiiStream.App;

/// <summary>Finds the command, fills its options from the environment, and turns failures into exit codes.</summary>
internal static class Cli
{
    private const int Failure = 1;
    private const int BadInput = 2;

    private static readonly OrderedDictionary<string, Func<Terminal, Command>> All = new()
    {
        ["demo"] = terminal => new DemoCommand(terminal),
        ["init"] = terminal => new InitCommand(terminal),
        ["rate"] = terminal => new RateCommand(terminal),
        ["replay"] = terminal => new ReplayCommand(terminal),
        ["serve"] = terminal => new ServeCommand(terminal),
        ["test-message"] = terminal => new TestMessageCommand(terminal),
        ["plan"] = terminal => new PlanCommand(terminal),
        ["why"] = terminal => new WhyCommand(terminal),
        ["report"] = terminal => new ReportCommand(terminal),
        ["review"] = terminal => new ReviewCommand(terminal),
        ["backtest"] = terminal => new BacktestCommand(terminal),
        ["voyages"] = terminal => new VoyagesCommand(terminal),
        ["simulate"] = terminal => new SimulateCommand(terminal),
        ["train"] = terminal => new TrainCommand(terminal),
        ["explore"] = terminal => new ExploreCommand(terminal),
        ["predict"] = terminal => new PredictCommand(terminal),
        ["model"] = terminal => new ModelCommand(terminal),
        ["sisters"] = terminal => new SistersCommand(terminal),
    };

    /// <summary>Builds only the named command, which starts faster. Builds them all if no command has that name.</summary>
    public static RootCommand Commands(Terminal terminal, string name = "")
    {
        var root = new RootCommand("CiiStream: ships' carbon intensity (CII), as it happens.");
        foreach (var create in All.TryGetValue(name, out var named) ? [named] : All.Values.ToArray())
        {
            root.Add(create(terminal));
        }

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new Examples((SynchronousCommandLineAction)help.Action!);
        return root;
    }

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel = default)
    {
        var root = Commands(terminal, args.FirstOrDefault(""));
        var syntax = new ParserConfiguration { ResponseFileTokenReplacer = null };
        var parsed = root.Parse([.. args, .. FromEnvironment(root.Parse(args, syntax), terminal)], syntax);
        try
        {
            if (parsed.Errors.Count > 0 && parsed.Action is ParseErrorAction)
            {
                var command = PathOf(parsed.CommandResult.Command);
                throw new InputException(
                    string.Join('\n', parsed.Errors.Select(error => error.Message).Append($"See: ciistream{command} --help")));
            }

            var invocation = parsed.InvocationConfiguration;
            invocation.Output = terminal.Out;
            invocation.Error = terminal.Error;
            invocation.EnableDefaultExceptionHandler = false;
            if (parsed.CommandResult.Command is ServeCommand or DemoCommand)
            {
                invocation.ProcessTerminationTimeout = 2 * ServiceHost.StopLimit;
            }

            return await parsed.InvokeAsync(invocation, cancel);
        }
        catch (Exception error)
            when (error is InputException or IOException or UnauthorizedAccessException or OperationCanceledException)
        {
            terminal.Error.WriteLine(error is OperationCanceledException ? "Stopped before the end." : error.Message);
            return error is InputException ? BadInput : Failure;
        }
        catch (Exception defect)
        {
            terminal.Error.WriteLine($"CiiStream failed. Please report this:\n{defect}");
            return Failure;
        }
        finally
        {
            terminal.Out.Flush();
        }
    }

    private static string PathOf(Symbol command) =>
        command.Parents.FirstOrDefault() is { } parent ? $"{PathOf(parent)} {command.Name}" : "";

    // --influx-url is also CIISTREAM_INFLUX_URL. The command line wins.
    private static IEnumerable<string> FromEnvironment(ParseResult typed, Terminal terminal) =>
        from option in typed.CommandResult.Command.Options
        where option.Action is null && typed.GetResult(option) is null or { Implicit: true }
        let value = terminal.Variable($"CIISTREAM_{option.Name.TrimStart('-').Replace('-', '_').ToUpperInvariant()}")
        where !string.IsNullOrEmpty(value)
        select $"{option.Name}={value}";
}
