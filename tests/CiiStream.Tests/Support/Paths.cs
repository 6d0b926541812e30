namespace CiiStream.Tests.Support;

internal static class Paths
{
    public static string Repository { get; } = FindRepository(new(AppContext.BaseDirectory));

    /// <summary>A file of other people's data, which lies beside the repository. Without it the test is skipped.</summary>
    /// <remarks>
    /// The skip is an exception, so call this outside <c>Assert.All</c> and <c>Assert.Throws</c>, which would make it a failure.
    /// <c>tests/run</c> tells this skip from others by its words.
    /// </remarks>
    public static string Shared(string path)
    {
        var folder = Environment.GetEnvironmentVariable("CIISTREAM_TEST_SHARED") ?? Path.Combine(Repository, "..", "shared");
        Assert.SkipUnless(Directory.Exists(folder), "This test needs the reference data in ../shared: see docs/development.md.");
        return Path.GetFullPath(Path.Combine(folder, path));
    }

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "CiiStream.sln")) ? folder.FullName : FindRepository(folder.Parent!);
}
