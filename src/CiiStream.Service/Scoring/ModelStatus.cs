using System.ComponentModel;
using CiiStream.Core.Text;
using CiiStream.Models;

namespace CiiStream.Service.Scoring;

[Description("A file of the models folder.")]
internal sealed record ModelStatus(
    string File,
    [property: Description("live, shadow, standby (it scores no ship) or refused.")] string State,
    [property: Description("Its name and hash, as predictions give them.")] string? Model,
    string? Target,
    IReadOnlyList<string> Features,
    [property: Description("How many ships it scores; null without a fleet.")] int? Ships,
    [property: Description("Why it was refused, or how it did when it was tried.")] string Remark)
{
    public static ModelStatus Refused(string file, string reason) => new(file, "refused", null, null, [], 0, reason);

    public static ModelStatus Of(string file, OnnxModel model, int? ships, string trial) => new(
        file, ships == 0 ? "standby" : ModelFolder.IsShadow(file) ? "shadow" : "live", model.Id, model.Card.Target,
        model.Card.Features, ships,
        string.Join(' ', new[] { ships == 0 ? WhyIdle(model) : trial, model.Card.Note, model.Card.Warning }.OfType<string>())
            .Trim());

    public Field[] ToFields() =>
    [
        new("file", File), new("state", State), new("model", Model), new("target", Target), new("ships", Ships),
        new("remark", Remark),
    ];

    private static string WhyIdle(OnnxModel model) => model.Card.IsGeneral
        ? "Every ship has a model of its own, or a later one."
        : "Its ships have a later model, or are not in the fleet.";
}
