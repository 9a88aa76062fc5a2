"""Turns a CSV of subscriptions, or another billing system's export, into rows for the import API."""
