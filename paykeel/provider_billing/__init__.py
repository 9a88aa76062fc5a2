"""Subscriptions and sales that a provider bills by itself. Paykeel keeps a synced copy."""
