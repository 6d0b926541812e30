using System.Runtime.CompilerServices;
using CiiStream.Core.Ships;
using CiiStream.Core.Windows;

namespace CiiStream.Models;

/// <summary>What a model's feature or target stands for: a window's field, times <paramref name="Scale"/>.</summary>
internal sealed record FeatureBinding(WindowFields.Column Field, double Scale)
{
    public const string Cii = "cii";
    public const string Fuel = "fuel_t";
    public const string FuelPerMile = "fuel_t_per_nm";
    public const string YearToDateCii = "ytd_cii";

    private static readonly ConditionalWeakTable<IReadOnlyList<FuelUse>, Dictionary<string, WindowFields.Column>> Fields = [];

    private static readonly Dictionary<string, (string Field, double Scale)> Aliases = new(StringComparer.OrdinalIgnoreCase)
    {
        ["co2_g"] = ("co2_t", 1e6),
        ["co2_emission_g"] = ("co2_t", 1e6),
        ["co2_kg"] = ("co2_t", 1e3),
        ["fuel_kg"] = (Fuel, 1e3),
    };

    /// <summary>Whether the field grows with the length of its window.</summary>
    public bool IsTotal { get; } = Field.Name.Split('_')
        is ([.., "t" or "nm" or "hours"] or ["hours", ..]) and not (["ytd", ..] or [.., "per", _])
        && Signals.Means.All(mean => mean.Field != Field.Name);

    /// <summary>By the field's own name, else as the field that a column of this name feeds, else by an alias.</summary>
    public static FeatureBinding? Of(string name, Ship? ship, string? fieldOfColumn)
    {
        var fields = Fields.GetValue(
            ship?.FuelUses ?? Array.Empty<FuelUse>(), _ => new WindowFields(ship is null ? [] : [ship]).All
            .Concat(DerivedFields.All).DistinctBy(column => column.Name)
            .ToDictionary(column => column.Name, StringComparer.OrdinalIgnoreCase));
        return Named(name, 1)
            ?? Named(fieldOfColumn, 1)
            ?? (Aliases.TryGetValue(name, out var alias) ? Named(alias.Field, alias.Scale) : null);

        FeatureBinding? Named(string? field, double scale) =>
            fields.GetValueOrDefault(field ?? "") is { } found ? new(found, scale) : null;
    }
}
