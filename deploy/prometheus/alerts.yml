# Alert rules for Highwater. The scrape jobs' names must start with "highwater".
# Every replica with the role api reports the whole fleet, hence max and min over highwater_fleet_*.
groups:
  - name: highwater-sites
    rules:
      - alert: HighwaterOverLimit
        expr: max(highwater_fleet_alerts{kind="over_limit"}) > 0 or min(highwater_fleet_headroom_min_ratio) < -0.01
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: A site or a circuit is over its limit
          description: The dashboard lists the site first. Its building load, or a charger that ignores limits, is the likely cause.
      - alert: HighwaterDrNotMet
        expr: max(highwater_fleet_alerts{kind="dr_not_met"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: A demand-response limit is not being met
          description: Charging is cut as far as it can be. The rest must come from the building.
      - alert: HighwaterTransformerHot
        expr: max(highwater_fleet_alerts{kind="transformer_hot"}) > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: A transformer is past its alert temperature
          description: transformer.hotSpotLimitCelsius in the site file makes charging give way.
      - alert: HighwaterSitesUncontrolled
        expr: sum(max by (condition) (highwater_fleet_sites{condition=~"stale|no_data"})) > 0 or max(highwater_fleet_alerts{kind="controller_failed"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Some sites are not being controlled
          description: Their chargers go to their fallback limits as setpoints expire. Check the controllers' readiness and logs.
      - alert: HighwaterMeterSilent
        expr: max(highwater_fleet_alerts{kind="meter_stale"}) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} building meters are silent"
          description: A cautious building load is assumed, so cars get less than they could.
      - alert: HighwaterChargersMisbehave
        expr: max by (kind) (highwater_fleet_alerts{kind=~"charger_silent|charger_disobeys|charger_rejects|charger_unconfirmed"}) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} connectors have the alert {{ $labels.kind }}"
          description: Current stays reserved for them, and other cars go without it.
      - alert: HighwaterChargersFaulted
        expr: max(highwater_fleet_alerts{kind="charger_faulted"}) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} connectors are faulted or out of service"
          description: The site's page gives each charger's error code.
      - alert: HighwaterClockJumped
        expr: max(highwater_fleet_alerts{kind="clock_jumped"}) > 0
        labels: {severity: warning}
        annotations:
          summary: A meter's or a controller's clock has jumped
          description: Control goes on. Check the time service of the device that the site's alert names.

  - name: highwater-service
    rules:
      - alert: HighwaterDown
        expr: up{job=~"highwater.*"} == 0 or absent(up{job=~"highwater.*"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Prometheus cannot scrape Highwater {{ $labels.instance }}"
          description: The process is down, or the scrape lacks a token. While no replica answers, the other rules are blind.
      - alert: HighwaterUnhealthy
        expr: highwater_health_failing > 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} fails its check {{ $labels.check }}"
          description: The log says why.
      - alert: HighwaterControllerBehind
        expr: highwater_controller_lag_seconds > 30
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} is {{ $value | humanizeDuration }} behind its inputs"
          description: Add replicas, up to the number of partitions, or give it more CPU.
      - alert: HighwaterControllerRestarting
        expr: increase(highwater_controller_restarts_total[30m]) > 2
        labels: {severity: warning}
        annotations:
          summary: "Kafka Streams keeps failing on {{ $labels.instance }}"
          description: It is started again each time. The log has the cause.
      - alert: HighwaterSetpointsSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(highwater_setpoint_latency_seconds_bucket[5m]))) > 5
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than one reaction in a hundred takes over 5 s
          description: Compare the controller's lag, its commit times and its CPU.
      - alert: HighwaterPlansLate
        expr: histogram_quantile(0.95, sum by (le) (rate(highwater_plan_lateness_seconds_bucket[30m]))) > 55
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Plans come about a minute late, or later
          description: Limits still hold, but the bill may suffer. The planners need more CPU.
      - alert: HighwaterPlanFallbacks
        expr: sum by (cause) (increase(highwater_plan_fallbacks_total[30m])) > 2
        labels: {severity: warning}
        annotations:
          summary: "Plans fail ({{ $labels.cause }})"
          description: Cars at those sites get a fair share, whatever the price.
      - alert: HighwaterDeadLetters
        expr: sum by (topic) (increase(highwater_dead_letters_total[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "Records on {{ $labels.topic }} cannot be used"
          description: highwater tail dead-letters shows each with its reason.
      - alert: HighwaterSiteFileRejected
        expr: max(highwater_site_files_rejected) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: A site file is in error
          description: The site's last good configuration stays in force. The log names the line.
      - alert: HighwaterHeapFull
        expr: jvm_gc_live_data_size_bytes{job=~"highwater.*"} / jvm_gc_max_data_size_bytes{job=~"highwater.*"} > 0.85
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is short of heap"
          description: Give it more memory, or add replicas.

  - name: highwater-links
    rules:
      - alert: HighwaterChargersRefused
        expr: sum by (reason) (increase(highwater_ocpp_refusals_total[15m])) > 10
        labels: {severity: warning}
        annotations:
          summary: "Chargers are being turned away ({{ $labels.reason }})"
          description: The gateway's log names them.
      - alert: HighwaterOpenAdrSilent
        expr: time() - highwater_openadr_last_success_seconds > 600
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The utility's OpenADR server has not been read for ten minutes
          description: Known events stay in force, but new ones are missed.
      - alert: HighwaterMqttDown
        expr: highwater_mqtt_connected == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The MQTT broker is out of reach
          description: Its meters will go stale.
      - alert: HighwaterModbusMetersFailing
        expr: highwater_modbus_meters_failing > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} Modbus meter(s) give no reading"
          description: They will go stale. The bridge's log names them, and says why.
