"""Whole steps with side effects. Each is safe to run twice, and at the same time as itself."""
