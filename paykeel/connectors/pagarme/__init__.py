"""Pagar.me, through its Core API v5."""
