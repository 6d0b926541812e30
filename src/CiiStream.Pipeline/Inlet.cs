using System.Reactive.Disposables;
using CiiStream.Core;
using CiiStream.Core.Metering;

namespace CiiStream.Pipeline;

/// <summary>A subject for one subscriber and one thread, which lends its readings where Rx's own would copy them.</summary>
internal sealed class Inlet : IObservable<Reading>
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
