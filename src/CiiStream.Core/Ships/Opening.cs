using CiiStream.Core.Imo;

namespace CiiStream.Core.Ships;

/// <summary>What a ship burned and sailed from New Year until the day from which its own readings count.</summary>
internal sealed record Opening(DateTime Until, double DistanceNm, double HoursUnderWay, IReadOnlyList<Burned> Fuel);

internal sealed record Burned(FuelGrade Grade, double Tonnes);
