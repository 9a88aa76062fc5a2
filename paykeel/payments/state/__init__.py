"""The payment state machine. It decides, and does no I/O, so it runs without a database."""
