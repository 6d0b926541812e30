namespace CiiStream.Storage.Sqlite;

/// <summary>Small named texts that must outlast a restart.</summary>
internal static class Settings
{
    public static string? Setting(this Session db, string name) =>
        db.Query("SELECT value FROM setting WHERE name = $1", row => row.Text(0), name).FirstOrDefault();

    public static void SetSetting(this Session db, string name, string value) =>
        db.Execute("INSERT OR REPLACE INTO setting VALUES ($1, $2)", name, value);
}
