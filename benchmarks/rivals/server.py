"""Serves Paykeel's API, with a rival carrying out the payments that the API commits."""

from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import replace
from functools import partial
from socket import socket
from typing import Any
from uuid import uuid4

from fastapi import FastAPI
from temporalio.client import Client, WithStartWorkflowOperation
from temporalio.worker import UnsandboxedWorkflowRunner

from api.app import create_app, serve
from benchmarks.rivals import on_dbos
from benchmarks.rivals.on_temporal import EAGER_QUEUE, QUEUE, SANDBOXED_QUEUE, Empty, Regular, payment_worker
from benchmarks.rivals.steps import Steps
from paykeel.db.database import Database
from paykeel.domain.progress import Step, WorkflowInput
from paykeel.runtime import temporal
from paykeel.runtime.dispatcher import Dispatcher, start_options
from paykeel.runtime.settings import Settings

Way = Callable[[WorkflowInput], Awaitable[None]]


class _Diverted(Dispatcher):
    def __init__(self, client: Client, way: Way) -> None:
        super().__init__(client)
        self._way = way

    async def start_and_wait(self, work: WorkflowInput, timeout: float) -> None:
        await self._way(work)


def _first_step(work: WorkflowInput) -> Step:
    assert work.untried
    return Step(work.id, work.untried)


async def _bare(steps: Steps, work: WorkflowInput) -> None:
    for each in (steps.claim, steps.call, steps.record):
        await each(_first_step(work))


async def _regular(client: Client, work: WorkflowInput) -> None:
    await client.execute_workflow(Regular.run, _first_step(work), id=work.id, task_queue=QUEUE)


async def _sandboxed(client: Client, work: WorkflowInput) -> None:
    options: dict[str, Any] = start_options(work) | {"task_queue": SANDBOXED_QUEUE}
    await client.execute_update_with_start_workflow(
        temporal.FIRST_OUTCOME_UPDATE, start_workflow_operation=WithStartWorkflowOperation(**options)
    )


async def _eager(client: Client, work: WorkflowInput) -> None:
    """Eager start cannot be combined with an update, so this waits for the workflow to end."""
    options: dict[str, Any] = start_options(work) | {"task_queue": EAGER_QUEUE}
    await client.execute_workflow(**options, request_eager_start=True)


async def _way(name: str, client: Client, database: Database, on_exit: AsyncExitStack) -> Way:
    match name:
        case "bare":
            return partial(_bare, Steps(database))
        case "dbos":
            pay = on_dbos.launch(Steps(database), database.settings.database_url.get_secret_value())
            return lambda work: pay(_first_step(work))
        case "paykeel_sandboxed":
            return partial(_sandboxed, client)
        case "paykeel_eager":
            worker = payment_worker(client, database, EAGER_QUEUE, UnsandboxedWorkflowRunner())
            await on_exit.enter_async_context(worker)
            return partial(_eager, client)
    return partial(_regular, client)


def run(name: str, settings: Settings, listener: socket) -> None:
    app = create_app(settings)
    own_lifespan = app.router.lifespan_context

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        async with own_lifespan(app), AsyncExitStack() as on_exit:
            backend = app.state.backend
            client = app.state.client = await temporal.connect(lazy=False)
            way = await _way(name, client, backend.database, on_exit)
            app.state.backend = replace(backend, dispatcher=_Diverted(client, way))
            yield

    @app.post("/empty", status_code=201)
    async def run_empty_workflow() -> dict[str, str]:
        await app.state.client.execute_workflow(Empty.run, id=str(uuid4()), task_queue=QUEUE)
        return {"status": "succeeded"}

    app.router.lifespan_context = lifespan
    serve(app, settings, listener)
