"""Appmax, through its App Store API."""
