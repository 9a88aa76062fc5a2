"""Customers, and the cards and bank accounts that providers keep for them."""
