"""When a failed renewal is tried again: by the merchant's schedule, within the card networks' rules."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from paykeel.domain.backoff import nth_or_last_wait
from paykeel.domain.payments import FailureCode

MOST_RETRIES = 15

_DAY = 86400
# Visa's and Mastercard's retry limits. Both are applied to every card.
_CAPS = ((15, timedelta(days=30)), (10, timedelta(days=1)))
OUR_FAULTS = (FailureCode.PROVIDER_UNAVAILABLE, FailureCode.PROVIDER_CREDENTIALS)
_NEED_THE_CUSTOMER = (
    *(FailureCode.EXPIRED_CARD, FailureCode.INCORRECT_CARD_DETAILS, FailureCode.INVALID_PAYMENT_METHOD),
    *(FailureCode.AUTHENTICATION_FAILED, FailureCode.ACCOUNT_UNUSABLE, FailureCode.SUSPECTED_FRAUD),
    FailureCode.REVERSED,
)


class DunningEnd(StrEnum):
    CANCEL = "cancel"
    STAY_PAST_DUE = "stay_past_due"


@dataclass(frozen=True)
class Dunning:
    # Seconds from each failure to the next retry. The last repeats.
    retry_schedule: Sequence[int] = (_DAY, 3 * _DAY, 5 * _DAY)
    max_retries: int = 3
    end: DunningEnd = DunningEnd.CANCEL
    # Retries go on after a request to cancel at the period's end.
    retry_after_cancel: bool = False
    # A chargeback on an earlier period makes the subscription past due, though the present period is paid.
    chase_old_chargebacks: bool = False

    def waits_left(self, retries_made: int, max_retries: int | None) -> list[timedelta]:
        limit = self.max_retries if max_retries is None else max_retries
        return [
            timedelta(seconds=nth_or_last_wait(self.retry_schedule, n)) for n in range(retries_made, limit)
        ]

    @property
    def wait_after_our_fault(self) -> timedelta:
        return timedelta(seconds=min(self.retry_schedule[0], 3600))


@dataclass(frozen=True)
class Decline:
    at: datetime
    is_hard: bool
    # How long the issuer asked us to wait, in seconds.
    wait: int = 0


def is_our_fault(code: FailureCode | None) -> bool:
    """Whether the charge failed before it reached the issuer, and so does not count as a retry."""
    return code in OUR_FAULTS


def is_worth_retrying(code: FailureCode, *, is_hard: bool) -> bool:
    return not is_hard and code not in _NEED_THE_CUSTOMER


def earliest_retry(declines: Sequence[Decline], moment: datetime) -> datetime:
    """The first time from `moment` that card networks allow, given the declines since the last success."""
    times = sorted((each.at for each in declines), reverse=True)
    capped = (times[most - 1] + window for most, window in _CAPS if len(times) >= most)
    return max([moment, *capped, *(each.at + timedelta(seconds=each.wait) for each in declines)])
