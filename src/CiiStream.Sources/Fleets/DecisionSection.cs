using CiiStream.Core.Ships;

namespace CiiStream.Sources.Fleets;

/// <summary>A ship's <c>decision</c> tables: what a person decided about entries of the review list.</summary>
internal static class DecisionSection
{
    private const int MaxDays = 366;

    public static List<Decision> Read(Section ship) =>
        [.. ship.List<Section>("decision", "a list of tables, each under [[ship.decision]]").SelectMany(ReadOne)];

    private static List<Decision> ReadOne(Section section)
    {
        section.Require("entry", "Give the date or the report's time, as ciistream review lists it.");
        section.Require("action", "Choose from: confirm, correct, overrule.");
        var time = section.Time("entry");
        var action = section.Choice<DecisionAction>("action");
        var lastDay = section.Time("last_day");
        var tonnes = section.Number("fuel_t", 0, 50_000);
        var miles = section.Number("distance_nm", 0, 50_000);
        var version = Version(section);
        _ = section.Text("note");
        section.RefuseUnknownKeys();
        if (time is not { } first || action is null)
        {
            return [];
        }

        if (action.Value.Mismatch(tonnes, miles) is { } mismatch)
        {
            section.Refuse("action", mismatch);
        }

        var days = ((lastDay ?? first).Date - first.Date).Days + 1;
        if (days is < 1 or > MaxDays || (days > 1 && action is not DecisionAction.Confirm))
        {
            section.Refuse("last_day", $"last_day confirms up to {MaxDays} days from entry on. Check both dates and the action.");
            return [];
        }

        var decision = new Decision(first)
        {
            Version = version,
            FuelTonnes = tonnes,
            DistanceNm = miles,
            KeepsReported = action is DecisionAction.Overrule,
        };
        return [.. Enumerable.Range(0, days).Select(day => decision with { Time = first.AddDays(day) })];
    }

    private static Figures? Version(Section section)
    {
        const string Expected = "two numbers, as ciistream review lists them";
        switch (section.List<double>("version", Expected))
        {
            case [var tonnes, var miles]:
                return new(tonnes, miles);
            case not []:
                section.Refuse("version", $"version must be {Expected}.");
                break;
        }

        return null;
    }
}
