using System.Runtime.CompilerServices;

namespace CiiStream.Core;

/// <summary>An observer that can also take a value by reference: a reading or an interval is near a kilobyte.</summary>
internal abstract class Sink<T> : IObserver<T>
{
    /// <summary>The observer itself if it is a sink; otherwise an adapter that passes it a copy of each value.</summary>
    public static Sink<T> Of(IObserver<T> observer) => observer as Sink<T> ?? new CopyingAdapter(observer);

    /// <summary>
    /// The reference is valid only during the call, so a sink copies what it keeps. It may change the value, except for
    /// a window's totals, which the caller may still add to a longer window.
    /// </summary>
    public abstract void Take(ref T value);

    public void OnNext(T value) => Take(ref value);

    public abstract void OnError(Exception error);

    public abstract void OnCompleted();

    private sealed class CopyingAdapter(IObserver<T> observer) : Sink<T>
    {
        public override void Take(ref T value) => observer.OnNext(value);

        public override void OnError(Exception error) => observer.OnError(error);

        public override void OnCompleted() => observer.OnCompleted();
    }
}

/// <summary>
/// One stage of the pipeline. It keeps all its state in an object that it is given, so that it can resume from a
/// checkpoint. It does not catch exceptions: the operator that hosts it does.
/// </summary>
/// <remarks>
/// The JIT zeroes all of a method's locals on every call. So a method that runs for every reading declares no local
/// reading or interval; the rare cases that need one are methods of their own.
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

    /// <summary>Emits what is still buffered when the input completes.</summary>
    protected virtual void Flush()
    {
    }

    protected void Emit(ref TOut value) => _next.Take(ref value);

    [MethodImpl(MethodImplOptions.NoInlining)]
    protected void Emit(TOut value) => _next.Take(ref value);
}
