namespace CiiStream.Core.Metering;

/// <summary>
/// Finds the direction of a file or batch. In one that has its newest rows first, a row is later than those below it.
/// </summary>
internal struct ArrivalOrder
{
    private DateTime _previous;
    private long _backwardLessForward;

    public readonly bool IsNewestFirst => _backwardLessForward > 0;

    /// <summary>
    /// A reading's <see cref="Reading.ArrivalRank"/>. Files and batches are numbered in the order of their arrival.
    /// </summary>
    public static long Rank(long file, int row, bool isNewestFirst) => (file << 32) + (isNewestFirst ? int.MaxValue - row : row);

    /// <summary>Takes the times of one ship's rows, from the top.</summary>
    public void Add(DateTime time)
    {
        if (_previous != default)
        {
            _backwardLessForward += _previous.CompareTo(time);
        }

        _previous = time;
    }
}
