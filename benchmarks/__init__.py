"""Benchmarks, run on a temporary stack with default settings. See docs/internals/performance.md."""
