"""Invoices: pricing, finalizing, numbering, collecting and closing them."""
