using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Fleets;

/// <summary>A ship's <c>layout</c> key: one layout, or one for each of its sources, the most trusted first.</summary>
internal static class SourceList
{
    private const int MaxSources = 8;

    /// <summary>The ship's layouts, each with its position among the ship's sources and meters. Null after a mistake.</summary>
    public static List<Layout>? Read(
        Section ship, IReadOnlyDictionary<string, Layout> own, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        var layouts = own.Values.UnionBy([OvdLayout.With(grades), .. BuiltInLayouts.All], layout => layout.Name)
            .ToDictionary(layout => layout.Name);
        if (layouts[OvdLayout.Name] is { IsOvd: true } ovd)
        {
            layouts[ovd.Name] = ovd with { Meters = OvdLayout.MetersFor(ListedGrades(ship, grades), grades) };
        }

        var names = ship["layout"] is null
            ? DefaultNames(ship, own)
            : ship.List<string>("layout", "a layout's name in quotes, or a list of them");
        List<Layout> found = [];
        foreach (var name in names)
        {
            if (ship.Word("layout", name, layouts.Keys) is { } known)
            {
                found.Add(layouts[known] with { SourcePosition = (found.Count, found.Sum(layout => layout.Meters.Count)) });
            }
        }

        var fault = FindFault(ship, names, found);
        if (fault is not null)
        {
            ship.Refuse("layout", fault);
        }

        return fault is null && found.Count == names.Count ? found : null;
    }

    /// <summary>With several sources, each meter's name is prefixed with that of its layout.</summary>
    public static Source[] Sources(List<Layout> layouts) =>
    [
        .. layouts.Select(layout => new Source(
            layout.SourcePosition.FirstMeter,
            layouts.Count == 1
                ? layout.Meters
                : [.. layout.Meters.Select(meter => meter with { Name = $"{layout.Name}: {meter.Name}" })],
            layout.Sensors)
        {
            IsBroadcast = layout.IsBroadcast,
            HasOptionalSignals = layout.IsOvd,
        }),
    ];

    private static IReadOnlyList<string> DefaultNames(Section ship, IReadOnlyDictionary<string, Layout> own)
    {
        var hasImo = ship["imo"] is not null;
        if (ship["mmsi"] is not null)
        {
            return [.. hasImo ? [OvdLayout.Name] : Array.Empty<string>(), .. BuiltInLayouts.All.Select(layout => layout.Name)];
        }

        if (own.Count == 1)
        {
            return [own.Keys.Single()];
        }

        return hasImo || own.Count == 0 ? [OvdLayout.Name] : [];
    }

    private static FuelGrade[] ListedGrades(Section ship, IReadOnlyDictionary<string, FuelGrade> grades) =>
    [
        .. ship.List<string>("grades", "a list of the grades that the ship burns, such as [\"hfo\", \"mgo\"]")
            .Select(name => ship.Word("grades", name, grades.Keys, LayoutSection.Choices(grades.Keys)))
            .OfType<string>().Distinct().Select(name => grades[name]),
    ];

    private static string? FindFault(Section ship, IReadOnlyList<string> names, List<Layout> found)
    {
        if (names.Count == 0)
        {
            return "layout is missing. Name the [layout.NAME] that describes the ship's log.";
        }

        if (names.Count > MaxSources)
        {
            return $"a ship can have {MaxSources} layouts. Join some of its logs.";
        }

        // An unknown name has been reported already.
        if (found.Count < names.Count)
        {
            return null;
        }

        if (ship["mmsi"] is null && found.Find(layout => layout.MmsiColumn is not null) is { } ais)
        {
            return $"layout {Vocabulary.Quote(ais.Name)} finds a ship's rows by its MMSI. Add the ship's, as mmsi = 219000001.";
        }

        if (ship["grades"] is not null && !found.Exists(layout => layout.IsOvd))
        {
            return "grades is for the layout \"ovd\" only. Remove it: the meters of other layouts name their grades.";
        }

        if (!Sources(found).Any(source => source.GivesDistance))
        {
            return $"layout {Vocabulary.Quote(found[0].Name)} gives no distance. Add distance, speed, or latitude and longitude.";
        }

        var duplicates = found.GroupBy(layout => string.Join('\n', layout.MeasuredColumns.Concat(layout.TimeColumns).Order()))
            .FirstOrDefault(alike => alike.Count() > 1);
        return duplicates is null
            ? null
            : $"nothing tells a log of {Vocabulary.Quote(duplicates.First().Name)} from one of "
                + $"{Vocabulary.Quote(duplicates.Last().Name)}. Keep one, or give them different columns.";
    }
}
