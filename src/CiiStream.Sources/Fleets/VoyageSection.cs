using CiiStream.Core.Geography;
using CiiStream.Core.Voyages;

namespace CiiStream.Sources.Fleets;

/// <summary>A ship's <c>voyages</c>, its <c>draft_table</c> and each <c>[[ship.schedule]]</c>.</summary>
internal static class VoyageSection
{
    public static VoyageSettings Read(Section ship)
    {
        var defaults = new VoyageSettings();
        var section = ship.Table("voyages");
        var voyaging = new VoyageSettings
        {
            ShortestNm = section?.Number("shortest_nm", 0.1, 5_000) ?? defaults.ShortestNm,
            ShortestStop = section?.Number("shortest_stop_hours", 0, 720) is { } hours
                ? TimeSpan.FromHours(hours)
                : defaults.ShortestStop,
            DraftTable = DraftTable(ship),
            Schedules = [.. ship.List<Section>("schedule", "written as [[ship.schedule]]").Select(Schedule).OfType<Schedule>()],
        };
        section?.RefuseUnknownKeys();
        return voyaging;
    }

    private static List<DraftRow> DraftTable(Section ship)
    {
        const string Expected = "two or more pairs of draft and displacement, both rising: [[6.0, 52000], [12.0, 110000]]";
        var rows = ship["draft_table"]?.Value as List<Setting> ?? [];
        var table = rows.ConvertAll(row => Pair(row.Value) is var (draft, tonnes) ? new DraftRow(draft, tonnes) : new(0, 0));
        var rises = table.Prepend(new(0, 0))
            .Zip(table, (lower, upper) => lower.DraftM < upper.DraftM && lower.Tonnes < upper.Tonnes);
        if (ship["draft_table"] is not null && (table.Count < 2 || rises.Contains(false)))
        {
            ship.Refuse("draft_table", $"draft_table must be {Expected}.");
        }

        return table;
    }

    private static Schedule? Schedule(Section section)
    {
        section.Require("name", "Name the route and direction, such as \"north\".");
        section.Require("distance_nm", "Give the length of the route.");
        section.Require("hours", "Give the time that the timetable allows.");
        var from = Port(section, "from");
        var to = Port(section, "to");
        var departs = section.TimeOfDay("departs");
        var schedule = (section.Text("name"), section.Number("distance_nm", 0.1, 30_000), section.Number("hours", 0.01, 3_000))
            is ({ } name, { } miles, { } hours)
                ? new Schedule(name, miles, hours) { From = from, To = to, Departs = departs }
                : null;
        section.RefuseUnknownKeys();
        return schedule;
    }

    private static Position? Port(Section section, string key)
    {
        if (Pair(section[key]?.Value) is ( >= -90 and <= 90, >= -180 and <= 180) and var (north, east))
        {
            return new(north, east);
        }

        if (section[key] is not null)
        {
            section.Refuse(key, $"{key} must be a latitude and a longitude in decimal degrees: [53.95, 10.86].");
        }

        return null;
    }

    private static (double, double)? Pair(object? value) =>
        value is List<Setting> and [{ Value: double first }, { Value: double second }] && double.IsFinite(first + second)
            ? (first, second)
            : null;
}
