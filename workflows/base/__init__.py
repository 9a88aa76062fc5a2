"""What workflows share."""
