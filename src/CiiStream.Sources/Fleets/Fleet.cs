using CiiStream.Core;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Fleets;

/// <summary>The ships of a fleet file, each with the layouts of its logs. Ids match in any case.</summary>
internal sealed class Fleet(
    string name,
    OrderedDictionary<string, (Ship Ship, List<Layout> Layouts)> members,
    IReadOnlyDictionary<string, FuelGrade> grades)
{
    private readonly ILookup<int?, Ship> _byMmsi = members.Values.ToLookup(member => member.Ship.Mmsi, member => member.Ship);

    private readonly ILookup<int?, Ship> _byImo = members.Values.ToLookup(member => member.Ship.Imo, member => member.Ship);

    public IReadOnlyList<Ship> Ships { get; } = [.. members.Values.Select(member => member.Ship)];

    public IReadOnlyList<Layout> Layouts { get; } =
        [.. members.Values.SelectMany(member => member.Layouts).DistinctBy(each => each.Name)];

    /// <summary>The ship of this id, else of this IMO number. An id has a hyphen where a log has a slash, as in M/V.</summary>
    public Ship? Find(string id) => members.TryGetValue(id.Replace('/', '-'), out var member) ? member.Ship
        : ImoNumber.Parse(id) is { } imo ? _byImo[imo].FirstOrDefault() : null;

    public Ship? Find(int mmsi) => _byMmsi[mmsi].FirstOrDefault();

    public bool AcceptsNmea(Ship ship) => LayoutsOf(ship).Any(layout => layout.Name == BuiltInLayouts.Nmea.Name);

    /// <summary>The ship of this id; without one, the only ship.</summary>
    /// <exception cref="InputException">There is no such ship, or there are several.</exception>
    public Ship Choose(string? id)
    {
        if (id is not null)
        {
            return Find(id) ?? throw new InputException($"{name} has no ship {Vocabulary.Quote(id)}. {SuggestId(id)}");
        }

        if (Ships is not [var only])
        {
            throw new InputException($"{name} has several ships. Name one with --ship. {SuggestId("")}");
        }

        return only;
    }

    /// <summary>The ship whose id is the file's stem, else the only ship.</summary>
    /// <exception cref="InputException">There is neither.</exception>
    public Ship OwnerOf(string path) => FindOwnerOf(path) ?? throw new InputException(
        $"{path}: nothing says whose log this is. Give --ship, or name the file after its ship. "
        + SuggestId(Path.GetFileNameWithoutExtension(path)));

    public Ship? FindOwnerOf(string path)
    {
        var stem = Path.GetFileNameWithoutExtension(path);
        return Find(stem) ?? Find(Path.GetFileNameWithoutExtension(stem)) ?? (Ships is [var only] ? only : null);
    }

    /// <summary>The IMO's grades and the file's own.</summary>
    public IReadOnlyDictionary<string, FuelGrade> Grades => grades;

    /// <exception cref="InputException">There is no such grade.</exception>
    public FuelGrade Grade(string grade) => grades.GetValueOrDefault(grade.Trim())
        ?? throw new InputException($"There is no grade {Vocabulary.Quote(grade)}. {Vocabulary.Suggest(grade, grades.Keys)}");

    /// <summary>One layout for each of the ship's sources.</summary>
    public IReadOnlyList<Layout> LayoutsOf(Ship ship) => members[ship.Id].Layouts;

    /// <summary>
    /// The largest of the ship's layouts whose columns the table has. If none fits, the closest, so that the error can name the
    /// missing column.
    /// </summary>
    public Layout LayoutOf(Ship ship, TableReader table) =>
        LayoutsOf(ship) is [var only] ? only : LayoutsOf(ship).MaxBy(layout => layout.MatchWith(table))!;

    /// <summary>The window field that a column of the ship's log feeds unconverted, such as <c>speed_kn</c>; else null.</summary>
    public string? FieldOf(Ship ship, string column) => LayoutsOf(ship).SelectMany(layout => layout.Signals)
        .FirstOrDefault(each => each.Unit == Unit.Identity && each.Column.Equals(column, StringComparison.OrdinalIgnoreCase))
        ?.Signal switch
    {
        null => null,
        Signal.Distance => "distance_nm",
        Signal.HoursUnderWay => "hours_under_way",
        var signal => Signals.Means.FirstOrDefault(mean => mean.Signal == signal).Field,
    };

    /// <summary>The same fleet with each ship altered. The ids must not change.</summary>
    public Fleet With(Func<Ship, Ship> alter) => new(name, new(
        members.Select(each => KeyValuePair.Create(each.Key, (alter(each.Value.Ship), each.Value.Layouts))),
        members.Comparer), grades);

    public string SuggestId(string unknownId) => Vocabulary.Suggest(unknownId, members.Keys.Take(1_000));
}
