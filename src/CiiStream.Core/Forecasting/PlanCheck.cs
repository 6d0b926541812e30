using CiiStream.Core.Imo;
using CiiStream.Core.Text;
using static System.FormattableString;

namespace CiiStream.Core.Forecasting;

/// <summary>Refuses a plan that cannot be, and warns where its figures are unreliable.</summary>
internal static class PlanCheck
{
    /// <summary>Checks what needs no ship.</summary>
    /// <exception cref="InputException">The plan contradicts itself.</exception>
    public static void Run(Plan plan)
    {
        var fault = plan switch
        {
            { Target: Rating.E } => "Every ship earns E. Choose a target from A to D.",
            { FuelShare: not null, Fuel: null } => "A share of fuel needs its grade. Name the fuel.",
            { FuelFrom: not null, Fuel: null, Biofuel: null } => "A date for a fuel needs its grade. Name the fuel.",
            { DockingDays: not null, Docking: null } => "Days in dock need the docking's date. Give its first day.",
            _ => Dates(plan).Where(each => each.Date.Year > Plan.MaxYear)
                .Select(each => $"The {each.What} starts after {Plan.MaxYear}. Check its date.").FirstOrDefault(),
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    /// <exception cref="InputException">There is nothing to plan, or the plan does not fit the year.</exception>
    public static void Run(YearForecast present, YearForecast forecast, Plan plan)
    {
        Run(plan);
        if (Fault(present, forecast, plan) is { } fault)
        {
            throw new InputException($"{Vocabulary.Printable(forecast.Ship.Id)}: {fault}");
        }
    }

    public static IEnumerable<string> Warnings(YearForecast forecast, Plan plan, SpeedLimit? highest)
    {
        var limit = highest is { IsFastestSailed: false } ? highest.Kn : (double?)null;
        foreach (var (what, speed) in new[] { ("planned speed", plan.SpeedKn), ("highest speed", limit) })
        {
            if (speed is { } kn && forecast.Profile?.Speeds is { } sailed && !sailed.Contains(kn))
            {
                yield return Invariant($"The {what}, {kn:0.0#} kn, is outside the {sailed.Min:0.0#} to {sailed.Max:0.0#} kn ")
                    + "that the ship has sailed. Its figures are less certain.";
            }
        }

        foreach (var (what, date) in Dates(plan).Where(each => each.Date >= forecast.End))
        {
            yield return Invariant($"The {what} starts on {date:yyyy-MM-dd}, so it does not change {forecast.Year.Start.Year}.");
        }

        var grades = plan.Fuel is { } fuel ? forecast.PropulsionFuels().Select(each => each.Grade).Append(fuel) : [];
        foreach (var unknown in grades.Where(grade => grade.MjPerKg is null).Distinct())
        {
            yield return $"{unknown.Name} is taken to hold the energy of heavy fuel. Give its lcv_mj_kg in the fleet file.";
        }
    }

    private static string? Fault(YearForecast present, YearForecast forecast, Plan plan)
    {
        var year = present.DataYear;
        if (plan.Year < year)
        {
            return $"its data runs into {year}, so {plan.Year} is over. Plan {year} or a later year.";
        }

        if (forecast.HoursLeft <= 0)
        {
            return $"its data reaches the last day of {year}, so no days are left to plan. Choose the year {year + 1}.";
        }

        var lastDay = present.Now.AddDays(-1);
        if (Dates(plan).Where(each => each.Date < lastDay).ToList() is [var (what, date), ..])
        {
            return Invariant($"the {what} starts on {date:yyyy-MM-dd}, before the data ends. ")
                + Invariant($"Give {lastDay:yyyy-MM-dd} or a later date.");
        }

        if (plan.PortDays > forecast.HoursLeft / 24)
        {
            return Invariant($"the year has {forecast.HoursLeft / 24:0} days left. Plan no more than that in port.");
        }

        if (present.Year is { FuelTonnes: 0, DistanceNm: > 0 } && present.Project() is null)
        {
            return "it has sailed with no fuel, so it has no CII. Check its fuel figures.";
        }

        return forecast.Profile is not null ? null : "there is too little history. "
            + $"A plan needs {OperatingProfile.MinDays} days of data with {OperatingProfile.MinSeaHours} hours under way.";
    }

    private static IEnumerable<(string What, DateTime Date)> Dates(Plan plan) =>
        from each in new (string What, DateTime? Date)[]
        {
            ("speed", plan.SpeedFrom), ("fuel", plan.FuelFrom), ("docking", plan.Docking),
        }
        where each.Date is not null
        select (each.What, each.Date.GetValueOrDefault());
}
