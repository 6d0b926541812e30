using CiiStream.Core.Imo;

namespace CiiStream.Core.Ships;

/// <summary>What a ship's year is measured against.</summary>
public sealed record Goals
{
    /// <summary>The rating to earn, from A to D; C by default.</summary>
    /// <exception cref="InputException">The value is not one of A to D.</exception>
    public Rating TargetRating
    {
        get;
        init
        {
            if (value is < Rating.A or >= Rating.E)
            {
                throw new InputException("A target is one of A, B, C and D.");
            }

            field = value;
        }
    } = Rating.C;

    /// <summary>Verified ratings by year. They overrule those that the ship's own data gives.</summary>
    public IReadOnlyDictionary<int, Rating> PastRatings { get; init; } = new Dictionary<int, Rating>();
}
