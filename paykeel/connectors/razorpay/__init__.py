"""Razorpay: an order for each payment, paid in Checkout or by a recurring token."""
