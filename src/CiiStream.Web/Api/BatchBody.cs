using System.Buffers;
using System.IO.Compression;
using CiiStream.Service.Ingest;
using CiiStream.Sources.Batches;
using CiiStream.Sources.Layouts;

namespace CiiStream.Web.Api;

/// <summary>A request's body as a batch. Reading stops at the first byte past the limit.</summary>
internal static class BatchBody
{
    public static IReadOnlyDictionary<string, BatchFormat> Formats { get; } =
        new Dictionary<string, BatchFormat>(StringComparer.OrdinalIgnoreCase)
        {
            ["text/csv"] = BatchFormat.Csv,
            ["application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"] = BatchFormat.Csv,
            ["application/json"] = BatchFormat.Json,
            ["application/x-ndjson"] = BatchFormat.Ndjson,
            ["application/ndjson"] = BatchFormat.Ndjson,
            ["application/jsonl"] = BatchFormat.Ndjson,
            ["text/x-nmea"] = BatchFormat.Nmea,
        };

    public static async Task<(BatchFormat Format, byte[] Bytes)> ReadAsync(
        HttpRequest request, UploadLimiter.UploadSlot slot, IReadOnlyList<Layout> layouts)
    {
        var format = Formats.TryGetValue(request.ContentType?.Split(';')[0].Trim() ?? "", out var known) ? known
            : throw new Problem(415, $"Set Content-Type to one of: {string.Join(", ", Formats.Keys)}.");
        await using var unpacked = request.Headers.ContentEncoding.ToString().ToLowerInvariant() switch
        {
            "" or "identity" => null,
            "gzip" or "x-gzip" => new GZipStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            _ => throw new Problem(415, "Send the body as it is, or with Content-Encoding: gzip."),
        };
        try
        {
            return await CollectAsync(unpacked ?? request.Body, slot) switch
            {
                [] => throw new Problem(400, "The body is empty. A batch without readings is a CSV header alone, or [] in JSON."),
                var bytes => (format, Unpack(bytes, slot, layouts)),
            };
        }
        catch (InvalidDataException)
        {
            throw new Problem(400, "The body is not gzip, or is damaged or cut short. Pack it and send it again.");
        }
        catch (BadHttpRequestException refusal) when (refusal.StatusCode == 413)
        {
            throw TooLarge();
        }
    }

    private static byte[] Unpack(byte[] bytes, UploadLimiter.UploadSlot slot, IReadOnlyList<Layout> layouts)
    {
        var plain = Unpacking.Unpack(bytes, "http", Delivery.MaxBytes, layouts);
        slot.Reserve(Math.Max(0, plain.Length - bytes.Length));
        return plain;
    }

    private static async Task<byte[]> CollectAsync(Stream source, UploadLimiter.UploadSlot slot)
    {
        using var body = new MemoryStream();
        using var buffer = MemoryPool<byte>.Shared.Rent(64 * 1024);
        while (await source.ReadAsync(buffer.Memory) is > 0 and var count)
        {
            if (body.Length + count > Delivery.MaxBytes)
            {
                throw TooLarge();
            }

            slot.Reserve(count);
            body.Write(buffer.Memory.Span[..count]);
        }

        return body.ToArray();
    }

    private static Problem TooLarge() => new(413, $"A batch can hold {Delivery.MaxBytes >> 20} MB, unpacked. Send it in parts.");
}
