using CiiStream.Core.Ships;

namespace CiiStream.Web.Api;

/// <summary>Limits the batches that are being received and are not yet on disk. One ship may use half of each limit.</summary>
internal sealed class UploadLimiter
{
    public const int MaxBatches = 1_024;
    public const int MaxBytes = 256 * 1024 * 1024;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Load> _ships = [];
    private Load _all;

    public int Batches => _all.Batches;

    /// <exception cref="Problem">A limit is reached.</exception>
    public UploadSlot Enter(Ship ship)
    {
        Add(ship, new(1, 0));
        return new(this, ship);
    }

    private void Add(Ship ship, Load more)
    {
        lock (_gate)
        {
            var all = _all + more;
            var own = _ships.GetValueOrDefault(ship.Id) + more;
            if (all.IsOver(1) || own.IsOver(0.5))
            {
                throw new Problem(429, "Too many batches are waiting to be stored. Send this one again in a moment.");
            }

            _all = all;
            _ships[ship.Id] = own;
        }
    }

    internal sealed class UploadSlot(UploadLimiter limiter, Ship ship) : IDisposable
    {
        private int _bytes;

        /// <exception cref="Problem">A limit is reached.</exception>
        public void Reserve(int bytes)
        {
            limiter.Add(ship, new(0, bytes));
            _bytes += bytes;
        }

        public void Dispose() => limiter.Add(ship, new(-1, -_bytes));
    }

    private readonly record struct Load(int Batches, int Bytes)
    {
        public static Load operator +(Load a, Load b) => new(a.Batches + b.Batches, a.Bytes + b.Bytes);

        public bool IsOver(double share) => Batches > MaxBatches * share || Bytes > MaxBytes * share;
    }
}
