"""The 3-D Secure page that a buyer is sent to."""

from html import escape
from urllib.parse import parse_qsl

from aiohttp import web

from paykeel.sandbox.control.actions import acting
from paykeel.sandbox.control.messages import check_choice, find
from paykeel.sandbox.records import Charge, new_id
from paykeel.sandbox.world import World

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>3-D Secure (sandbox)</title>
<body style="font-family: system-ui, sans-serif; max-width: 32rem; margin: 4rem auto; padding: 0 1rem">
<h1>3-D Secure</h1>
<p>Sandbox payment {order}: {amount} minor units of {currency}.</p>
{choice}
</body>
</html>
"""
BUTTONS = """<form method="post">
<button name="outcome" value="pass">pass</button>
<button name="outcome" value="fail">fail</button>
</form>"""


class ChallengePage:
    def __init__(self, world: World) -> None:
        self._world = world

    async def show(self, request: web.Request) -> web.Response:
        return _page(find(self._world.books.charges, request))

    async def answer(self, request: web.Request) -> web.Response:
        outcome = dict(parse_qsl((await request.read()).decode(errors="replace"))).get("outcome", "")
        check_choice("outcome", outcome, ("pass", "fail"))
        charge = find(self._world.books.charges, request)
        # A second click, or one after a cancel, changes nothing but still sends the buyer back.
        if charge.status == "requires_action":
            request_id = new_id("req")
            with acting(self._world, charge.connector, request_id) as bank:
                bank.authenticate(charge, passed=outcome == "pass")
            await self._world.webhooks.wait_for_early(request_id)
        if address := self._world.providers[charge.connector].return_address(charge):
            raise web.HTTPSeeOther(address)
        return _page(charge)


def _page(charge: Charge) -> web.Response:
    waiting = charge.status == "requires_action"
    html = PAGE.format(
        order=escape(charge.order or charge.id),
        amount=charge.amount,
        currency=escape(charge.currency),
        choice=BUTTONS if waiting else f"<p>Its status is {escape(charge.status)}.</p>",
    )
    return web.Response(text=html, content_type="text/html")
