from fastapi import APIRouter, Response

from api.pages.console.context import HOME, ConsoleDep, ConsoleRoute
from api.reconciliation.admin_runs import csv_report
from paykeel.reconciliation.tables import Difference, ReconciliationRun

router = APIRouter(prefix=f"{HOME}/reconciliation", route_class=ConsoleRoute)


@router.get("")
async def show_runs(console: ConsoleDep) -> Response:
    async with console.transaction() as unit:
        return console.show("reconciliation_runs", runs=await console.read_page(unit, ReconciliationRun))


@router.get("/{run_id}")
async def show_report(console: ConsoleDep, run_id: str) -> Response:
    async with console.transaction() as unit:
        run = await unit.get(ReconciliationRun, run_id)
        differences = await console.read_page(unit, Difference, run_id=run.id)
    return console.show("reconciliation_report", run=run, differences=differences)


@router.get("/{run_id}/report.csv")
async def download_report(console: ConsoleDep, run_id: str) -> Response:
    run = await console.get(ReconciliationRun, run_id)
    return csv_report(console, run.id)
