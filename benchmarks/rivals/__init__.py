"""Other ways to carry out a payment, behind Paykeel's own API and on its own database code."""
