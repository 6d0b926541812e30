using CiiStream.Sources.Bunkering;
using CiiStream.Sources.Fleets;

namespace CiiStream.Analysis.Reports;

/// <summary>The service's bunker table. It is read for each report, so that new rows need no restart.</summary>
internal sealed record BunkerFile(string Path, Fleet Fleet)
{
    public List<BunkerEntry> Read() => BunkerTable.Read(Path, Fleet, Fleet.Ships is [var only] ? only : null);
}
