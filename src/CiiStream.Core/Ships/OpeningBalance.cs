using CiiStream.Core.Imo;

namespace CiiStream.Core.Ships;

/// <summary>What a ship burned and sailed from New Year until the day from which its own readings count.</summary>
internal sealed record OpeningBalance(DateTime Until, double DistanceNm, double HoursUnderWay, IReadOnlyList<OpeningFuel> Fuel);

internal sealed record OpeningFuel(FuelGrade Grade, double Tonnes);
