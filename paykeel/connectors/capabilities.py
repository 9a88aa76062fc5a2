"""What a connector declares. Paykeel refuses what is not declared, and picks its way of recovery by it."""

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

    # VOID here is the release of a hold. For closing what the buyer has yet to pay, see `closable`.
    operations: frozenset[TransactionType]
    # None: any.
    currencies: frozenset[str] | None = None
    # `required`, `optional` where the buyer's browser can finish a payment that has none, or `none`.
    token: Literal["required", "optional", "none"] = "required"
    # It can be saved: by `enrol`, and by a payment with `save_method`.
    saves: bool = False
    pre_note: bool = False
    max_installments: int = 1
    # A payment or saved method that lacks one of these is refused. All but `ip` are a customer's.
    buyer_needs: frozenset[BuyerDetail] = frozenset()
    # A void stops the buyer from paying one that needs action.
    closable: bool = False
    # If it cannot be closed: for how long after it has expired Paykeel goes on looking for late money.
    watch_after_expiry: timedelta = timedelta(0)
    # With `saves`: a payment may save it though no buyer is there.
    saves_off_session: bool = True
    # The least that a payment can be, by currency. Unlike `check_amount`, it binds no capture or refund.
    minimums: Mapping[str, int] = field(default_factory=dict, hash=False)
    # Without `saves`: a payment with `save_method` can still save it, though not for a subscription.
    saves_on_payment: bool = False
    # The provider does not tell a saved card's expiry, so the merchant can set it.
    takes_expiry: bool = False


@dataclass(frozen=True)
class Recovery:
    """How an unknown outcome can be resolved. With none of these, it waits for a webhook or a person."""

    look_up: bool
    # For how long after the first send the same bytes may be sent again with no second effect. None: never.
    key_lifetime: timedelta | None = None
    # The operations for which that holds.
    resends: frozenset[TransactionType] = EVERY_OPERATION
    # How long after a send "not found" proves that it failed. None: it never does.
    not_found_is_proof_after: timedelta | None = None
    # For how long after its send a card charge or authorization can be undone unseen, by `reverse`.
    reverse_within: timedelta | None = None


@dataclass(frozen=True)
class Quota:
    """A provider's limit on one account's calls, counted over all workers. Past it, a call is not sent."""

    calls: int
    per: Literal["second", "minute", "month"]
    # Counted for each method and path apart, whatever ids are in the path.
    per_route: bool = False


@dataclass(frozen=True)
class Capabilities:
    methods: Mapping[MethodType, MethodSupport]
    recovery: Recovery
    partial_capture: bool = False
    partial_refund: bool = False
    # Without refund ids, one refund per payment is in flight, and news of it comes as `Outcome.refunded`.
    refund_ids: bool = True
    split: bool = False
    # The card of an earlier payment can be charged again at once: see `Operation.upsell_of`.
    upsell: bool = False
    # What the provider can list in full. Without payments, reconciliation looks up our own one by one.
    lists: frozenset[Subject] = frozenset()
    # No webhook tells of disputes, so their list is polled.
    polls_disputes: bool = False
    quotas: tuple[Quota, ...] = ()
    # Events of every account come to `/webhooks/<connector name>`, unsigned: see `read_shared_event`.
    shared_webhook: bool = False
    # An order lists what is bought: see `Operation.items`.
    line_items: bool = False
