using CiiStream.Core.Text;

namespace CiiStream.Storage;

/// <summary>A row of a series. Rows of one series and fleet share their list of names.</summary>
internal sealed record Row(DateTime Start, IReadOnlyList<string> Names, FieldValue[] Values)
{
    public IEnumerable<Field> Fields => Names.Select((name, i) => new Field(name, Values[i]));

    /// <summary>A missing value for a field that the row lacks.</summary>
    public FieldValue this[string name]
    {
        get
        {
            for (var i = 0; i < Names.Count; i++)
            {
                if (Names[i] == name)
                {
                    return Values[i];
                }
            }

            return default;
        }
    }
}
