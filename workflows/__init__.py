"""Temporal workflows: ordering, timers and retries. They are deterministic, so all I/O is in activities."""
