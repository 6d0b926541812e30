using System.Text.Json;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Models;
using CiiStream.Service.Inputs;
using CiiStream.Sources.Fleets;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Scoring;

/// <summary>
/// The accepted model files, in order of arrival, and which of them scores which ship. Not thread-safe.
/// </summary>
internal sealed class ModelAssigner(Store store, Fleet fleet, Backlog backlog, ModelCache shelf, WeatherWatcher weather)
{
    public const string StatusSetting = "models.status";

    private const string AcceptedSetting = "models.accepted";

    private readonly List<(Entry Entry, OnnxModel Model)> _accepted = [];
    private readonly Dictionary<string, string> _refusals = [];
    private readonly Dictionary<string, ModelFile> _unsaved = [];

    /// <summary>As of the last <see cref="AssignAsync"/>. For any thread.</summary>
    public IReadOnlyList<ModelStatus> Status { get; private set; } = [];

    public IEnumerable<string> Names => _accepted.Select(each => each.Entry.Name).Union(_refusals.Keys);

    /// <summary>Loads the models accepted before the restart from the store, so a file damaged since does no harm.</summary>
    public void Resume() => _accepted.AddRange(store.Read(db =>
        JsonSerializer.Deserialize<Entry[]>(db.Setting(AcceptedSetting) ?? "[]")!
            .Select(entry => (entry, shelf.Acquire(entry.Key, () => ModelCache.StoredFile(db, entry.Key)))).ToList()));

    /// <summary>A file that is refused leaves an earlier one of its name in place.</summary>
    public void Load(string name, string path)
    {
        _refusals.Remove(name);
        string? held = null;
        try
        {
            var file = ModelFile.Read(path) with { Path = name };
            var key = file.Key();
            if (!_accepted.Exists(each => (each.Entry.Name, each.Entry.Key) == (name, key)))
            {
                var model = shelf.Acquire(key, () => file);
                held = key;
                var trial = ModelTrial.Run(
                    model, name, fleet, ship => store.Read(db => ModelTrial.RecentDays(db, fleet, ship, weather.Weather)));
                Remove(name);
                _accepted.Add((new(name, key, trial), model));
                _unsaved[key] = file;
            }
        }
        catch (InputException refusal)
        {
            _refusals[name] = refusal.Message.Replace(path, name, StringComparison.Ordinal);
            if (held is not null)
            {
                shelf.Release(held);
            }
        }
    }

    public void Remove(string name)
    {
        _refusals.Remove(name);
        if (_accepted.FindIndex(each => each.Entry.Name == name) is >= 0 and var i)
        {
            shelf.Release(_accepted[i].Entry.Key);
            _accepted.RemoveAt(i);
        }
    }

    /// <summary>Puts the choice on record for each ship whose models have changed, in one transaction.</summary>
    /// <exception cref="StoreException">The old choice stands. Call again.</exception>
    public async Task AssignAsync()
    {
        var ships = new Dictionary<string, int>();
        var before = store.Read(db => db.LatestAssignments());
        var changes = fleet.Ships.Select(
            ship => (Ship: ship, Live: Choose(ship, isShadow: false), Shadow: Choose(ship, isShadow: true)))
            .Where(now => (before.GetValueOrDefault(now.Ship.Id) ?? new(default, "", "")) is var old
                && (old.Live, old.Shadow) != (now.Live, now.Shadow))
            .ToList();
        List<ModelStatus> status =
        [
            .. _accepted.Select(
                each => ModelStatus.Of(each.Entry.Name, each.Model, ships.GetValueOrDefault(each.Entry.Name), each.Entry.Trial)),
            .. _refusals.Select(each => ModelStatus.Refused(each.Key, each.Value)),
        ];
        var stale = await store.WriteAsync(db =>
        {
            _unsaved.ToList().ForEach(each => db.SaveModel(each.Key, each.Value.Path, each.Value.Bytes, each.Value.Sidecar));
            db.SetSetting(AcceptedSetting, JsonSerializer.Serialize(_accepted.Select(each => each.Entry)));
            db.SetSetting(StatusSetting, JsonSerializer.Serialize(status));
            var handedOver = changes.FindAll(change => db.AssignModels(change.Ship.Id, change.Live, change.Shadow));
            db.PruneModels(_accepted.Select(each => each.Entry.Key));
            return handedOver;
        });
        _unsaved.Clear();
        stale.ForEach(change => backlog.Add(change.Ship));
        Status = status;

        string Choose(Ship ship, bool isShadow)
        {
            var candidates = _accepted.FindAll(each => ModelFolder.IsShadow(each.Entry.Name) == isShadow);
            var chosen = Array.ConvertAll(
                ShipModels.Choose(candidates.Select(each => each.Model), ship, fleet.FieldOf),
                one => candidates.Find(each => each.Model == one.Model).Entry);
            Array.ForEach(chosen, entry => ships[entry.Name] = ships.GetValueOrDefault(entry.Name) + 1);
            return string.Join(' ', chosen.Select(entry => entry.Key));
        }
    }

    private sealed record Entry(string Name, string Key, string Trial);
}
