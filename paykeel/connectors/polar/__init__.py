"""Polar, which sells by itself and tells Paykeel by webhook."""
