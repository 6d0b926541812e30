# The variables come from Grafana's environment. Written without braces, so that a token may hold a dollar sign.
apiVersion: 1
datasources:
  - name: CiiStream InfluxDB
    uid: ciistream-influxdb
    type: influxdb
    access: proxy
    url: $INFLUX_URL
    jsonData:
      dbName: $INFLUX_BUCKET
      httpMode: POST
      httpHeaderName1: Authorization
    secureJsonData:
      httpHeaderValue1: Token $INFLUX_TOKEN
