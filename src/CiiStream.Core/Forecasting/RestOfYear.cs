namespace CiiStream.Core.Forecasting;

/// <summary>One way to sail the rest of a year, or a part of it. Parts add.</summary>
internal readonly record struct RestOfYear(double Hours, double SeaHours, double DistanceNm, double Co2Tonnes)
{
    /// <summary>The part of <see cref="Hours"/> that the voyage plan covers.</summary>
    public double PlannedHours { get; init; }

    public double PlannedCo2Tonnes { get; init; }

    public double SpeedKn => SeaHours > 0 ? DistanceNm / SeaHours : 0;

    public static RestOfYear operator +(RestOfYear a, RestOfYear b) =>
        new(a.Hours + b.Hours, a.SeaHours + b.SeaHours, a.DistanceNm + b.DistanceNm, a.Co2Tonnes + b.Co2Tonnes)
        {
            PlannedHours = a.PlannedHours + b.PlannedHours,
            PlannedCo2Tonnes = a.PlannedCo2Tonnes + b.PlannedCo2Tonnes,
        };

    public static RestOfYear UnderWay(double hours, double speedKn, double co2PerHour) =>
        new(hours, hours, hours * speedKn, hours * co2PerHour);

    public static RestOfYear InPort(double hours, double co2PerHour) => new(hours, 0, 0, hours * co2PerHour);

    public RestOfYear AsPlanned() => this with { PlannedHours = Hours, PlannedCo2Tonnes = Co2Tonnes };
}
