using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using CiiStream.Core.Checkpointing;
using CiiStream.Core.Metering;
using CiiStream.Simulation;
using CiiStream.Storage.Sqlite;

namespace CiiStream.Tests.Service;

public sealed class StoredStateTests
{
    [Fact]
    public void Every_field_of_a_ships_state_is_both_written_and_read()
    {
        var options = StateJson.For(Scenarios.Steady(2025).Simulate().Ship);
        options.MakeReadOnly(populateMissingResolver: true);
        var (seen, lost) = (new HashSet<Type>(), new List<string>());

        Visit(typeof(ShipState));

        // The first is set only after the last checkpoint. The others serve a lateness, and the service runs without one.
        Assert.Equal(["IsProvisional", "Latest", "LatestButOne", "Waiting"], lost.Order());
        Assert.Superset(new HashSet<Type> { typeof(Counter), typeof(Pairing.State), typeof(Cadence) }, seen);

        void Visit(Type type)
        {
            if (!seen.Add(type))
            {
                return;
            }

            type.GenericTypeArguments.Append(type.GetElementType()).OfType<Type>().ToList().ForEach(Visit);
            if (Nullable.GetUnderlyingType(type) is null
                && options.GetTypeInfo(type) is { Kind: JsonTypeInfoKind.Object } contract)
            {
                foreach (var field in type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
                {
                    var name = field.Name.TrimStart('<').Split('>')[0];
                    if (contract.Properties.Any(each => each.Name == name && each is { Get: not null, Set: not null }))
                    {
                        Visit(field.FieldType);
                    }
                    else
                    {
                        lost.Add(name);
                    }
                }
            }
        }
    }
}
