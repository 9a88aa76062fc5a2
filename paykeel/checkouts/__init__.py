"""Checkouts. Lock order: the checkout's latest payment, the checkout, its customer."""
