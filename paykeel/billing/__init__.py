"""The catalog, subscriptions, invoices and entitlements. Lock order: payment, subscription, customer."""
