"""The catalog, subscriptions and what they entitle to. Locks go: payment, subscription, customer."""
