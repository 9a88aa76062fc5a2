"""Stripe: cards, Pix and boleto through PaymentIntents, and its own billing."""
