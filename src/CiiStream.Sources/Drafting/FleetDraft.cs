using System.Globalization;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Drafting;

/// <summary>Drafts the fleet file of a log, from its columns' names and values and the user's answers.</summary>
internal sealed class FleetDraft
{
    private const int MostShips = 1_000;

    private readonly Sheet _sheet;
    private readonly string _path;
    private readonly string? _id;

    private FleetDraft(string path, string? id, Sheet sheet) => (_path, _id, _sheet) = (path, id, sheet);

    /// <summary>Without an <paramref name="id"/>, the ship's comes from the log, or else from the file's name.</summary>
    /// <exception cref="InputException">The file is no log.</exception>
    public static Sheet Of(string path, string? id, Func<Question, string?> ask)
    {
        var (sample, draft) = (LogSample.Of(path), new FleetDraft(path, id, new(ask)));
        draft._sheet.Comment($"Drafted from {Path.GetFileName(path)}. Check each guess: a wrong one gives a wrong CII.");
        if (sample.BuiltIn is { } layout && !sample.Columns.Any(column => column.Name.Has("fuel|cons|consumption")))
        {
            draft.WriteBroadcast(layout, sample.Columns);
        }
        else
        {
            draft.WriteTable(sample.Columns);
        }

        return draft._sheet;
    }

    private string OwnId => _id ?? AsId(Path.GetFileName(_path).Split('.')[0]);

    private static string AsId(string text) =>
        string.Concat(Vocabulary.Printable(text).Replace('/', '-').Replace('\\', '-').Take(64)).Trim() is { Length: > 0 } id
            ? id
            : "ship";

    private void WriteBroadcast(Layout layout, IReadOnlyList<Column> columns)
    {
        WriteShip(OwnId);
        var question = new Question(Topic.Mmsi, "The ship's MMSI") { Range = (1e8, 1e9 - 1) };
        if (layout.MmsiColumn is { } header)
        {
            var heard = columns.First(column => column.Name.Has("mmsi")).Texts.Distinct().ToList();
            question = question with { Guess = heard is [var only] ? question.Accept(only) : null };
            _sheet.Line($"mmsi = {_sheet.AskNumber(question, $"the only one in column {header}")}");
        }
        else if (_sheet.Offered(question) is { } mmsi)
        {
            _sheet.Line($"mmsi = {mmsi}");
        }

        _sheet.Guess("the file is in this built-in layout");
        _sheet.Line($"layout = \"{layout.Name}\"");
        _sheet.Cautions.Add("NMEA and AIS give distance but no fuel. For a CII, add a layout with fuel, or a fuel model.");
    }

    private void WriteTable(IReadOnlyList<Column> columns)
    {
        var time = new TimeColumns(columns, _path);
        var owner = columns.FirstOrDefault(column => column.Texts.Length > 0
            && column.Name.Has(@"^((ship|vessel|imo|mmsi)( s)?( (name|id|no|number|code|imo))?|name of (ship|vessel))$"));
        var named = owner?.Texts.Distinct(StringComparer.OrdinalIgnoreCase).ToList() ?? [];
        var ids = named.Count > 1 ? Chosen(named) : [named is [var one] && _id is null ? AsId(one) : OwnId];
        var ship = ids.ConvertAll(WriteShip)[0];

        _sheet.Line();
        _sheet.Line("[layout.log]");
        var times = time.Write(_sheet);
        if (named.Count > 1 || named.Contains(ids[0], StringComparer.OrdinalIgnoreCase))
        {
            _sheet.Guess("by its name");
            _sheet.Line($"ship = {_sheet.Use(owner!)}");
        }

        if (columns.FirstOrDefault(column => column.Name.Has("^(voyage|voy)( (no|nr|number|id|name))?$")) is { } voyage)
        {
            _sheet.Guess("by its name");
            _sheet.Line($"voyage = {_sheet.Use(voyage)}");
        }

        // Values show what they are only in one ship's rows, and in order of time.
        var rows = Enumerable.Range(0, times.Length).Where(row => times[row] is not null)
            .Where(row => named.Count < 2 || owner!.Cells[row].Equals(ids[0], StringComparison.OrdinalIgnoreCase))
            .OrderBy(row => times[row]).ToArray();
        var steps = rows.Zip(rows.Skip(1), (a, b) => (times[b] - times[a])!.Value.TotalHours).Where(hours => hours > 0);
        var stepHours = time.AreDates ? 24 : Column.Quantile(steps.DefaultIfEmpty(24), 0.5);
        WriteMeasures([.. columns.Except(_sheet.Used).Select(column => column.Of(rows))], ship, stepHours, time.AreDates);
    }

    private List<string> Chosen(List<string> named) => _id is not null
        ? named.Contains(_id, StringComparer.OrdinalIgnoreCase) ? [_id]
            : throw new InputException($"{_path}: no row is of {Vocabulary.Quote(_id)}. {Vocabulary.Suggest(_id, named)}")
        : named.Count <= MostShips ? named
        : throw new InputException($"{_path}: the log names more than {MostShips} ships. Choose one with --id.");

    private void WriteMeasures(List<Column> all, Ship? ship, double stepHours, bool areDates)
    {
        foreach (var column in all.GroupBy(column => column.Header).Where(same => same.Count() > 1).SelectMany(same => same))
        {
            _sheet.LeftOut[column] = "several columns have this name; rename them";
        }

        var columns = all.Except(_sheet.LeftOut.Keys).ToList();
        var fuel = new FuelLines(columns, isDaily: stepHours >= 20, _sheet);
        var others = columns.Except(fuel.Columns).Where(column => !column.Name.Has("fuel|cons|sfoc"));
        var signals = new SignalLines(others, stepHours);
        signals.Write(_sheet);
        fuel.Write(new(stepHours, (ship?.TypicalTonnesPerNm ?? 0.1) * signals.Knots, _sheet), areDates);

        var unused = all.Except(_sheet.Used).ToList();
        if (unused.Count > 0)
        {
            _sheet.Line();
            _sheet.Comment("Columns not used:");
            unused.ForEach(column => _sheet.Comment(
                $"  {Sheet.Quote(column.Header)}{(_sheet.LeftOut.TryGetValue(column, out var why) ? $": {why}" : "")}"));
        }
    }

    /// <summary>Null while its type or size is blank.</summary>
    private Ship? WriteShip(string id)
    {
        _sheet.Line();
        _sheet.Line("[[ship]]");
        _sheet.Line($"id = {Sheet.Quote(id)}");
        var whose = $"of {Vocabulary.Quote(id)}";
        var typeName = _sheet.Ask(new(Topic.Type, $"The type {whose}") { Choices = [.. Vocabulary.Names<ShipType>()] });
        _sheet.Line($"type = \"{typeName}\"");

        var type = Vocabulary.Parse<ShipType>(typeName);
        var dwt = new Question(Topic.Dwt, $"The deadweight {whose}, in tonnes") { Range = (1, 1e6) };
        var gt = new Question(Topic.Gt, $"The gross tonnage {whose}") { Range = (1, 1e6) };
        var isOnGt = type is { } known && new Particulars(known, 1, 1).IsRatedOnGt;
        var size = _sheet.AskNumber(isOnGt ? gt : dwt);
        _sheet.Line($"{(isOnGt ? "gt" : "dwt")} = {size}");
        if (_sheet.Offered(isOnGt ? dwt : gt) is { } other)
        {
            _sheet.Line($"{(isOnGt ? "dwt" : "gt")} = {other}");
        }
        else if (type is null)
        {
            _sheet.Comment("Vehicle carriers, ro-ros, high-speed craft and cruise ships need gt in place of dwt.");
        }

        return type is not null && double.TryParse(size, CultureInfo.InvariantCulture, out var capacity)
            ? new(id, new(type.Value, capacity, capacity))
            : null;
    }
}
