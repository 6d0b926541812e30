using System.Reactive.Disposables;
using CiiStream.Core;
using CiiStream.Core.Metering;

namespace CiiStream.Pipeline;

/// <summary>A subject for one subscriber and one thread. It passes readings by reference, where Rx's would copy them.</summary>
/// <remarks>If the pipeline fails and its subscriber has no error handler, Rx rethrows from Push or Complete.</remarks>
internal sealed class ReadingSubject : IObservable<Reading>
{
    private Sink<Reading>? _subscriber;

    public IDisposable Subscribe(IObserver<Reading> observer)
    {
        _subscriber = Sink<Reading>.Of(observer);
        return Disposable.Create(() => _subscriber = null);
    }

    /// <inheritdoc cref="Sink{T}.Take"/>
    public void Push(ref Reading reading) => _subscriber?.Take(ref reading);

    public void Complete() => _subscriber?.OnCompleted();
}
