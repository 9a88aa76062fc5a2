"""`POST /razorpay/_orders/{id}/authorize_late`: the bank approves an attempt it had left unanswered."""

from typing import TYPE_CHECKING

from aiohttp import web

from paykeel.devtools.sandbox.bank import Bank, require
from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Notice
from paykeel.devtools.sandbox.providers.razorpay import objects
from paykeel.devtools.sandbox.providers.razorpay.wire import notice
from paykeel.devtools.sandbox.records import Cause, Charge, Note, WrongState, new_id, unix_now

if TYPE_CHECKING:
    from paykeel.devtools.sandbox.world import World

LATE_BY_MINUTES = 30


async def authorize_late(world: "World", request: web.Request) -> web.Response:
    charge = world.books.charges.first(id=request.match_info["id"], connector="razorpay")
    if charge is None:
        raise web.HTTPNotFound(text="There is no such order.")
    try:
        with world.database.transaction():
            if charge.status == "succeeded":
                world.webhooks.emit(_refund_first_attempt(world.books, charge), charge, Cause())
            else:
                _approve_last_attempt(world.bank("razorpay", Cause()), charge)
    except WrongState as error:
        raise web.HTTPConflict(text=f"{error} No try of it can be authorized.") from error
    return web.json_response({})


def _approve_last_attempt(bank: Bank, charge: Charge) -> None:
    """Approve late. Past the order's `automatic_expiry_period`, the payment is not captured automatically."""
    require(charge, "pending", "declined")
    charge.details["tried_at"] = unix_now() - 60 * LATE_BY_MINUTES
    if charge.details.get("automatic_minutes", LATE_BY_MINUTES) < LATE_BY_MINUTES:
        charge.manual_capture = True
    bank.approve(charge)


def _refund_first_attempt(books: Books, charge: Charge) -> Notice:
    """Refund the first attempt uncaptured, since a later attempt has paid the order."""
    if charge.tries < 2:
        raise WrongState(charge)
    charge.details["late_try"] = 1
    books.charges.save(charge)
    payment = objects.earlier_attempt(charge, 1)
    refund = {
        "id": new_id("rfnd"),
        "entity": "refund",
        "amount": charge.amount,
        "currency": charge.currency,
        "payment_id": payment["id"],
        "status": "processed",
        "receipt": None,
        "created_at": unix_now(),
    }
    books.notes.save(
        Note(
            id=refund["id"],
            kind="automatic_refund",
            data=refund,
            connector="razorpay",
            api_key=charge.api_key,
        )
    )
    return notice("refund.processed", refund=refund, payment=payment)
