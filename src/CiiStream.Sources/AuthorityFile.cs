using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using CiiStream.Core;

namespace CiiStream.Sources;

/// <summary>A PEM file with the certificates of private authorities.</summary>
internal static class AuthorityFile
{
    public static X509Certificate2Collection Read(string path, string option)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPemFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new InputException($"{path}: the file of {option} cannot be read. {error.Message}", error);
        }

        if (certificates.Count == 0)
        {
            throw new InputException($"{path} holds no certificate. Give {option} the authority's certificate as PEM.");
        }

        return certificates;
    }
}
