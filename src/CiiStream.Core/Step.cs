using System.Runtime.CompilerServices;
using CiiStream.Core.Windows;

namespace CiiStream.Core;

/// <summary>An observer that can also take a value by reference: a reading or an interval is near a kilobyte.</summary>
internal abstract class Sink<T> : IObserver<T>
{
    /// <summary>Joins two steps without a copy, and puts any other observer behind one.</summary>
    public static Sink<T> Of(IObserver<T> observer) => observer as Sink<T> ?? new Copying(observer);

    /// <summary>
    /// The value is only lent, so what is to be kept must be copied. It may be altered, though not a window's sums:
    /// the step that lent it may still add them to a longer window.
    /// </summary>
    public abstract void Take(ref T value);

    public void OnNext(T value) => Take(ref value);

    public abstract void OnError(Exception error);

    public abstract void OnCompleted();

    private sealed class Copying(IObserver<T> observer) : Sink<T>
    {
        public override void Take(ref T value) => observer.OnNext(value);

        public override void OnError(Exception error) => observer.OnError(error);

        public override void OnCompleted() => observer.OnCompleted();
    }
}

/// <summary>
/// One stage on a reading's way. All that it remembers is in a state that it is given, so that a copy of that state
/// can carry on later. The end of the input flushes what is held back.
/// </summary>
/// <remarks>
/// The JIT clears a method's locals on every call, whichever branch needs them. So what every reading passes through has
/// no reading or interval of its own, and leaves those to methods for the rare cases.
/// </remarks>
internal abstract class Step<TIn, TOut>(IObserver<TOut> next) : Sink<TIn>
{
    private readonly Sink<TOut> _next = Sink<TOut>.Of(next);

    public override void OnError(Exception error) => _next.OnError(error);

    public override void OnCompleted()
    {
        Flush();
        _next.OnCompleted();
    }

    protected virtual void Flush()
    {
    }

    protected void Emit(ref TOut value) => _next.Take(ref value);

    [MethodImpl(MethodImplOptions.NoInlining)]
    protected void Emit(TOut value) => _next.Take(ref value);
}

/// <summary>Windows are immutable objects, and need no lending.</summary>
internal abstract class WindowStep(IObserver<Window> next) : Step<Window, Window>(next)
{
    public sealed override void Take(ref Window value) => Take(value);

    protected abstract void Take(Window value);
}
