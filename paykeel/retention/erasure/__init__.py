"""Customer erasure: personal data is removed, and amounts are kept."""
