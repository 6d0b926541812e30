using System.Reactive.Linq;
using CiiStream.Core.Metering;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Pipeline;

internal static class NoticeOperators
{
    /// <summary>Each <see cref="Window"/> and <see cref="Notice"/> of one run, in the order in which they arise.</summary>
    /// <remarks>
    /// Notices are queued, and emitted outside the steps. If the notice handler emitted them, a subscriber's exception
    /// would be taken for a failure of the pipeline.
    /// </remarks>
    public static IObservable<object> ToWindowsAndNotices(
        this IObservable<Reading> readings, Ship ship, PipelineOptions options) => Observable.Create<object>(observer =>
        {
            var notices = new Queue<Notice>();
            return readings
                .DoAfterEach(EmitNotices)
                .ToWindows(ship, options with { OnNotice = options.OnNotice + notices.Enqueue })
                .Materialize()
                .Subscribe(result =>
                {
                    EmitNotices();
                    result.Accept(observer);
                });

            void EmitNotices()
            {
                while (notices.TryDequeue(out var notice))
                {
                    observer.OnNext(notice);
                }
            }
        });

    private static IObservable<T> DoAfterEach<T>(this IObservable<T> source, Action action) => Observable.Create<T>(observer =>
        source.Subscribe(
            value =>
            {
                observer.OnNext(value);
                action();
            },
            observer.OnError,
            observer.OnCompleted));
}
