using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.App.Replays;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Pipeline;
using CiiStream.Storage.Influx;
using static System.FormattableString;

namespace CiiStream.App.Commands;

internal sealed class ReplayCommand : Command
{
    private const double DefaultPace = 60;

    private readonly LogFlags _logs = new();
    private readonly Option<Period?> _window = Flags.Choice<Period>("--window", "The windows to print. Default: day.");

    private readonly Option<double?> _pace =
        Flags.Number("--pace", "Play as a ticker, this many times real time; alone, 60.", 0.001, 1e9);

    private readonly Option<bool> _strict = new("--strict") { Description = "Exit with 2 if a row was skipped." };
    private readonly InfluxFlags _influx = new();
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public ReplayCommand(Terminal terminal) : base("replay", "Run logs through the pipeline, and print or store their windows.")
    {
        _pace.Arity = ArgumentArity.ZeroOrOne;
        _logs.AddTo(this);
        this.AddAll([_window, _pace, _strict, .. _influx.Options, _format]);
        SetAction((args, cancel) => Task.Run(() => RunAsync(args, terminal, cancel), cancel));
    }

    private static string NoWindowsMessage(Period period, Replay replay) => $"There are no {period.Name()} windows: " + (
        replay.Files.SelectMany(file => file.Survey.Ships.Values).All(extent => extent.First >= replay.Until)
            ? "the logs have no row before --until."
            : "the logs have too few readings, or readings too far apart. Try a longer --window.");

    private async Task RunAsync(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var period = args.GetValue(_window) ?? Period.Day;
        var fleet = _logs.Fleet(args);
        using var models = _logs.Models(args, fleet);
        using var weather = _logs.Weather(args);
        using var connection = _influx.Open(args, terminal);
        var replay = _logs.Replay(args, fleet, cancel);
        replay.Pace = args.GetResult(_pace) is null ? null : new(args.GetValue(_pace) ?? DefaultPace, terminal.Clock);
        await using var influx = connection is null ? null
            : new InfluxWriter(connection, fleet.Ships, cancel) { Clock = terminal.Clock, Warn = terminal.Error.WriteLine };

        var printer = new WindowPrinter(args.GetValue(_format), terminal.Out, [.. replay.Ships], period, models is not null);
        var options = new PipelineOptions
        {
            Models = models,
            Weather = weather,
            Periods = influx is null ? [period] : Enum.GetValues<Period>(),
        };
        var printed = 0;
        var unitCheck = new FuelUnitCheck(replay.Quality);
        var barTerminal = terminal with { IsInteractive = terminal.IsInteractive && replay.Pace is null };
        using (var bar = new ProgressBar(barTerminal, () => replay.Progress))
        {
            foreach (var window in replay.Play(options, cancel))
            {
                influx?.Write(window);
                if (window.Period == period)
                {
                    bar.EraseAndRun(() => Print(window));
                }
            }

            await (influx?.CompleteAsync() ?? Task.CompletedTask);
        }

        if (replay.Files.Any(file => file.Rows.Used > 0))
        {
            printer.Complete();
        }

        replay.Quality.WriteTo(terminal.Error, replay.Files);
        replay.ThrowIfUnusable();
        string?[] notes =
        [
            .. printer.AdviceLines,
            .. printer.ForecastLines,
            .. replay.Ships.Where(ship => ship.Particulars.Exemption is not null)
                .Select(ship => $"{ship.Id}: {ship.Particulars.Exemption}"),
            .. models?.Remarks ?? [],
            .. unitCheck.Warnings,
            printed > 0 ? null : NoWindowsMessage(period, replay),
            influx is null ? null : Invariant($"{influx.PointsWritten:N0} points written to {connection!.Target}."),
        ];
        terminal.Error.WriteLines(notes);
        if (args.GetValue(_strict) && replay.Files.Sum(file => file.Rows.Skipped) is > 0 and var skipped)
        {
            throw new InputException($"--strict: {skipped} of the rows could not be used. Mend them, or leave the option out.");
        }

        void Print(Window window)
        {
            printed++;
            unitCheck.Add(window);
            printer.Write(window);
            if (replay.Pace is not null)
            {
                printer.Flush();
            }
        }
    }
}
