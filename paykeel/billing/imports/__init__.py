"""Imports subscriptions from another billing system."""
