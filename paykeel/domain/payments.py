"""The statuses, types and codes of payments and their transactions."""

from enum import StrEnum


class PaymentStatus(StrEnum):
    CREATED = "created"
    PROCESSING = "processing"
    REQUIRES_ACTION = "requires_action"
    AUTHORIZED = "authorized"
    MANUAL_REVIEW = "manual_review"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELED = "canceled"

    @property
    def is_final(self) -> bool:
        return self in (PaymentStatus.SUCCEEDED, PaymentStatus.FAILED, PaymentStatus.CANCELED)


class RefundStatus(StrEnum):
    PENDING = "pending"
    SUCCEEDED = "succeeded"
    FAILED = "failed"


class CaptureMethod(StrEnum):
    AUTOMATIC = "automatic"
    MANUAL = "manual"


class MethodType(StrEnum):
    CARD = "card"
    PIX = "pix"
    BOLETO = "boleto"
    ACH = "ach"


class TransactionType(StrEnum):
    CHARGE = "charge"
    AUTHORIZE = "authorize"
    CAPTURE = "capture"
    VOID = "void"
    REFUND = "refund"
    REVERSAL = "reversal"

    @property
    def opens_payment(self) -> bool:
        return self in (TransactionType.CHARGE, TransactionType.AUTHORIZE)

    @property
    def takes_money(self) -> bool:
        return self in (TransactionType.CHARGE, TransactionType.CAPTURE)


class TransactionStatus(StrEnum):
    PENDING = "pending"
    COMPLETED = "completed"
    FAILED = "failed"


class Stage(StrEnum):
    """How far a pending transaction has come."""

    UNSENT = "unsent"  # provably not at the provider
    UNKNOWN = "unknown"  # may have reached the provider, and may have completed
    ACCEPTED = "accepted"  # at the provider, and not yet decided
    AWAITING_BUYER = "awaiting_buyer"


class Reason(StrEnum):
    """Why a transaction exists."""

    REQUESTED = "requested"
    REPORTED = "reported"
    EXPIRED = "expired"
    DECLINED = "declined"
    CURRENCY_MISMATCH = "currency_mismatch"
    LATE_AUTHORIZATION = "late_authorization"
    LATE_MONEY = "late_money"
    LATE_BUT_OWED = "late_but_owed"  # its invoice or checkout was still open
    ABANDONED = "abandoned"
    DUPLICATE = "duplicate"
    FAILOVER = "failover"
    RECOVERED = "recovered"
    DISPUTE_LOST = "dispute_lost"
    FUNDS_RESTORED = "funds_restored"  # a lost dispute was won after all, or reopened


class Source(StrEnum):
    """Where an outcome came from."""

    REPLY = "reply"
    LOOK_UP = "look_up"
    WEBHOOK = "webhook"
    RECONCILIATION = "reconciliation"
    OPERATOR = "operator"
    PAYKEEL = "paykeel"

    @property
    def is_provider(self) -> bool:
        return self not in (Source.OPERATOR, Source.PAYKEEL)


class AttemptKind(StrEnum):
    PREPARE = "prepare"
    SEND = "send"
    LOOK_UP = "look_up"
    REVERSE = "reverse"


class AttemptStatus(StrEnum):
    STARTED = "started"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    UNKNOWN = "unknown"


class FailureCode(StrEnum):
    CARD_DECLINED = "card_declined"
    INSUFFICIENT_FUNDS = "insufficient_funds"
    ACCOUNT_UNUSABLE = "account_unusable"
    SUSPECTED_FRAUD = "suspected_fraud"
    ISSUER_UNAVAILABLE = "issuer_unavailable"
    EXPIRED_CARD = "expired_card"
    INCORRECT_CARD_DETAILS = "incorrect_card_details"
    AUTHENTICATION_FAILED = "authentication_failed"
    INVALID_PAYMENT_METHOD = "invalid_payment_method"
    AMOUNT_NOT_SUPPORTED = "amount_not_supported"
    AMOUNT_MISMATCH = "amount_mismatch"
    CURRENCY_MISMATCH = "currency_mismatch"
    EXPIRED = "expired"
    AUTHORIZATION_EXPIRED = "authorization_expired"
    CANCELED = "canceled"
    ABANDONED = "abandoned"
    REVERSED = "reversed"
    REFUND_FAILED = "refund_failed"
    PAYMENT_DISPUTED = "payment_disputed"
    PROVIDER_REJECTED = "provider_rejected"
    PROVIDER_UNAVAILABLE = "provider_unavailable"
    PROVIDER_CREDENTIALS = "provider_credentials"
    OPERATOR_VERDICT = "operator_verdict"
    ALREADY_SAVED = "already_saved"
    SUPERSEDED = "superseded"
