namespace CiiStream.Simulation;

/// <summary>The simulator's routes. They are not for navigation.</summary>
internal static class Routes
{
    private static readonly TurningPoint Rotterdam = new(52.01, 3.98, "Rotterdam");
    private static readonly TurningPoint Singapore = new(1.21, 103.88, "Singapore");

    private static readonly TurningPoint[] DownChannel =
        [Rotterdam, new(52.0, 3.5), new(51.35, 2.0), new(50.95, 1.4), new(50.4, 0.0), new(49.95, -3.0)];

    private static readonly TurningPoint[] ToFinisterre = [.. DownChannel, new(48.7, -5.8), new(43.3, -9.9)];

    public static Route Gothenburg { get; } = new(loadsAtHome: true,
        Rotterdam, new(53.1, 4.3), new(53.7, 4.9), new(57.1, 8.0), new(57.8, 9.9), new(57.87, 10.4), new(57.82, 10.9),
        new(57.57, 11.55, "Gothenburg"));

    public static Route Bilbao { get; } = new(loadsAtHome: true,
        [.. DownChannel, new(48.7, -5.8), new(48.0, -5.7), new(43.40, -3.10, "Bilbao")]);

    public static Route Piraeus { get; } = new(loadsAtHome: true,
    [
        .. ToFinisterre, new(38.7, -10.0), new(36.8, -9.3), new(35.95, -6.0), new(35.95, -5.55),
        new(36.07, -5.38, "Algeciras"), new(36.1, -5.0), new(36.35, -2.2), new(37.3, 3.0), new(37.8, 9.0), new(37.2, 11.8),
        new(36.3, 15.0), new(36.2, 22.4), new(36.42, 22.9), new(36.39, 23.25), new(37.3, 23.8), new(37.90, 23.59, "Piraeus"),
    ]);

    public static Route Norfolk { get; } = new(loadsAtHome: false,
    [
        .. DownChannel, new(49.4, -6.5), new(47.0, -30.0), new(42.0, -50.0), new(40.3, -69.3), new(40.46, -73.85, "New York"),
        new(39.3, -73.8), new(37.0, -75.4), new(36.96, -76.0, "Norfolk"),
    ]);

    public static Route Houston { get; } = new(loadsAtHome: false,
    [
        .. DownChannel, new(49.4, -6.5), new(41.0, -35.0), new(30.0, -65.0), new(25.8, -76.8), new(25.7, -77.3),
        new(26.15, -78.3), new(26.1, -79.5), new(25.0, -79.9), new(24.2, -81.0), new(24.2, -83.3), new(28.0, -93.0),
        new(29.30, -94.62, "Houston"),
    ]);

    public static Route Tubarao { get; } = new(loadsAtHome: false,
    [
        .. ToFinisterre, new(30.0, -20.0), new(17.0, -26.5), new(-4.0, -31.5), new(-9.0, -34.0), new(-18.5, -37.5),
        new(-20.33, -40.20, "Tubarao"),
    ]);

    public static Route RasTanura { get; } = new(loadsAtHome: false,
        Singapore, new(1.13, 103.74), new(1.22, 103.4), new(1.9, 102.3), new(2.8, 101.0), new(4.1, 99.9), new(5.6, 97.8),
        new(6.2, 95.1), new(5.6, 80.5), new(8.0, 76.3), new(13.5, 73.8), new(22.8, 60.3), new(25.6, 57.1), new(26.58, 56.6),
        new(26.55, 56.2), new(26.1, 55.5), new(26.08, 54.0), new(26.8, 51.2), new(26.72, 50.26, "Ras Tanura"));

    public static Route Shanghai { get; } = new(loadsAtHome: true,
        Singapore, new(1.28, 104.3), new(1.45, 104.55), new(3.5, 105.2), new(10.0, 110.2), new(15.5, 113.3),
        new(22.10, 114.45, "Hong Kong"), new(22.6, 116.8), new(24.3, 119.2), new(26.5, 121.2), new(30.0, 123.3),
        new(31.0, 123.0), new(31.05, 122.35, "Shanghai"));
}
