using System.ComponentModel;
using CiiStream.Core;
using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Analysis.Reviews;

[Description("A decision on an entry of the review list.")]
internal sealed record DecisionRequest(
    [property: Description("The entry, as the review list gives it.")] string? Entry,
    [property: Description("One of the entry's actions: confirm, correct or overrule.")] string? Action,
    [property: Description("For correct: the tonnes that count in place of the report's.")] double? FuelT = null,
    [property: Description("For correct: the miles that count in place of the report's.")] double? DistanceNm = null,
    [property: Description("Why, in up to 500 characters.")] string? Note = null)
{
    public const int MaxNoteLength = 500;

    /// <exception cref="InputException">The list has no such entry, or the decision does not fit it.</exception>
    public DecisionRecord ToRecord(IEnumerable<ReviewEntry> list)
    {
        var entry = list.FirstOrDefault(each => each.Id == Entry) ?? throw new InputException(
            $"The review list has no entry {Vocabulary.Quote(Entry ?? "")}. "
            + "It may have been decided or replaced. Read the list again.");
        if (Vocabulary.Parse<DecisionAction>(Action ?? "") is not { } action || !entry.Actions.Contains(action))
        {
            throw new InputException($"The action for {entry.Id} cannot be {Vocabulary.Quote(Action ?? "")}. "
                + $"Choose from: {string.Join(", ", entry.Actions.Select(each => each.Name()))}.");
        }

        if ((action.Mismatch(FuelT, DistanceNm) ?? WhyImpossible(entry)) is { } refusal)
        {
            throw new InputException(refusal);
        }

        if (Note?.Length > MaxNoteLength)
        {
            throw new InputException($"A note can have {MaxNoteLength} characters. Shorten it.");
        }

        var decisions = entry.Findings.Select(finding => new Decision(finding.Report ?? finding.Start)
        {
            Version = finding.Version,
            FuelTonnes = FuelT,
            DistanceNm = DistanceNm,
            KeepsReported = action is DecisionAction.Overrule,
        });
        return new(entry.Id, entry.Reported, [.. decisions], string.IsNullOrWhiteSpace(Note) ? null : Note.Trim());
    }

    // A corrected report is not marked again, so a slip of the keyboard must be stopped here.
    private string? WhyImpossible(ReviewEntry entry)
    {
        var ship = entry.Year.Ship;
        var maxTonnes = ship.MaxPlausibleTonnesPerHour * (entry.Hours + 1);
        var maxMiles = ship.MaxSpeedKn * (entry.Hours + 1);
        if (FuelT < 0 || FuelT > maxTonnes)
        {
            return $"The ship cannot have burned {ReviewText.Tonnes(FuelT.Value)} in this report. "
                + $"Give from 0 to {ReviewText.Tonnes(maxTonnes)}.";
        }

        if (DistanceNm < 0 || DistanceNm > maxMiles)
        {
            return $"The ship cannot have sailed {ReviewText.Miles(DistanceNm.Value)} in this report. "
                + $"Give from 0 to {ReviewText.Miles(maxMiles)}.";
        }

        var sailsWithoutFuel = (FuelT ?? entry.Reported.FuelTonnes) == 0 && (DistanceNm ?? entry.Reported.DistanceNm) > 0;
        return sailsWithoutFuel && (FuelT ?? DistanceNm) is not null ? "A ship that sails burns fuel. Give its tonnes." : null;
    }
}
