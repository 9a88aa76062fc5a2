"""Alembic migrations, run by `paykeel migrate`."""
