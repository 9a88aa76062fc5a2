"""Reconciliation runs, and what each of them found."""

from fastapi import APIRouter, Response

from api.pages.console.visits import HOME, ConsoleRoute, VisitDep
from api.reconciliation.admin_runs import csv_report
from paykeel.reconciliation.tables import Difference, ReconciliationRun

router = APIRouter(prefix=f"{HOME}/reconciliation", route_class=ConsoleRoute)


@router.get("")
async def show_runs(visit: VisitDep) -> Response:
    async with visit.transaction() as unit:
        return visit.show("reconciliation_runs", runs=await visit.read_page(unit, ReconciliationRun))


@router.get("/{run_id}")
async def show_report(visit: VisitDep, run_id: str) -> Response:
    async with visit.transaction() as unit:
        run = await unit.get(ReconciliationRun, run_id)
        differences = await visit.read_page(unit, Difference, run_id=run.id)
    return visit.show("reconciliation_report", run=run, differences=differences)


@router.get("/{run_id}/report.csv")
async def download_report(visit: VisitDep, run_id: str) -> Response:
    async with visit.transaction() as unit:
        run = await unit.get(ReconciliationRun, run_id)
    return csv_report(visit, run.id)
