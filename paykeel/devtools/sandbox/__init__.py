"""Stateful HTTP simulators of payment providers, with books of their own."""
