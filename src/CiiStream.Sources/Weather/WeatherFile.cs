using CiiStream.Core;
using CiiStream.Sources.Tables;

namespace CiiStream.Sources.Weather;

/// <summary>An open NetCDF file, and the signals in it. Opening reads only its header and coordinates.</summary>
internal sealed class WeatherFile : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Stream _stream;
    private readonly Action<InputException>? _onDamage;
    private bool _isClosed;

    /// <param name="path">The file.</param>
    /// <param name="cache">Shared by all files.</param>
    /// <param name="onDamage">Called for unreadable values, which then count as missing. Without it, look-ups throw.</param>
    /// <exception cref="InputException">It is not NetCDF, is damaged, or holds no weather.</exception>
    public WeatherFile(string path, BlockCache cache, Action<InputException>? onDamage = null)
    {
        Path = path;
        _onDamage = onDamage;
        _stream = new BufferedStream(InputFile.Open(path));
        try
        {
            var find = Open(_stream, cache);
            var coordinates = new GridReader(find);
            Fields = [..
                from known in WeatherVariables.Variables
                let variable = known.Names.Select(name => find(name)).FirstOrDefault(found => found is not null)
                where variable is not null
                select new WeatherField(known.Signal, variable, coordinates.GridOf(variable), this, cache)];
            if (Fields.Count == 0)
            {
                throw new UnusableWeatherException("it has no known variable. Download some of "
                    + string.Join(", ", WeatherVariables.Variables.SelectMany(known => known.Names.Take(2))));
            }

            First = new DateTime((long)Fields.Min(each => each.Times.First) * TimeSpan.TicksPerSecond, DateTimeKind.Utc);
        }
        catch (Exception error)
        {
            _stream.Dispose();
            throw Refusal(error);
        }
    }

    public string Path { get; }

    public IReadOnlyList<WeatherField> Fields { get; }

    /// <summary>The earliest time that it has values for.</summary>
    public DateTime First { get; }

    /// <summary>The files that are named, and the NetCDF files in and below the folders that are.</summary>
    /// <exception cref="InputException">A path does not exist.</exception>
    public static List<string> Under(IEnumerable<string> paths) =>
        [.. paths.SelectMany(FilesAt).DistinctBy(System.IO.Path.GetFullPath).Order(StringComparer.Ordinal)];

    /// <summary>Empty once the file is closed, or if damage was found and reported.</summary>
    public double[] Read(Variable variable, int[] start, int[] count)
    {
        lock (_gate)
        {
            try
            {
                return _isClosed ? [] : variable.Read(start, count);
            }
            catch (Exception error)
            {
                if (_onDamage is null)
                {
                    throw Refusal(error);
                }

                _onDamage(Refusal(error));
                return [];
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            _stream.Dispose();
        }
    }

    private static IEnumerable<string> FilesAt(string path)
    {
        if (File.Exists(path))
        {
            return [path];
        }

        if (!Directory.Exists(path))
        {
            throw new InputException($"{path}: there is no such file or folder. Check the path of --weather.");
        }

        return Directory.EnumerateFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true })
            .Where(file => System.IO.Path.GetExtension(file).ToLowerInvariant() is ".nc" or ".nc4");
    }

    private static FindVariable Open(Stream stream, BlockCache cache)
    {
        Span<byte> magic = stackalloc byte[4];
        stream.ReadExactly(magic);
        return magic switch
        {
            [(byte)'C', (byte)'D', (byte)'F', 1 or 2] => new ClassicNetCdf(stream).Find,
            [0x89, (byte)'H', (byte)'D', (byte)'F'] => new HdfNetCdf(stream, cache).Find,
            [(byte)'C', (byte)'D', (byte)'F', 5] =>
                throw new UnusableWeatherException("this is CDF-5. Rewrite it with nccopy -k nc4"),
            [(byte)'P', (byte)'K', ..] =>
                throw new UnusableWeatherException("this is a ZIP archive. Unpack it, and give the files in it"),
            [(byte)'G', (byte)'R', (byte)'I', (byte)'B'] =>
                throw new UnusableWeatherException("this is GRIB. Download it as NetCDF"),
            _ => throw new UnusableWeatherException("this is not NetCDF. Give a file from ERA5 or Copernicus Marine"),
        };
    }

    // For a damaged file PureHDF throws exceptions of any type, including Exception itself.
    private InputException Refusal(Exception error) => new($"{Path}: " + error switch
    {
        UnusableWeatherException => $"{error.Message}.",
        EndOfStreamException => "the file is cut short. Let the copy finish, or download it again.",
        _ => "the file is damaged, or compressed with something other than deflate. Download it again.",
    }, error);
}
