using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Scoring;

/// <summary>What scores a ship's days during one session. The caller disposes it if it is disposable.</summary>
internal delegate IDayScorer ScorerFor(Session db, Ship ship);

/// <summary>The models that are loaded. Each is reference-counted, and unloaded with its last release.</summary>
internal sealed class ModelCache(Fleet fleet) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Dictionary<string, (OnnxModel Model, int Holders)> _loaded = [];

    public int Count => _loaded.Count;

    public static ModelFile StoredFile(Session db, string key)
    {
        var (path, bytes, sidecar) = db.LoadModel(key);
        return new(path, bytes, sidecar);
    }

    /// <summary>Call <see cref="Release"/> when done.</summary>
    /// <exception cref="Core.InputException">The file is no model.</exception>
    public OnnxModel Acquire(string key, Func<ModelFile> file)
    {
        if (HoldIfLoaded(key, null) is { } loaded)
        {
            return loaded;
        }

        // Loading may take seconds, in which other ships must go on.
        var fresh = OnnxModel.Load(file());
        var held = HoldIfLoaded(key, fresh)!;
        if (held != fresh)
        {
            fresh.Dispose();
        }

        return held;
    }

    public void Release(string key)
    {
        lock (_gate)
        {
            if (_loaded.Remove(key, out var entry) && entry.Holders > 1)
            {
                _loaded[key] = (entry.Model, entry.Holders - 1);
                return;
            }

            entry.Model?.Dispose();
        }
    }

    /// <summary>
    /// Scores each of a ship's days with the models that are on record for it. For one thread, while the session lasts.
    /// </summary>
    public ModelLease LeaseFor(Session db, Ship ship) => new(this, db, ship, fleet);

    public void Dispose() => _loaded.Values.ToList().ForEach(entry => entry.Model.Dispose());

    private OnnxModel? HoldIfLoaded(string key, OnnxModel? otherwise)
    {
        lock (_gate)
        {
            var (model, holders) = _loaded.GetValueOrDefault(key, (otherwise!, 0));
            if (model is not null)
            {
                _loaded[key] = (model, holders + 1);
            }

            return model;
        }
    }

    internal sealed class ModelLease(ModelCache shelf, Session db, Ship ship, Fleet fleet) : IDayScorer, IDisposable
    {
        private readonly List<ModelAssignment> _assignments = db.Assignments(ship.Id);
        private readonly List<string> _held = [];
        private (ModelAssignment Tenure, ShipModels Lineup)? _latest;

        public DayScore? Score(Window day, Action<Notice> notify) => At(day.Start)?.Score(day, notify);

        /// <summary>The models that serve from this time, until the next call; null before the first.</summary>
        public ShipModels? At(DateTime time)
        {
            if (_assignments.FindLast(each => each.Since <= time) is not { } tenure)
            {
                return null;
            }

            if (_latest?.Tenure != tenure)
            {
                Dispose();
                _latest = (tenure, new(Bind(tenure.Live), Bind(tenure.Shadow)));
            }

            return _latest.Value.Lineup;
        }

        public void Dispose()
        {
            _held.ForEach(shelf.Release);
            _held.Clear();
            _latest = null;
        }

        private DayModel[] Bind(string keys) => Array.ConvertAll(keys.Split(' ', StringSplitOptions.RemoveEmptyEntries), key =>
        {
            var model = shelf.Acquire(key, () => StoredFile(db, key));
            _held.Add(key);
            return new DayModel(model, ship, fleet.FieldOf);
        });
    }
}
