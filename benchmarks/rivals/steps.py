"""Claim, call and record as separate steps. Paykeel runs them as one local activity."""

from temporalio import activity

from paykeel.connectors.gateway import Call, Gateway
from paykeel.db.audit import Actor
from paykeel.db.database import Database
from paykeel.domain.progress import Step
from paykeel.payments.send import SendClaim, claim_send, record_send
from paykeel.runtime.http import HttpClient

_ACTOR = Actor("benchmark")


def gateway_of(database: Database) -> Gateway:
    settings = database.settings
    return Gateway(HttpClient(), settings.provider_timeout, settings.provider_concurrency)


class Steps:
    """Passes data between steps in memory. That favours the rivals, which do not have to store it."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._gateway = gateway_of(database)
        self._claims: dict[Step, SendClaim] = {}
        self._calls: dict[Step, Call] = {}

    @activity.defn
    async def claim(self, step: Step) -> None:
        async with self._database.transaction(_ACTOR) as unit:
            granted = await claim_send(unit, step)
        assert isinstance(granted, SendClaim)
        self._claims[step] = granted

    @activity.defn
    async def call(self, step: Step) -> None:
        claim = self._claims.pop(step)
        self._calls[step] = await self._gateway.send(
            claim.provider, claim.operation, claim.request, claim.send_by
        )

    @activity.defn
    async def record(self, step: Step) -> None:
        async with self._database.transaction(_ACTOR) as unit:
            await record_send(unit, step, self._calls.pop(step))
