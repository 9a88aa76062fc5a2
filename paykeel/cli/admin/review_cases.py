import time
from datetime import timedelta
from typing import Annotated, Any

import typer

from paykeel.cli.admin import client
from paykeel.cli.admin.client import call, items, path_of
from paykeel.cli.admin.output import AsJson, Limit, MerchantFilter, show, show_list
from paykeel.domain.review import CaseKind, CaseStatus, Verdict

app = typer.Typer(help="Resolve the cases that need a person's decision.")

Case = Annotated[str, typer.Argument(help="The case's id, case_…")]
Reason = Annotated[str, typer.Option(help="A code for the audit log, such as seen_in_dashboard.")]

_POLL_INTERVAL = 0.3
_MAX_WAIT = 60


@app.command("list")
def list_cases(
    status: CaseStatus = CaseStatus.OPEN,
    kind: CaseKind | None = None,
    merchant: MerchantFilter = None,
    payment: str | None = None,
    limit: Limit = 50,
    as_json: AsJson = False,
) -> None:
    """List review cases."""
    cases = items(
        path_of("review_cases"), limit, status=status, kind=kind, merchant_id=merchant, payment_id=payment
    )
    if as_json:
        show_list(cases, (), as_json)
        return
    rows = (case | {"age": _age(case["age_seconds"]), "evidence": _brief(case["evidence"])} for case in cases)
    show_list(rows, ("id", "kind", "age", "payment_id", "evidence"), as_json)


@app.command("show")
def show_case(case: Case) -> None:
    """Show a case with its evidence."""
    show(call("GET", path_of("review_cases", case)))


@app.command()
def resolve(
    case: Case,
    verdict: Verdict,
    reason: Reason,
    provider_reference: Annotated[
        str | None, typer.Option(help="The provider's id for it, so that it can be refunded later.")
    ] = None,
) -> None:
    """Mark a case's transaction succeeded or failed, or dismiss the case."""
    path = path_of("review_cases", case, "resolve")
    show(call("POST", path, verdict=verdict, reason=reason, provider_reference=provider_reference))


@app.command()
def look_again(case: Case) -> None:
    """Ask the provider now, and show the case with its answer."""
    asked, deadline = call("POST", path_of("review_cases", case, "look_again")), time.monotonic() + _MAX_WAIT
    while (
        asked["kind"] != CaseKind.FULFILLMENT_FAILED
        and asked["look_requested_at"]
        and time.monotonic() < deadline
    ):
        time.sleep(_POLL_INTERVAL)
        asked = call("GET", path_of("review_cases", case))
    show(asked)


@app.command()
def refund(
    case: Case,
    reason: Reason,
    amount: Annotated[int | None, typer.Option(help="In minor units. By default, all that is left.")] = None,
    idempotency_key: Annotated[
        str | None, typer.Option(help="For a day, a repeat with this key refunds nothing more.")
    ] = None,
) -> None:
    """Refund a late, duplicate or mismatched payment. The case closes when the refund succeeds."""
    if idempotency_key is None:
        typer.echo(
            f"If this fails or hangs, repeat it with --idempotency-key={client.idempotency_key()}", err=True
        )
    else:
        client.use_idempotency_key(idempotency_key)
    show(call("POST", path_of("review_cases", case, "refund"), reason=reason, amount=amount))


@app.command()
def link(case: Case, payment: Annotated[str, typer.Argument(help="The disputed payment, pay_…")]) -> None:
    """Link an unmatched dispute to its payment, and open the dispute there."""
    show(call("POST", path_of("review_cases", case, "link"), payment_id=payment))


def _age(seconds: int) -> str:
    return str(timedelta(seconds=seconds))


def _brief(evidence: dict[str, Any]) -> str:
    return " ".join(f"{name}={value}" for name, value in evidence.items() if value is not None)
