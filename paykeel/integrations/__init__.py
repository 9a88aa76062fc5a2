"""Outside systems other than payment providers."""
