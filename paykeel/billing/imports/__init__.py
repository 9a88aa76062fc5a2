"""Subscriptions that were billed elsewhere until now."""
