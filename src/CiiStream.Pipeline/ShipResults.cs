using System.Reactive.Linq;
using CiiStream.Core.Metering;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

/// <summary>One ship's part of a fleet's results. Both sequences come from one run, and end together.</summary>
/// <remarks>
/// It is emitted just before the ship's first window or notice. Like a group of GroupBy, it is hot: subscribe at once, or
/// miss what came before. The figures of later windows are complete in either case.
/// </remarks>
public sealed class ShipResults
{
    internal ShipResults(string shipId, IObservable<object> results)
    {
        ShipId = shipId;
        Windows = results.OfType<Window>();
        Notices = results.OfType<Notice>();
    }

    /// <summary>The id that the readings gave, which may not be in the fleet.</summary>
    public string ShipId { get; }

    /// <summary>Each window as soon as it closes, and the unfinished ones when the readings complete.</summary>
    public IObservable<Window> Windows { get; }

    /// <summary>The faults in the ship's data, as they are found.</summary>
    public IObservable<Notice> Notices { get; }
}
