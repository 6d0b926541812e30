# The simulated demo fleet, with Grafana on http://localhost:3000. For your own fleet, see docs/grafana.md.
# Every default that starts with "demo-only" is public. Set your own in .env before the first start: see .env.example.
name: ciistream

services:
  ciistream:
    build: .
    command: [demo]
    environment:
      CIISTREAM_API_TOKEN: ${CIISTREAM_API_TOKEN:-demo-only-api-token}
      # With a name here, it answers only to that and to localhost, which stops DNS rebinding.
      CIISTREAM_ALLOWED_HOSTS: ${CIISTREAM_ALLOWED_HOSTS:-ciistream}
      # Where alerts are sent. One that is empty is not used.
      CIISTREAM_WEBHOOK_URL: ${CIISTREAM_WEBHOOK_URL:-}
      CIISTREAM_SLACK_URL: ${CIISTREAM_SLACK_URL:-}
      CIISTREAM_TEAMS_URL: ${CIISTREAM_TEAMS_URL:-}
      CIISTREAM_MAIL_TO: ${CIISTREAM_MAIL_TO:-}
      CIISTREAM_MAIL_FROM: ${CIISTREAM_MAIL_FROM:-}
      CIISTREAM_SMTP_URL: ${CIISTREAM_SMTP_URL:-}
      CIISTREAM_SMTP_USER: ${CIISTREAM_SMTP_USER:-}
      CIISTREAM_SMTP_PASSWORD: ${CIISTREAM_SMTP_PASSWORD:-}
      CIISTREAM_PUBLIC_URL: ${CIISTREAM_PUBLIC_URL:-http://localhost:8080}
      CIISTREAM_MODELS: /models
      CIISTREAM_INFLUX_URL: http://influxdb:8086
      CIISTREAM_INFLUX_ORG: ciistream
      CIISTREAM_INFLUX_BUCKET: cii
      CIISTREAM_INFLUX_TOKEN: ${INFLUX_TOKEN:-demo-only-influx-token}
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - ciistream-data:/data
      - ./models:/models:ro
    depends_on:
      influxdb: { condition: service_healthy }
    # The health check is in the Dockerfile.
    stop_grace_period: 15s
    restart: unless-stopped

  influxdb:
    image: influxdb:2.7.12
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: admin
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_PASSWORD:-demo-only-password}
      DOCKER_INFLUXDB_INIT_ORG: ciistream
      DOCKER_INFLUXDB_INIT_BUCKET: cii
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:-demo-only-influx-token}
      INFLUXD_REPORTING_DISABLED: "true"
    ports:
      - 127.0.0.1:8086:8086
    volumes:
      - influxdb-data:/var/lib/influxdb2
      - influxdb-config:/etc/influxdb2
    healthcheck:
      test: [CMD, curl, -fsS, "http://127.0.0.1:8086/health"]
      interval: 10s
      timeout: 5s
      start_period: 1m
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.4.10
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:-demo-only-password}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/fleet.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_ANALYTICS_CHECK_FOR_PLUGIN_UPDATES: "false"
      GF_NEWS_NEWS_FEED_ENABLED: "false"
      GF_PLUGINS_PREINSTALL_DISABLED: "true"
      INFLUX_URL: http://influxdb:8086
      INFLUX_BUCKET: cii
      INFLUX_TOKEN: ${INFLUX_TOKEN:-demo-only-influx-token}
    ports:
      - 127.0.0.1:3000:3000
    volumes:
      - grafana-data:/var/lib/grafana
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
      - ./grafana/provisioning/alerting:/etc/grafana/provisioning/alerting:ro
      - ./grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
    depends_on:
      influxdb: { condition: service_healthy }
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:3000/api/health"]
      interval: 10s
      timeout: 5s
      start_period: 2m
    restart: unless-stopped

volumes:
  ciistream-data:
  influxdb-data:
  influxdb-config:
  grafana-data:
