from typing import Annotated

import typer

from paykeel.cli.admin.client import call, items, path_of
from paykeel.cli.admin.output import AsJson, Limit, MerchantFilter, show, show_list
from paykeel.domain.review import CaseKind, CaseStatus, Verdict

app = typer.Typer(help="Settle what Paykeel will not decide alone.")

Case = Annotated[str, typer.Argument(help="The case's id, case_…")]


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
    show_list(cases, ("id", "kind", "payment_id", "verdict", "created_at"), as_json)


@app.command("show")
def show_case(case: Case) -> None:
    """Show a case with its evidence."""
    show(call("GET", path_of("review_cases", case)))


@app.command()
def resolve(
    case: Case,
    verdict: Verdict,
    reason: Annotated[str, typer.Option(help="A code for the audit log, such as seen_in_dashboard.")],
    provider_reference: Annotated[
        str | None, typer.Option(help="The provider's id for it, so that it can be refunded later.")
    ] = None,
) -> None:
    """Give a verdict."""
    path = path_of("review_cases", case, "resolve")
    show(call("POST", path, verdict=verdict, reason=reason, provider_reference=provider_reference))
