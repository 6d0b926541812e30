using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Learning;
using CiiStream.App.Options;
using CiiStream.Core;
using CiiStream.Sources.Tables;
using CiiStream.Training;
using static System.FormattableString;

namespace CiiStream.App.Commands;

internal sealed class SistersCommand : Command
{
    private const int MaxFeatures = 12;

    private readonly Argument<string> _table = new("TABLE") { Description = "A table of ships of one type, one to a row." };
    private readonly Option<string?> _id = new("--id") { Description = "The column that names a ship. Default: the first." };
    private readonly Option<string> _features = new("--features") { Description = "The particulars, as A,B.", Required = true };
    private readonly Option<int?> _groups =
        Flags.Integer("--groups", "How many. Default: enough to explain 90 % of the variance.", 2, SisterGroups.MaxGroups);

    private readonly Option<string?> _hide = new("--hide") { Description = "Test the classifier without these, as A,B." };
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public SistersCommand(Terminal terminal) : base("sisters", "Group ships by their particulars, so that they can share models.")
    {
        Add(_table);
        this.AddAll(_id, _features, _groups, _hide, _format);
        SetAction((args, cancel) => Task.Run(() => Run(args, terminal), cancel));
    }

    private void Run(ParseResult args, Terminal terminal)
    {
        using var table = CsvReader.Open(args.GetRequiredValue(_table));
        var columns = Columns(table, args.GetValue(_features));
        var hidden = Columns(table, args.GetValue(_hide));
        int[] shown = [.. Enumerable.Range(0, columns.Length).Where(i => !hidden.Contains(columns[i]))];
        if (columns.Length is 0 or > MaxFeatures)
        {
            throw new InputException($"--features takes 1 to {MaxFeatures} columns, with commas between.");
        }

        if (shown is [] || hidden.Except(columns).Any())
        {
            throw new InputException("--hide takes some of the columns of --features, and must leave one.");
        }

        var ships = ParticularsTable.Read(table, args.GetValue(_id) is { } id ? table.Require(id) : 0, columns);
        var groups = SisterGroups.Fit(ships.Select(ship => ship.Particulars), args.GetValue(_groups));
        var placed = groups.Place(ships.ConvertAll(ship => ship.Particulars));

        var rows = RowWriter.For(args.GetValue(_format), terminal.Out);
        foreach (var (ship, group) in ships.Zip(placed))
        {
            rows.Write(
            [
                new("ship", ship.Id),
                new("group", group is null ? null : Invariant($"g{group + 1}")),
                new("placed_by", group is null ? null : SisterGroups.IsComplete(ship.Particulars) ? "kmeans" : "classifier"),
            ]);
        }

        rows.Complete();
        terminal.Error.WriteLine(Invariant($"Ships: {ships.Count}; with every particular: {groups.CompleteShips}. ")
            + Invariant($"Groups: {groups.Count}, with a silhouette of {groups.Silhouette:0.00}."));
        if (hidden.Length > 0)
        {
            terminal.Error.WriteLine(
                $"The classifier finds the group of {Share(groups.HitRate(shown, withTwins: false))} of held-out ships, "
                + $"and of {Share(groups.HitRate(shown, withTwins: true))} with their twins held out too. "
                + $"Always naming the largest group finds {Share(groups.LargestShare)}.");
        }
    }

    private static string Share(double? share) => share is null ? "none" : Invariant($"{share:0.0 %}");

    private static int[] Columns(TableReader table, string? list) =>
        [.. (list ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(table.Require).Distinct()];
}
