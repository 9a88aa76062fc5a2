# List every API process, and every worker's `--metrics-port`.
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
    static_configs:
      - targets: ["api:8400", "worker:9464"]
