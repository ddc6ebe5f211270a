# promtool test rules ops/prometheus/alerts_test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: an instance that stays down, and not one that restarts
    interval: 1m
    input_series:
      - {series: 'up{job="neume-workers", instance="a"}', values: 1 0x10}
      - {series: 'up{job="neume-workers", instance="b"}', values: 1 0 0 1x8}
      - {series: 'up{job="other", instance="c"}', values: 0x10}
    alert_rule_test:
      - {alertname: NeumeInstanceDown, eval_time: 3m, exp_alerts: []}
      - alertname: NeumeInstanceDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: warning, job: neume-workers, instance: a}
            exp_annotations:
              summary: a cannot be scraped. Read its log; for the API, check the token too.

  - name: the last API instance going
    interval: 1m
    input_series:
      - {series: 'up{job="neume-api", instance="a"}', values: 0x20}
      - {series: 'up{job="neume-api", instance="b"}', values: 1x5 stale}
    alert_rule_test:
      - {alertname: NeumeApiDown, eval_time: 5m, exp_alerts: []}
      - alertname: NeumeApiDown
        eval_time: 9m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: No API instance is up. Uploads fail, backfills wait, and alerts on workers are blind.

  - name: gauges that turn to NaN
    interval: 1m
    input_series:
      - {series: 'neume_stage_workers{instance="a", stage="ingest"}', values: 2 2 2 2 NaN NaN NaN NaN}
    alert_rule_test:
      - {alertname: NeumeKafkaUnreachable, eval_time: 3m, exp_alerts: []}
      - alertname: NeumeKafkaUnreachable
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations:
              summary: a cannot read from Kafka.

  - name: one stage losing its workers
    interval: 1m
    input_series:
      - {series: 'neume_stage_workers{stage="ingest"}', values: 2x10}
      - {series: 'neume_stage_workers{stage="inference"}', values: 2x3 0x6}
    alert_rule_test:
      - {alertname: NeumeStageHasNoWorkers, eval_time: 5m, exp_alerts: []}
      - alertname: NeumeStageHasNoWorkers
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, stage: inference}
            exp_annotations:
              summary: inference has no workers. Tracks wait until one starts.

  - name: pending work that stops ending, and not an idle platform
    interval: 1m
    input_series:
      - {series: 'neume_pending_requests{instance="a"}', values: 5x80}
      - {series: 'neume_ended_requests_total{instance="a"}', values: 0+1x40 40x39}
      - {series: 'neume_pending_requests{instance="idle"}', values: 0x80}
      - {series: 'neume_ended_requests_total{instance="idle"}', values: 7x80}
    alert_rule_test:
      - {alertname: NeumeNothingEnds, eval_time: 60m, exp_alerts: []}
      - alertname: NeumeNothingEnds
        eval_time: 75m
        exp_alerts:
          - exp_labels: {severity: critical, instance: a}
            exp_annotations:
              summary: Work is pending and none has ended for half an hour. Run neume status to find the stage.

  - name: an outage that lasts, and not a short one
    interval: 1m
    input_series:
      - {series: 'neume_outages_total{stage="score"}', values: 0+30x10}
      - {series: 'neume_outages_total{stage="ingest"}', values: 0 30x10}
    alert_rule_test:
      - {alertname: NeumeDependencyOutage, eval_time: 4m, exp_alerts: []}
      - alertname: NeumeDependencyOutage
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, stage: score}
            exp_annotations:
              summary: score keeps retrying the broker, the registry or the store. Its log says which.

  - name: slow live tracks, and not a slow backfill
    interval: 1m
    input_series:
      - {series: 'neume_track_latency_seconds_bucket{lane="live", le="60.0"}', values: 0+10x20 205+5x30}
      - {series: 'neume_track_latency_seconds_bucket{lane="live", le="300.0"}', values: 0+10x51}
      - {series: 'neume_track_latency_seconds_bucket{lane="live", le="+Inf"}', values: 0+10x51}
      - {series: 'neume_track_latency_seconds_bucket{lane="backfill", le="60.0"}', values: 0x51}
      - {series: 'neume_track_latency_seconds_bucket{lane="backfill", le="300.0"}', values: 0x51}
      - {series: 'neume_track_latency_seconds_bucket{lane="backfill", le="+Inf"}', values: 0+10x51}
    alert_rule_test:
      - {alertname: NeumeLiveTracksSlow, eval_time: 20m, exp_alerts: []}
      - alertname: NeumeLiveTracksSlow
        eval_time: 45m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Over 5% of live tracks take more than a minute. Add workers, or move bulk work to the backfill lane.

  - name: a burst of failures, and not a trickle
    interval: 1m
    input_series:
      - {series: 'neume_failures_total{stage="ingest"}', values: 0+1x30}
      - {series: 'neume_failures_total{stage="inference"}', values: 0x20 10+10x9}
    alert_rule_test:
      - {alertname: NeumeManyFailures, eval_time: 20m, exp_alerts: []}
      - alertname: NeumeManyFailures
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: warning, stage: inference}
            exp_annotations:
              summary: inference set aside over 20 records in 15 minutes. Run neume dead-letters.

  - name: dead letters that nobody sees to
    interval: 1m
    input_series:
      - {series: 'neume_open_dead_letters', values: 0 3x250}
    alert_rule_test:
      - {alertname: NeumeDeadLettersOpen, eval_time: 3h, exp_alerts: []}
      - alertname: NeumeDeadLettersOpen
        eval_time: 4h5m
        exp_alerts:
          - exp_labels: {severity: info}
            exp_annotations:
              summary: Dead letters have been open for four hours. Retry or dismiss them.

  - name: errors, and not refusals
    interval: 1m
    input_series:
      - {series: 'neume_api_answers_total{outcome="refused"}', values: 0+50x30}
      - {series: 'neume_api_answers_total{outcome="error"}', values: 0x15 10+10x14}
    alert_rule_test:
      - {alertname: NeumeApiErrors, eval_time: 15m, exp_alerts: []}
      - alertname: NeumeApiErrors
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Over 5% of the API's answers are errors of its own or outages.

  - name: back-pressure that lasts
    interval: 1m
    input_series:
      - {series: 'neume_api_answers_total{outcome="busy"}', values: 0+5x40}
    alert_rule_test:
      - {alertname: NeumeApiBusy, eval_time: 20m, exp_alerts: []}
      - alertname: NeumeApiBusy
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: The API has been answering 429 for half an hour. Add workers, or raise its limits.

  - name: a full heap, whose young pools have no limit of their own
    interval: 1m
    input_series:
      - {series: 'jvm_memory_used_bytes{job="neume-api", instance="a", area="heap", id="old"}', values: 50x15 95x15}
      - {series: 'jvm_memory_max_bytes{job="neume-api", instance="a", area="heap", id="old"}', values: 100x31}
      - {series: 'jvm_memory_max_bytes{job="neume-api", instance="a", area="heap", id="eden"}', values: -1x31}
    alert_rule_test:
      - {alertname: NeumeHeapNearlyFull, eval_time: 15m, exp_alerts: []}
      - alertname: NeumeHeapNearlyFull
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, instance: a}
            exp_annotations:
              summary: a uses over 90% of its heap. Raise -Xmx in JAVA_OPTS.
