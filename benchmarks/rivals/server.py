"""Paykeel's API, with another way to carry out what it has committed."""

from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from dataclasses import replace
from functools import partial
from socket import socket
from uuid import uuid4

from fastapi import FastAPI
from temporalio.client import Client

from api.app import create_app, serve
from benchmarks.rivals import on_dbos
from benchmarks.rivals.on_temporal import QUEUE, Empty, Regular
from benchmarks.rivals.steps import Steps
from paykeel.domain.progress import Step, Work
from paykeel.runtime import temporal
from paykeel.runtime.dispatcher import Dispatcher
from paykeel.runtime.settings import Settings

Way = Callable[[Step], Awaitable[None]]


class _Diverted(Dispatcher):
    def __init__(self, client: Client, way: Way) -> None:
        super().__init__(client)
        self._way = way

    async def start_and_wait(self, work: Work, timeout: float) -> None:
        assert work.untried
        await self._way(Step(work.id, work.untried))


async def _bare(steps: Steps, step: Step) -> None:
    for each in (steps.claim, steps.call, steps.record):
        await each(step)


async def _regular(client: Client, step: Step) -> None:
    await client.execute_workflow(Regular.run, step, id=step.owner_id, task_queue=QUEUE)


def run(name: str, settings: Settings, listener: socket) -> None:
    app = create_app(settings)
    own_lifespan = app.router.lifespan_context

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        async with own_lifespan(app):
            backend = app.state.backend
            client = app.state.client = await temporal.connect(lazy=False)
            steps = Steps(backend.database)
            way: Way = partial(_bare, steps) if name == "bare" else partial(_regular, client)
            if name == "dbos":
                way = on_dbos.launch(steps, settings.database_url.get_secret_value())
            app.state.backend = replace(backend, dispatcher=_Diverted(client, way))
            yield

    @app.post("/empty", status_code=201)
    async def run_empty_workflow() -> dict[str, str]:
        await app.state.client.execute_workflow(Empty.run, id=str(uuid4()), task_queue=QUEUE)
        return {"status": "succeeded"}

    app.router.lifespan_context = lifespan
    serve(app, settings, listener)
