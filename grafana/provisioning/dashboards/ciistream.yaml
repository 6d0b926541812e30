apiVersion: 1
providers:
  - name: CiiStream
    type: file
    folder: CiiStream
    updateIntervalSeconds: 30
    options:
      path: /etc/grafana/dashboards
