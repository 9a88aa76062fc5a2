"""EPX (North): cards and ACH, with no idempotency."""
