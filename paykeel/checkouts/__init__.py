"""Checkouts. Locks go: its latest payment, the checkout, its customer."""
