using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CiiStream.Core;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Fleets;
using CiiStream.Sources.Folders;
using CiiStream.Sources.Tables;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Service.Inputs;

/// <summary>
/// Journals what is new in a watched file. Its progress is stored after the rows, so a crash between the two only
/// sends some again, and the same reading twice counts once.
/// </summary>
internal sealed partial class FileImport(Fleet fleet, Intake intake, Store store, ILogger log)
{
    private readonly string _fleetHash =
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(
            string.Join('/', fleet.Ships.Select(ship => $"{ship.Id}{ship.Mmsi}{ship.Imo}")))));

    /// <summary>True if the file, as it now is, was taken to its end.</summary>
    public bool IsDone(FolderEntry file) => Load(file).DoneAt == file.Stamp;

    /// <summary>A last row without a line end is taken only if the file has settled.</summary>
    /// <exception cref="InputException">The file cannot be understood.</exception>
    /// <exception cref="IOException">It cannot be read, or the store cannot be written.</exception>
    public async Task TakeAsync(FolderEntry file, bool isSettled, CancellationToken stop)
    {
        var progress = Load(file) with { DoneAt = null };
        var sorter = new RowSplitter(fleet, file.Name);
        using var growing = new GrowingLog(file, sorter);
        foreach (var excerpt in growing.After(progress.Mark, isSettled))
        {
            stop.ThrowIfCancellationRequested();
            var first = excerpt.Rows[0];
            if (progress.Tail is { } tail && excerpt.From == progress.Mark && tail.IsCutFrom(first))
            {
                foreach (var (ship, batch) in tail.Batches.Where(each => fleet.Find(each.Key) is not null))
                {
                    await intake.WithdrawAsync(fleet.Choose(ship), batch);
                }
            }

            if (first.IsOpen && !(isSettled && file.IsCurrent))
            {
                return;
            }

            // A file that is read from its start is a new import, and rows that are appended to it belong to the same one.
            var imports = excerpt.From == default ? [] : progress.Imports;
            var batches = await DeliverAsync(excerpt, sorter, imports);
            progress = new(excerpt.To)
            {
                Imports = imports,
                Tail = first.IsOpen ? new(first.Text, batches) : null,
                StraysOf = sorter.MayHaveUnknownShips ? _fleetHash : progress.StraysOf,
            };
            await SaveAsync(file, progress);
        }

        if (isSettled)
        {
            var straysOf = sorter.MayHaveUnknownShips ? _fleetHash : progress.StraysOf;
            await SaveAsync(file, progress with { DoneAt = file.Stamp, StraysOf = straysOf });
        }
    }

    /// <summary>Gives each ship's batch, and updates each ship's entry in <paramref name="imports"/>.</summary>
    private async Task<Dictionary<string, long>> DeliverAsync(
        LogExcerpt excerpt, RowSplitter sorter, Dictionary<string, long> imports)
    {
        var (parcels, refused) = sorter.SplitByShip(excerpt);
        Dictionary<string, long> batches = [];
        foreach (var (ship, parcel) in parcels)
        {
            // A missing column throws here, and leaves the file for a corrected layout. Bad rows are journalled.
            intake.Preview(new(ship, parcel.Format, (parcel with { Rows = [] }).Body, parcel.Name));
            var receipt = await intake.AcceptAsync(new(ship, parcel.Format, parcel.Body, parcel.Name)
            {
                IsKeptRegardless = true,
                IsFile = true,
                Import = imports.TryGetValue(ship.Id, out var earlier) ? earlier : null,
                Locate = parcel.WithFileLine,
            });
            batches[ship.Id] = receipt.Batch!.Value;
            if (receipt.Import is { } import)
            {
                imports[ship.Id] = import;
            }
        }

        if (refused.Refusals is [var first, ..])
        {
            LogRefused(log, refused.Skipped, first);
        }

        return batches;
    }

    // A file with rows of unknown ships is read anew once the fleet has other ships.
    private Progress Load(FolderEntry file) =>
        store.Read(db => db.Setting(Key(file))) is { } json && JsonSerializer.Deserialize<Progress>(json) is { } progress
        && (progress.StraysOf ?? _fleetHash) == _fleetHash ? progress : new(default(Bookmark));

    private Task SaveAsync(FolderEntry file, Progress progress) =>
        store.WriteAsync(db => db.SetSetting(Key(file), JsonSerializer.Serialize(progress)));

    private static string Key(FolderEntry file) => $"watched {file.Name}";

    [LoggerMessage(LogLevel.Warning, "{Count} rows went to no ship. The first: {Reason}")]
    private static partial void LogRefused(ILogger log, int count, string reason);

    private sealed record Progress(Bookmark Mark)
    {
        public string? DoneAt { get; init; }

        public Tail? Tail { get; init; }

        public string? StraysOf { get; init; }

        /// <summary>For each ship, the import that holds its rows.</summary>
        public Dictionary<string, long> Imports { get; init; } = [];
    }

    /// <summary>A last row that was taken without its line end, and the batch that it became for each ship.</summary>
    private sealed record Tail(string Text, Dictionary<string, long> Batches)
    {
        public bool IsCutFrom(RawRow row) => row.Text.Length > Text.Length && row.Text.StartsWith(Text, StringComparison.Ordinal);
    }
}
