using System.CommandLine;
using CiiStream.Analysis.Formats;
using CiiStream.Analysis.Learning;
using CiiStream.App.Options;
using CiiStream.App.Output;
using CiiStream.Core;
using CiiStream.Core.Evaluation;
using CiiStream.Core.Text;
using CiiStream.Sources.Tables;

namespace CiiStream.App.Commands;

internal sealed class CompareCommand : Command
{
    private const string Usage = "Give logs with --fleet and either --after DATE or --with VOYAGES, "
        + "or one table with --value, --group and --baseline.";

    private readonly VoyageFlags _voyages = new();
    private readonly Option<DateTime?> _after = Flags.Date("--after", "The measure holds from this UTC date on.");
    private readonly Option<string?> _with = new("--with") { Description = "Voyages with the measure, by name or start: A,B." };
    private readonly Option<string?> _without = new("--without") { Description = "Those without it. Default: all others." };
    private readonly Option<string?> _value = new("--value") { Description = "In a table: the column to compare." };
    private readonly Option<string?> _group = new("--group") { Description = "In a table: the column that names two groups." };
    private readonly Option<string?> _baseline = new("--baseline") { Description = "In a table: the group without the measure." };
    private readonly Option<OutputFormat?> _format = Flags.Format();

    public CompareCommand(Terminal terminal) : base("compare", $"Test whether a measure saved fuel. {Usage}")
    {
        _voyages.Logs.AddTo(this, needsFleet: false, takesModels: false);
        this.AddAll([_after, _with, _without, .. _voyages.Options, _value, _group, _baseline, _format]);
        SetAction((args, cancel) => Task.Run(
            () => EvaluationPrinter.Write(args.GetValue(_format), terminal.Out, Compare(args, terminal, cancel)), cancel));
    }

    private static HashSet<VoyageSample> Named(List<VoyageSample> voyages, string flag, string list) =>
    [
        .. list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).SelectMany(mark =>
            voyages.FindAll(each => each.Name == mark || StartsIn(each, mark)) is [_, ..] found
                ? found
                : throw new InputException($"{flag}: no voyage that can be evaluated is called {Vocabulary.Quote(mark)} or "
                    + "starts then. Give names, or starts such as 2026-03, 2026-03-05 or 2026-03-05T14:00.")),
    ];

    private static bool StartsIn(VoyageSample voyage, string time) =>
        time.Length >= "2026-03".Length && FieldValue.Iso(voyage.Start).StartsWith(time, StringComparison.Ordinal);

    private Comparison Compare(ParseResult args, Terminal terminal, CancellationToken cancel)
    {
        var after = args.GetValue(_after);
        var with = args.GetValue(_with);
        var without = args.GetValue(_without);
        var columns = (args.GetValue(_value), args.GetValue(_group), args.GetValue(_baseline));
        var dockings = _voyages.Dockings(args);
        if (columns is ({ } value, { } group, { } baseline) && (after, with, without, dockings) is (null, null, null, [])
            && _voyages.Logs.Files(args) is [var path])
        {
            using var table = CsvReader.Open(path);
            return GroupedTable.Compare(table, table.Require(value), table.Require(group), baseline, terminal.Error);
        }

        if (columns is not (null, null, null) || !_voyages.Logs.HasFleet(args)
            || (after, with, without) is not ((not null, null, null) or (null, not null, _)))
        {
            throw new InputException(Usage);
        }

        var voyages = _voyages.Read(args, terminal, cancel);
        var marked = with is null ? [.. voyages.Where(each => each.Start >= after)] : Named(voyages, "--with", with);
        var unmarked = with is null ? voyages.Where(each => each.End <= after) : voyages.Except(marked);
        var others = without is null ? [.. unmarked] : Named(voyages, "--without", without);
        if (marked.Intersect(others).FirstOrDefault() is { } both)
        {
            throw new InputException($"The voyage of {FieldValue.Iso(both.Start)} is in --with and --without. Keep it in one.");
        }

        return Comparison.Of([.. voyages.Where(each => marked.Contains(each) || others.Contains(each))
            .Select(each => each with { HasMeasure = marked.Contains(each) })], dockings);
    }
}
