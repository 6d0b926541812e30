# Grafana does not start if a file in this folder has an error. Times are seconds before now.
#
# The service decides when an alert is raised and when it ends, and reports that every minute in cii_status, also for a silent
# ship. In each rule, A is that state, and the steps with names give the values for the message.
apiVersion: 1
groups:
  - name: CiiStream
    folder: CiiStream
    interval: 1m
    rules:
      - uid: ciistream-projected-rating
        title: Projected rating worse than the target
        condition: C
        for: 0s
        noDataState: KeepLast
        execErrState: KeepLast
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.ship }} is likely to end the year worse than its target rating.'
          description: >-
            {{ with $values.Projected }}The projected CII is {{ printf "%.2f" .Value }}.{{ end }}
            {{ with $values.Chance }}The chance of missing the target is {{ printf "%.0f" .Value }} %.{{ end }}
          link: '{{ externalURL }}d/ciistream-ship?var-ship={{ $labels.ship | urlquery }}'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("off_target_alert") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0] } }] }
          - refId: ProjectedQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: ProjectedQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("projected_cii") FROM "cii_ytd" GROUP BY "ship"
          - refId: Projected
            datasourceUid: __expr__
            model: { refId: Projected, type: reduce, expression: ProjectedQuery, reducer: last, settings: { mode: dropNN } }
          - refId: ChanceQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: ChanceQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT 100 * last("miss_chance") FROM "cii_ytd" GROUP BY "ship"
          - refId: Chance
            datasourceUid: __expr__
            model: { refId: Chance, type: reduce, expression: ChanceQuery, reducer: last, settings: { mode: dropNN } }

      - uid: ciistream-drift
        title: Projection drifting worse
        condition: C
        for: 0s
        noDataState: KeepLast
        execErrState: KeepLast
        labels: { severity: warning }
        annotations:
          summary: 'The target rating of {{ $labels.ship }} is coming into danger.'
          description: >-
            {{ with $values.Projected }}The projected CII is {{ printf "%.2f" .Value }}.{{ end }}
            {{ with $values.Chance }}The chance of missing the target is {{ printf "%.0f" .Value }} %.{{ end }}
          link: '{{ externalURL }}d/ciistream-ship?var-ship={{ $labels.ship | urlquery }}'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("drift_alert") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0] } }] }
          - refId: ProjectedQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: ProjectedQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("projected_cii") FROM "cii_ytd" GROUP BY "ship"
          - refId: Projected
            datasourceUid: __expr__
            model: { refId: Projected, type: reduce, expression: ProjectedQuery, reducer: last, settings: { mode: dropNN } }
          - refId: ChanceQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: ChanceQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT 100 * last("miss_chance") FROM "cii_ytd" GROUP BY "ship"
          - refId: Chance
            datasourceUid: __expr__
            model: { refId: Chance, type: reduce, expression: ChanceQuery, reducer: last, settings: { mode: dropNN } }

      - uid: ciistream-action-plan
        title: Corrective action plan ahead
        condition: C
        for: 0s
        noDataState: KeepLast
        execErrState: KeepLast
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.ship }} is heading for a rating that requires a corrective action plan.'
          description: >-
            {{ with $values.Projected }}The projected CII is {{ printf "%.2f" .Value }}.{{ end }}
          link: '{{ externalURL }}d/ciistream-ship?var-ship={{ $labels.ship | urlquery }}'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("action_plan_alert") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0] } }] }
          - refId: ProjectedQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: ProjectedQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("projected_cii") FROM "cii_ytd" GROUP BY "ship"
          - refId: Projected
            datasourceUid: __expr__
            model: { refId: Projected, type: reduce, expression: ProjectedQuery, reducer: last, settings: { mode: dropNN } }

      - uid: ciistream-excess-fuel
        title: Fuel above the model
        condition: C
        for: 0s
        noDataState: KeepLast
        execErrState: KeepLast
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.ship }} keeps burning more fuel than its model expects.'
          description: >-
            {{ with $values.Excess }}In the last 30 days it burned {{ printf "%.0f" .Value }} % more.{{ end }}
          link: '{{ externalURL }}d/ciistream-ship?var-ship={{ $labels.ship | urlquery }}'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("excess_fuel_alert") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0] } }] }
          - refId: ExcessQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 2592000, to: 0 }
            model:
              refId: ExcessQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT 100 * (sum("fuel_t") / sum("expected_fuel_t") - 1) FROM "cii_day" WHERE "expected_fuel_t" > 0 AND
                $timeFilter GROUP BY "ship"
          - refId: Excess
            datasourceUid: __expr__
            model: { refId: Excess, type: reduce, expression: ExcessQuery, reducer: last, settings: { mode: dropNN } }

      - uid: ciistream-sensor-fault
        title: Sensor fault
        condition: C
        for: 0s
        noDataState: KeepLast
        execErrState: KeepLast
        labels: { severity: warning }
        annotations:
          summary: 'A sensor of {{ $labels.ship }} gives missing or unusable values.'
          description: >-
            {{ with $values.Coverage }}Fuel and distance are known for {{ printf "%.0f" .Value }} % of its latest day.{{ end }}
          link: '{{ externalURL }}d/ciistream-ship?var-ship={{ $labels.ship | urlquery }}'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("sensor_fault_alert") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0] } }] }
          - refId: CoverageQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: CoverageQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT 100 * last("coverage") FROM "cii_day" GROUP BY "ship"
          - refId: Coverage
            datasourceUid: __expr__
            model: { refId: Coverage, type: reduce, expression: CoverageQuery, reducer: last, settings: { mode: dropNN } }

      # This alert is over as soon as it is known, so the rule counts recent ones.
      - uid: ciistream-odd-report
        title: Odd report
        condition: C
        for: 0s
        noDataState: OK
        execErrState: KeepLast
        labels: { severity: info }
        annotations:
          summary: 'A report of {{ $labels.ship }} is far from the fuel that its model expects.'
          description: >-
            {{ with $values.B }}Such reports in the last three days: {{ printf "%.0f" .Value }}.{{ end }}
          link: '{{ externalURL }}d/ciistream-ship?var-ship={{ $labels.ship | urlquery }}'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 259200, to: 0 }
            model:
              refId: A
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT count("open") FROM "cii_alert" WHERE "kind" = 'odd_report' AND "state" != 'withdrawn' AND $timeFilter
                GROUP BY "ship"
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: reduce, expression: A, reducer: last, settings: { mode: dropNN } }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [0] } }] }

      # The wait gives ships time to report after the service has been down.
      - uid: ciistream-silent-ship
        title: Ship silent
        condition: C
        for: 10m
        noDataState: KeepLast
        execErrState: KeepLast
        labels: { severity: warning }
        annotations:
          summary: 'Nothing has come from {{ $labels.ship }} for longer than its limit. Check its logger and its link.'
          description: >-
            {{ with $values.Hours }}It has been silent for {{ printf "%.1f" .Value }} hours.{{ end }}
          link: '{{ externalURL }}d/ciistream-live?var-ship={{ $labels.ship | urlquery }}'
        data:
          - refId: A
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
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
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [1] } }] }
          - refId: HoursQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: HoursQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("silent_hours") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: Hours
            datasourceUid: __expr__
            model: { refId: Hours, type: reduce, expression: HoursQuery, reducer: last, settings: { mode: dropNN } }

      # This sees a delay anywhere between the ship and InfluxDB. The extra hour allows for results that are written later.
      - uid: ciistream-feed-behind
        title: Feed behind
        condition: C
        for: 30m
        noDataState: KeepLast
        execErrState: KeepLast
        labels: { severity: warning }
        annotations:
          summary: 'Data comes from {{ $labels.ship }}, but its results in InfluxDB are old. Check its clock, its link and the service.'
          description: >-
            {{ with $values.Hours }}The results end {{ printf "%.1f" .Value }} hours before its latest delivery.{{ end }}
          link: '{{ externalURL }}d/ciistream-live?var-ship={{ $labels.ship | urlquery }}'
        data:
          - refId: HeardQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: HeardQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("heard_ms") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: Heard
            datasourceUid: __expr__
            model: { refId: Heard, type: reduce, expression: HeardQuery, reducer: last, settings: { mode: dropNN } }
          - refId: LimitQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: LimitQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("silence_limit_hours") FROM "cii_status" WHERE $timeFilter GROUP BY "ship"
          - refId: Limit
            datasourceUid: __expr__
            model: { refId: Limit, type: reduce, expression: LimitQuery, reducer: last, settings: { mode: dropNN } }
          - refId: UntilQuery
            datasourceUid: ciistream-influxdb
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: UntilQuery
              rawQuery: true
              resultFormat: time_series
              query: >-
                SELECT last("data_until_ms") FROM "cii_ytd" GROUP BY "ship"
          - refId: Until
            datasourceUid: __expr__
            model: { refId: Until, type: reduce, expression: UntilQuery, reducer: last, settings: { mode: dropNN } }
          - refId: Hours
            datasourceUid: __expr__
            model: { refId: Hours, type: math, expression: '($Heard - $Until) / 3600000' }
          - refId: B
            datasourceUid: __expr__
            model: { refId: B, type: math, expression: '$Hours - $Limit' }
          - refId: C
            datasourceUid: __expr__
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: gt, params: [1] } }] }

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
          description: >-
            The dashboards and the other rules keep their last state until it is back.
          link: '{{ externalURL }}d/ciistream-fleet'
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
            model: { refId: C, type: threshold, expression: B, conditions: [{ evaluator: { type: lt, params: [1] } }] }
