"""Base classes and activity options for workflows."""
