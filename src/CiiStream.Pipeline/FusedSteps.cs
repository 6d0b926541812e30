using System.Reactive.Disposables;
using System.Reactive.Linq;
using CiiStream.Core;
using CiiStream.Core.Metering;

namespace CiiStream.Pipeline;

/// <summary>
/// Steps that call one another directly and pass their structs by reference, where Rx's operators would copy a kilobyte at
/// each call. <see cref="Select"/> turns them into one operator that keeps Rx's contract.
/// </summary>
/// <param name="source">The readings that enter the first step.</param>
/// <param name="connect">Creates the steps in front of an observer, and returns the first.</param>
internal sealed class FusedSteps<T>(IObservable<Reading> source, Func<IObserver<T>, IObserver<Reading>> connect)
{
    public FusedSteps<TOut> Then<TOut>(Func<IObserver<TOut>, IObserver<T>> createStep) =>
        new(source, next => connect(createStep(next)));

    /// <summary>An exception in a step or in the selector goes to OnError. One from the observer goes to the caller.</summary>
    public IObservable<TResult> Select<TResult>(Func<T, TResult> selector) => Observable.Create<TResult>(observer =>
    {
        var output = new Output<TResult>(selector, observer);
        var input = new Input<TResult>(Sink<Reading>.Of(connect(output)), output);
        return StableCompositeDisposable.Create(output, source.Subscribe(input));
    });

    private sealed class Input<TResult>(Sink<Reading> firstStep, Output<TResult> output) : Sink<Reading>
    {
        public override void Take(ref Reading value)
        {
            try
            {
                if (!output.IsStopped)
                {
                    firstStep.Take(ref value);
                }
            }
            catch (Exception error) when (!output.IsInObserver)
            {
                output.OnError(error);
            }
        }

        public override void OnError(Exception error) => output.OnError(error);

        public override void OnCompleted()
        {
            try
            {
                if (!output.IsStopped)
                {
                    firstStep.OnCompleted();
                }
            }
            catch (Exception error) when (!output.IsInObserver)
            {
                output.OnError(error);
            }
        }
    }

    // The observer is that of Observable.Create, which unsubscribes when the sequence ends or the subscriber throws.
    private sealed class Output<TResult>(Func<T, TResult> selector, IObserver<TResult> observer) : Sink<T>, IDisposable
    {
        private volatile bool _isStopped;

        /// <summary>A source that emits during Subscribe cannot be unsubscribed yet, so its readings must be ignored.</summary>
        public bool IsStopped => _isStopped;

        /// <summary>Stays true if the observer throws, which tells its exception from a step's.</summary>
        public bool IsInObserver { get; private set; }

        public override void Take(ref T value)
        {
            var result = selector(value);
            IsInObserver = true;
            observer.OnNext(result);
            IsInObserver = false;
        }

        public override void OnError(Exception error)
        {
            _isStopped = true;
            IsInObserver = true;
            observer.OnError(error);
        }

        public override void OnCompleted()
        {
            _isStopped = true;
            IsInObserver = true;
            observer.OnCompleted();
        }

        public void Dispose() => _isStopped = true;
    }
}
