"""Data retention: the hourly purge rules, the monthly archive, and customer erasure."""
