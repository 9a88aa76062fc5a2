"""Control routes that renew, retry and cancel provider-managed subscriptions."""

from typing import Annotated, Literal

from aiohttp import web
from pydantic import Field

from paykeel.devtools.sandbox.billing import Billing
from paykeel.devtools.sandbox.control.actions import acting
from paykeel.devtools.sandbox.control.messages import check_choice, filters, find, parse, pick
from paykeel.devtools.sandbox.fields import StrictJson
from paykeel.devtools.sandbox.records import Json, Scenario, Subscription, new_id
from paykeel.devtools.sandbox.world import World


class Attempt(StrictJson):
    outcome: Literal["paid", "failed"] = "paid"

    @property
    def scenario(self) -> Scenario:
        return "ok" if self.outcome == "paid" else "insufficient_funds"


class Renewal(Attempt):
    seconds: Annotated[int, Field(gt=0, lt=10**9)] | None = None


class PortalCancel(StrictJson):
    """The buyer cancels in the provider's customer portal, as of the period's end."""


ACTIONS: dict[str, type[StrictJson]] = {
    "renew": Renewal,
    "retry": Attempt,
    "cancel": StrictJson,
    "cancel_in_portal": PortalCancel,
}


class Subscriptions:
    def __init__(self, world: World) -> None:
        self._world = world

    async def list_all(self, request: web.Request) -> web.Response:
        found = self._world.books.subscriptions.where(**filters(request, "api_key"))
        return web.json_response({"data": [_entry(each) for each in found]})

    async def act(self, request: web.Request) -> web.Response:
        action, request_id, world = request.match_info["action"], new_id("req"), self._world
        check_choice("action", action, ACTIONS)
        asked = parse(ACTIONS[action], await request.read())
        subscription = find(world.books.subscriptions, request)
        with acting(world, subscription.connector, request_id) as bank:
            billing = Billing(world.providers[subscription.connector], world.books, bank)
            match asked:
                case Renewal():
                    billing.renew(subscription, asked.scenario, asked.seconds)
                case Attempt():
                    billing.retry(subscription, asked.scenario)
                case PortalCancel():
                    subscription.cancel_at_period_end = subscription.details["canceled_in_portal"] = True
                    billing.save(subscription, "updated")
                case _:
                    billing.cancel(subscription)
        await world.webhooks.wait_for_early(request_id)
        return web.json_response(_entry(subscription))


def _entry(subscription: Subscription) -> Json:
    return pick(subscription, "id", "status", "amount", "currency", "period_end", "cancel_at_period_end")
