"""The control API, with which tests set up accounts and faults, act as other parties and read the books."""

from importlib.resources import files

from aiohttp import web

from paykeel.devtools.sandbox.control.actions import Actions
from paykeel.devtools.sandbox.control.bank_pages import BankPages
from paykeel.devtools.sandbox.control.state import State
from paykeel.devtools.sandbox.world import World


def control_routes(world: World) -> list[web.RouteDef]:
    state, actions, bank = State(world), Actions(world), BankPages(world)
    return [
        web.post("/_tokens", state.create_token),
        web.put("/_accounts", state.put_account),
        web.post("/_faults", state.add_fault),
        web.delete("/_faults", state.clear_faults),
        web.get("/_books", state.list_entries),
        web.get("/_requests", state.list_requests),
        web.get("/_events", state.list_events),
        web.post("/_events/{id}/deliver", actions.deliver_event),
        web.post("/_charges/{id}/{action}", actions.act_on_charge),
        web.post("/_refunds/{id}/{action}", actions.act_on_refund),
        web.post("/_disputes/{id}/{action}", actions.act_on_dispute),
        web.get("/_card", show_card_form),
        web.get("/_bank", bank.list_waiting),
        web.get("/_3ds/{id}", bank.show),
        web.post("/_3ds/{id}", bank.answer),
        web.get("/_subscriptions", actions.list_subscriptions),
        web.post("/_subscriptions/{id}/{action}", actions.act_on_subscription),
    ]


async def show_card_form(request: web.Request) -> web.Response:
    """Serve a form that stands in for a provider's hosted card fields."""
    form = (files(__package__) / "card_form.html").read_text("utf-8")
    return web.Response(text=form, content_type="text/html")
