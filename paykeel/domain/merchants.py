from enum import StrEnum

# The languages of hosted pages and e-mails.
LANGUAGES = ("en", "pt")


class Scope(StrEnum):
    READ = "read"
    WRITE = "write"


class Environment(StrEnum):
    TEST = "test"
    PRODUCTION = "production"


class Mode(StrEnum):
    """A merchant with a mode can only have provider accounts of that mode."""

    TEST = "test"
    LIVE = "live"

    @property
    def environment(self) -> Environment:
        return Environment.PRODUCTION if self is Mode.LIVE else Environment.TEST


class LateMoneyPolicy(StrEnum):
    """What to do with money that arrives after a payment failed or was canceled."""

    REVIEW = "review"
    REFUND = "refund"
