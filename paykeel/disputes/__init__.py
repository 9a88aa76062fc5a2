"""Matches, syncs and responds to disputes. The payment state machine records the money that they take."""
