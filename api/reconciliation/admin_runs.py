import json
from collections.abc import AsyncIterator
from typing import Annotated, Literal

from fastapi import APIRouter, Query, Response
from fastapi.responses import StreamingResponse
from pydantic import computed_field

from api.http.auth import Caller, Operator
from api.http.bodies import JsonRoute
from api.http.fields import AccountId, Fields, MerchantId, Moment
from api.http.idempotency import PostDep
from api.http.lists import Listing, Page, UnreadableIds, read_list
from api.http.spreadsheets import BYTE_ORDER_MARK, csv_lines
from paykeel.db.pages import Rows, show_each
from paykeel.db.views import View
from paykeel.domain.outcomes import Result, Subject
from paykeel.domain.reconciliation import DifferenceKind, RunStatus
from paykeel.reconciliation import runs, tables
from paykeel.reconciliation.differences import differences_after
from paykeel.reconciliation.views import ReconciliationRun

router = APIRouter(prefix="/admin/reconciliation_runs", tags=["Admin: reconciliation"], route_class=JsonRoute)


class NewRun(Fields):
    connector_account_id: str
    since: Moment | None = None
    """By default, when the account's last completed run began, less the trailing windows."""


class RunListing(Listing):
    merchant_id: MerchantId | None = None
    connector_account_id: AccountId | None = None
    status: RunStatus | None = None
    alert: bool | None = None


class ReportFormat(Fields):
    format: Literal["json", "csv"] = "json"


class Difference(View):
    kind: DifferenceKind
    subject: Subject
    provider_reference: str | None
    payment_id: str | None
    transaction_id: str | None
    our_status: Result | None
    """The status in Paykeel's books before the run."""
    our_amount: int | None
    our_currency: str | None
    provider_status: Result | None
    provider_amount: int | None
    provider_currency: str | None
    case_id: str | None

    @computed_field  # type: ignore[prop-decorator]
    @property
    def resolution(self) -> Literal["applied", "review"]:
        return "review" if self.case_id else "applied"


class Report(View):
    run: ReconciliationRun
    differences: list[Difference]
    unreadable: UnreadableIds = []


@router.post("", status_code=201, response_model=ReconciliationRun)
async def start_reconciliation(operator: Operator, post: PostDep, body: NewRun) -> Response:
    """Reconciles one account now. Every account in use is also reconciled daily."""
    return await post.once(
        operator, body, lambda unit: runs.start_on_demand(unit, body.connector_account_id, body.since)
    )


@router.get("")
async def list_reconciliation_runs(
    operator: Operator, query: Annotated[RunListing, Query()]
) -> Page[ReconciliationRun]:
    return await read_list(operator, tables.ReconciliationRun, query, ReconciliationRun)


@router.get("/{run_id}")
async def get_reconciliation_run(operator: Operator, run_id: str) -> ReconciliationRun:
    return ReconciliationRun.model_validate(await operator.get(tables.ReconciliationRun, run_id))


@router.get("/{run_id}/report", response_model=Report, responses={200: {"content": {"text/csv": {}}}})
async def get_reconciliation_report(
    operator: Operator, run_id: str, query: Annotated[ReportFormat, Query()]
) -> Response:
    """Streams every difference that the run found."""
    run = await get_reconciliation_run(operator, run_id)
    if query.format == "json":
        return StreamingResponse(_as_json(run, _differences(operator, run.id)), media_type="application/json")
    return csv_report(operator, run.id)


def csv_report(operator: Caller, run_id: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{run_id}.csv"'}
    return StreamingResponse(_as_csv(_differences(operator, run_id)), headers=headers, media_type="text/csv")


async def _differences(operator: Caller, run_id: str) -> AsyncIterator[Rows[Difference]]:
    last_id = None
    while True:
        async with operator.transaction() as unit:
            page = await differences_after(unit, run_id, last_id)
        yield show_each(page, Difference.model_validate)
        if (last_id := page.next_cursor) is None:
            return


async def _as_json(run: ReconciliationRun, pages: AsyncIterator[Rows[Difference]]) -> AsyncIterator[str]:
    yield f'{{"run":{run.model_dump_json()},"differences":['
    separator, unreadable = "", []
    async for page in pages:
        unreadable += page.unreadable
        if page.rows:
            yield separator + ",".join(each.model_dump_json() for each in page.rows)
            separator = ","
    yield f'],"unreadable":{json.dumps(unreadable)}}}\n' if unreadable else "]}\n"


async def _as_csv(pages: AsyncIterator[Rows[Difference]]) -> AsyncIterator[str]:
    """A difference that cannot be read has a line of the kind `unreadable`, with its id as the subject."""
    columns = [*Difference.model_fields, *Difference.model_computed_fields]
    yield BYTE_ORDER_MARK + csv_lines([columns])
    async for page in pages:
        yield csv_lines(each.model_dump(mode="json").values() for each in page.rows)
        yield csv_lines(["unreadable", each, *[None] * (len(columns) - 2)] for each in page.unreadable)
