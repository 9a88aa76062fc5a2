"""Compares an account's books with the provider's records, page by page. The run's row stores the cursor."""
