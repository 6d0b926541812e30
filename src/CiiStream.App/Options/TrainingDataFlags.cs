using System.CommandLine;
using CiiStream.Analysis.Learning;
using CiiStream.Core;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Tables;
using CiiStream.Training;
using CiiStream.Training.Cleaning;

namespace CiiStream.App.Options;

/// <summary>The arguments that say what to learn from: the source, the ship, the columns and the cleaning.</summary>
internal sealed class TrainingDataFlags
{
    private const string ShaftPower = "shaft_power_kw";

    private readonly SourceFlags _source = new();
    private readonly Option<string?> _target = new("--target") { Description = "The column to predict. Default: cii." };
    private readonly Option<string?> _features = new("--features") { Description = "The inputs, as A,B. Default: the usual." };
    private readonly Option<string?> _voyage = new("--voyage") { Description = "The column of voyages, to split by whole ones." };
    private readonly Option<string?> _fleet = new("--fleet") { Description = "The fleet file that describes the ship." };
    private readonly Option<string?> _ship = new("--ship") { Description = "The one ship to learn from and to serve." };
    private readonly Option<bool> _threeSigma = new("--three-sigma") { Description = "Drop rows far off the fuel-power line." };
    private readonly Option<string?> _power = new("--power") { Description = $"That line's column. Default: {ShaftPower}." };
    private readonly Option<int?> _median = Flags.Integer("--median-filter", "Smooth draft, trim and fuel over N rows.", 3, 99);

    public void AddTo(Command command)
    {
        _source.AddTo(command);
        command.AddAll(_fleet, _ship, _target, _features, _voyage, _threeSigma, _power, _median);
    }

    /// <param name="like">The card of a model whose ship, period and columns are the defaults.</param>
    /// <exception cref="InputException">The flags contradict each other, or the source has no usable row.</exception>
    public TrainingData Read(
        ParseResult args, Algorithm algorithm, Terminal terminal, CancellationToken cancel, ModelCard? like = null)
    {
        var fuelFields = Resistance.DefaultFields(algorithm);
        var fleet = args.GetValue(_fleet) is { } path ? FleetFile.Load(path) : null;
        var ship = fleet?.Choose(args.GetValue(_ship) ?? (_source.ShipIn(fleet, args) ?? fleet.Find(like?.Ship?.Id ?? ""))?.Id);
        var owner = ship is not null ? ModelShip.Of(ship) : args.GetValue(_ship) is { Length: > 0 } id ? new ModelShip(id) : null;
        var period = _source.PeriodOf(args) ?? like?.Period ?? (algorithm is Algorithm.Segments ? Period.Hour : Period.Day);
        var target = args.GetValue(_target) ?? like?.Target ?? (fuelFields is null ? FeatureBinding.Cii : FeatureBinding.Fuel);

        using var table = _source.Open(args, fleet, ship, period, FieldOfModel(target), terminal, cancel);
        var windows = table as WindowTable;
        if (ship is not null && table.Find(InTable(target)) is null && FeatureBinding.Of(target, ship, null) is not null)
        {
            throw new InputException(
                $"{table.Name}: no column is {Vocabulary.Quote(target)}. If this is a log, add --logs; else give --target.");
        }

        var roles = new ColumnRoles(table, FieldOf);
        var named = args.GetValue(_features) is { } list ? FeatureTable.SplitNames(list)
            : like is { Features.Count: > 0 } ? [.. like.Features.Select(InTable)]
            : null;
        string[] features = named ?? roles.DefaultFeatures(target, period, fuelFields);

        // Missing values are normal in windows (a day in port has no speed), so they are not reported row by row.
        var notices = windows is null ? terminal.Error : TextWriter.Null;
        var columns = new FeatureTable(table, [.. features, InTable(target)], owner, notices);
        var cleaner = CleanerFrom(args, table, roles, columns.Names);
        int? voyage = args.GetValue(_voyage) is { } name ? table.Require(name) : null;
        var power = cleaner?.Line is { } line ? table.Find(line.Power) : null;
        Sample[] rows =
        [
            .. columns.Rows().OfType<double[]>().Select(row => new Sample(row[..^1], row[^1], roles.TextOfRow(voyage))
            {
                Context = new(roles.TimeOfRow(), roles.NumberOfRow(roles.Fuel), roles.NumberOfRow(power)),
            }),
        ];
        string?[] notes =
        [
            windows?.Summary,
            columns.Skipped > 0 ? $"Rows left out: {columns.SkippedSummary}." : null,
            rows[^1].Context.Time < rows[0].Context.Time ? "The newest row comes first, so the test is on the oldest." : null,
            named is null ? $"Features: {string.Join(", ", features)}." : null,
        ];
        var card = new ModelCard
        {
            Features = columns.Names[..^1],
            Target = columns.Names[^1],
            Meanings = columns.Names.Where(column => FieldOf(column) is not null)
                .ToDictionary(column => column, column => FieldOf(column)!),
            Ship = owner,
            Period = period,
        };
        return new(table.Name, card, rows)
        {
            Ship = ship,
            Skipped = columns.Skipped,
            Notes = [.. notes.OfType<string>().Select(Vocabulary.Printable)],
            Cleaner = cleaner,
            Fuel = windows?.Fuel ?? (roles.Fuel is { } fuel ? DailyFuel.Of(table.Header[fuel], rows) : null),
        };

        string? FieldOf(string column) => ship is null ? null : fleet!.FieldOf(ship, column);

        string FieldOfModel(string column) => like?.Meanings.GetValueOrDefault(column) ?? column;

        string InTable(string column) => table.Find(column) is null ? FieldOfModel(column) : column;
    }

    private Cleaner? CleanerFrom(ParseResult args, TableReader table, ColumnRoles roles, string[] columns)
    {
        var dropsOutliers = args.GetValue(_threeSigma);
        var power = args.GetValue(_power);
        var width = args.GetValue(_median);
        int[] noisy = width is null ? [] : [.. Enumerable.Range(0, columns.Length).Where(i => roles.IsNoisy(columns[i]))];
        if (width % 2 == 0)
        {
            throw new InputException(
                $"--median-filter cannot be {width}. Give an odd number, so that each row is in the middle.");
        }

        if (width is not null && noisy is [])
        {
            throw new InputException(
                "--median-filter is for draft, trim and fuel, and no feature or target is one. Leave it out.");
        }

        if (!dropsOutliers && power is not null)
        {
            throw new InputException("--power needs --three-sigma.");
        }

        if (dropsOutliers && roles.Fuel is null)
        {
            throw new InputException($"{table.Name}: --three-sigma needs a column with \"fuel\" in its name.");
        }

        if (dropsOutliers && power is null && table.Find(ShaftPower) is null)
        {
            throw new InputException($"{table.Name}: --three-sigma needs the shaft power. Name its column with --power.");
        }

        if (!dropsOutliers && width is null)
        {
            return null;
        }

        return new(columns)
        {
            Line = dropsOutliers ? (table.Header[roles.Fuel!.Value], table.Header[table.Require(power ?? ShaftPower)]) : null,
            Filtered = noisy,
            MedianWidth = width ?? 1,
        };
    }
}
