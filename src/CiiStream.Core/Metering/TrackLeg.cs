using CiiStream.Core.Geography;

namespace CiiStream.Core.Metering;

/// <summary>
/// The straight leg that a ship is on. A sum of the steps between close fixes would add their errors too, so miles are measured
/// from the start of a leg, and the next leg starts only when this one is long beside those errors.
/// </summary>
internal sealed class TrackLeg
{
    private const double MinLengthNm = 0.05;
    private const double MinDirectionNm = 0.02;

    // Scatter then adds under 0.1 % to a leg.
    private const double LengthPerScatter = 40;

    private static readonly TimeSpan MaxDuration = TimeSpan.FromMinutes(30);

    /// <summary>Where the leg before began. It gives the direction while this leg is too short to have one.</summary>
    public Position Origin { get; set; }

    public Fix Start { get; set; }

    /// <summary>The miles sailed before the start.</summary>
    public double StartNm { get; set; }

    public Fix End { get; set; }

    public double LengthNm { get; set; }

    public Fix Farthest { get; set; }

    public double FarthestNm { get; set; }

    public static TrackLeg From(Fix start, double milesBefore) =>
        new() { Origin = start.Position, Start = start, StartNm = milesBefore, End = start, Farthest = start };

    /// <summary>Moves the end to a fix, and returns the miles sailed up to it.</summary>
    /// <param name="from">The fix before.</param>
    /// <param name="to">The new end.</param>
    /// <param name="stepNm">The distance between the two.</param>
    /// <param name="scatterNm">It includes this fix, so that a leg does not end at an outlier.</param>
    public double Extend(Fix from, Fix to, double stepNm, double scatterNm)
    {
        var fullLengthNm = double.MaxNative(MinLengthNm, LengthPerScatter * scatterNm);
        if (LengthNm >= fullLengthNm || End.Time - Start.Time >= MaxDuration || to.Time - from.Time >= Fix.SparseInterval)
        {
            StartAt(End, StartNm + LengthNm);
        }

        var lengthNm = Start.Position == from.Position ? stepNm : Start.DistanceNmTo(to);
        var hasTurnedBack = lengthNm < FarthestNm - double.MaxNative(MinLengthNm / 2, fullLengthNm / 4);
        if (hasTurnedBack)
        {
            StartAt(Farthest, StartNm + FarthestNm);
            lengthNm = Start.DistanceNmTo(to);
        }

        End = to;
        LengthNm = lengthNm;
        if (lengthNm > FarthestNm)
        {
            Farthest = to;
            FarthestNm = lengthNm;
        }

        return StartNm + lengthNm;
    }

    /// <summary>Whether a step from the end leads back the way that the ship came, to within 45°.</summary>
    public bool LeadsBack(Offset step)
    {
        var ahead = Offset.Between(LengthNm > MinDirectionNm ? Start.Position : Origin, End.Position);
        var along = step.Dot(ahead);
        return along < 0 && 2 * along * along > step.Dot(step) * ahead.Dot(ahead);
    }

    private void StartAt(Fix start, double milesBefore)
    {
        Origin = Start.Position;
        Start = start;
        StartNm = milesBefore;
        End = start;
        LengthNm = 0;
        Farthest = start;
        FarthestNm = 0;
    }
}
