"""The audit is fed one correct set of records, and then each kind of wrong one."""

from dataclasses import replace

import pytest

from paykeel.devtools.drill.audit import Acknowledgement, Evidence, audit

pytestmark = pytest.mark.unit

PAYMENT = {
    "id": "pay_1",
    "object": "payment",
    "status": "succeeded",
    "amount": 2000,
    "amount_captured": 2000,
    "amount_refunded": 500,
    "metadata": {"order": "1", "card": "late_success"},
}
REFUND = {
    "id": "ref_1",
    "object": "refund",
    "status": "succeeded",
    "payment_id": "pay_1",
    "transaction_id": "txn_2",
    "amount": 500,
}
CHARGE = {
    "id": "ch_1",
    "order": "pay_1",
    "reference": "txn_1",
    "status": "succeeded",
    "amount_captured": 2000,
}
RETURNED = {"id": "re_1", "order": "pay_1", "reference": "txn_2", "status": "succeeded", "amount": 500}


def event(item):
    return {"id": f"evt_{item['id']}", "type": f"{item['object']}.{item['status']}", "data": item}


def case(kind="unknown_outcome", operation="charge", transaction_id="txn_1"):
    evidence = {"transaction_type": operation}
    return {"payment_id": "pay_1", "kind": kind, "transaction_id": transaction_id, "evidence": evidence}


RIGHT = Evidence(
    resends=(),
    can_void=True,
    refunds_late_money=False,
    acknowledged=[Acknowledgement(1, "1-pay", PAYMENT), Acknowledgement(1, "1-refund", REFUND)],
    payments=[PAYMENT],
    refunds=[REFUND],
    open_cases=[],
    events=[event(PAYMENT), event(REFUND)],
    received={"evt_pay_1", "evt_ref_1"},
    provider_charges=[CHARGE],
    provider_refunds=[RETURNED],
)


def unrefunded(status, captured=0, **changes):
    payment = PAYMENT | {"status": status, "amount_captured": captured, "amount_refunded": 0}
    books = {"payments": [payment], "events": [event(payment)], "provider_charges": []}
    return replace(RIGHT, acknowledged=[], refunds=[], provider_refunds=[], **books | changes)


def refund_in_review(**changes):
    books = {
        "acknowledged": [Acknowledgement(1, "1-refund", REFUND | {"status": "pending"})],
        "payments": [PAYMENT | {"amount_refunded": 0}],
        "refunds": [REFUND | {"status": "pending"}],
        "open_cases": [case(operation="refund", transaction_id="txn_2")],
        "provider_refunds": [],
    }
    return replace(RIGHT, **books | changes)


def renewed(*months, now=3, **changes):
    """A monthly subscription from January, with a paid invoice for each of these months."""
    invoices, payments, charges = [], [], []
    for number, month in enumerate(months):
        period = {"period_start": f"2030-0{month}-01T00:00Z", "period_end": f"2030-0{month + 1}-01T00:00Z"}
        own = {"id": f"inv_{number}", "subscription_id": "sub_1", "payment_id": f"pay_{number}"}
        invoices.append({**own, **period, "status": "paid", "amount": 2000, "next_retry_at": None})
        payments.append(PAYMENT | {"id": own["payment_id"], "invoice_id": own["id"], "amount_refunded": 0})
        charges.append(CHARGE | {"id": f"ch_{number}", "order": own["payment_id"]})
    subscription = {
        "id": "sub_1",
        "status": "active",
        "anchor": "2030-01-01T00:00Z",
        "test_clock_id": "clock_1",
    }
    clock = {"id": "clock_1", "status": "ready", "now": f"2030-0{now}-15T00:00Z"}
    books = {"payments": payments, "provider_charges": charges, "invoices": invoices, "clocks": [clock]}
    events = {
        "events": [event(each) for each in payments],
        "received": {f"evt_{each['id']}" for each in payments},
    }
    return unrefunded("succeeded", subscriptions=[subscription], **books | events | changes)


TWIN = PAYMENT | {"id": "pay_2", "amount_refunded": 0}
HOLD = CHARGE | {"status": "authorized", "amount_captured": 0}
BOOKS = {
    "right": (RIGHT, {}),
    "charged twice, and booked so": (
        replace(
            RIGHT, provider_charges=[CHARGE, HOLD | {"id": "ch_2"}], open_cases=[case("duplicate_charge")]
        ),
        {"double_charges": 1},
    ),
    "two payments for one order": (
        replace(
            RIGHT,
            payments=[PAYMENT, TWIN],
            events=[*RIGHT.events, event(TWIN)],
            received={*RIGHT.received, "evt_pay_2"},
            acknowledged=[*RIGHT.acknowledged, Acknowledgement(1, "1-pay", TWIN)],
            provider_charges=[CHARGE, CHARGE | {"id": "ch_2", "order": "pay_2"}],
        ),
        {"double_charges": 1, "wrong_outcomes": 1},
    ),
    "refunded twice, and booked so": (
        replace(RIGHT, payments=[PAYMENT | {"amount_refunded": 1000}], provider_refunds=[RETURNED] * 2),
        {"over_refunds": 1},
    ),
    "refunded unasked": (replace(RIGHT, acknowledged=[]), {"over_refunds": 1}),
    "acknowledged, then gone": (
        replace(RIGHT, refunds=[]),
        {"lost_payments": 1},
    ),
    "a charge of no payment": (
        replace(RIGHT, provider_charges=[CHARGE, CHARGE | {"id": "ch_2", "order": "pay_9"}]),
        {"lost_payments": 1},
    ),
    "succeeded with no charge": (unrefunded("succeeded", 2000), {"wrong_outcomes": 1}),
    "failed, yet charged": (unrefunded("failed", provider_charges=[CHARGE]), {"wrong_outcomes": 1}),
    "late money with no case": (unrefunded("failed", 2000, provider_charges=[CHARGE]), {"wrong_outcomes": 1}),
    "late money with its case": (
        unrefunded("failed", 2000, provider_charges=[CHARGE], open_cases=[case("late_money")]),
        {},
    ),
    "a lost reply taken for a failure": (
        unrefunded(
            "failed",
            payments=[
                PAYMENT | {"status": "failed", "amount_refunded": 0, "metadata": {"order": "1", "card": "ok"}}
            ],
            provider_charges=[CHARGE],
            open_cases=[case("late_money")],
        ),
        {"wrong_outcomes": 1},
    ),
    "more captured than was asked": (
        replace(RIGHT, acknowledged=[*RIGHT.acknowledged, Acknowledgement(1, "1-capture", PAYMENT, 1000)]),
        {"wrong_outcomes": 1},
    ),
    "canceled, yet held": (unrefunded("canceled", provider_charges=[HOLD]), {"wrong_outcomes": 1}),
    "a refund that was never made": (replace(RIGHT, provider_refunds=[]), {"wrong_outcomes": 1}),
    "a final answer that changed": (
        replace(
            RIGHT, acknowledged=[*RIGHT.acknowledged, Acknowledgement(1, "x", PAYMENT | {"status": "failed"})]
        ),
        {"wrong_outcomes": 1},
    ),
    "each period once": (renewed(1, 2, 3), {}),
    "a period invoiced twice": (renewed(1, 2, 2, 3), {"double_charges": 1}),
    "two payments for one period": (
        renewed(1, 2, 3, payments=[each | {"invoice_id": "inv_0"} for each in renewed(1, 2, 3).payments]),
        {"double_charges": 1},
    ),
    "a period skipped": (renewed(1, 3), {"lost_payments": 1}),
    "the last period never billed": (renewed(1, 2), {"stuck": 1}),
    "processing for good": (unrefunded("processing"), {"stuck": 1}),
    "in review with no trace": (unrefunded("manual_review", open_cases=[case()]), {"manual_review": 1}),
    "in review with no case": (unrefunded("manual_review"), {"stuck": 1}),
    "in review, though it could be resent": (
        unrefunded("manual_review", open_cases=[case()], resends=("charge", "capture", "void", "refund")),
        {"stuck": 1},
    ),
    "in review, though the provider knows": (
        unrefunded("manual_review", open_cases=[case()], provider_charges=[HOLD | {"status": "declined"}]),
        {"stuck": 1},
    ),
    "a refund in review with no trace": (refund_in_review(), {"manual_review": 1}),
    "a refund in review, though the provider knows": (
        refund_in_review(provider_refunds=[RETURNED | {"status": "failed"}]),
        {"stuck": 1},
    ),
    "an event that never arrived": (replace(RIGHT, received={"evt_pay_1"}), {"undelivered_events": 1}),
    "an event that was never made": (replace(RIGHT, events=[event(REFUND)]), {"undelivered_events": 1}),
}


@pytest.mark.parametrize("name", BOOKS)
def test_the_audit_counts_what_is_wrong_and_nothing_else(name):
    evidence, counts = BOOKS[name]

    assert {count: len(lines) for count, lines in audit([evidence]).items() if lines} == counts
