using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.ML.OnnxRuntime;

namespace CiiStream.Models;

/// <summary>Creates all ONNX Runtime sessions. The runtime sends telemetry unless that is disabled before it starts.</summary>
internal static partial class OnnxSessions
{
    public const string TelemetrySwitch = "ORT_DISABLE_TELEMETRY";

    private static readonly Lazy<OrtEnv> Runtime = new(() =>
    {
        Environment.SetEnvironmentVariable(TelemetrySwitch, "1");

        // Outside Windows, .NET keeps a copy of the environment that native code never sees.
        return OperatingSystem.IsWindows() || SetNativeVariable(TelemetrySwitch, "1", overwrite: 1) == 0
            ? Start()
            : throw new InvalidOperationException($"{TelemetrySwitch} could not be set, so ONNX Runtime was not started.");
    });

    /// <exception cref="OnnxRuntimeException">The bytes are not a model that the runtime can run.</exception>
    public static InferenceSession Open(byte[] model)
    {
        _ = Runtime.Value;
        return NewSession(model);
    }

    /// <summary>
    /// Ends a session and trims the heap. glibc keeps freed memory per thread, and models are replaced on any thread.
    /// </summary>
    public static void Close(InferenceSession session)
    {
        session.Dispose();
        if (OperatingSystem.IsLinux() && !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal))
        {
            _ = TrimHeap(0);
        }
    }

    // Not inlined, so that no type of the runtime can be initialised before the switch is set.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static OrtEnv Start()
    {
        var runtime = OrtEnv.Instance();
        runtime.DisableTelemetryEvents();
        return runtime;
    }

    // One thread: the models are small, and sums must not depend on the number of cores. Failures come as exceptions, not logs.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static InferenceSession NewSession(byte[] model)
    {
        using var options = new SessionOptions
        {
            EnableCpuMemArena = false,
            IntraOpNumThreads = 1,
            InterOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        return new(model, options);
    }

    [LibraryImport("libc", EntryPoint = "malloc_trim")]
    private static partial int TrimHeap(nuint keep);

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeVariable(string name, string value, int overwrite);
}
