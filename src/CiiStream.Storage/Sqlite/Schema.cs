using System.Text.Json.Nodes;

namespace CiiStream.Storage.Sqlite;

/// <summary>
/// The versions of the store. One number covers its tables, its checkpoints and the results, so a change to any of them
/// is a new step at the end. A released step never changes.
/// </summary>
internal static class Schema
{
    public const int ApplicationId = 0x43494953; // "CIIS"

    private const string Version1 =
        """
        CREATE TABLE setting (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

        CREATE TABLE ship (
            id TEXT PRIMARY KEY COLLATE NOCASE,
            definition TEXT NOT NULL,                 -- hash of what the fleet file said when results were computed
            last_heard INTEGER,
            horizon INTEGER NOT NULL DEFAULT 0,       -- readings before this have expired
            legible_from INTEGER NOT NULL DEFAULT 0,  -- before this are batches that today's layout cannot read
            thinned_until INTEGER NOT NULL DEFAULT 0  -- minutes before this have expired
        ) WITHOUT ROWID;

        CREATE TABLE batch (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            ship TEXT NOT NULL COLLATE NOCASE,
            received INTEGER NOT NULL,
            source TEXT NOT NULL,
            format TEXT NOT NULL,
            hash BLOB NOT NULL,
            readings INTEGER NOT NULL,                -- this, first and last follow from the ship's layout
            first INTEGER,
            last INTEGER,
            replaces_from INTEGER,
            replaces_to INTEGER,
            withdrawn INTEGER,
            body BLOB                                 -- Brotli; null once expired
        );
        CREATE INDEX batch_by_time ON batch (ship, last);
        CREATE INDEX batch_by_age ON batch (received) WHERE body IS NOT NULL;
        CREATE INDEX replacement ON batch (ship) WHERE replaces_from IS NOT NULL;

        CREATE TABLE work (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            ship TEXT NOT NULL COLLATE NOCASE,
            since INTEGER NOT NULL,                   -- results from here on are out of date
            reindexes INTEGER NOT NULL
        );
        CREATE INDEX work_by_ship ON work (ship);

        CREATE TABLE checkpoint (
            ship TEXT NOT NULL COLLATE NOCASE,
            until INTEGER NOT NULL,
            state BLOB NOT NULL,                      -- JSON, Brotli
            UNIQUE (ship, until)
        );

        CREATE TABLE field_set (id INTEGER PRIMARY KEY, names TEXT NOT NULL UNIQUE);

        CREATE TABLE chunk (
            id INTEGER PRIMARY KEY AUTOINCREMENT,     -- the order in which InfluxDB gets them
            ship TEXT NOT NULL COLLATE NOCASE,
            series TEXT NOT NULL,
            first INTEGER NOT NULL,
            last INTEGER NOT NULL,
            count INTEGER NOT NULL,
            received INTEGER NOT NULL,
            field_set INTEGER NOT NULL,
            rows BLOB NOT NULL
        );
        CREATE UNIQUE INDEX chunk_by_time ON chunk (ship, series, last);
        CREATE INDEX chunk_by_age ON chunk (series, received) WHERE series IN ('minute', 'hour');

        CREATE TABLE notice (
            ship TEXT NOT NULL COLLATE NOCASE,
            day INTEGER NOT NULL,
            kind TEXT NOT NULL,
            subject TEXT NOT NULL,
            count INTEGER NOT NULL,
            first TEXT NOT NULL,
            PRIMARY KEY (ship, day, kind, subject)
        ) WITHOUT ROWID;

        CREATE TABLE alert (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            ship TEXT NOT NULL COLLATE NOCASE,
            kind TEXT NOT NULL,
            start INTEGER NOT NULL,
            end INTEGER,
            cause TEXT NOT NULL,
            withdrawn INTEGER NOT NULL DEFAULT 0,
            version INTEGER NOT NULL DEFAULT 1,
            sent INTEGER NOT NULL DEFAULT 0,          -- the version that InfluxDB has
            to_tell INTEGER NOT NULL,                 -- the webhook: 0 nothing, 1 its start, 2 its end
            UNIQUE (ship, start, kind)
        );
        CREATE INDEX alert_open ON alert (start) WHERE end IS NULL AND NOT withdrawn;
        CREATE INDEX alert_unsent ON alert (id) WHERE sent < version;
        CREATE INDEX alert_untold ON alert (id) WHERE to_tell > 0;

        CREATE TABLE model (key TEXT PRIMARY KEY, path TEXT NOT NULL, sidecar TEXT, bytes BLOB NOT NULL);

        CREATE TABLE tenure (
            ship TEXT NOT NULL COLLATE NOCASE,
            since INTEGER NOT NULL,
            live TEXT NOT NULL,                       -- keys of models, with spaces between
            shadow TEXT NOT NULL,
            PRIMARY KEY (ship, since)
        ) WITHOUT ROWID;

        CREATE TABLE erasure (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            ship TEXT NOT NULL,
            series TEXT NOT NULL,
            since INTEGER NOT NULL,
            until INTEGER NOT NULL
        );

        CREATE TABLE set_aside (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, point TEXT NOT NULL, reason TEXT NOT NULL);
        """;

    private const string Version2 =
        """
        ALTER TABLE alert ADD COLUMN severity TEXT NOT NULL DEFAULT 'warning';
        ALTER TABLE alert ADD COLUMN text TEXT NOT NULL DEFAULT ''; -- the latest words; `cause` keeps the first
        UPDATE alert SET text = cause, version = version + 1, severity = CASE
            WHEN kind IN ('off_target', 'action_plan') THEN 'critical' WHEN kind = 'odd_report' THEN 'info' ELSE 'warning' END;
        ALTER TABLE alert ADD COLUMN acknowledged INTEGER;
        ALTER TABLE alert ADD COLUMN note TEXT;
        ALTER TABLE alert ADD COLUMN stood_until INTEGER;    -- its last moment, while it is withdrawn and not replaced
        CREATE INDEX alert_unreplaced ON alert (ship) WHERE stood_until IS NOT NULL;
        CREATE TABLE receiver (name TEXT PRIMARY KEY) WITHOUT ROWID;
        CREATE TABLE alert_progress (
            number INTEGER PRIMARY KEY AUTOINCREMENT,
            alert INTEGER NOT NULL,
            receiver TEXT NOT NULL,
            step INTEGER NOT NULL,                    -- to send: 0 nothing, 1 its start, 2 its end, 3 its start if open
            UNIQUE (alert, receiver)
        );
        CREATE INDEX alert_progress_due ON alert_progress (receiver) WHERE step > 0;
        INSERT INTO receiver VALUES ('webhook');
        INSERT INTO alert_progress (alert, receiver, step) SELECT id, 'webhook', to_tell FROM alert WHERE to_tell > 0;
        DROP INDEX alert_untold;
        ALTER TABLE alert DROP COLUMN to_tell;
        ALTER TABLE checkpoint ADD COLUMN version INTEGER NOT NULL DEFAULT 1;
        ALTER TABLE checkpoint ADD COLUMN since INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE checkpoint ADD COLUMN temporary INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE checkpoint ADD COLUMN totals BLOB;       -- JSON, Brotli: the days since the checkpoint before
        ALTER TABLE checkpoint ADD COLUMN daily BLOB;        -- JSON, Brotli; state holds the metering alone
        CREATE INDEX checkpoint_temporary ON checkpoint (ship, until) WHERE temporary;
        ALTER TABLE work ADD COLUMN until INTEGER;           -- the last reading that changed; null if any may have
        ALTER TABLE ship ADD COLUMN recompute_until INTEGER; -- while all is recomputed: where the old results ended
        CREATE INDEX ship_recomputing ON ship (id) WHERE recompute_until IS NOT NULL;
        ALTER TABLE batch ADD COLUMN import INTEGER;         -- the first batch of the same file; null if it is of no file
        ALTER TABLE batch ADD COLUMN replaces_parts TEXT;    -- JSON: the parts of its range that it replaces; null for all
        UPDATE batch SET import = id WHERE source <> 'http' AND source NOT GLOB 'mqtt *' AND source NOT GLOB 'nmea *';
        CREATE INDEX batch_by_import ON batch (ship, import) WHERE import IS NOT NULL;

        CREATE TABLE decision (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            ship TEXT NOT NULL COLLATE NOCASE,
            made INTEGER NOT NULL,
            withdrawn INTEGER,
            entry TEXT NOT NULL,
            reported TEXT NOT NULL,                   -- JSON
            decisions TEXT NOT NULL,                  -- JSON
            note TEXT
        );
        CREATE INDEX decision_by_ship ON decision (ship);

        CREATE TABLE plan_issue (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            ship TEXT NOT NULL COLLATE NOCASE,
            received INTEGER NOT NULL,
            superseded INTEGER,                       -- when a plan came that was known as early or earlier
            issued INTEGER NOT NULL,
            replaces_from INTEGER NOT NULL,           -- 0 if it replaces the whole plan
            passages TEXT NOT NULL                    -- JSON
        );
        CREATE INDEX plan_issue_in_force ON plan_issue (ship, issued) WHERE superseded IS NULL;
        """;

    private static readonly Step[] Steps = [new(Version1), new(Version2, CheckpointMigration.ToVersion2)];

    public static int Version => Steps.Length;

    /// <summary>Brings the tables from a version to this one in one transaction, and has every ship recomputed.</summary>
    public static void Migrate(Session db, int version)
    {
        db.Execute("BEGIN IMMEDIATE");
        foreach (var step in Steps[version..])
        {
            db.Execute(step.Sql);
        }

        db.ForgetDefinitions();
        db.Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}; COMMIT");
    }

    /// <summary>Gives a checkpoint of an earlier version today's shape. It is read only where the journal has expired.</summary>
    public static void Migrate(JsonObject checkpoint, int version)
    {
        foreach (var step in Steps[version..])
        {
            step.MigrateCheckpoint?.Invoke(checkpoint);
        }
    }

    private sealed record Step(string Sql, Action<JsonObject>? MigrateCheckpoint = null);
}
