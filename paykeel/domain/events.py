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
    DISPUTE_CREATED = "dispute.created"
    DISPUTE_UPDATED = "dispute.updated"
    DISPUTE_DUE_SOON = "dispute.due_soon"
    DISPUTE_CLOSED = "dispute.closed"
    PAYMENT_METHOD_SAVED = "payment_method.saved"
    PAYMENT_METHOD_FAILED = "payment_method.failed"
    PAYMENT_METHOD_EXPIRING = "payment_method.expiring"
    CHECKOUT_PAID = "checkout.paid"
    CHECKOUT_EXPIRED = "checkout.expired"
    CHECKOUT_CANCELED = "checkout.canceled"
    PRODUCT_CREATED = "product.created"
    PRODUCT_UPDATED = "product.updated"
    PRICE_CREATED = "price.created"
    PRICE_UPDATED = "price.updated"
    COUPON_CREATED = "coupon.created"
    COUPON_UPDATED = "coupon.updated"
    TAX_RATE_CREATED = "tax_rate.created"
    TAX_RATE_UPDATED = "tax_rate.updated"
    METER_CREATED = "meter.created"
    CREDIT_GRANT_CREATED = "credit_grant.created"
    CREDIT_GRANT_UPDATED = "credit_grant.updated"
    SUBSCRIPTION_CREATED = "subscription.created"
    SUBSCRIPTION_UPDATED = "subscription.updated"
    SUBSCRIPTION_ACTIVE = "subscription.active"
    SUBSCRIPTION_PAST_DUE = "subscription.past_due"
    SUBSCRIPTION_PAUSED = "subscription.paused"
    SUBSCRIPTION_CANCELED = "subscription.canceled"
    SUBSCRIPTION_TRIAL_ENDING = "subscription.trial_ending"
    INVOICE_WAITING_FOR_TAX = "invoice.waiting_for_tax"
    INVOICE_TAX_FAILED = "invoice.tax_failed"
    INVOICE_TAX_CHANGED = "invoice.tax_changed"
    SUBSCRIPTION_USAGE_THRESHOLD_REACHED = "subscription.usage_threshold_reached"
    INVOICE_FINALIZED = "invoice.finalized"
    INVOICE_PAID = "invoice.paid"
    INVOICE_PAYMENT_FAILED = "invoice.payment_failed"
    INVOICE_VOIDED = "invoice.voided"
    INVOICE_UNCOLLECTIBLE = "invoice.uncollectible"
    CREDIT_NOTE_CREATED = "credit_note.created"
    CREDIT_NOTE_UNSETTLED = "credit_note.unsettled"
    CREDIT_NOTE_UPDATED = "credit_note.updated"
    BALANCE_TRANSACTION_CREATED = "balance_transaction.created"
    ENTITLEMENT_GRANTED = "entitlement.granted"
    ENTITLEMENT_UPDATED = "entitlement.updated"
    ENTITLEMENT_REVOKED = "entitlement.revoked"
    ERASURE_COMPLETED = "erasure.completed"
    RECONCILIATION_ALERT = "reconciliation.alert"
    WEBHOOK_ENDPOINT_DISABLED = "webhook_endpoint.disabled"
    WEBHOOK_ENDPOINT_TEST = "webhook_endpoint.test"

    @property
    def family(self) -> str:
        return self.partition(".")[0]

    @property
    def filters(self) -> tuple[str, str, str]:
        """The endpoint filters that match this event: its name, its family's wildcard, and `*`."""
        return self.value, f"{self.family}.*", "*"


MEANINGS = {
    EventType.PAYMENT_REQUIRES_ACTION: "The buyer must act: see `next_action`.",
    EventType.PAYMENT_AUTHORIZED: "The money is held. Capture or cancel it before `expires_at`.",
    EventType.PAYMENT_MANUAL_REVIEW: "Paykeel cannot decide the outcome alone. Do not charge again.",
    EventType.PAYMENT_SUCCEEDED: "The money was taken. Final.",
    EventType.PAYMENT_FAILED: "It was declined, refused or never paid: see `failure_code`. Final.",
    EventType.PAYMENT_CANCELED: "It was canceled, or was not confirmed or captured in time. Final.",
    EventType.PAYMENT_CAPTURE_FAILED: "The provider refused the capture. The payment is still authorized.",
    EventType.PAYMENT_CANCEL_FAILED: "The provider refused to cancel, or had taken the money already.",
    EventType.PAYMENT_LATE_MONEY: "Money arrived after the payment, or its checkout or invoice, had ended.",
    EventType.PAYMENT_REVERSED: "Money that was captured has been taken back: see `amount_reversed`.",
    EventType.REFUND_SUCCEEDED: "The money was sent back, by Paykeel or from the provider's dashboard.",
    EventType.REFUND_FAILED: "The amount is refundable again. This can follow `refund.succeeded`.",
    EventType.DISPUTE_CREATED: "A buyer disputes a payment. Submit evidence or accept it by `respond_by`.",
    EventType.DISPUTE_UPDATED: "Its status, deadline, amount or response changed. A closed one can reopen.",
    EventType.DISPUTE_DUE_SOON: "It has no response, and `respond_by` is near.",
    EventType.DISPUTE_CLOSED: "It is `won`, `lost` or `accepted`, and its money is booked. Not final.",
    EventType.PAYMENT_METHOD_SAVED: "A card or bank account is saved, and can be charged.",
    EventType.PAYMENT_METHOD_FAILED: "It could not be saved: see `failure_code`.",
    EventType.PAYMENT_METHOD_EXPIRING: "A saved card stops working within 30 days. Sent once.",
    EventType.CHECKOUT_PAID: "It is paid, or its trial has begun: deliver.",
    EventType.CHECKOUT_EXPIRED: "It was not paid in time. Final.",
    EventType.CHECKOUT_CANCELED: "You canceled it. Final.",
    EventType.PRODUCT_CREATED: "A product was added.",
    EventType.PRODUCT_UPDATED: "A product was changed.",
    EventType.PRICE_CREATED: "A price was added.",
    EventType.PRICE_UPDATED: "A price was renamed, or put on or off sale.",
    EventType.COUPON_CREATED: "A coupon was added.",
    EventType.COUPON_UPDATED: "A coupon was renamed, limited, or switched on or off.",
    EventType.TAX_RATE_CREATED: "A tax rate was added.",
    EventType.TAX_RATE_UPDATED: "A tax rate was renamed, or switched on or off.",
    EventType.METER_CREATED: "A meter was added.",
    EventType.CREDIT_GRANT_CREATED: "A customer was given prepaid credit for usage.",
    EventType.CREDIT_GRANT_UPDATED: "An invoice drew on it, or you revoked it: see `amount_left`.",
    EventType.SUBSCRIPTION_CREATED: "It is not paid yet: wait for `invoice.paid` or `entitlement.granted`.",
    EventType.SUBSCRIPTION_UPDATED: "Its price, method or settings changed.",
    EventType.SUBSCRIPTION_ACTIVE: "Its trial ended, it was resumed, or what was overdue is paid.",
    EventType.SUBSCRIPTION_PAST_DUE: "An invoice could not be collected.",
    EventType.SUBSCRIPTION_PAUSED: "Nothing is billed until it is resumed.",
    EventType.SUBSCRIPTION_CANCELED: "It has ended: see `cancel_reason`. Final.",
    EventType.SUBSCRIPTION_TRIAL_ENDING: "Its trial ends within three days.",
    EventType.INVOICE_WAITING_FOR_TAX: "It stays a draft until the tax provider has calculated its tax.",
    EventType.INVOICE_TAX_FAILED: "Its tax could not be calculated yet: see `automatic_tax.failure_code`.",
    EventType.INVOICE_TAX_CHANGED: "Its sale, or a reversal of it, is being sent to the tax provider.",
    EventType.SUBSCRIPTION_USAGE_THRESHOLD_REACHED: "See which of its `usage_thresholds` have `reached_at`.",
    EventType.INVOICE_FINALIZED: "It has its number, and its lines can no longer change.",
    EventType.INVOICE_PAID: "It was charged, paid from the balance, or marked as paid.",
    EventType.INVOICE_PAYMENT_FAILED: "An attempt failed: see `failure_code` and `next_retry_at`.",
    EventType.INVOICE_VOIDED: "You voided it, its subscription was canceled, or its upgrade was not paid.",
    EventType.INVOICE_UNCOLLECTIBLE: "It is still owed, but Paykeel no longer tries to collect it.",
    EventType.CREDIT_NOTE_CREATED: "You issued it, or a refund or a downgrade did: see `reason`.",
    EventType.CREDIT_NOTE_UNSETTLED: "Its refund failed. Settle it again.",
    EventType.CREDIT_NOTE_UPDATED: "It was settled again.",
    EventType.BALANCE_TRANSACTION_CREATED: "A customer's balance changed.",
    EventType.ENTITLEMENT_GRANTED: "The customer may use the product.",
    EventType.ENTITLEMENT_UPDATED: "Its `quantity` changed.",
    EventType.ENTITLEMENT_REVOKED: "This entitlement has ended: see `revoke_reason`.",
    EventType.ERASURE_COMPLETED: "A customer's personal data is gone.",
    EventType.RECONCILIATION_ALERT: "Over 1% of an account's records differ, or over 10 are missing.",
    EventType.WEBHOOK_ENDPOINT_DISABLED: "An endpoint answered 410, or failed for five days.",
    EventType.WEBHOOK_ENDPOINT_TEST: "You asked for a test event.",
}
EVENT_FILTERS = frozenset(each for event in EventType for each in event.filters)


class DisabledReason(StrEnum):
    REQUESTED = "requested"
    GONE = "gone"
    FAILING = "failing"


class OutboxStatus(StrEnum):
    PENDING = "pending"
    PROCESSING = "processing"
    COMPLETED = "completed"
    FAILED = "failed"  # the last attempt failed, and another is due
    DEAD_LETTER = "dead_letter"


class InboundStatus(StrEnum):
    RECEIVED = "received"
    PROCESSING = "processing"
    COMPLETED = "completed"
    FAILED = "failed"
    SKIPPED = "skipped"
