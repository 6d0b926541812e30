using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Core.Alerts;
using CiiStream.Core.Forecasting;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.App.Commands;

internal sealed class BacktestCommand : Command
{
    private readonly LogFlags _logs = new();
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public BacktestCommand(Terminal terminal) : base(
        "backtest", "Show how well the projection and the alerts would have done on past years.")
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
            args, fleet, new() { Models = models, Weather = weather, Periods = [Period.Day] }, terminal, cancel).ToList();
        var trials = Backtest.Points(days).ToList();
        var years = AlertOutcome.Of(days).ToList();
        if (trials.Count == 0)
        {
            throw new InputException("The logs hold no year to test on. Give fuel and distance from November or earlier "
                + "to the last week of December.");
        }

        var rows = RowWriter.For(args.GetValue(_format), terminal.Out);
        foreach (var month in trials.GroupBy(trial => trial.Month).OrderBy(month => month.Key))
        {
            rows.Write([new("month", Invariant($"{month.Key:00}")), .. Backtest.Summary([.. month]),
                .. AlertOutcome.Summary(years, month.Key)]);
        }

        rows.Write([new("month", "all"), .. Backtest.Summary(trials), .. AlertOutcome.Summary(years, month: 12)]);
        rows.Complete();
        terminal.Error.WriteLine(Invariant($"Ship-years: {trials.DistinctBy(trial => (trial.Ship, trial.Year)).Count()}. ")
            + "Each projection was made at a month's end, from the data until then. "
            + "The band is a 90 % range.");
        terminal.Error.WriteLine(
            "A false alert is a rating alert, by that month's end, in a year that ended 5 % or more inside its "
            + "target. A missed alert is a year that missed its target and had none by then.");
        if (models is not null)
        {
            terminal.Error.WriteLine("A model that was trained on these years flatters the figures.");
        }
    }
}
