"""The sandbox's own provider, for development and tests."""
