"""Audits a drill from outside, using only API responses, the provider's books and received webhooks."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from datetime import datetime

from paykeel.devtools.embedded.shop import Json

FAILURES = (
    "double_charges",
    "over_refunds",
    "lost_payments",
    "wrong_outcomes",
    "stuck",
    "undelivered_events",
)
COUNTS = (*FAILURES, "manual_review")

# The test cards that can legitimately be paid after the payment has ended.
_PAY_LATE = ("late_success", "3ds")
_FINAL = ("succeeded", "failed", "canceled")


@dataclass(frozen=True)
class Acknowledgement:
    """A 2xx response that a client received, with the payment or refund that it returned."""

    order: int
    key: str
    answer: Json
    # For a capture, how much was asked for.
    captured: int | None = None


@dataclass(frozen=True)
class Evidence:
    """Everything that the drill collected about one merchant."""

    # The operations that are safe to resend to this merchant's provider.
    resends: Collection[str]
    # If the provider cannot void, an unwanted authorization is left to expire.
    can_void: bool
    refunds_late_money: bool
    acknowledged: list[Acknowledgement]
    payments: list[Json]
    refunds: list[Json]
    open_cases: list[Json]
    events: list[Json]
    # The ids of the correctly signed events that the webhook receiver accepted.
    received: set[str]
    provider_charges: list[Json]
    provider_refunds: list[Json]
    subscriptions: list[Json] = field(default_factory=list)
    invoices: list[Json] = field(default_factory=list)
    clocks: list[Json] = field(default_factory=list)


@dataclass
class _PaymentRecords:
    """One payment as the client, Paykeel and the provider each recorded it."""

    payment: Json
    answers: list[Json] = field(default_factory=list)
    refunds: list[Json] = field(default_factory=list)
    cases: list[Json] = field(default_factory=list)
    event_types: list[str] = field(default_factory=list)
    charges: list[Json] = field(default_factory=list)
    returned: list[Json] = field(default_factory=list)

    @property
    def taken(self) -> int:
        return sum(each["amount_captured"] for each in self.charges if each["status"] == "succeeded")

    @property
    def refunded(self) -> int:
        return sum(each["amount"] for each in self.returned if each["status"] == "succeeded")


def audit(merchants: Iterable[Evidence]) -> dict[str, list[str]]:
    """Return the findings for each name in `COUNTS`, with one line of text per finding."""
    findings: dict[str, list[str]] = {name: [] for name in COUNTS}
    for evidence in merchants:
        by_payment = _records_by_payment(evidence)
        captures = {each.answer["id"]: each.captured for each in evidence.acknowledged if each.captured}
        findings["double_charges"] += _double_charges(by_payment.values())
        findings["lost_payments"] += _lost(evidence, by_payment)
        findings["wrong_outcomes"] += _changed_answers(evidence)
        findings["undelivered_events"] += (
            f"{each['id']} ({each['type']}) never arrived"
            for each in evidence.events
            if each["id"] not in evidence.received
        )
        for name, fault in _billing_faults(evidence, by_payment):
            findings[name].append(fault)
        for payment_id, records in by_payment.items():
            wrong = _wrong_outcomes(records, captures.get(payment_id), can_void=evidence.can_void)
            for name, faults in (
                ("over_refunds", _over_refunds(records, evidence)),
                ("wrong_outcomes", wrong),
                ("undelivered_events", _missing_events(records)),
            ):
                findings[name] += [f"{payment_id}: {fault}" for fault in faults][:1]
            for each in (records.payment, *records.refunds):
                if each["status"] not in _FINAL:
                    name = "manual_review" if _is_unknowable(each, records, evidence) else "stuck"
                    findings[name].append(f"{each['id']} is {each['status']}")
    return findings


def _records_by_payment(evidence: Evidence) -> dict[str, _PaymentRecords]:
    by_payment = {payment["id"]: _PaymentRecords(payment) for payment in evidence.payments}
    answers = [each.answer for each in evidence.acknowledged]
    for part, items in (
        ("answers", answers),
        ("refunds", evidence.refunds),
        ("cases", evidence.open_cases),
        ("charges", evidence.provider_charges),
        ("returned", evidence.provider_refunds),
    ):
        for item in items:
            if records := by_payment.get(item.get("payment_id") or item.get("order") or item["id"]):
                getattr(records, part).append(item)
    for event in evidence.events:
        if records := by_payment.get(event["data"].get("payment_id") or event["data"]["id"]):
            records.event_types.append(event["type"])
    return by_payment


def _billing_faults(evidence: Evidence, by_payment: dict[str, _PaymentRecords]) -> Iterator[tuple[str, str]]:
    clocks = {clock["id"]: clock for clock in evidence.clocks}
    taken = {payment_id: records.taken for payment_id, records in by_payment.items()}
    for each in evidence.subscriptions:
        invoices = [invoice for invoice in evidence.invoices if invoice["subscription_id"] == each["id"]]
        for name, fault in _audit_subscription(each, invoices, clocks[each["test_clock_id"]], taken):
            yield name, f"{each['id']}: {fault}"


def _has_money(charge: Json) -> bool:
    return charge["status"] in ("succeeded", "authorized", "reversed")


def _double_charges(by_payment: Iterable[_PaymentRecords]) -> Iterator[str]:
    """Find orders and invoices that were charged more than once, by one payment or by several."""
    charges: dict[str, list[str]] = defaultdict(list)
    for records in by_payment:
        charges[records.payment.get("invoice_id") or records.payment["metadata"]["order"]] += (
            each["id"] for each in records.charges if _has_money(each)
        )
    return (
        f"order {order} was charged as {', '.join(ids)}" for order, ids in charges.items() if len(ids) > 1
    )


def _lost(evidence: Evidence, by_payment: dict[str, _PaymentRecords]) -> Iterator[str]:
    known = {*by_payment, *(each["id"] for each in (*evidence.refunds, *evidence.subscriptions))}
    for accepted in sorted({each.answer["id"] for each in evidence.acknowledged} - known):
        yield f"{accepted} was acknowledged, and is gone"
    for charge in evidence.provider_charges:
        if _has_money(charge) and charge["order"] not in by_payment:
            yield f"{charge['id']} belongs to no payment"


def _changed_answers(evidence: Evidence) -> Iterator[str]:
    ids = defaultdict(set)
    for each in evidence.acknowledged:
        ids[each.key].add(each.answer["id"])
    return (f"the key {key} made {len(made)} objects" for key, made in ids.items() if len(made) > 1)


def _over_refunds(records: _PaymentRecords, evidence: Evidence) -> Iterator[str]:
    asked = {each.key: each.answer for each in evidence.acknowledged if each.answer in records.answers}
    allowed = sum(answer["amount"] for answer in asked.values() if answer["object"] == "refund")
    if evidence.refunds_late_money and records.payment["status"] in ("failed", "canceled"):
        allowed += records.taken
    if records.refunded > min(allowed, records.taken):
        yield f"{records.refunded} was refunded, with {allowed} asked for and {records.taken} taken"
    made = [
        each["reference"] for each in records.returned if each["reference"] and each["status"] != "failed"
    ]
    if len(set(made)) < len(made):
        yield "one refund was made twice"


def _wrong_outcomes(records: _PaymentRecords, captured: int | None, *, can_void: bool) -> Iterator[str]:
    payment, status = records.payment, records.payment["status"]
    if payment["amount_captured"] != records.taken:
        yield f"Paykeel says {payment['amount_captured']} was captured, and the provider {records.taken}"
    if payment["amount_refunded"] != records.refunded:
        yield f"Paykeel says {payment['amount_refunded']} was refunded, and the provider {records.refunded}"
    if status == "succeeded" and records.taken != (captured or payment["amount"]):
        yield f"it succeeded, with {records.taken} taken and {captured or payment['amount']} asked for"
    has_ended_unpaid = status == "failed" or (status == "canceled" and records.taken)
    was_paid = any(map(_has_money, records.charges))
    if has_ended_unpaid and was_paid and payment["metadata"].get("card") not in _PAY_LATE:
        yield f"it is {status}, though the provider's first word was that it was paid"
    is_unwanted = status in ("failed", "canceled") and records.taken > records.refunded
    is_held = status in _FINAL and any(each["status"] == "authorized" for each in records.charges)
    if (is_unwanted or (is_held and can_void)) and not records.cases:
        yield f"it is {status}, yet the buyer's money is kept or held, and no case is open"
    now = {each["id"]: each["status"] for each in (payment, *records.refunds)}
    for answer in records.answers:
        if answer["status"] in _FINAL and answer["status"] != now.get(answer["id"], answer["status"]):
            yield f"a client was told {answer['status']}, and now it is {now[answer['id']]}"


def _missing_events(records: _PaymentRecords) -> Iterator[str]:
    for each in (records.payment, *records.refunds):
        if each["status"] in _FINAL and f"{each['object']}.{each['status']}" not in records.event_types:
            yield f"no event says that {each['id']} is {each['status']}"


def _is_unknowable(item: Json, records: _PaymentRecords, evidence: Evidence) -> bool:
    """Whether a request with no idempotency key left no trace, so it may yet arrive and cannot be resent."""
    if item["status"] not in ("manual_review", "pending"):
        return False
    for case in (case for case in records.cases if case["kind"] == "unknown_outcome"):
        operation, sent_as = case["evidence"]["transaction_type"], case["transaction_id"]
        if operation in evidence.resends:
            continue
        if item["object"] == "refund":
            if sent_as == item["transaction_id"]:
                is_named = any(each["reference"] == sent_as for each in records.returned)
                return not is_named and records.refunded == records.payment["amount_refunded"]
        elif operation in ("capture", "void"):
            return all(each["status"] in ("authorized", "requires_action") for each in records.charges)
        elif operation != "refund":
            return not records.charges
    return False


def _audit_subscription(
    subscription: Json, invoices: list[Json], clock: Json, taken: dict[str, int]
) -> Iterator[tuple[str, str]]:
    """Check that each period was billed once, and yield each finding's category and text. `taken` is what
    the provider captured, by payment id. `_double_charges` finds invoices that were charged twice."""
    if clock["status"] != "ready":
        yield "stuck", "its clock is still advancing"
        return
    billed_until, now = map(datetime.fromisoformat, (subscription["anchor"], clock["now"]))
    for invoice in sorted(invoices, key=lambda each: datetime.fromisoformat(each["period_start"])):
        start = datetime.fromisoformat(invoice["period_start"])
        if start < billed_until:
            yield "double_charges", f"the period from {start} was invoiced twice"
        elif start > billed_until:
            yield "lost_payments", f"the period from {billed_until} was never invoiced"
        billed_until = datetime.fromisoformat(invoice["period_end"])
        if invoice["status"] == "paid" and taken.get(invoice["payment_id"]) != invoice["amount"]:
            yield "wrong_outcomes", f"{invoice['id']} is paid, but not by the provider's books"
        if invoice["status"] == "open" and _is_left_hanging(invoice, now, taken):
            yield "stuck", f"{invoice['id']} is open, and nothing is being done about it"
    is_waiting = subscription["status"] == "canceled" or any(each["status"] == "open" for each in invoices)
    if billed_until <= now and not is_waiting:
        yield "stuck", f"the period from {billed_until} was never billed"


def _is_left_hanging(invoice: Json, now: datetime, taken: dict[str, int]) -> bool:
    """Whether an open invoice is stuck. An unfinished payment is reported separately."""
    retry_at = invoice["next_retry_at"]
    is_overdue = retry_at is not None and datetime.fromisoformat(retry_at) <= now
    return is_overdue or invoice["payment_id"] is None or bool(taken.get(invoice["payment_id"]))
