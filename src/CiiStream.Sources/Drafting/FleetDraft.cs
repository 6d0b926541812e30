using System.Globalization;
using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Drafting;

/// <summary>Drafts the fleet file of a log, from its columns' names and values and the user's answers.</summary>
internal sealed class FleetDraft
{
    private const int MaxShips = 1_000;

    private readonly FleetFileBuilder _builder;
    private readonly string _path;
    private readonly string? _id;

    private FleetDraft(string path, string? id, FleetFileBuilder builder)
    {
        _path = path;
        _id = id;
        _builder = builder;
    }

    /// <summary>Without an <paramref name="id"/>, the ship's id comes from the log, or else from the file's name.</summary>
    /// <exception cref="InputException">The file is no log.</exception>
    public static DraftedFleet Of(string path, string? id, Func<Question, string?> ask)
    {
        var sample = LogSample.Of(path);
        var draft = new FleetDraft(path, id, new(ask));
        draft._builder.Comment($"Drafted from {Path.GetFileName(path)}. Check each guess: a wrong one gives a wrong CII.");
        if (sample.Ovd is { } ovd)
        {
            draft.WriteOvd(ovd, sample.Columns);
        }
        else if (sample.BuiltIn is { } layout && !sample.Columns.Any(column => column.Name.Has("fuel|cons|consumption")))
        {
            draft.WriteBroadcast(layout, sample.Columns);
        }
        else
        {
            draft.WriteTable(sample.Columns);
        }

        return draft._builder.Build();
    }

    private string DefaultId => _id ?? AsId(Path.GetFileName(_path).Split('.')[0]);

    private static string AsId(string text) =>
        string.Concat(Vocabulary.Printable(text).Replace('/', '-').Replace('\\', '-').Take(64)).Trim() is { Length: > 0 } id
            ? id
            : "ship";

    private void WriteBroadcast(Layout layout, IReadOnlyList<Column> columns)
    {
        WriteShip(DefaultId);
        var question = new Question(QuestionTopic.Mmsi, "The ship's MMSI") { Range = (1e8, 1e9 - 1) };
        if (layout.MmsiColumn is { } header)
        {
            var mmsis = columns.First(column => column.Name.Has("mmsi")).Texts.Distinct().ToList();
            question = question with { Guess = mmsis is [var only] ? question.Accept(only) : null };
            _builder.Line($"mmsi = {_builder.AskNumber(question, $"the only one in column {header}")}");
        }
        else if (_builder.OptionalAnswer(question) is { } mmsi)
        {
            _builder.Line($"mmsi = {mmsi}");
        }

        _builder.Guess("the file is in this built-in layout");
        _builder.Line($"layout = \"{layout.Name}\"");
        _builder.Notes.Add("NMEA and AIS give distance but no fuel. For a CII, add a layout with fuel, or a fuel model.");
    }

    private void WriteOvd(OvdSample ovd, IReadOnlyList<Column> columns)
    {
        var numbers = columns.First(column => TableReader.Simplify(column.Header) is "IMO").Texts
            .Select(ImoNumber.Parse).OfType<int>().Distinct().ToDictionary(imo => imo.ToString(CultureInfo.InvariantCulture));
        if (numbers.Count == 0)
        {
            throw new InputException($"{_path}: no row has an IMO number. Write the ship's seven digits in column IMO.");
        }

        foreach (var number in numbers.Count > 1 ? ChooseIds([.. numbers.Keys]) : [.. numbers.Keys])
        {
            WriteShip(_id ?? number);
            if (ImoNumber.HasRightCheckDigit(numbers[number]))
            {
                _builder.Line($"imo = {number}");
            }
            else
            {
                _builder.Notes.Add($"{number} is no IMO number: its last digit does not fit. Look for a typing error.");
            }

            _builder.Line($"layout = \"{OvdLayout.Name}\"");
        }

        ovd.Describe(columns, _builder);
    }

    private void WriteTable(IReadOnlyList<Column> columns)
    {
        var time = new TimeColumns(columns, _path);
        var owner = ShipColumn.Find([.. columns.Except(time.Columns)], time.RoughTimes, _builder);
        var named = owner?.Texts.Distinct(StringComparer.OrdinalIgnoreCase).ToList() ?? [];
        var ids = named.Count > 1 ? ChooseIds(named) : [named is [var one] && _id is null ? AsId(one) : DefaultId];
        var ship = ids.ConvertAll(WriteShip)[0];

        _builder.Line();
        _builder.Line("[layout.log]");
        var times = time.Write(_builder);
        if (named.Count > 1 || named.Contains(ids[0], StringComparer.OrdinalIgnoreCase))
        {
            _builder.Guess("it names each row's ship");
            _builder.Line($"ship = {_builder.Use(owner!)}");
        }

        if (columns.FirstOrDefault(column => column.Name.Has("^(voyage|voy)( (no|nr|number|id|name))?$")) is { } voyage)
        {
            _builder.Guess("by its name");
            _builder.Line($"voyage = {_builder.Use(voyage)}");
        }

        // A column's kind can be inferred only from one ship's rows, in order of time.
        var rows = Enumerable.Range(0, times.Length).Where(row => times[row] is not null)
            .Where(row => named.Count < 2 || owner!.Cells[row].Equals(ids[0], StringComparison.OrdinalIgnoreCase))
            .OrderBy(row => times[row]).ToArray();
        var steps = rows.Zip(rows.Skip(1), (a, b) => (times[b] - times[a])!.Value.TotalHours).Where(hours => hours > 0);

        // Departures and arrivals come between the noon reports, and shorten the usual step.
        var hasNoons = columns.Any(column => !column.IsNumeric
            && column.Texts.Count(cell => cell.Contains("noon", StringComparison.OrdinalIgnoreCase)) > 0.1 * column.Cells.Length);
        var stepHours = time.AreDates || hasNoons || Column.Quantile(steps, 0.75) is >= 20 and <= 26
            ? 24
            : Column.Quantile(steps.DefaultIfEmpty(24), 0.5);
        WriteMeasures([.. columns.Except(_builder.Used).Select(column => column.Of(rows))], ship, stepHours, time.AreDates);
    }

    private List<string> ChooseIds(List<string> named)
    {
        if (_id is null && named.Count > MaxShips)
        {
            throw new InputException($"{_path}: the log names more than {MaxShips} ships. Choose one with --id.");
        }

        if (_id is not null && !named.Contains(_id, StringComparer.OrdinalIgnoreCase))
        {
            throw new InputException($"{_path}: no row is of {Vocabulary.Quote(_id)}. {Vocabulary.Suggest(_id, named)}");
        }

        if (_id is not null)
        {
            return [_id];
        }

        _builder.Notes.Add($"The log names {named.Count} ships. Check the type and size of each.");
        return named;
    }

    private void WriteMeasures(List<Column> all, Ship? ship, double stepHours, bool areDates)
    {
        var repeated = all.GroupBy(column => column.Header).Where(same => same.Count() > 1).SelectMany(same => same).ToList();
        foreach (var column in repeated.Where(column => column.TypicalHigh > 0))
        {
            _builder.LeftOut[column] = "several columns have this name; rename them";
        }

        var columns = all.Except(repeated).ToList();
        var fuel = new FuelLines(columns, isDaily: stepHours >= 20, _builder);
        var others = columns.Except(fuel.Columns).Where(column => !column.Name.Has("fuel|cons|sfoc|robs?"));
        var signals = new SignalLines([.. others], stepHours);
        signals.Write(_builder);
        fuel.Write(new(stepHours, (ship?.TypicalTonnesPerNm ?? 0.1) * signals.Knots, _builder), areDates);

        var unused = all.Except(_builder.Used).ToList();
        if (unused.Count > 0)
        {
            _builder.Line();
            _builder.Comment("Columns not used:");
            unused.ForEach(column => _builder.Comment(
                $"  {FleetFileBuilder.Quote(column.Header)}"
                + (_builder.LeftOut.TryGetValue(column, out var why) ? $": {why}" : "")));
        }
    }

    /// <summary>Returns the ship, or null if its type or size was left blank.</summary>
    private Ship? WriteShip(string id)
    {
        _builder.Line();
        _builder.Line("[[ship]]");
        _builder.Line($"id = {FleetFileBuilder.Quote(id.Replace('/', '-'))}");
        var whose = $"of {Vocabulary.Quote(id)}";
        var typeName = _builder.Ask(new(QuestionTopic.Type, $"The type {whose}") { Choices = [.. Vocabulary.Names<ShipType>()] });
        _builder.Line($"type = \"{typeName}\"");

        var type = Vocabulary.Parse<ShipType>(typeName);
        var dwt = new Question(QuestionTopic.Dwt, $"The deadweight {whose}, in tonnes") { Range = (1, 1e6) };
        var gt = new Question(QuestionTopic.Gt, $"The gross tonnage {whose}") { Range = (1, 1e6) };
        var isOnGt = type is { } known && new Particulars(known, 1, 1).IsRatedOnGt;
        var size = _builder.AskNumber(isOnGt ? gt : dwt);
        _builder.Line($"{(isOnGt ? "gt" : "dwt")} = {size}");
        if (_builder.OptionalAnswer(isOnGt ? dwt : gt) is { } other)
        {
            _builder.Line($"{(isOnGt ? "dwt" : "gt")} = {other}");
        }
        else if (type is null)
        {
            _builder.Comment("Vehicle carriers, ro-ros, high-speed craft and cruise ships need gt in place of dwt.");
        }

        return type is not null && double.TryParse(size, CultureInfo.InvariantCulture, out var capacity)
            ? new(id, new(type.Value, capacity, capacity))
            : null;
    }
}
