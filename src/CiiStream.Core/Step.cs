namespace CiiStream.Core;

/// <summary>
/// One stage on a reading's way. All that it remembers is in a state that it is given, so that a copy of that state
/// can carry on later. The end of the input flushes what is held back.
/// </summary>
internal abstract class Step<TIn, TOut>(IObserver<TOut> next) : IObserver<TIn>
{
    public abstract void OnNext(TIn value);

    public void OnError(Exception error) => next.OnError(error);

    public void OnCompleted()
    {
        Flush();
        next.OnCompleted();
    }

    protected virtual void Flush()
    {
    }

    protected void Emit(in TOut value) => next.OnNext(value);
}
