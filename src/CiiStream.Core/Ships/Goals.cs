using CiiStream.Core.Imo;

namespace CiiStream.Core.Ships;

/// <summary>What a ship's year is measured against.</summary>
public sealed record Goals
{
    /// <summary>A to D.</summary>
    public Rating TargetRating
    {
        get;
        init =>
            field = value is >= Rating.A and < Rating.E ? value : throw new InputException("A target is one of A, B, C and D.");
    } = Rating.C;

    /// <summary>Verified ratings by year. They overrule those that the ship's own data gives.</summary>
    public IReadOnlyDictionary<int, Rating> PastRatings { get; init; } = new Dictionary<int, Rating>();
}
