"""Nextcloud, where the customers who are entitled to a product get a user."""
