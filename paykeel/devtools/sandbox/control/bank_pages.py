"""Browser pages for passing or failing 3-D Secure, and for paying a Pix or a boleto."""

from html import escape
from urllib.parse import parse_qsl

from aiohttp import web

from paykeel.devtools.sandbox.control.actions import acting
from paykeel.devtools.sandbox.control.messages import check_choice, filters, find
from paykeel.devtools.sandbox.records import Charge, new_id
from paykeel.devtools.sandbox.world import World

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>{title} (sandbox)</title>
<style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 34rem; margin: 3rem auto; padding: 0 1rem }}
p {{ overflow-wrap: anywhere }}
form {{ border-top: 1px solid #c5ccd8; padding-bottom: 1rem }}
button {{ font: inherit; padding: .6rem 1.2rem; margin-right: .5rem }}
</style>
<h1>{title}</h1>
{body}
</html>
"""
CHOICES = {"pix": ("Pay this Pix", "Let it expire"), "boleto": ("Pay this boleto", "Let it expire")}
MOST_LISTED = 50


class BankPages:
    def __init__(self, world: World) -> None:
        self._world = world

    async def list_waiting(self, request: web.Request) -> web.Response:
        order = filters(request, "order").get("order")
        waiting = self._world.books.charges.select(
            {}, newest_first=True, limit=MOST_LISTED, status="requires_action", order=order
        )
        return _page("The bank", "".join(map(_form, waiting)) or "<p>Nothing is waiting for the buyer.</p>")

    async def show(self, request: web.Request) -> web.Response:
        return _charge_page(find(self._world.books.charges, request))

    async def answer(self, request: web.Request) -> web.Response:
        outcome = dict(parse_qsl((await request.read()).decode(errors="replace"))).get("outcome", "")
        check_choice("outcome", outcome, ("pass", "fail"))
        charge = find(self._world.books.charges, request)
        # A second click, or one after a cancel, changes nothing but still sends the buyer back.
        if charge.status == "requires_action":
            request_id = new_id("req")
            with acting(self._world, charge.connector, request_id) as bank:
                if outcome == "fail" and charge.method in CHOICES:
                    bank.decline(charge, "expired")
                else:
                    bank.authenticate(charge, passed=outcome == "pass")
            await self._world.webhooks.wait_for_early(request_id)
        if address := self._world.providers[charge.connector].return_address(charge):
            raise web.HTTPSeeOther(address)
        return _charge_page(charge)


def _charge_page(charge: Charge) -> web.Response:
    is_waiting = charge.status == "requires_action"
    body = _form(charge) if is_waiting else f"{_summary(charge)}<p>Its status is {escape(charge.status)}.</p>"
    return _page("The bank" if charge.method in CHOICES else "3-D Secure", body)


def _form(charge: Charge) -> str:
    passing, failing = CHOICES.get(charge.method, ("Pass 3-D Secure", "Fail it"))
    return (
        f'<form method="post" action="/_3ds/{escape(charge.id)}">{_summary(charge)}'
        f'<button name="outcome" value="pass">{passing}</button>'
        f'<button name="outcome" value="fail">{failing}</button></form>'
    )


def _summary(charge: Charge) -> str:
    money = f"{charge.amount} minor units of {charge.currency}"
    return f"<p>{escape(f'{charge.order or charge.id} at {charge.connector}: {money}.')}</p>"


def _page(title: str, body: str) -> web.Response:
    return web.Response(text=PAGE.format(title=title, body=body), content_type="text/html")
