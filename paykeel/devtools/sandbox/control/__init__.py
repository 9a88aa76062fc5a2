"""The control API, with which tests set up accounts and faults, act as other parties and read the books."""

from importlib.resources import files

from aiohttp import web

from paykeel.devtools.sandbox.control.actions import Actions
from paykeel.devtools.sandbox.control.bank_pages import BankPages
from paykeel.devtools.sandbox.control.inspection import Inspection
from paykeel.devtools.sandbox.control.staging import Staging
from paykeel.devtools.sandbox.control.subscriptions import Subscriptions
from paykeel.devtools.sandbox.world import World


def control_routes(world: World) -> list[web.RouteDef]:
    staging, inspection = Staging(world), Inspection(world.books)
    actions, bank = Actions(world), BankPages(world)
    subscriptions = Subscriptions(world)
    return [
        web.post("/_tokens", staging.create_token),
        web.put("/_accounts", staging.put_account),
        web.post("/_faults", staging.add_fault),
        web.delete("/_faults", staging.clear_faults),
        web.get("/_books", inspection.list_entries),
        web.get("/_requests", inspection.list_requests),
        web.get("/_events", inspection.list_events),
        web.post("/_events/{id}/deliver", actions.deliver_event),
        web.post("/_charges/{id}/{action}", actions.act_on_charge),
        web.post("/_refunds/{id}/{action}", actions.act_on_refund),
        web.post("/_disputes/{id}/{action}", actions.act_on_dispute),
        web.get("/_card", show_card_form),
        web.get("/_bank", bank.list_waiting),
        web.get("/_3ds/{id}", bank.show),
        web.post("/_3ds/{id}", bank.answer),
        web.get("/_subscriptions", subscriptions.list_all),
        web.post("/_subscriptions/{id}/{action}", subscriptions.act),
    ]


async def show_card_form(request: web.Request) -> web.Response:
    """Serve a form that stands in for a provider's hosted card fields."""
    return web.Response(
        text=(files(__package__) / "card_form.html").read_text("utf-8"), content_type="text/html"
    )
