namespace CiiStream.Sources.Weather;

/// <summary>An array in a NetCDF file of either format. Its numbers are as stored: packed, and with their fill values.</summary>
internal sealed record Variable(string Name, string[] Dimensions, int[] Shape, Func<string, object?> Attribute, ReadBlock Read)
{
    public string? Text(string attribute) => (Attribute(attribute) as string)?.TrimEnd('\0').Trim();

    public double? Number(string attribute) => Attribute(attribute) is double[] and [var first, ..] ? first : null;
}

/// <summary>Reads a box out of an array. The last dimension varies fastest.</summary>
internal delegate double[] ReadBlock(int[] start, int[] count);

/// <summary>A file's variables by name; null for one that it lacks. Only one thread at a time may use them.</summary>
internal delegate Variable? FindVariable(string name);
