using System.Runtime.CompilerServices;
using CiiStream.Core.Geography;
using CiiStream.Core.Metering;
using CiiStream.Core.Voyages;

namespace CiiStream.Core.Windows;

/// <summary>What was burned and sailed from <see cref="Start"/>, included, to <see cref="End"/>, excluded.</summary>
internal struct Interval
{
    // A logger in the wrong unit has a finding in every row.
    private const int MaxFindings = 24;

    public DateTime Start;
    public DateTime End;
    public Totals Totals;

    /// <summary>The shortest window that the source can fill; for a window, its own period.</summary>
    public Period Grain;

    public IntervalKind Kind;

    /// <summary>The last place known.</summary>
    public Position? Position;

    /// <summary>The last name that the log gave its voyage.</summary>
    public string? Voyage;

    /// <summary>Set only on the window of a voyage.</summary>
    public Trip? Trip;

    /// <summary>The window was closed by a coarser interval, which may yet add to the longer windows around it.</summary>
    public bool IsOvertaken;

    /// <summary>
    /// Of the reports that it holds. Empty if they were checked and are sound; null if there was nothing to check.
    /// </summary>
    public Finding[]? Findings;

    internal readonly TimeSpan Length => End - Start;

    /// <summary>Adds a later interval, or the share of it that lies before <paramref name="until"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Extend(in Interval later, DateTime until, double share = 1)
    {
        if (until > End)
        {
            End = until;
        }

        if (later.Position.HasValue || later.Voyage is not null)
        {
            Position = later.Position ?? Position;
            Voyage = later.Voyage ?? Voyage;
        }

        if (later.Findings is not null)
        {
            AddFindings(later.Findings);
        }

        if (Totals.IsEstimated == later.Totals.IsEstimated)
        {
            Totals.Add(later.Totals, share);
        }
        else
        {
            AddUnlike(later.Totals, share);
        }
    }

    /// <summary>Only days show findings, so longer windows keep none.</summary>
    public void AddFindings(Finding[]? more)
    {
        if (more is not null && Grain <= Period.Day)
        {
            Findings = Findings is null or []
                ? more
                : [.. Findings.UnionBy(more, finding => (finding.Start, finding.Reasons[0]))
                .Take(MaxFindings)];
        }
    }

    // Miles without estimated fuel are left out, because they would lower the CII of the estimated miles.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddUnlike(in Totals later, double share)
    {
        var added = later;
        if (Totals.IsEstimated)
        {
            added.Unpair();
        }
        else
        {
            Totals.Unpair();
        }

        Totals.Add(added, share);
    }

    /// <summary>Takes the fuel and distance out of the CII, with a notice for each.</summary>
    public void LeaveOut(Action<Notice> notify)
    {
        ReadOnlySpan<(double, string)> amounts = [(Totals.FuelTonnes, "t of fuel"), (Totals.DistanceNm, "nm")];
        foreach (var (amount, unit) in amounts)
        {
            if (amount != 0)
            {
                notify(new(NoticeKind.Unpaired, End, unit, amount));
            }
        }

        Totals.Unpair();
    }
}

internal enum IntervalKind
{
    /// <summary>Fuel and distance are both known.</summary>
    Measured,

    /// <summary>The ship made way and burned nothing to do so: it is coasting, or the meter is dead.</summary>
    Stalled,

    /// <summary>A stall that has outlasted the gap limit. The meter may yet catch up.</summary>
    Dead,

    /// <summary>A meter has been silent for longer than the gap limit.</summary>
    FuelUnknown,

    DistanceUnknown,

    /// <summary>
    /// Counters or positions bridge a long gap, or a dead meter restarts. The amounts need a plausibility check.
    /// </summary>
    Outage,

    /// <summary>A window that has closed, or the last one of a stream, which ends where its data ends.</summary>
    Window,
}
