using CiiStream.Core.Ships;
using CiiStream.Core.Text;
using CiiStream.Sources.Layouts;
using static System.FormattableString;

namespace CiiStream.Sources.Drafting;

/// <summary>Finds the unit of meters whose names state none, by the size of their values.</summary>
/// <param name="stepHours">The usual time between two rows.</param>
/// <param name="usualTonnesPerHour">What such a ship burns under way.</param>
internal sealed class FuelUnits(double stepHours, double usualTonnesPerHour, FleetFileBuilder builder)
{
    // A unit that fits within this factor of the best one is also plausible.
    private const double AmbiguityFactor = 2.5;

    /// <summary>
    /// The unit of a rate or an amount, or <see cref="FleetFileBuilder.Blank"/>.
    /// <paramref name="sameKind"/> is all meters of its kind.
    /// </summary>
    public string Of(FuelColumn meter, List<FuelColumn> sameKind)
    {
        if (meter.Unit is { } stated && (meter.Kind is MeterKind.Rate) == stated.Contains('/'))
        {
            return stated;
        }

        if (meter is { Kind: MeterKind.Stock, Unit: null, Column.TypicalHigh: < 15_000 })
        {
            builder.Guess("t, as is usual for a stock");
            return "t";
        }

        var unstated = sameKind.FindAll(each => each.Unit == meter.Unit);
        if (meter.Unit is null && sameKind.Select(each => each.Unit).OfType<string>().Distinct().ToList() is [var shared])
        {
            builder.Guess($"{shared}, like its neighbours");
            return shared;
        }

        var high = Column.TypicalHighOf(unstated.Select(each => each.Increments.Select(gain => gain > 0 ? gain : 0).ToArray())
            .Aggregate((a, b) => [.. a.Zip(b, (x, y) => x + y)]));
        var candidates = Candidates(meter).OrderBy(unit => LogError(high, unit)).ToList();
        var likely = candidates.FindAll(unit =>
            high == 0 || LogError(high, unit) <= LogError(high, candidates[0]) + Math.Log(AmbiguityFactor));

        // Daily fuel is customarily reported in tonnes. For a meter, litres are as likely as kilograms.
        var daily = stepHours >= 20 ? "t" : "t/day";
        var isCustomary = likely.TrueForAll(unit => unit == daily || unit == daily.Replace("t", "m3"));
        var text = $"The unit of {Vocabulary.Quote(unstated[0].Column.Header)}{(unstated.Count > 1 ? " and its like" : "")}";
        var question = new Question(QuestionTopic.FuelUnit, text)
        {
            Choices = [.. likely.Union(meter.Kind is MeterKind.Rate ? [] : Units.FuelAmounts.Keys)
                .Union(meter.Kind is MeterKind.Rate or null ? Units.FuelRates.Keys : [])],
            Likely = likely,
            Guess = likely.Count == 1 ? likely[0] : isCustomary ? daily : null,
        };
        var guess = question.Guess ?? likely[0];
        var tonnesPerDay = high * TonnesPerHour(guess) * 24;
        return builder.Ask(question, Invariant($"{guess}, as that makes {tonnesPerDay:0.#} t a day under way"));
    }

    private static IEnumerable<string> Candidates(FuelColumn meter)
    {
        string[] amounts = meter.Unit is { } stated ? [stated] : [.. Units.FuelAmounts.Keys];
        var per = meter.Column.Name.Find("(?<=per )(h|day|min|s)");
        var rates = from amount in amounts
                    from time in TimesOf(amount)
                    select $"{amount}/{time}";
        return meter.Kind switch
        {
            MeterKind.Rate => rates,
            null => rates.Concat(amounts),
            _ => amounts,
        };

        string[] TimesOf(string amount) => per is not null ? [per] : amount is "t" or "m3" ? ["h", "day"] : ["h"];
    }

    private double LogError(double value, string unit) =>
        value == 0 ? 0 : Math.Abs(Math.Log(value * TonnesPerHour(unit) / usualTonnesPerHour));

    private double TonnesPerHour(string unit) =>
        Units.FuelRates.TryGetValue(unit, out var rate) ? rate.Size : Units.FuelAmounts[unit].Size / stepHours;
}
