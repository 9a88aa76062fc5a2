# Each alert has an entry in docs/operating/runbook.md. `notify` picks its route in alertmanager.yml.
groups:
  - name: paykeel-figures
    rules:
      - record: connector:paykeel_payments_ended:increase5m
        expr: sum by (connector) (increase(paykeel_payments_total{outcome=~"succeeded|failed"}[5m]))
      - record: connector:paykeel_success:ratio5m
        expr: >-
          sum by (connector) (increase(paykeel_payments_total{outcome="succeeded"}[5m]))
          / connector:paykeel_payments_ended:increase5m
      - record: connector_method:paykeel_payment_create_seconds:p95
        expr: histogram_quantile(0.95, sum by (connector, method, le) (rate(paykeel_payment_create_seconds_bucket[5m])))

  - name: paykeel
    rules:
      - alert: PaymentSuccessLow
        # Needs 20 payments, so that one declined card does not page anybody.
        expr: connector:paykeel_success:ratio5m < 0.95 and connector:paykeel_payments_ended:increase5m >= 20
        for: 5m
        labels: {notify: on-call}
        annotations:
          summary: Under 95% of payments succeed at {{ $labels.connector }}.

      - alert: DatabaseDown
        expr: max(paykeel_database_up) == 0 or absent(paykeel_database_up)
        for: 2m
        labels: {notify: on-call}
        annotations:
          summary: No API process reaches PostgreSQL, or none can be scraped.

      - alert: ApiErrorsHigh
        expr: >-
          sum(rate(paykeel_http_request_seconds_count{status=~"5.."}[5m]))
          / sum(rate(paykeel_http_request_seconds_count[5m])) > 0.05
        for: 5m
        labels: {notify: chat}
        annotations:
          summary: Over 5% of API requests fail.

      - alert: ProviderErrorsHigh
        # The excluded statuses are how providers report declines and "not found".
        expr: >-
          sum by (connector) (rate(paykeel_provider_calls_total{result!~"answered|http_(400|402|404|409|422)"}[5m]))
          / sum by (connector) (rate(paykeel_provider_calls_total[5m])) > 0.05
        for: 5m
        labels: {notify: chat}
        annotations:
          summary: Over 5% of calls to {{ $labels.connector }} fail.

      - alert: ApiSlow
        expr: histogram_quantile(0.95, sum by (le) (rate(paykeel_http_request_seconds_bucket[5m]))) > 5
        for: 10m
        labels: {notify: chat}
        annotations:
          summary: The API's p95 is over 5 s.

      - alert: WebhookLagHigh
        expr: max(paykeel_webhook_lag_seconds) > 300
        labels: {notify: chat}
        annotations:
          summary: A provider's webhook has waited for over 5 minutes.

      - alert: PaymentsOverdue
        expr: max by (kind) (paykeel_overdue_seconds{kind=~"payment|refund"}) > 300
        labels: {notify: on-call}
        annotations:
          summary: A {{ $labels.kind }} is over 5 minutes late for its next step.

      - alert: RenewalsOverdue
        expr: max(paykeel_overdue_seconds{kind="renewal"}) > 600
        labels: {notify: chat}
        annotations:
          summary: A subscription fell due over 10 minutes ago, and is not billed.

      - alert: ActivitiesFailing
        expr: max by (activity) (paykeel_failing_activities) > 0
        for: 3m
        labels: {notify: chat}
        annotations:
          summary: The activity {{ $labels.activity }} keeps failing.

      - alert: RowsSetAside
        expr: max by (batch) (paykeel_set_aside_rows) > 0
        for: 3m
        labels: {notify: chat}
        annotations:
          summary: The batch job {{ $labels.batch }} has set rows aside.

      - alert: RowsUnreadable
        expr: sum(increase(paykeel_unreadable_rows_total[10m])) > 0
        labels: {notify: chat}
        annotations:
          summary: A list, the feed or an export has left out a row that cannot be read.

      - alert: OutboxBehind
        expr: max by (target) (paykeel_outbox_age_seconds) > 600
        labels: {notify: chat}
        annotations:
          summary: An outbox entry for {{ $labels.target }} has waited over 10 minutes for its first try.

      - alert: DeadLetters
        expr: max by (target) (paykeel_dead_letters) > 0
        labels: {notify: email}
        annotations:
          summary: Outbox entries for {{ $labels.target }} were given up.

      - alert: ReviewCaseOld
        expr: max(paykeel_review_case_age_seconds) > 86400
        labels: {notify: email}
        annotations:
          summary: A review case has been open for over a day.

      - alert: ReconciliationDiffers
        expr: >-
          max by (account) (paykeel_reconciliation_differences > 0.01 * paykeel_reconciliation_records)
          or max by (account) (paykeel_reconciliation_missing > 10)
        labels: {notify: email}
        annotations:
          summary: Over 1% of the records of {{ $labels.account }} differ, or over 10 are missing.

      - alert: ReconciliationFailed
        expr: max by (account) (paykeel_reconciliation_failed) == 1
        labels: {notify: email}
        annotations:
          summary: The last reconciliation of {{ $labels.account }} did not finish.

      - alert: PaymentCreateSlow
        expr: >-
          connector_method:paykeel_payment_create_seconds:p95{connector="pagarme", method="pix"} > 3
          or connector_method:paykeel_payment_create_seconds:p95{connector="pagarme", method="card"} > 5
          or connector_method:paykeel_payment_create_seconds:p95{connector="stripe"} > 2
          or connector_method:paykeel_payment_create_seconds:p95{connector="appmax"} > 6
        for: 5m
        labels: {notify: chat}
        annotations:
          summary: Creating a {{ $labels.method }} payment at {{ $labels.connector }} is slow.

      - alert: WebhookProcessingSlow
        expr: histogram_quantile(0.95, sum by (connector, le) (rate(paykeel_webhook_processing_seconds_bucket[5m]))) > 1
        for: 5m
        labels: {notify: chat}
        annotations:
          summary: The p95 of applying webhooks from {{ $labels.connector }} is over 1 s.
