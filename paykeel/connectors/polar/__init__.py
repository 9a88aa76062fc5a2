"""Polar, a merchant of record that reports its sales to Paykeel by webhook."""
