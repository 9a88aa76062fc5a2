"""Control routes that act as the buyer, the bank or the provider's dashboard."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from aiohttp import web
from pydantic import Field

from paykeel.devtools.sandbox.bank import AmountTooLarge, Bank, require
from paykeel.devtools.sandbox.control.messages import (
    BadControlRequest,
    book_entry,
    check_choice,
    find,
    invalid,
    parse,
)
from paykeel.devtools.sandbox.disputes import RESPOND_WITHIN
from paykeel.devtools.sandbox.fields import Amount, AnyCaseCurrency, StrictJson, Text
from paykeel.devtools.sandbox.records import Cause, Charge, Dispute, DisputeStatus, Refund, WrongState, new_id
from paykeel.devtools.sandbox.webhooks import NoWebhookUrl
from paykeel.devtools.sandbox.world import World


class Payment(StrictJson):
    token: Text


class Success(StrictJson):
    amount: Amount | None = None


class DashboardCapture(StrictJson):
    amount: Amount | None = None
    currency: AnyCaseCurrency | None = None


class DashboardRefund(StrictJson):
    amount: Amount
    status: Literal["succeeded", "pending"] = "succeeded"


class NewDispute(StrictJson):
    amount: Amount | None = None
    respond_within: int = Field(RESPOND_WITHIN, gt=0, lt=10**9)


class Amendment(StrictJson):
    status: Literal["succeeded", "declined", "canceled"] | None = None
    amount_captured: Amount | None = None
    currency: AnyCaseCurrency | None = None


CHARGE_ACTIONS: dict[str, type[StrictJson]] = {
    "authenticate": StrictJson,
    "fail_authentication": StrictJson,
    "pay": Payment,
    "succeed": Success,
    "expire": StrictJson,
    "time_out": StrictJson,
    "decline": StrictJson,
    "capture": DashboardCapture,
    "cancel": StrictJson,
    "refund": DashboardRefund,
    "reverse": StrictJson,
    "dispute": NewDispute,
    "amend": Amendment,
}
_DISPUTE_MOVES: dict[str, DisputeStatus] = {"review": "under_review", "win": "won", "lose": "lost"}


@contextmanager
def acting(world: World, connector: str, request_id: str) -> Iterator[Bank]:
    try:
        with world.database.transaction():
            yield world.bank(connector, Cause(request_id))
    except WrongState as error:
        raise BadControlRequest(409, "wrong_state", str(error)) from error
    except AmountTooLarge as error:
        raise BadControlRequest(422, "amount_too_large", str(error)) from error


class Actions:
    def __init__(self, world: World) -> None:
        self._world = world

    async def act_on_charge(self, request: web.Request) -> web.Response:
        action, request_id = request.match_info["action"], new_id("req")
        check_choice("action", action, CHARGE_ACTIONS)
        asked = parse(CHARGE_ACTIONS[action], await request.read())
        charge = find(self._world.books.charges, request)
        with acting(self._world, charge.connector, request_id) as bank:
            changed = self._change(bank, charge, action, asked)
        await self._world.webhooks.wait_for_early(request_id)
        return web.json_response(book_entry(changed))

    async def act_on_refund(self, request: web.Request) -> web.Response:
        action, request_id = request.match_info["action"], new_id("req")
        check_choice("action", action, ("succeed", "fail"))
        parse(StrictJson, await request.read())
        refund = find(self._world.books.refunds, request)
        with acting(self._world, refund.connector, request_id) as bank:
            bank.settle_refund(refund, succeeded=action == "succeed")
        await self._world.webhooks.wait_for_early(request_id)
        return web.json_response(book_entry(refund))

    async def act_on_dispute(self, request: web.Request) -> web.Response:
        action = request.match_info["action"]
        check_choice("action", action, (*_DISPUTE_MOVES, "appeal"))
        dispute = find(self._world.books.disputes, request)
        with acting(self._world, dispute.connector, new_id("req")) as bank:
            if action == "appeal":
                bank.disputes.appeal(dispute)
            else:
                bank.disputes.move(dispute, _DISPUTE_MOVES[action])
        return web.json_response(book_entry(dispute))

    async def deliver_event(self, request: web.Request) -> web.Response:
        try:
            status = await self._world.webhooks.deliver(find(self._world.books.events, request))
        except NoWebhookUrl as error:
            raise BadControlRequest(409, "no_webhook_url", "The account has no webhook_url.") from error
        return web.json_response({"status": status})

    def _change(
        self, bank: Bank, charge: Charge, action: str, asked: StrictJson
    ) -> Charge | Refund | Dispute:
        provider = self._world.providers[charge.connector]
        match action, asked:
            case "authenticate" | "fail_authentication", _:
                bank.authenticate(charge, passed=action == "authenticate")
            case "pay", Payment(token=token):
                if not provider.buyer_can_pay:
                    raise invalid(f"pay: a buyer cannot pay a {provider.name} charge in the browser")
                if (card := bank.find_card(token)) is None:
                    raise invalid(f"token: there is no such {provider.name} token")
                bank.present(charge, card)
            case "succeed", Success(amount=amount):
                bank.approve(charge, amount)
            case "expire" | "time_out", _:
                require(charge, "requires_action" if action == "expire" else "pending")
                bank.decline(charge, "expired")
            case "decline", _:
                require(charge, "open", "pending", "requires_action")
                bank.decline(charge, "card_declined")
            case "capture", DashboardCapture(amount=amount, currency=currency):
                charge.currency = (currency or charge.currency).upper()
                bank.collect(charge, amount or charge.amount)
            case "cancel", _:
                bank.cancel(charge, even_if_pending=True)
            case "refund", DashboardRefund(amount=amount, status=status):
                return bank.refund(charge, amount, pending=status == "pending")
            case "reverse", _:
                if not provider.reverses_captures:
                    raise invalid(f"reverse: {provider.name} does not reverse captures")
                bank.reverse(charge)
            case "dispute", NewDispute(amount=amount, respond_within=seconds):
                require(charge, "succeeded")
                return bank.disputes.open(charge, amount, seconds)
            case "amend", Amendment(status=amended, amount_captured=captured, currency=currency):
                charge.status, charge.currency = (
                    amended or charge.status,
                    (currency or charge.currency).upper(),
                )
                is_paid = charge.status == "succeeded"
                charge.amount_captured = (
                    (captured or charge.amount_captured or charge.amount) if is_paid else 0
                )
                charge.decline_code = "card_declined" if charge.status == "declined" else None
                self._world.books.charges.save(charge)
        return charge
