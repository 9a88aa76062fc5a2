"""Inbound provider events. Each is stored first, and applied later by a workflow."""
