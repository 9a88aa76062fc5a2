"""Speed, measured on a throwaway stack with default settings. See docs/internals/performance.md."""
