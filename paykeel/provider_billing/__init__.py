"""Subscriptions and sales that a provider bills by itself. Paykeel only keeps a copy."""
