"""Queries and sessions for the operator console."""
