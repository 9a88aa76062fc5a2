"""Database-wide invariants that no single constraint can enforce."""

from dataclasses import dataclass

from sqlalchemy import text

from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.ids import IdKind

_EXAMPLES = 5


@dataclass(frozen=True)
class Invariant:
    name: str
    broken: str
    cure: str
    # Selects the ids of the rows that violate the invariant.
    query: str


@dataclass(frozen=True)
class Violation:
    invariant: Invariant
    count: int
    examples: list[str]


def _id(kind: IdKind, column: str = "id") -> str:
    return f"'{kind}_' || replace({column}::text, '-', '')"


_PAYMENTS = f"SELECT {_id(IdKind.PAYMENT, 'p.id')} FROM payments p"
_SUM = """SELECT coalesce(sum(t.amount), 0) FROM transactions t
    WHERE t.payment_id = p.id AND t.currency = p.currency AND t.status = 'completed'"""
_TAKEN = f"{_SUM} AND t.type IN ('charge', 'capture')"
_CASES = "SELECT FROM review_cases c WHERE c.payment_id = p.id"
_COMPARE = "Compare its timeline and audit log with the provider, and find what wrote to the database."
_DUE_TABLES = {
    IdKind.PAYMENT: "payments",
    IdKind.TRANSACTION: "(SELECT * FROM transactions WHERE status = 'pending') AS pending",
    IdKind.DISPUTE: "disputes",
    IdKind.ERASURE: "erasures",
    IdKind.PAYMENT_METHOD: "payment_methods",
    IdKind.SUBSCRIPTION: "subscriptions",
    IdKind.INBOUND_EVENT: "integration.inbound_events",
    IdKind.OUTBOX_ENTRY: "integration.outbox",
    IdKind.RECONCILIATION_RUN: "reconciliation_runs",
}

INVARIANTS = (
    Invariant(
        "totals_match_transactions",
        "Payments whose totals are not the sums of their transactions",
        _COMPARE,
        f"""{_PAYMENTS} WHERE (p.amount_captured, p.amount_reversed, p.amount_refunded) <> (
            ({_TAKEN}),
            ({_TAKEN} AND t.reversed_at IS NOT NULL)
                + ({_SUM} AND t.reason = 'dispute_lost' AND t.reversed_at IS NULL),
            ({_SUM} AND t.type = 'refund' AND t.reversed_at IS NULL))""",
    ),
    Invariant(
        "succeeded_has_money",
        "Payments that succeeded with no completed charge or capture",
        _COMPARE,
        f"""{_PAYMENTS} WHERE p.status = 'succeeded' AND NOT EXISTS (SELECT FROM transactions t
            WHERE t.payment_id = p.id AND t.type IN ('charge', 'capture') AND t.status = 'completed')""",
    ),
    Invariant(
        "excess_money_has_a_case",
        "Payments that keep more than was asked, or money after ending unpaid, with no review case",
        "Refund the excess, and report this as a bug.",
        f"""{_PAYMENTS} WHERE NOT EXISTS ({_CASES})
            AND p.amount_refundable > CASE WHEN p.status IN ('failed', 'canceled') AND NOT EXISTS (
                SELECT FROM transactions t WHERE t.payment_id = p.id AND t.reason = 'late_but_owed'
            ) THEN 0 ELSE p.amount END""",
    ),
    Invariant(
        "over_refund_has_a_case",
        "Payments refunded beyond what they took, with no review case",
        _COMPARE,
        f"""{_PAYMENTS} WHERE p.amount_refunded > p.amount_captured - p.amount_reversed
            AND NOT EXISTS ({_CASES})""",
    ),
    Invariant(
        "review_has_a_case",
        "Payments in manual_review that no open case shows to an operator",
        _COMPARE,
        f"{_PAYMENTS} WHERE p.status = 'manual_review' AND NOT EXISTS ({_CASES} AND c.status = 'open')",
    ),
    Invariant(
        "final_was_announced",
        "Final payments with no event that says so",
        "Tell the merchant their outcome, and find what wrote to the database.",
        f"""{_PAYMENTS} WHERE p.finalized_at IS NOT NULL AND NOT EXISTS (SELECT FROM events e
            WHERE e.payment_id = p.id AND e.type = 'payment.' || p.status)""",
    ),
    Invariant(
        "nothing_is_hanging",
        "Work that is more than 10 minutes overdue",
        "Check that workers run and keep up, and look for these ids in the Temporal UI.",
        " UNION ALL ".join(
            f"""SELECT {_id(kind)} FROM {table}
                WHERE due_at < now() - interval '10 minutes' AND NOT is_restoring()"""
            for kind, table in _DUE_TABLES.items()
        ),
    ),
    Invariant(
        "billing_keeps_up",
        "Subscriptions that fell due more than six hours ago, and are not billed",
        "Check that the Schedule paykeel-billing runs. If it is behind, raise PAYKEEL_BILLING_CONCURRENCY.",
        f"""SELECT {_id(IdKind.SUBSCRIPTION)} FROM subscriptions WHERE test_clock_id IS NULL
            AND due_at IS NULL AND wake_at < now() - interval '6 hours' AND NOT is_restoring()""",
    ),
    Invariant(
        "paid_invoice_has_money",
        "Invoices that are paid, though their payment took nothing",
        _COMPARE,
        f"""SELECT {_id(IdKind.INVOICE, "i.id")} FROM invoices i LEFT JOIN payments p ON p.id = i.payment_id
            WHERE i.provider_reference IS NULL AND i.status = 'paid' AND i.amount > 0
                AND NOT i.paid_out_of_band AND coalesce(p.amount_captured, 0) = 0""",
    ),
    Invariant(
        "credit_notes_match_invoices",
        "Invoices whose credited amount is not the sum of their credit notes",
        _COMPARE,
        f"""SELECT {_id(IdKind.INVOICE, "i.id")} FROM invoices i
            WHERE i.amount_credited <> (
                SELECT coalesce(sum(n.total), 0) FROM credit_notes n WHERE n.invoice_id = i.id)""",
    ),
    Invariant(
        "test_money_pays_nothing_live",
        "Test payments that paid a live invoice or checkout, or granted a live entitlement",
        _COMPARE,
        f"""{_PAYMENTS} WHERE NOT p.livemode AND p.id IN (
            SELECT payment_id FROM invoices WHERE livemode AND status = 'paid'
            UNION ALL SELECT payment_id FROM checkouts WHERE livemode AND status = 'paid'
            UNION ALL SELECT payment_id FROM entitlements WHERE livemode)""",
    ),
    Invariant(
        "guards_are_on",
        "Triggers that guard money and are disabled",
        "Run ALTER TABLE … ENABLE TRIGGER ALL on their tables.",
        "SELECT tgname::text FROM pg_trigger WHERE tgenabled = 'D'",
    ),
)


async def find_violation(unit: UnitOfWork, invariant: Invariant) -> Violation | None:
    await unit.lift_statement_timeout()
    counted = f"SELECT id, count(*) OVER () FROM ({invariant.query}) AS broken (id) LIMIT {_EXAMPLES}"
    rows = (await unit.session.execute(text(counted))).all()
    return Violation(invariant, rows[0][1], [row[0] for row in rows]) if rows else None
