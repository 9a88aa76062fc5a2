# Put your own addresses here, and the secrets in the files named below.
global:
  smtp_smarthost: smtp.example.com:587
  smtp_from: alerts@example.com

route:
  receiver: chat
  group_by: [alertname]
  routes:
    - matchers: [notify = on-call]
      receiver: on-call
      group_wait: 10s
    - matchers: [notify = email]
      receiver: email
      repeat_interval: 24h

receivers:
  - name: on-call
    pagerduty_configs:
      - routing_key_file: /etc/alertmanager/secrets/pagerduty_routing_key
  - name: chat
    slack_configs:
      - api_url_file: /etc/alertmanager/secrets/slack_url
        send_resolved: true
        text: "{{ range .Alerts }}{{ .Annotations.summary }}\n{{ end }}"
  - name: email
    email_configs:
      - to: finance@example.com
