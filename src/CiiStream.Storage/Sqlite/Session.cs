using System.Globalization;
using Microsoft.Data.Sqlite;

namespace CiiStream.Storage.Sqlite;

/// <summary>A connection and its prepared statements, for one caller at a time. Arguments are $1, $2 and so on.</summary>
internal sealed class Session : IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly Dictionary<string, SqliteCommand> _prepared = [];

    public Session(string path, SqliteOpenMode mode = SqliteOpenMode.ReadWriteCreate)
    {
        _connection = new(new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false }.ToString());
        _connection.Open();
    }

    public bool IsInTransaction => SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0;

    /// <summary>The number of rows changed.</summary>
    public int Execute(string sql, params ReadOnlySpan<object?> args) => Bind(sql, args).ExecuteNonQuery();

    /// <summary>The first cell; null when there is none.</summary>
    public long? Integer(string sql, params ReadOnlySpan<object?> args) => Bind(sql, args).ExecuteScalar() as long?;

    /// <summary>Rows as they are read. The same statement cannot run again until they end.</summary>
    public IEnumerable<T> Query<T>(string sql, Func<SqlRow, T> map, params object?[] args)
    {
        using var rows = Bind(sql, args).ExecuteReader();
        while (rows.Read())
        {
            yield return map(new(rows));
        }
    }

    public void Dispose()
    {
        foreach (var command in _prepared.Values)
        {
            command.Dispose();
        }

        _connection.Dispose();
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object?> args)
    {
        if (!_prepared.TryGetValue(sql, out var command))
        {
            command = new(sql, _connection);
            _prepared[sql] = command;
            for (var i = 1; i <= args.Length; i++)
            {
                command.Parameters.Add(new() { ParameterName = "$" + i.ToString(CultureInfo.InvariantCulture) });
            }
        }

        for (var i = 0; i < args.Length; i++)
        {
            command.Parameters[i].Value = args[i] is DateTime time ? time.Ticks : args[i] ?? DBNull.Value;
        }

        return command;
    }
}

/// <summary>The current row of a query. Times are stored as UTC ticks.</summary>
internal readonly struct SqlRow(SqliteDataReader row)
{
    public bool Has(int column) => !row.IsDBNull(column);

    public long Integer(int column) => row.GetInt64(column);

    public string Text(int column) => row.GetString(column);

    public byte[] Bytes(int column) => row.GetFieldValue<byte[]>(column);

    public DateTime Time(int column) => new(row.GetInt64(column), DateTimeKind.Utc);

    public DateTime? TimeOrNull(int column) => Has(column) ? Time(column) : null;
}
