"""Automatic tax: a provider calculates it before an invoice is finalized, and keeps a record of it."""
