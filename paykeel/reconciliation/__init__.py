"""Compares an account's books with the provider's, a page at a time. The run's row holds its place."""
