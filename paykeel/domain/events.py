"""The vocabulary of events, going out to merchants and coming in from providers."""

from enum import StrEnum


class EventType(StrEnum):
    PAYMENT_REQUIRES_ACTION = "payment.requires_action"
    PAYMENT_AUTHORIZED = "payment.authorized"
    PAYMENT_MANUAL_REVIEW = "payment.manual_review"
    PAYMENT_SUCCEEDED = "payment.succeeded"
    PAYMENT_FAILED = "payment.failed"
    PAYMENT_CANCELED = "payment.canceled"
    PAYMENT_CAPTURE_FAILED = "payment.capture_failed"
    PAYMENT_CANCEL_FAILED = "payment.cancel_failed"
    PAYMENT_LATE_MONEY = "payment.late_money"
    PAYMENT_REVERSED = "payment.reversed"
    REFUND_SUCCEEDED = "refund.succeeded"
    REFUND_FAILED = "refund.failed"
    WEBHOOK_ENDPOINT_DISABLED = "webhook_endpoint.disabled"
    WEBHOOK_ENDPOINT_TEST = "webhook_endpoint.test"

    @property
    def filters(self) -> tuple[str, str, str]:
        """The filters that select it: its name, its family's wildcard, and `*`."""
        return self.value, f"{self.partition('.')[0]}.*", "*"


EVENT_FILTERS = frozenset(each for event in EventType for each in event.filters)


class DisabledReason(StrEnum):
    REQUESTED = "requested"
    GONE = "gone"
    FAILING = "failing"


class OutboxStatus(StrEnum):
    PENDING = "pending"
    PROCESSING = "processing"
    COMPLETED = "completed"
    FAILED = "failed"  # the last try failed, and another is due
    DEAD_LETTER = "dead_letter"


class InboundStatus(StrEnum):
    RECEIVED = "received"
    PROCESSING = "processing"
    COMPLETED = "completed"
    FAILED = "failed"
    SKIPPED = "skipped"
