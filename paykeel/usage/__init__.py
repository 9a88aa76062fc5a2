"""Meters and usage events. `paykeel.billing.usage` turns their totals into invoice lines."""
