using System.Collections;
using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using System.Text;
using CiiStream.Core.Ships;
using CiiStream.Sources.Fleets;
using NodaTime;

namespace CiiStream.Service.Compute;

/// <summary>
/// Tells whether a ship's settings have changed, so that its results must be recomputed. It reads every field, public or
/// not, so a new setting counts unless it is left out here. It is the same in every process and on every machine.
/// </summary>
internal static class SettingsHash
{
    private static readonly ConcurrentDictionary<Type, FieldInfo[]> FieldsByType = [];

    /// <summary>Leaves out the ship's name, its silence limit and its layouts' names, on which no result depends.</summary>
    public static string Of(Fleet fleet, Ship ship) => Of((
        ship with { Name = null, SilenceLimit = null },
        fleet.LayoutsOf(ship).Select(layout => layout with { Name = "" })));

    /// <exception cref="NotSupportedException">A setting has a type that is not known here.</exception>
    public static string Of(object settings) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Describe(settings)))[..12]);

    // Without the names of types and fields, so that renaming one recomputes nothing.
    private static string Describe(object? value) => value switch
    {
        null => "null",
        string text => $"{text.Length}:{text}",
        bool flag => flag ? "true" : "false",
        DateTime time => Describe(time.Ticks),
        DateTimeOffset time => Describe(time.UtcTicks),
        TimeOnly time => Describe(time.Ticks),
        DateTimeZone zone => Describe(zone.Id),
        IFormattable scalar when !IsOurs(scalar.GetType()) || scalar is Enum =>
            scalar.ToString(null, CultureInfo.InvariantCulture),
        IDictionary map => Join(map.Keys.Cast<object>().Select(key => Describe((key, map[key]))).Order(StringComparer.Ordinal)),
        IEnumerable items => Join(items.Cast<object?>().Select(Describe)),
        ITuple tuple => Join(Enumerable.Range(0, tuple.Length).Select(i => Describe(tuple[i]))),
        _ => Join(FieldsByType.GetOrAdd(value.GetType(), FieldsOf).Select(field => Describe(field.GetValue(value)))),
    };

    private static string Join(IEnumerable<string> parts) => $"[{string.Join(',', parts)}]";

    private static bool IsOurs(Type type) => type.Namespace?.Split('.')[0] is nameof(CiiStream);

    // In the order of declaration. The private fields of another library's type may change with its version.
    private static FieldInfo[] FieldsOf(Type type)
    {
        if (!IsOurs(type) || type.IsAssignableTo(typeof(Delegate)))
        {
            throw new NotSupportedException($"A setting of type {type} cannot be hashed. Add a case to {nameof(Describe)}.");
        }

        const BindingFlags Visibility = BindingFlags.Public | BindingFlags.NonPublic;
        var own = type.GetFields(Visibility | BindingFlags.Instance | BindingFlags.DeclaredOnly);
        var inherited = IsOurs(type.BaseType!) ? FieldsOf(type.BaseType!) : [];
        return [.. inherited, .. own.OrderBy(field => field.MetadataToken)];
    }
}
