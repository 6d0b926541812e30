using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;

namespace CiiStream.Sources.Fleets;

/// <summary>A ship's <c>layout</c> key: one layout, or one for each of its sources, the most trusted first.</summary>
internal static class SourceList
{
    private const int MostSources = 8;

    /// <summary>Each knows its place in the ship. Null after a mistake.</summary>
    public static List<Layout>? Read(Section ship, IReadOnlyDictionary<string, Layout> own)
    {
        var layouts = own.Values.UnionBy(BuiltInLayouts.All, layout => layout.Name).ToDictionary(layout => layout.Name);
        var names = ship.List<string>("layout", "a layout's name in quotes, or a list of them");
        if (ship["layout"] is null)
        {
            names = ship["mmsi"] is not null ? [.. BuiltInLayouts.All.Select(layout => layout.Name)]
                : own.Count == 1 ? [own.Keys.Single()] : [];
        }

        List<Layout> found = [];
        foreach (var name in names)
        {
            if (ship.Word("layout", name, layouts.Keys) is { } known)
            {
                found.Add(layouts[known] with { Place = (found.Count, found.Sum(layout => layout.Meters.Count)) });
            }
        }

        var fault = names.Count == 0 && own.Count == 0
                ? "there is no layout. Add a [layout.NAME] that names the columns of the ship's log."
            : names.Count == 0 ? "layout is missing. Name the [layout.NAME] that describes the ship's log."
            : names.Count > MostSources ? $"a ship can have {MostSources} layouts. Join some of its logs."
            : found.Count < names.Count ? null
            : ship["mmsi"] is null && found.Find(layout => layout.MmsiColumn is not null) is { } ais
                ? $"layout {Vocabulary.Quote(ais.Name)} finds a ship's rows by its MMSI. Add the ship's, as mmsi = 219000001."
            : !Sources(found).Any(source => source.GivesDistance)
                ? $"layout {Vocabulary.Quote(found[0].Name)} gives no distance. Add distance, speed, or latitude and longitude."
            : found.GroupBy(layout => string.Join('\n', layout.MeasuredColumns.Concat(layout.TimeColumns).Order()))
                .FirstOrDefault(alike => alike.Count() > 1) is { } twins
                ? $"nothing tells a log of {Vocabulary.Quote(twins.First().Name)} from one of "
                    + $"{Vocabulary.Quote(twins.Last().Name)}. Keep one, or give them different columns."
            : null;
        if (fault is not null)
        {
            ship.Refuse("layout", fault);
        }

        return fault is null && found.Count == names.Count ? found : null;
    }

    /// <summary>Where there are several sources, a meter's name says whose it is.</summary>
    public static Source[] Sources(List<Layout> layouts) =>
    [
        .. layouts.Select(layout => new Source(
            layout.Place.FirstMeter,
            layouts.Count == 1
                ? layout.Meters
                : [.. layout.Meters.Select(meter => meter with { Name = $"{layout.Name}: {meter.Name}" })],
            layout.Sensors)
        {
            IsBroadcast = layout.IsBroadcast,
        }),
    ];
}
