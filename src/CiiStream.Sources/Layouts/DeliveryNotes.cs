using CiiStream.Core.Imo;

namespace CiiStream.Sources.Layouts;

/// <summary>What a row of a Bunker Report says of a bunker delivery note.</summary>
internal sealed record DeliveryNote(string Ship, string Number, DateTime Delivered, FuelGrade Grade);

/// <summary>One ship's delivery notes, given in the order of their arrival. Numbers match in any case.</summary>
internal sealed class DeliveryNotes(IEnumerable<DeliveryNote> notes)
{
    private readonly ILookup<string, DeliveryNote> _byNumber =
        notes.OrderBy(note => note.Delivered).ToLookup(note => note.Number, StringComparer.OrdinalIgnoreCase);

    public static DeliveryNotes None { get; } = new([]);

    /// <summary>
    /// Suppliers reuse numbers, so the latest delivery up to the time counts, else the first. Of two versions of that delivery
    /// the later stands. Null for an unknown number.
    /// </summary>
    public FuelGrade? GradeOf(string number, DateTime time)
    {
        var deliveries = _byNumber[number];
        return deliveries.LastOrDefault(note => note.Delivered <= time || note.Delivered == deliveries.First().Delivered)?.Grade;
    }
}
