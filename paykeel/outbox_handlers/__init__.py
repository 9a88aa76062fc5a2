"""Delivering outbox entries. A new destination is one `OutboxHandler`, listed in `paykeel.wiring`."""
