"""What a connector supports. Paykeel refuses anything else, and chooses how to recover from these."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Literal

from paykeel.domain.outcomes import Subject
from paykeel.domain.payments import MethodType, TransactionType

BuyerDetail = Literal["email", "name", "phone", "document", "address", "ip"]

EVERY_OPERATION = frozenset(TransactionType) - {TransactionType.REVERSAL}


@dataclass(frozen=True)
class MethodSupport:
    """What can be done with one kind of payment method."""

    # VOID here means releasing an authorization. For canceling an unpaid payment, see `closable`.
    operations: frozenset[TransactionType]
    # None allows any currency.
    currencies: frozenset[str] | None = None
    # Whether a payment needs a token. `optional` means that the buyer's browser can finish one without.
    token: Literal["required", "optional", "none"] = "required"
    # The method can be saved, both by `enrol` and by a payment with `save_method`.
    saves: bool = False
    pre_note: bool = False
    max_installments: int = 1
    # Buyer details that a payment or saved method must have. All but `ip` come from the customer.
    buyer_needs: frozenset[BuyerDetail] = frozenset()
    # A void cancels a payment that is waiting for the buyer, so that it can no longer be paid.
    closable: bool = False
    # If not `closable`: how long after a payment expires Paykeel keeps polling for late money.
    watch_after_expiry: timedelta = timedelta(0)
    # With `saves`: a payment can save the method even when no buyer is present.
    saves_off_session: bool = True
    # The smallest payment, by currency. Unlike `check_amount`, it does not apply to captures or refunds.
    minimums: Mapping[str, int] = field(default_factory=dict, hash=False)
    # Without `saves`: a payment with `save_method` can still save the method, but not for a subscription.
    saves_on_payment: bool = False
    # The provider does not report a saved card's expiry, so the merchant can set it.
    takes_expiry: bool = False


@dataclass(frozen=True)
class Recovery:
    """How an unknown outcome can be resolved. With none of these, it waits for a webhook or a person."""

    look_up: bool
    # How long after the first send the provider treats the same request as a duplicate. None means never.
    key_lifetime: timedelta | None = None
    # The operations to which `key_lifetime` applies.
    resends: frozenset[TransactionType] = EVERY_OPERATION
    # How long after a send "not found" proves that the send failed. None means that it never does.
    not_found_is_proof_after: timedelta | None = None
    # How long after its send `reverse` can undo a card charge or authorization whose outcome is unknown.
    reverse_within: timedelta | None = None


@dataclass(frozen=True)
class Quota:
    """A provider's rate limit for one account, counted over all workers. A call over it is not sent."""

    calls: int
    per: Literal["second", "minute", "month"]
    # Count each HTTP method and path separately, ignoring any ids in the path.
    per_route: bool = False


@dataclass(frozen=True)
class Capabilities:
    methods: Mapping[MethodType, MethodSupport]
    recovery: Recovery
    partial_capture: bool = False
    partial_refund: bool = False
    # If False, a payment has one refund in flight at a time, and `Outcome.refunded` reports its result.
    refund_ids: bool = True
    split: bool = False
    # The card of an earlier payment can be charged again at once: see `Operation.upsell_of`.
    upsell: bool = False
    # What the provider can list in full. Without payments, reconciliation looks up our own one by one.
    lists: frozenset[Subject] = frozenset()
    # The provider sends no webhooks for disputes, so Paykeel polls its list of them.
    polls_disputes: bool = False
    quotas: tuple[Quota, ...] = ()
    # Events of every account come to `/webhooks/<connector name>`, unsigned: see `read_shared_event`.
    shared_webhook: bool = False
    # The provider's orders list the items bought: see `Operation.items`.
    line_items: bool = False
