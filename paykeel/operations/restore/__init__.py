"""Restore mode, and replaying the journal before it ends."""
