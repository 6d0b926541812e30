using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;

namespace CiiStream.Core.Forecasting;

/// <summary>One ship's three years under a plan, for part III of its SEEMP.</summary>
/// <param name="Ship">The ship.</param>
/// <param name="Years">Empty if the ship cannot be planned.</param>
/// <param name="Refusal">Why it cannot.</param>
internal sealed record ThreeYearPlan(Ship Ship, IReadOnlyList<PlanOutcome> Years, string? Refusal)
{
    /// <summary>A ship that cannot be planned has one row, whose verdict says why.</summary>
    public IEnumerable<Field[]> Rows => Years.Count > 0 ? Years.Select(Row) : [Row(null)];

    public IEnumerable<string> Warnings => Years.SelectMany(year => year.Warnings).Distinct();

    /// <summary>From the plan's year, or else from the year after the data.</summary>
    /// <exception cref="InputException">The plan contradicts itself.</exception>
    public static ThreeYearPlan Of(Ship ship, Window? latest, Plan plan, IDayScorer? models, DateTime now)
    {
        PlanCheck.Run(plan);
        var first = plan.Year ?? (latest?.Start.Year + 1);
        try
        {
            var years = Enumerable.Range(0, 3).Select(i => Planner.Evaluate(latest, plan with { Year = first + i }, models));
            return new(ship, [.. years.Select(year => year.AskedAt(now))], null);
        }
        catch (InputException refusal)
        {
            return new(ship, [], refusal.Message);
        }
    }

    private Field[] Row(PlanOutcome? year) =>
    [
        new("ship", Ship.Id),
        new("year", year?.Year),
        new("as_of", year is null ? default(FieldValue) : year.Latest.End),
        new("fuel_basis", year?.Latest.FuelBasis),
        new("days_to_review", year?.Latest.DaysToReview),
        new("required_cii", year?.Forecast.Year.Requirement?.RequiredCii),
        new("planned_cii", year?.Planned.Cii),
        new("planned_low", year?.Planned.Low),
        new("planned_high", year?.Planned.High),
        new("planned_rating", year?.Planned.Rating?.ToString()),
        new("target_rating", year?.Target.ToString()),
        new("target_cii", year?.Forecast.Year.Requirement?.Boundaries.EndOf(year.Target)),
        new("max_speed_kn", year?.MaxSpeed?.Kn),
        new("max_speed_basis", year?.MaxSpeedBasis),
        new("fuel", year?.Fuel?.Name),
        new("min_fuel_share", year?.MinFuelShare),
        new("verdict", year?.Verdict ?? Refusal),
        new("warnings", FieldValue.List(year?.Warnings ?? [])),
    ];
}
