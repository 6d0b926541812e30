namespace CiiStream.Core.Forecasting;

/// <summary>Weeks with weights that decay exponentially with their age at a given time.</summary>
internal sealed class DecayedWeeks(List<Week> weeks, DateTime now, double gainPerWeek)
{
    private readonly List<double> _weights = weeks.ConvertAll(week => Math.Exp(-gainPerWeek * week.AgeAt(now)));

    public List<Week> Weeks => weeks;

    public DateTime Now => now;

    /// <summary>The effective number of weeks of sailing (Kish's sample size).</summary>
    public double Count
    {
        get
        {
            var squares = 0.0;
            for (var i = 0; i < weeks.Count; i++)
            {
                var miles = _weights[i] * weeks[i].Nm;
                squares += miles * miles;
            }

            return Math.Max(1, Math.Pow(Sum(week => week.Nm), 2) / squares);
        }
    }

    /// <summary>The mean age of its miles, in weeks.</summary>
    public double Age => Sum(week => week.Nm * week.AgeAt(now)) / Sum(week => week.Nm);

    public double Sum(Func<Week, double> term)
    {
        var sum = 0.0;
        for (var i = 0; i < weeks.Count; i++)
        {
            sum += _weights[i] * term(weeks[i]);
        }

        return sum;
    }

    /// <summary>Null if no week has the value.</summary>
    public double? Mean(Func<Week, MeanByMile> value)
    {
        var total = default(MeanByMile);
        for (var i = 0; i < weeks.Count; i++)
        {
            var own = value(weeks[i]);
            total = new(total.Sum + (_weights[i] * own.Sum), total.Nm + (_weights[i] * own.Nm));
        }

        return total.Value;
    }
}
