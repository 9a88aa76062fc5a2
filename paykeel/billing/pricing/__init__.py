"""Coupons and tax rates, and the lines that a plan is invoiced as."""
