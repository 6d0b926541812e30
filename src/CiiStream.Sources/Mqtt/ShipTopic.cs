using CiiStream.Core;
using CiiStream.Core.Text;

namespace CiiStream.Sources.Mqtt;

/// <summary>A topic with the ship's id as one of its levels. It may hold MQTT's wildcards too.</summary>
internal sealed class ShipTopic
{
    public const string Default = $"ciistream/{Ship}/readings";

    private const string Ship = "{ship}";

    private readonly string[] _levels;

    /// <exception cref="InputException">The pattern is no such topic.</exception>
    public ShipTopic(string pattern)
    {
        _levels = pattern.Split('/');
        if (_levels.Count(level => level == Ship) != 1 || _levels.SkipLast(1).Contains("#")
            || _levels.Any(level => level.Length > 1 && level.AsSpan().ContainsAny('+', '#')))
        {
            throw new InputException(
                $"--mqtt-topic cannot be {Vocabulary.Quote(pattern)}. Make {Ship} one whole level of it, as in {Default}.");
        }
    }

    public string Filter => string.Join('/', _levels.Select(level => level == Ship ? "+" : level));

    /// <summary>
    /// The ship's id; null for another topic, which an earlier subscription of the same session may still deliver.
    /// </summary>
    public string? ShipIn(string topic) => MQTTnet.MqttTopicFilterComparer.Compare(topic, Filter)
        is MQTTnet.MqttTopicFilterCompareResult.IsMatch ? topic.Split('/').ElementAtOrDefault(_levels.IndexOf(Ship)) : null;
}
