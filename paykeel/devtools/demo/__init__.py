"""`paykeel demo`: payments and an invoice through the public API, checked against the provider's books."""
