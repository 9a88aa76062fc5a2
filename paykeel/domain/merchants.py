"""The vocabulary of merchants, their keys and their provider accounts."""

from enum import StrEnum

# Those that pages and e-mails are written in.
LANGUAGES = ("en", "pt")


class Scope(StrEnum):
    READ = "read"
    WRITE = "write"


class Environment(StrEnum):
    TEST = "test"
    PRODUCTION = "production"


class LateMoneyPolicy(StrEnum):
    """What to do with money that arrives after a payment failed or was canceled."""

    REVIEW = "review"
    REFUND = "refund"
