"""Credit notes: those that a merchant issues, and those that refunds and downgrades need."""
