using CiiStream.Core;

namespace CiiStream.Pipeline;

/// <summary>Passes every value on. When the input completes, it runs an action before the later steps flush.</summary>
internal sealed class BeforeFlush<T>(Action action, IObserver<T> next) : Step<T, T>(next)
{
    public override void Take(ref T value) => Emit(ref value);

    protected override void Flush() => action();
}
