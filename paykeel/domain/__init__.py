"""Pure rules and types. Nothing here does I/O or imports the rest of Paykeel."""
