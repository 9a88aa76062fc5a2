"""Runs on the connection that `paykeel migrate` opened. Each revision commits by itself."""

from alembic import context

context.configure(connection=context.config.attributes["connection"], transaction_per_migration=True)
with context.begin_transaction():
    context.run_migrations()
