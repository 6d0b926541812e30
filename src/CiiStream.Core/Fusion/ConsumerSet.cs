using CiiStream.Core.Ships;

namespace CiiStream.Core.Fusion;

/// <summary>A set of fuel consumers. A meter that names no consumer covers all of them.</summary>
internal readonly record struct ConsumerSet(int Bits)
{
    public static ConsumerSet None => default;

    public static ConsumerSet All => new(~0);

    public bool IsEmpty => Bits == 0;

    public static ConsumerSet operator |(ConsumerSet a, ConsumerSet b) => new(a.Bits | b.Bits);

    public static ConsumerSet operator -(ConsumerSet a, ConsumerSet b) => new(a.Bits & ~b.Bits);

    public static ConsumerSet Of(Consumer consumer) => consumer is Consumer.Unspecified ? All : new(1 << (int)consumer);

    public bool Overlaps(ConsumerSet other) => (Bits & other.Bits) != 0;
}
