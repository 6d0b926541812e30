using MimeKit;

namespace CiiStream.Tests.Support;

/// <summary>aiosmtpd, for one scheme of <c>--smtp-url</c>. With STARTTLS it wants a password. It knows no "nobody".</summary>
public sealed class SmtpServer(string scheme) : Server("aiosmtpd")
{
    public const string User = "fleet";
    public const string Password = "smtp-secret";

    private const string Handler = $"""
        import base64
        from aiosmtpd.handlers import Mailbox
        from aiosmtpd.smtp import AuthResult

        class Handler(Mailbox):
            async def auth_PLAIN(self, server, args):
                return AuthResult(success=base64.b64decode(args[1]) == b"\0{User}\0{Password}", handled=False)

            async def handle_RCPT(self, server, session, envelope, address, options):
                if server.tls_context and not session.authenticated:
                    return "530 5.7.0 Authentication required"
                if address.startswith("nobody@"):
                    return "550 5.1.1 No such user"
                envelope.rcpt_tos.append(address)
                return "250 OK"
        """;

    public string SmtpUrl => $"{scheme}://127.0.0.1:{Port}";

    public string AuthorityFile => PathOf("ca.pem");

    /// <summary>The header X-RcptTo holds the envelope's recipients.</summary>
    public List<MimeMessage> Mails => [.. Directory.GetFiles(PathOf("mail/new")).Select(path => MimeMessage.Load(path))];

    protected override IEnumerable<string> Configure(int port)
    {
        LoopbackCertificates.WriteTo(Folder);
        File.WriteAllText(PathOf("handler.py"), Handler);
        string[] tls = scheme switch
        {
            "smtp" => ["--tlscert", PathOf("server.pem"), "--tlskey", PathOf("server.key")],
            "smtps" => ["--smtpscert", PathOf("server.pem"), "--smtpskey", PathOf("server.key")],
            _ => [],
        };
        return ["--nosetuid", "--listen", $"127.0.0.1:{port}", .. tls, "--class", "handler.Handler", PathOf("mail")];
    }

    private string PathOf(string name) => Path.Combine(Folder, name);
}
