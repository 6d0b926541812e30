using CiiStream.Core.Advice;
using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>Computes the result of a plan for this year or a later one, and the speed or fuel that earns the target.</summary>
internal static class Planner
{
    /// <summary>The highest speed for the rest of the year that earns a rating. Null if none does, or none is known.</summary>
    public static SpeedLimit? MaxSpeed(YearForecast forecast, Rating target) =>
        MaxSpeed(forecast, target, kn => forecast.CiiWith(forecast.Sail(kn)));

    /// <exception cref="InputException">There is nothing to plan, or the plan does not fit the year.</exception>
    public static PlanOutcome Evaluate(Window? latest, Plan plan, IDayScorer? models)
    {
        var present = latest?.Forecast
            ?? throw new InputException("There is nothing to plan from. Give the ship's fuel and distance first.");
        var forecast = plan.Year > present.DataYear ? present.Later(plan.Year.Value) : present;
        PlanCheck.Run(present, forecast, plan);

        List<string> warnings = [];
        var year = new PlannedYear(forecast, plan, TrimFactor(forecast, plan, models, warnings));
        var rest = year.Sail();
        var planned = forecast.Project(rest)
            ?? throw new InputException("The year would have no miles, and so no CII. Plan fewer days in port.");
        var target = plan.Target ?? forecast.Ship.Goals.TargetRating;
        var highest = MaxSpeed(forecast, target, kn => year.At(kn).Project()?.Cii);
        var fuel = plan.Fuel ?? plan.Biofuel;
        var isLost = planned.Rating > target && highest is null && forecast == present;
        return new(present.Year, forecast, rest, planned, target)
        {
            MaxSpeed = highest,
            SafeSpeed = MaxSpeed(forecast, target, kn => year.At(kn).Project()?.High),
            Fuel = fuel,
            MinFuelShare = fuel is null ? null : MinFuelShare(year, target),
            NextYear = isLost ? Evaluate(latest, plan with { Year = present.DataYear + 1, PortDays = null }, models) : null,
            Warnings = [.. warnings, .. PlanCheck.Warnings(forecast, plan, highest)],
        };
    }

    /// <summary>Of a fleet's grades, the biofuel or blend with the least CO2 for its energy; null if it has none.</summary>
    public static FuelGrade? Biofuel(IEnumerable<FuelGrade> grades) =>
        grades.Where(grade => grade.Cf < grade.EarlierCf).MinBy(grade => grade.Cf / grade.EnergyToHeavyFuel);

    private static SpeedLimit? MaxSpeed(YearForecast forecast, Rating target, Func<double, double?> ciiAt) =>
        forecast is { Profile: { } profile, HoursLeft: > 0, Year.Requirement: { } requirement }
            ? SpeedLimit.Find(
                Math.Max(profile.SpeedKn, profile.Speeds?.Max ?? 0), kn => ciiAt(kn) <= requirement.Boundaries.EndOf(target))
            : null;

    // The CII is linear in the share. It is rounded up to a whole per cent, so that the printed share earns the target.
    private static double? MinFuelShare(PlannedYear year, Rating target)
    {
        var limit = year.Forecast.Year.Requirement?.Boundaries.EndOf(target);
        var without = year.WithFuelShare(0).Project()?.Cii;
        if (without <= limit)
        {
            return 0;
        }

        var withAll = year.WithFuelShare(1).Project()?.Cii;
        return withAll <= limit && (without - limit) / (without - withAll) is { } share ? Math.Ceiling(share * 100) / 100 : null;
    }

    private static double TrimFactor(YearForecast forecast, Plan plan, IDayScorer? models, List<string> warnings)
    {
        if (plan.TrimM is not { } trim)
        {
            return 1;
        }

        if (forecast.Trims is { } sailed && !sailed.Contains(trim))
        {
            warnings.Add(Invariant(
                $"A trim of {trim:0.0#} m is outside the {sailed.Min:0.0#} to {sailed.Max:0.0#} m that the ship has sailed."));
        }

        if (forecast.TypicalDay is not { } day || FuelSensitivity.Of(day, Signal.Trim, trim, models) is not { } response)
        {
            warnings.Add(
                "Trim is left out: that takes a logged trim, and a fuel model that knows it or a best_trim_m in the fleet file.");
            return 1;
        }

        var limits = day.Ship.Advice with { BestTrimM = day.Ship.Advice.BestTrimM ?? models?.Score(day, _ => { })?.BestTrimM };
        if (response.Factor < 1 && Advisor.Trim(trim, limits) is { } advice)
        {
            warnings.Add($"No saving is counted for this trim, because the advice is against it. {advice.Text}");
            return 1;
        }

        if (!response.IsModelled)
        {
            warnings.Add("The effect of trim is a rule of thumb. A fuel model that knows trim would replace it.");
        }

        return response.Factor;
    }
}
