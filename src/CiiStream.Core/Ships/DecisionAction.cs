namespace CiiStream.Core.Ships;

/// <summary>What a person can do with an entry of the review list.</summary>
internal enum DecisionAction
{
    /// <summary>What counts is right.</summary>
    Confirm,

    /// <summary>Other figures count in place of the report's.</summary>
    Correct,

    /// <summary>The report's figures count although they look impossible.</summary>
    Overrule,
}

internal static class DecisionActions
{
    /// <summary>The cause and the remedy if the figures do not go with the action; else null.</summary>
    public static string? Mismatch(this DecisionAction action, double? fuelTonnes, double? distanceNm) =>
        (action, HasFigure: (fuelTonnes ?? distanceNm) is not null) switch
        {
            (DecisionAction.Correct, HasFigure: false) => "A correction needs a figure. Give the fuel, the distance, or both.",
            (not DecisionAction.Correct, HasFigure: true) =>
                "Only a correction takes figures. Choose correct, or leave them out.",
            _ => null,
        };
}
