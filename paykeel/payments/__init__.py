"""Payments and refunds: the merchant's commands, provider calls, and recording their outcomes."""
