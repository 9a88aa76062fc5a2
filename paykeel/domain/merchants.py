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


class Mode(StrEnum):
    """A merchant that has one takes only accounts of that kind."""

    TEST = "test"
    LIVE = "live"

    @property
    def environment(self) -> Environment:
        return Environment.PRODUCTION if self is Mode.LIVE else Environment.TEST


class LateMoneyPolicy(StrEnum):
    """What to do with money that arrives after a payment failed or was canceled."""

    REVIEW = "review"
    REFUND = "refund"
