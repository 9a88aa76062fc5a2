"""What is kept for how long: the hourly rules, and the monthly archive."""
