using CiiStream.Core.Geography;
using CiiStream.Core.Ships;
using CiiStream.Core.Voyages;
using CiiStream.Core.Windows;
using static System.FormattableString;

namespace CiiStream.Core.Evaluation;

/// <summary>
/// A voyage, or its calm part, as one sample of an evaluation. <paramref name="Case"/> names its route, direction and schedule.
/// </summary>
internal sealed record VoyageSample(
    string Case, DateTime Start, double Eeni, double DisplacementT, double DistanceNm, double SpeedKn)
{
    public const double MinCoverage = 0.9;

    private const double CalmHeadWindMs = 5;
    private const double CalmWavesM = 1;

    // Slower than this share of the voyage's speed, the ship is manoeuvring.
    private const double SteadyPace = 0.8;

    public DateTime End { get; init; } = Start;

    public string? Name { get; init; }

    public double? WaveHeightM { get; init; }

    /// <summary>Its steady hours in a calm sea, by the miles through the water where those are known; null if none.</summary>
    public VoyageSample? Calm { get; init; }

    public bool HasMeasure { get; init; }

    /// <summary>One ship's voyages that have an EENI from meters, and few gaps. Hours, else days, give the calm parts.</summary>
    public static List<VoyageSample> AllIn(IEnumerable<Window> windows)
    {
        var byPeriod = windows.ToLookup(window => window.Period);
        var calm = new Queue<Window>(byPeriod[byPeriod.Contains(Period.Hour) ? Period.Hour : Period.Day].Where(IsCalm));
        List<Position> ports = [];
        return [.. byPeriod[Period.Voyage]
            .Where(voyage => voyage is { IsEstimated: false, Coverage: >= MinCoverage } && voyage.Eeni() > 0)
            .Select(voyage => Sum(CaseOf(voyage, ports), [voyage], Signal.Speed)! with
            {
                Start = voyage.Start,
                End = voyage.End,
                Name = voyage.Trip!.Name,
                WaveHeightM = voyage.Mean(Signal.WaveHeight),
                Calm = Sum("", [.. Within(voyage, calm)], Signal.SpeedThroughWater),
            })];
    }

    private static bool IsCalm(Window part) =>
        part.HoursUnderWay >= MinCoverage * (part.End - part.Start).TotalHours
        && part is { RepairedHours: 0, Co2Tonnes: > 0 } && part.Mean(Signal.Displacement) > 0
        && (part.Mean(Signal.WindSpeed) * double.CosPi((part.Mean(Signal.WindAngle) ?? 0) / 180), part.Mean(Signal.WaveHeight))
            is (null or <= CalmHeadWindMs, null or <= CalmWavesM) and not (null, null);

    private static IEnumerable<Window> Within(Window voyage, Queue<Window> parts)
    {
        while (parts.TryPeek(out var part) && part.End <= voyage.End)
        {
            if (parts.Dequeue().Start >= voyage.Start && Knots(part) >= SteadyPace * Knots(voyage))
            {
                yield return part;
            }
        }
    }

    private static double Knots(Window window) => window.DistanceNm / window.HoursUnderWay;

    private static VoyageSample? Sum(string name, IReadOnlyList<Window> parts, Signal speed)
    {
        var miles = parts.Sum(Miles);
        var work = parts.Sum(part => Miles(part) * part.Mean(Signal.Displacement)!.Value);
        var grams = 1e6 * parts.Sum(part => part.Co2UnderWayTonnes()!.Value);
        return parts is [] ? null
            : new(name, parts[parts.Count / 2].Start, grams / work, work / miles, miles, miles / parts.Sum(p => p.HoursUnderWay));

        double Miles(Window part) => speed is not Signal.Speed && part.Mean(speed) is > 0 and var knots
            ? knots * part.HoursUnderWay
            : part.DistanceNm;
    }

    private static string CaseOf(Window voyage, List<Position> ports)
    {
        return voyage.Schedule()?.Name
            ?? (voyage.Position is null ? "any route" : $"{Port(voyage.Trip!.From)} to {Port(voyage.Position)}");

        string Port(Position? place)
        {
            if (place is not { } known)
            {
                return "unknown";
            }

            if (!ports.Exists(IsNear))
            {
                ports.Add(known);
            }

            var (north, east) = ports.Find(IsNear);
            return Invariant($"{north:0.0N;0.0S} {east:0.0E;0.0W}");

            bool IsNear(Position port) => port.DistanceNmTo(known) <= VoyageSettings.PortRadiusNm;
        }
    }
}
