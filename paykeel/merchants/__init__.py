"""Merchants, their API keys, their accounts at providers, and routing among those."""
