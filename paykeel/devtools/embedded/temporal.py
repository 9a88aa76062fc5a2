"""Runs a local Temporal server and its UI, on SQLite."""

import asyncio
import subprocess
from collections.abc import Awaitable, Callable
from pathlib import Path

from temporalio.api.enums.v1 import TaskQueueType
from temporalio.api.operatorservice.v1 import ListSearchAttributesRequest
from temporalio.api.taskqueue.v1 import TaskQueue
from temporalio.api.workflowservice.v1 import DescribeTaskQueueRequest
from temporalio.client import Client
from temporalio.service import RPCError

from paykeel.devtools.embedded.binaries import Build, matching_build
from paykeel.devtools.embedded.ports import HOST, is_listening
from paykeel.devtools.embedded.supervisor import Program
from paykeel.runtime.temporal import SEARCH_ATTRIBUTES, Queue

NAMESPACE = "default"

_TASK_RECHECK = 0.2

# With the defaults, each hop between the server and a worker takes some 50 ms longer.
_TUNING = (
    "history.transferProcessorMaxPollRPS=2000",
    # Without this, no timer fires in less than a second.
    'history.timerProcessorMaxTimeShift="50ms"',
    "matching.numTaskqueueReadPartitions=1",
    "matching.numTaskqueueWritePartitions=1",
)


def temporal_program(folder: Path, port: int, ui_port: int, builds: list[Build]) -> Program:
    folder.mkdir(mode=0o700, exist_ok=True)
    database, unfinished, version_file = (folder / name for name in ("temporal.db", "unfinished", "version"))
    # The server creates its tables only in a new file, so an interrupted first start must begin again.
    if unfinished.exists() or not database.exists():
        unfinished.touch()
        for remnant in folder.glob(f"{database.name}*"):
            remnant.unlink()
        version_file.write_text(builds[0].version)
    build = matching_build(version_file, builds) or builds[0]

    def is_ready() -> bool:
        if ready := is_listening(ui_port) and _ask(port, _knows_search_attributes):
            unfinished.unlink(missing_ok=True)
        return ready

    options = [
        *(f"--ip={HOST}", f"--port={port}", f"--ui-port={ui_port}", *_offline_ui_options(build)),
        *(f"--db-filename={database}", "--log-level=error"),
        *("--sqlite-pragma=journal_mode=WAL", "--sqlite-pragma=synchronous=NORMAL"),
        *(f"--dynamic-config-value={value}" for value in _TUNING),
        *(f"--search-attribute={key.name}=Keyword" for key in SEARCH_ATTRIBUTES),
    ]
    return Program(
        "temporal",
        [build.program, "server", "start-dev", *options],
        environment={"GOGC": "400", "HOME": str(folder)},
        is_ready=is_ready,
    )


def _offline_ui_options(build: Build) -> list[str]:
    """Return the option that stops the UI from calling the internet, unless this build lacks it."""
    option = "--ui-disable-news-fetch"
    described = subprocess.run([build.program, "server", "start-dev", "--help"], capture_output=True, env={})
    return [option] if option.encode() in described.stdout else []


def is_polled_by(port: int, pid: int) -> bool:
    """Whether the worker with this process id is polling the payments task queue."""

    async def has_poller(client: Client) -> bool:
        queue = await client.workflow_service.describe_task_queue(
            DescribeTaskQueueRequest(
                namespace=NAMESPACE,
                task_queue=TaskQueue(name=Queue.PAYMENTS.value),
                task_queue_type=TaskQueueType.TASK_QUEUE_TYPE_ACTIVITY,
            )
        )
        return any(poller.identity.startswith(f"{pid}@") for poller in queue.pollers)

    return _ask(port, has_poller)


async def await_begun_tasks(address: str, patience: float) -> None:
    """Wait for pending workflow tasks. A task held by a killed worker reruns only after it times out."""
    client = await Client.connect(address)
    async with asyncio.timeout(patience):
        async for running in client.list_workflows("ExecutionStatus = 'Running'"):
            handle = client.get_workflow_handle(running.id, run_id=running.run_id)
            while (await handle.describe()).raw_description.HasField("pending_workflow_task"):  # noqa: ASYNC110
                await asyncio.sleep(_TASK_RECHECK)


async def _knows_search_attributes(client: Client) -> bool:
    known = await client.operator_service.list_search_attributes(
        ListSearchAttributesRequest(namespace=NAMESPACE)
    )
    return all(key.name in known.custom_attributes for key in SEARCH_ATTRIBUTES)


def _ask(port: int, question: Callable[[Client], Awaitable[bool]]) -> bool:
    async def connect_and_ask() -> bool:
        async with asyncio.timeout(2):
            return await question(await Client.connect(f"{HOST}:{port}"))

    try:
        return is_listening(port) and asyncio.run(connect_and_ask())
    except (RuntimeError, RPCError, TimeoutError):
        return False
