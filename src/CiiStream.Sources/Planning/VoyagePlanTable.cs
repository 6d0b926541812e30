using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;
using static System.FormattableString;

namespace CiiStream.Sources.Planning;

/// <summary>Reads voyage plans. A skipped passage would become time in port, so one bad row fails the table.</summary>
internal sealed class VoyagePlanTable
{
    private const int MaxRows = 200_000;
    private const int MaxPassages = 10_000;
    private const double MinDistanceNm = 0.1;
    private const double MaxDistanceNm = 30_000;
    private const double MinSpeedKn = 1;

    private readonly TableReader _table;
    private readonly Fleet _fleet;
    private readonly Ship? _owner;
    private readonly TimeParser _times = new(Layouts[0]);
    private readonly int _depart;
    private readonly int _distance;
    private readonly int _speed;
    private readonly int? _ship;
    private readonly int? _draft;
    private readonly int? _issued;

    private VoyagePlanTable(TableReader table, Fleet fleet, Ship? owner)
    {
        _table = table;
        _fleet = fleet;
        _owner = owner;
        _depart = table.Require("depart");
        _distance = table.Require("distance_nm");
        _speed = table.Require("speed_kn");
        _ship = owner is null ? table.Require("ship") : table.Find("ship");
        _draft = table.Find("draft_m");
        _issued = table.Find("issued");
    }

    /// <summary>Names the columns, by which the readers find the sheet, the header and the keys of JSON.</summary>
    public static IReadOnlyList<Layout> Layouts { get; } =
    [
        new("voyage plan", ["depart", "issued"],
            [
                new(Signal.Distance, "distance_nm", Unit.Identity),
                new(Signal.Speed, "speed_kn", Unit.Identity),
                new(Signal.Draft, "draft_m", Unit.Identity),
            ],
            [])
        {
            ShipColumn = "ship",
        },
    ];

    /// <summary>The plans of the ships that a file has rows for, by their ids.</summary>
    /// <param name="path">Delimited text, a workbook or JSON.</param>
    /// <param name="fleet">Supplies the ships.</param>
    /// <param name="owner">The ship of rows that name none. Default: the fleet's only ship.</param>
    /// <exception cref="InputException">A column is missing, or a row cannot be used.</exception>
    public static Dictionary<string, VoyagePlan> Read(string path, Fleet fleet, Ship? owner = null)
    {
        using var bytes = Unpacking.Open(path, path, Layouts);
        using var table = Open(BatchFormats.Detect(bytes, path), bytes, path);
        return new VoyagePlanTable(table, fleet, owner ?? (fleet.Ships is [var only] ? only : null))
            .ReadRows(allowsOtherShips: true)
            .GroupBy(row => row.Ship)
            .ToDictionary(rows => rows.Key, ToPlan);
    }

    /// <summary>The plan of one ship.</summary>
    /// <exception cref="InputException">A column is missing, or a row cannot be used or names another ship.</exception>
    public static VoyagePlan Read(TableReader table, Fleet fleet, Ship ship) =>
        ToPlan(new VoyagePlanTable(table, fleet, ship).ReadRows(allowsOtherShips: false));

    /// <exception cref="InputException">The bytes hold no table.</exception>
    public static TableReader Open(BatchFormat format, Stream bytes, string name) =>
        (format is BatchFormat.Nmea ? BatchFormat.Csv : format).Open(bytes, name, Layouts, () => new(Layouts));

    private static VoyagePlan ToPlan(IEnumerable<PlanRow> rows)
    {
        var plan = new VoyagePlan([.. rows.GroupBy(row => row.Issued).OrderBy(issue => issue.Key).Select(ToIssue)]);

        // Delays add up across issues, so the limits also hold for what remains of them all.
        var inForce = plan.KnownBefore(DateTime.MaxValue).ToHashSet(ReferenceEqualityComparer.Instance);
        CheckLimits([.. rows.Where(row => inForce.Contains(row.Passage)).OrderBy(row => row.Passage.Departure)]);
        return plan;
    }

    private static PlanIssue ToIssue(IGrouping<DateTime, PlanRow> issue)
    {
        var rows = issue.OrderBy(row => row.Passage.Departure).ToList();
        CheckLimits(rows);
        return new(issue.Key, rows[0].Passage.Departure, [.. rows.Select(row => row.Passage)]);
    }

    private static void CheckLimits(List<PlanRow> rows)
    {
        if (rows.Count > MaxPassages)
        {
            throw new InputException(Invariant(
                $"{rows[MaxPassages].Place}: a ship's plan can hold {MaxPassages:N0} passages. Take out old ones."));
        }

        var arrival = DateTime.MinValue;
        foreach (var row in rows)
        {
            arrival = row.Passage.SailedAfter(arrival).Arrival;
            if (arrival > rows[0].Passage.Departure.AddYears(VoyagePlan.MaxYears))
            {
                throw new InputException(Invariant($"{row.Place}: this passage ends over {VoyagePlan.MaxYears} years after ")
                    + $"the first one leaves ({rows[0].Place}). Check both dates, or shorten the plan.");
            }
        }
    }

    private List<PlanRow> ReadRows(bool allowsOtherShips)
    {
        List<PlanRow> rows = [];
        while (_table.MoveNext())
        {
            var fault = rows.Count < MaxRows ? _table.Damage : Invariant($"there are over {MaxRows:N0} rows. Take out old ones.");
            if (fault is not null)
            {
                throw new InputException($"{_table.Place()}: {fault}");
            }

            var ship = ReadShip();
            if (!allowsOtherShips && ship.Id != _owner!.Id)
            {
                throw Refusal(_ship!.Value, $"is not {_owner.Id}. Send each ship's rows to its own address.");
            }

            var issued = Filled(_issued) is { } column ? ReadTime(column) : DateTime.MinValue;
            rows.Add(new(ship.Id, issued, ReadPassage(ship), _table.Place()));
        }

        return rows;
    }

    private PlannedPassage ReadPassage(Ship ship) => new(
        ReadTime(_depart),
        ReadNumber(_distance, "distance. Write nautical miles", MinDistanceNm, MaxDistanceNm),
        ReadNumber(_speed, "speed for this ship. Write knots", MinSpeedKn, ship.MaxSpeedKn))
    {
        DraftM = Filled(_draft) is { } draft
            ? ReadNumber(draft, "draft. Write metres", Signals.MinDraftM, Signals.MaxDraftM)
            : null,
    };

    private Ship ReadShip()
    {
        if (_owner is not null && Filled(_ship) is null)
        {
            return _owner;
        }

        var id = _table[_ship!.Value].ToString();
        return _fleet.Find(id) ?? throw Refusal(_ship.Value, $"is no ship of the fleet. {_fleet.SuggestId(id)}");
    }

    private DateTime ReadTime(int column) => _times.Parse(_table[column]) switch
    {
        { Refusal: null } parsed => DateTime.SpecifyKind(parsed.Time, DateTimeKind.Utc),
        { IsAmbiguous: true } => throw Refusal(column, "does not say which number is the day. Write it as 2026-03-05."),
        _ => throw Refusal(column, Invariant($"is no date from {Timestamp.FirstYear} to {Timestamp.LastYear}. ")
            + "Write it as 2026-03-05 or 2026-03-05T14:30Z."),
    };

    private double ReadNumber(int column, string what, double min, double max) =>
        Numbers.TryParse(_table[column], out var number) && number >= min && number <= max
            ? number
            : throw Refusal(column, Invariant($"is no {what} from {min} to {max}, without a unit."));

    // Null if the table lacks the column, or its cell says that it has no value.
    private int? Filled(int? column) =>
        column is { } i && !(Numbers.TryParse(_table[i], out var number) && double.IsNaN(number)) ? i : null;

    private InputException Refusal(int column, string why) =>
        new($"{_table.Place(column)}: {Vocabulary.Quote(_table[column])} {why}");

    private sealed record PlanRow(string Ship, DateTime Issued, PlannedPassage Passage, string Place);
}
