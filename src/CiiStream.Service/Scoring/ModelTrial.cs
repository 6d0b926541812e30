using System.Reactive.Linq;
using CiiStream.Core;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;
using CiiStream.Models;
using CiiStream.Pipeline;
using CiiStream.Service.Compute;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Fleets;
using CiiStream.Storage;
using CiiStream.Storage.Sqlite;
using static System.FormattableString;

namespace CiiStream.Service.Scoring;

/// <summary>Tries a model on the latest days at sea of the ships that it would serve.</summary>
internal static class ModelTrial
{
    private const int MaxShips = 3;
    private const int SeaDays = 7;
    private const int MaxDaysBack = 30;

    /// <summary>A sentence that states the model's error.</summary>
    /// <exception cref="InputException">It cannot score this fleet's days.</exception>
    public static string Run(OnnxModel model, string path, Fleet? fleet, Func<Ship, List<Window>> recentDays)
    {
        model.CheckForDays();
        var ships = fleet?.Ships.Where(ship => model.Card.Serves(ship)).ToList();
        var bound = (ships ?? []).Select(ship => (Ship: ship, Model: new DayModel(model, ship, fleet!.FieldOf)));
        if (ships is [_, ..] && bound.All(each => each.Model.Incompatibility is not null))
        {
            throw new InputException(
                $"{path}: {bound.First().Model.Incompatibility}. Rename it in a sidecar, or train on the fields of replay.");
        }

        string? reason = null;
        var errors = bound.Where(each => each.Model.Incompatibility is null).Take(100 * MaxShips)
            .Select(each => (each.Model, Days: recentDays(each.Ship).FindAll(day => day.HoursUnderWay > 0)))
            .Where(each => each.Days.Count > 0).Take(MaxShips)
            .SelectMany(each => each.Days.TakeLast(SeaDays), (each, day) =>
                (each.Model.Predict(day, notice => reason = notice.Subject)?.Value / Actual(each.Model, day)) - 1)
            .OfType<double>().Select(Math.Abs).Where(double.IsFinite).Order().ToList();
        if (errors.Count > 0)
        {
            return Invariant($"Its median error on {errors.Count} recent days is {errors[errors.Count / 2]:0.0%}.");
        }

        if (reason is not null)
        {
            throw new InputException(
                $"{path}: on the latest days at sea there was {reason}. Check its features against the ship's layout.");
        }

        return "There were no days at sea to try it on.";
    }

    /// <summary>Computed afresh from the journal, since a model may use more than the store keeps of a day.</summary>
    public static List<Window> RecentDays(Session db, Fleet fleet, Ship ship, IWeather? weather)
    {
        var days = db.LatestRows(ship.Id, Series.Of(Period.Day)).SkipWhile(IsInPort).Take(MaxDaysBack)
            .Where(row => !IsInPort(row)).Take(SeaDays).ToList();
        if (days.Count == 0)
        {
            return [];
        }

        Checkpoint checkpoint;
        try
        {
            checkpoint = db.CheckpointBefore(ship, days[^1].Start, models: null);
        }
        catch (LostStateException)
        {
            // The processor reports it, and the model can still serve the other ships.
            return [];
        }

        List<Window> windows = [];
        new JournalReader(fleet, ship).Since(db, checkpoint.Until)
            .Select(each => each.Reading).TakeWhile(reading => reading.Time <= days[0].Start.AddDays(1))
            .ToObservable(System.Reactive.Concurrency.Scheduler.Immediate)
            .ToWindows(new PipelineContext(
                db.WithRecordedInput(ship, checkpoint), checkpoint.State,
                new() { Weather = weather, Periods = [Period.Day] }))
            .Subscribe(windows.Add);
        return windows;

        static bool IsInPort(Row day) => day["hours_under_way"].Number is not > 0;
    }

    private static double? Actual(DayModel model, Window day) =>
        model.Result switch { FeatureBinding.Fuel => day.FuelTonnes, FeatureBinding.Cii => day.Cii, _ => day.YearToDate?.Cii };
}
