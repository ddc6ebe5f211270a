# The API's gauges and the lag describe the whole platform, and every instance reports the same
# figure: take the max, never the sum. Jobs must be named neume-api and neume-anything.
groups:
  - name: neume
    rules:
      - alert: NeumeInstanceDown
        expr: up{job=~"neume-.+"} == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped. Read its log; for the API, check the token too."

      - alert: NeumeApiDown
        expr: absent(up{job="neume-api"} == 1)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No API instance is up. Uploads fail, backfills wait, and alerts on workers are blind.

      # The gauge is NaN while Kafka cannot be reached, and only NaN differs from itself.
      - alert: NeumeKafkaUnreachable
        expr: count by (instance) (neume_stage_workers != neume_stage_workers)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot read from Kafka."

      - alert: NeumeStageHasNoWorkers
        expr: max by (stage) (neume_stage_workers) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.stage }} has no workers. Tracks wait until one starts."

      - alert: NeumeNothingEnds
        expr: min_over_time(neume_pending_requests[15m]) > 0 and increase(neume_ended_requests_total[15m]) == 0
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: Work is pending and none has ended for half an hour. Run neume status to find the stage.

      - alert: NeumeDependencyOutage
        expr: sum by (stage) (rate(neume_outages_total[2m])) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.stage }} keeps retrying the broker, the registry or the store. Its log says which."

      - alert: NeumeLiveTracksSlow
        expr: >-
          histogram_quantile(0.95, sum by (le) (rate(neume_track_latency_seconds_bucket{lane="live"}[10m])))
          > 60
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over 5% of live tracks take more than a minute. Add workers, or move bulk work to the backfill lane.

      - alert: NeumeManyFailures
        expr: sum by (stage) (increase(neume_failures_total[15m])) > 20
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.stage }} set aside over 20 records in 15 minutes. Run neume dead-letters."

      - alert: NeumeDeadLettersOpen
        expr: max(neume_open_dead_letters) > 0
        for: 4h
        labels: {severity: info}
        annotations:
          summary: Dead letters have been open for four hours. Retry or dismiss them.

      - alert: NeumeApiErrors
        expr: >-
          sum(rate(neume_api_answers_total{outcome="error"}[5m])) / sum(rate(neume_api_answers_total[5m]))
          > 0.05
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: Over 5% of the API's answers are errors of its own or outages.

      - alert: NeumeApiBusy
        expr: sum(rate(neume_api_answers_total{outcome="busy"}[5m])) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: The API has been answering 429 for half an hour. Add workers, or raise its limits.

      - alert: NeumeHeapNearlyFull
        expr: >-
          sum by (instance) (jvm_memory_used_bytes{job=~"neume-.+", area="heap"})
          / sum by (instance) (jvm_memory_max_bytes{job=~"neume-.+", area="heap"} > 0)
          > 0.9
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} uses over 90% of its heap. Raise -Xmx in JAVA_OPTS."
