using System.Buffers.Binary;
using System.Text;

namespace CiiStream.Tests.Sources.Weather;

/// <summary>Writes made-up weather as classic NetCDF, following Unidata's grammar. Time is the unlimited dimension.</summary>
internal sealed record SyntheticWeather
{
    public static readonly DateTime Start = new(2024, 3, 1, 0, 0, 0, DateTimeKind.Utc);

    public double[] Times { get; init; } = [0, 1];

    public string TimeUnits { get; init; } = "hours since 2024-03-01 00:00:00.0";

    public double[] Latitudes { get; init; } = [1, 0];

    public double[] Longitudes { get; init; } = [0, 1];

    public (string Name, double[] Values) Layers { get; init; } = ("depth", [0.5]);

    public (string Name, object Value)[] Attributes { get; init; } = [];

    public string Write(string path, string name, Func<Point, double> value) => Write(path, (name, value));

    public string Write(string path, params (string Name, Func<Point, double> Value)[] variables)
    {
        (string Name, double[] Values)[] axes = [("time", Times), Layers, ("latitude", Latitudes), ("longitude", Longitudes)];
        var headerBytes = Header(axes, [.. variables.Select(each => each.Name)], 0).Count;
        var bytes = Header(axes, [.. variables.Select(each => each.Name)], headerBytes);
        bytes.AddRange(axes[1..].SelectMany(axis => axis.Values).SelectMany(Bytes));
        foreach (var time in Times)
        {
            var values = from variable in variables
                         from layer in Layers.Values
                         from latitude in Latitudes
                         from longitude in Longitudes
                         select variable.Value(new(time, layer, latitude, longitude));
            bytes.AddRange(values.Prepend(time).SelectMany(Bytes));
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, [.. bytes]);
        return path;
    }

    private static byte[] Bytes(double value)
    {
        var bytes = new byte[8];
        BinaryPrimitives.WriteDoubleBigEndian(bytes, value);
        return bytes;
    }

    private List<byte> Header((string Name, double[] Values)[] axes, string[] names, int begin)
    {
        const int Dimensions = 10, Variables = 11, AttributeList = 12, Characters = 2, Doubles = 6;
        List<byte> bytes = [.. "CDF\u0001"u8];
        Put(Times.Length, Dimensions, axes.Length);
        foreach (var axis in axes)
        {
            Put(axis.Name, axis.Name == "time" ? 0 : axis.Values.Length);
        }

        Put(0, 0, Variables, axes.Length + names.Length);
        for (var i = 1; i < axes.Length; i++)
        {
            Declare(axes[i].Name, [i], [], axes[i].Values.Length);
        }

        Declare("time", [0], [("units", TimeUnits)], 1);
        foreach (var name in names)
        {
            Declare(name, [0, 1, 2, 3], Attributes, Layers.Values.Length * Latitudes.Length * Longitudes.Length);
        }

        return bytes;

        void Declare(string name, int[] dimensions, (string Name, object Value)[] attributes, int length)
        {
            Put([name, dimensions.Length, .. dimensions.Cast<object>(), AttributeList, attributes.Length]);
            foreach (var (key, value) in attributes)
            {
                Put(value is string ? [key, Characters, value] : [key, Doubles, 1, value]);
            }

            Put(Doubles, 8 * length, begin);
            begin += 8 * length;
        }

        void Put(params object[] items) => bytes.AddRange(items.SelectMany(Encode));

        static byte[] Encode(object item) => item switch
        {
            int n => [(byte)(n >> 24), (byte)(n >> 16), (byte)(n >> 8), (byte)n],
            string text => [.. Encode(text.Length), .. Encoding.ASCII.GetBytes(text), .. new byte[-text.Length & 3]],
            _ => Bytes((double)item),
        };
    }

    internal readonly record struct Point(double Time, double Layer, double Latitude, double Longitude);
}
