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

    public static RootCommand Commands(Terminal terminal)
    {
        var root = new RootCommand("CiiStream: ships' carbon intensity (CII), as it happens.")
        {
            new DemoCommand(terminal),
            new InitCommand(terminal),
            new RateCommand(terminal),
            new ReplayCommand(terminal),
            new ServeCommand(terminal),
            new PlanCommand(terminal),
            new ReportCommand(terminal),
            new BacktestCommand(terminal),
            new VoyagesCommand(terminal),
            new SimulateCommand(terminal),
            new TrainCommand(terminal),
            new ExploreCommand(terminal),
            new PredictCommand(terminal),
            new ModelCommand(terminal),
            new SistersCommand(terminal),
        };

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new Examples((SynchronousCommandLineAction)help.Action!);
        return root;
    }

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel = default)
    {
        var root = Commands(terminal);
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

            var how = parsed.InvocationConfiguration;
            (how.Output, how.Error, how.EnableDefaultExceptionHandler) = (terminal.Out, terminal.Error, false);
            if (parsed.CommandResult.Command is ServeCommand or DemoCommand)
            {
                how.ProcessTerminationTimeout = 2 * ServiceHost.StopLimit;
            }

            return await parsed.InvokeAsync(how, cancel);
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
