"""What the operators' console reads and keeps."""
