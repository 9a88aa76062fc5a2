"""The same three steps as a DBOS workflow, which runs in the API's own process."""

from collections.abc import Awaitable, Callable

from dbos import DBOS, SetWorkflowID

from benchmarks.rivals.steps import Steps
from paykeel.domain.progress import Step


def launch(steps: Steps, database_url: str) -> Callable[[Step], Awaitable[None]]:
    DBOS(config={"name": "rival", "system_database_url": database_url, "log_level": "WARNING"})

    @DBOS.step()
    async def checkpointed(name: str, step: Step) -> None:
        await getattr(steps, name)(step)

    @DBOS.workflow()
    async def pay(step: Step) -> None:
        for name in ("claim", "call", "record"):
            await checkpointed(name, step)

    async def carry_out(step: Step) -> None:
        with SetWorkflowID(step.owner_id):
            await pay(step)

    DBOS.launch()
    return carry_out
