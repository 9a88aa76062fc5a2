"""`paykeel demo`: four payments through the public API, checked against the provider's own books."""
