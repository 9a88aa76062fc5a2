# For a Prometheus on Compose's network. Elsewhere, list every API process and every worker's `--metrics-port`.
global:
  scrape_interval: 30s
  evaluation_interval: 30s

rule_files: [alerts.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: paykeel
    # A file beside this one that holds PAYKEEL_METRICS_KEY.
    authorization:
      credentials_file: metrics.key
    # DNS discovery finds every replica of a service. A static target would reach only one.
    dns_sd_configs:
      - {names: [api], type: A, port: 8400}
      - {names: [worker], type: A, port: 9464}
