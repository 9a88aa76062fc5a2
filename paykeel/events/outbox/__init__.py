"""The outbox: one entry for each destination of an event, committed with the change that caused it."""
