"""Providers' events: stored first, and applied later by a workflow."""
