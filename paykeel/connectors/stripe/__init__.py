"""Stripe cards, through PaymentIntents."""
