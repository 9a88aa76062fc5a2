"""What every feature needs from PostgreSQL: the unit of work, tenant scoping, audit and idempotency keys."""
