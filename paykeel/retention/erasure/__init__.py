"""Erasing a customer: the personal data goes, and the amounts stay."""
