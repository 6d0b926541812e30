using CiiStream.Core.Imo;
using CiiStream.Core.Ships;

namespace CiiStream.Sources.Fleets;

/// <summary>A ship's <c>opening</c> balance: the totals of the year before its own readings start to count.</summary>
internal static class OpeningSection
{
    public static OpeningBalance? Read(Section? section, IReadOnlyDictionary<string, FuelGrade> grades)
    {
        if (section is null)
        {
            return null;
        }

        section.Require("until", "Give the first day on which the ship's own readings count.");
        section.Require("distance_nm", "Give the miles from New Year until then.");
        section.Require("fuel_t", "Give the tonnes of each grade, as fuel_t = { hfo = 3000, mgo = 200 }.");
        var until = section.Time("until");
        var miles = section.Number("distance_nm", 0, 500_000);
        var hours = section.Number("hours_under_way", 0, 366 * 24);
        var fuel = section.Amounts("fuel_t", grades, 500_000);
        section.RefuseUnknownKeys();
        if (until is { DayOfYear: 1 } or { TimeOfDay.Ticks: not 0 })
        {
            section.Refuse("until", "until must be a date after 1 January, with no time of day.");
        }

        return until is null || miles is null
            ? null
            : new(until.Value, miles.Value, hours ?? 0, fuel.ConvertAll(each => new OpeningFuel(each.Grade, each.Amount)));
    }
}
