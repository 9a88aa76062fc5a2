"""Temporal activities: whole steps with side effects. Each is safe to run twice, even concurrently."""
