# Grafana does not start if a file in this folder has an error. Times are seconds before now.
apiVersion: 1
groups:
  - name: CiiStream
    folder: CiiStream
    interval: 1m
    rules:
      # The inner query keeps to the latest day, so that a new year without a projection does not inherit the old one's.
      - uid: ciistream-projected-rating
        title: Projected rating worse than the target
        condition: C
        for: 1h
        noDataState: OK
        execErrState: KeepLast
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.ship }} is likely to end the year worse than its target rating.'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 604800, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT "miss_chance" FROM (
                SELECT last("data_until_ms"), "miss_chance" FROM "cii_ytd" WHERE $timeFilter GROUP BY "ship"
                ) GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model:
              refId: C
              type: threshold
              expression: B
              conditions:
                - evaluator: { type: gt, params: [0.6] }
                  unloadEvaluator: { type: lt, params: [0.4] }

      # What counts as drift depends on the width of the ship's band, so this follows the service's own alert.
      - uid: ciistream-drift
        title: Projection drifting worse
        condition: C
        for: 0s
        noDataState: OK
        execErrState: KeepLast
        labels: { severity: warning }
        annotations:
          summary: 'The projected CII of {{ $labels.ship }} has been rising.'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 604800, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("drift_alert") FROM "cii_ytd" WHERE $timeFilter GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model:
              refId: C
              type: threshold
              expression: B
              conditions:
                - evaluator: { type: gt, params: [0] }

      # The wait gives ships time to report after the service has been down.
      - uid: ciistream-silent-ship
        title: Ship silent
        condition: C
        for: 10m
        noDataState: OK
        execErrState: KeepLast
        labels: { severity: warning }
        annotations:
          summary: 'Nothing has come from {{ $labels.ship }} for longer than its limit. Check its logger and its link.'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 600, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("silence_ratio") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model:
              refId: C
              type: threshold
              expression: B
              conditions:
                - evaluator: { type: gt, params: [1] }

      # No heartbeat gives no data, and a dead InfluxDB gives an error. This rule alone fires for both.
      - uid: ciistream-silent-service
        title: Service silent
        condition: C
        for: 2m
        noDataState: Alerting
        execErrState: Alerting
        labels: { severity: critical }
        annotations:
          summary: 'No heartbeat of CiiStream for five minutes. Check the service and InfluxDB.'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 300, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT count("ships") FROM "cii_service" WHERE $timeFilter
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model:
              refId: C
              type: threshold
              expression: B
              conditions:
                - evaluator: { type: lt, params: [1] }
