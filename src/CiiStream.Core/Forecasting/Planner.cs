using CiiStream.Core.Imo;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>Computes the result of a plan for the rest of a year, and the highest speed that earns the target.</summary>
internal static class Planner
{
    /// <summary>The highest speed for the rest of the year that earns a rating. Null if none does, or none is known.</summary>
    public static SpeedLimit? MaxSpeed(YearForecast forecast, Rating target) =>
        MaxSpeed(forecast, target, kn => forecast.Project(forecast.Sail(kn))?.Cii);

    /// <exception cref="InputException">There is nothing to plan, or the plan does not fit the year.</exception>
    public static PlanOutcome Evaluate(Window? latest, Plan plan, IDayScorer? models)
    {
        var forecast = latest?.Forecast
            ?? throw new InputException("There is nothing to plan from. Give the ship's fuel and distance first.");
        var profile = Check(forecast, plan);
        var target = plan.Target ?? forecast.Ship.Goals.TargetRating;
        List<string> warnings = [];
        var propulsion = (1 - plan.HullGain) * FuelFactor(forecast, plan, warnings)
            * TrimFactor(forecast, plan, models, warnings);
        var rest = Sail(plan.SpeedKn);
        var highest = MaxSpeed(forecast, target, kn => forecast.Project(Sail(kn))?.Cii);
        var safe = MaxSpeed(forecast, target, kn => forecast.Project(Sail(kn))?.High);
        foreach (var (what, speed) in new[] { ("planned speed", plan.SpeedKn), ("highest speed", highest?.Kn) })
        {
            if (speed is { } kn && profile.Speeds is { } sailed && !sailed.Contains(kn))
            {
                warnings.Add(Invariant($"The {what}, {kn:0.0#} kn, is outside the {sailed.Min:0.0} to {sailed.Max:0.0} kn ")
                    + "that the ship has sailed. Its figures are less certain.");
            }
        }

        var planned = forecast.Project(rest)
            ?? throw new InputException("The year would have no miles, and so no CII. Plan fewer days in port.");
        return new(forecast, rest, planned, target, highest, safe, warnings);

        RestOfYear Sail(double? speed) => forecast.Sail(speed, plan.PortDays * 24, propulsion);
    }

    private static SpeedLimit? MaxSpeed(YearForecast forecast, Rating target, Func<double, double?> ciiAt) =>
        forecast is { Profile: { } profile, HoursLeft: > 0, Year.Requirement: { } requirement }
            ? SpeedLimit.Find(
                Math.Max(profile.SpeedKn, profile.Speeds?.Max ?? 0), kn => ciiAt(kn) <= requirement.Boundaries.EndOf(target))
            : null;

    private static OperatingProfile Check(YearForecast forecast, Plan plan)
    {
        var id = Vocabulary.Printable(forecast.Ship.Id);
        var daysLeft = forecast.HoursLeft / 24;
        if (daysLeft <= 0)
        {
            throw new InputException(
                $"{id}: its data runs to the end of {forecast.Year.Start.Year}, so no days are left to plan.");
        }

        if (plan.Target is Rating.E)
        {
            throw new InputException("Every ship earns E. Choose a target from A to D.");
        }

        if (plan is { FuelShare: not null, Fuel: null })
        {
            throw new InputException("A share of fuel needs its grade. Name the fuel.");
        }

        if (plan.PortDays > daysLeft)
        {
            throw new InputException(Invariant($"{id}: the year has {daysLeft:0} days left. Plan no more than that in port."));
        }

        if (forecast.Year is { FuelTonnes: 0, DistanceNm: > 0 } && forecast.Project() is null)
        {
            throw new InputException($"{id}: it has sailed with no fuel, so it has no CII. Check its fuel figures.");
        }

        return forecast.Profile ?? throw new InputException($"{id}: there is too little history. "
            + $"A plan needs {OperatingProfile.MinDays} days of data with {OperatingProfile.MinSeaHours} hours under way.");
    }

    // Fuels are compared by energy: methanol has less than half the carbon of heavy fuel, and twice as much of it is needed.
    private static double FuelFactor(YearForecast forecast, Plan plan, List<string> warnings)
    {
        if (plan.Fuel is not { } fuel || forecast.TypicalDay is not { } day)
        {
            return 1;
        }

        var burned = day.Ship.FuelUses.Select((use, i) => (use.Grade, Tonnes: use.CanPropel ? day.Totals.FuelOfUse(i) : 0))
            .Where(each => each.Tonnes > 0).ToList();
        foreach (var unknown in burned.Select(each => each.Grade).Append(fuel).Where(grade => grade.MjPerKg is null).Distinct())
        {
            warnings.Add($"{unknown.Name} is taken to hold the energy of heavy fuel. Give its lcv_mj_kg in the fleet file.");
        }

        var co2PerMj = burned.Sum(each => each.Tonnes * each.Grade.Cf) / burned.Sum(each => each.Tonnes * Energy(each.Grade));
        return co2PerMj > 0 ? 1 + ((plan.FuelShare ?? 1) * ((fuel.Cf / Energy(fuel) / co2PerMj) - 1)) : 1;

        static double Energy(FuelGrade grade) => grade.MjPerKg ?? FuelGrade.Standard["hfo"].MjPerKg!.Value;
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

        var response = forecast.TypicalDay is { } day ? FuelSensitivity.Of(day, Signal.Trim, trim, models) : null;
        if (response is not { IsModelled: true })
        {
            warnings.Add(response is null
                ? "Trim is left out: that takes a logged trim, and a fuel model that knows it or a best_trim_m in the fleet file."
                : "The effect of trim is a rule of thumb. A fuel model that knows trim would replace it.");
        }

        return response?.Factor ?? 1;
    }
}
