namespace CiiStream.Tests.Support;

/// <summary>Tests that change the console, the working directory or the time zone. No other test runs beside them.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class ProcessWideState;
