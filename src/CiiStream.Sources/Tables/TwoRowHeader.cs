using CiiStream.Core;

namespace CiiStream.Sources.Tables;

/// <summary>A header of groups above names, such as "Main engine (t)" above "HFO" and "MGO".</summary>
internal sealed class TwoRowHeader(string[] upper, string[] lower)
{
    private bool _isAfterUpper;

    /// <summary>Each column's group and name, joined by a space. A merged cell has its text in its first column only.</summary>
    public string[] JoinNames()
    {
        var names = new string[Math.Max(upper.Length, lower.Length)];
        var group = "";
        for (var i = 0; i < names.Length; i++)
        {
            var above = upper.ElementAtOrDefault(i) ?? "";
            var below = lower.ElementAtOrDefault(i) ?? "";
            if (below == "" || below == above)
            {
                group = "";
                names[i] = above;
            }
            else
            {
                group = above == "" ? group : above;
                names[i] = $"{group} {below}".TrimStart();
            }
        }

        return names;
    }

    /// <summary>Whether a row is one of the two again, as in an appended log. It must be given the rows in order.</summary>
    /// <exception cref="InputException">Only one of the two is repeated, so the columns may have moved.</exception>
    public bool IsRepeatedBy(string[] cells, string place)
    {
        var filled = CsvHeader.WithoutBlankEnd(cells);
        var isLower = filled.SequenceEqual(lower);
        if (isLower != _isAfterUpper)
        {
            throw new InputException($"{place}: a further log starts here, whose two header rows differ from the first. "
                + "Name its columns as in the first, or save it as a file of its own.");
        }

        _isAfterUpper = filled.SequenceEqual(upper);
        return isLower || _isAfterUpper;
    }
}
