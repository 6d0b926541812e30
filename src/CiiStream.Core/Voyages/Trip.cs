using CiiStream.Core.Geography;

namespace CiiStream.Core.Voyages;

/// <summary>What the window of a voyage, or of a stay in port, has besides its sums.</summary>
/// <param name="Name">From the log's voyage column; null for one that was found from the ship's speed.</param>
/// <param name="IsPortStay">True for a stay in port, and for a named voyage without any miles.</param>
/// <param name="From">Where it began, if that is known.</param>
public sealed record Trip(string? Name, bool IsPortStay, Position? From);
