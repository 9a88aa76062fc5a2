"""PostgreSQL decides what is true. Each function here does the work of one database transaction."""
