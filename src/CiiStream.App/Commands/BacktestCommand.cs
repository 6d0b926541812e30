using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.App.Commands;

internal sealed class BacktestCommand : Command
{
    private readonly LogFlags _logs = new();
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public BacktestCommand(Terminal terminal) : base("backtest", "Show how well the projection would have done on past years.")
    {
        _logs.AddTo(this);
        Add(_format);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal, cancel), cancel));
    }

    private void Run(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var fleet = _logs.Fleet(args);
        using var models = _logs.Models(args, fleet);
        using var weather = _logs.Weather(args);
        var days = _logs.Windows(
            args, fleet, new() { Models = models, Weather = weather, Periods = [Period.Day] }, terminal, cancel);
        var trials = Backtest.Points(days).ToList();
        if (trials.Count == 0)
        {
            throw new InputException("The logs hold no year to test on. Give fuel and distance from November or earlier "
                + "to the last week of December.");
        }

        var rows = RowWriter.For(args.GetValue(_format), terminal.Out);
        foreach (var month in trials.GroupBy(trial => trial.Month).OrderBy(month => month.Key))
        {
            rows.Write([new("month", Invariant($"{month.Key:00}")), .. Backtest.Summary([.. month])]);
        }

        rows.Write([new("month", "all"), .. Backtest.Summary(trials)]);
        rows.Complete();
        terminal.Error.WriteLine(Invariant($"Ship-years: {trials.DistinctBy(trial => (trial.Ship, trial.Year)).Count()}. ")
            + "Each projection was made at a month's end, from the data until then. "
            + "The band is a 90 % range.");
        if (models is not null)
        {
            terminal.Error.WriteLine("A model that was trained on these years flatters the figures.");
        }
    }
}
