FROM mcr.microsoft.com/dotnet/sdk:10.0-noble AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
WORKDIR /source
COPY .editorconfig global.json Directory.Build.props Directory.Build.targets Directory.Packages.props ./
COPY models/ models/
COPY src/ src/
RUN dotnet publish src/CiiStream.App --use-current-runtime --no-self-contained --output /app

# Not Alpine: ONNX Runtime needs glibc.
FROM mcr.microsoft.com/dotnet/aspnet:10.0-noble
COPY --from=build /app /app

# A new named volume takes its owner from this folder.
RUN install -d -o "$APP_UID" -g "$APP_UID" /data
USER $APP_UID
VOLUME /data

# A published port does not reach the container's loopback. On this address the service needs CIISTREAM_API_TOKEN.
ENV CIISTREAM_URLS=http://0.0.0.0:8080 CIISTREAM_DATA=/data
EXPOSE 8080

# The image has neither curl nor wget. The demo listens only once it has taken in its history.
HEALTHCHECK --interval=10s --timeout=5s --start-period=2m CMD ["bash", "-c", \
  "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /healthz HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && grep -q '^HTTP/1.. 200' <&3"]

ENTRYPOINT ["/app/ciistream"]
CMD ["demo"]
