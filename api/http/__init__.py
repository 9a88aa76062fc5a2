"""What every route shares: authentication, request bodies, idempotency, lists and errors."""
