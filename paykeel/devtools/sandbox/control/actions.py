"""Control routes that act as the buyer, the bank, the provider's dashboard or its billing."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated, Literal

from aiohttp import web
from pydantic import Field

from paykeel.devtools.sandbox.bank import RESPOND_WITHIN, AmountTooLarge, Bank, require
from paykeel.devtools.sandbox.billing import Billing
from paykeel.devtools.sandbox.control.messages import (
    BadControlRequest,
    book_entry,
    check_choice,
    filters,
    find,
    invalid,
    parse,
    pick,
)
from paykeel.devtools.sandbox.fields import Amount, AnyCaseCurrency, StrictJson, Text
from paykeel.devtools.sandbox.records import (
    Cause,
    Charge,
    Dispute,
    DisputeStatus,
    Json,
    Refund,
    Scenario,
    Subscription,
    WrongState,
    new_id,
)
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


class Attempt(StrictJson):
    outcome: Literal["paid", "failed"] = "paid"

    @property
    def scenario(self) -> Scenario:
        return "ok" if self.outcome == "paid" else "insufficient_funds"


class Renewal(Attempt):
    seconds: Annotated[int, Field(gt=0, lt=10**9)] | None = None


class PortalCancel(StrictJson):
    """The buyer cancels in the provider's customer portal, as of the period's end."""


SUBSCRIPTION_ACTIONS: dict[str, type[StrictJson]] = {
    "renew": Renewal,
    "retry": Attempt,
    "cancel": StrictJson,
    "cancel_in_portal": PortalCancel,
}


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
                bank.appeal_dispute(dispute)
            else:
                bank.move_dispute(dispute, _DISPUTE_MOVES[action])
        return web.json_response(book_entry(dispute))

    async def list_subscriptions(self, request: web.Request) -> web.Response:
        found = self._world.books.subscriptions.where(**filters(request, "api_key"))
        return web.json_response({"data": [_subscription_entry(each) for each in found]})

    async def act_on_subscription(self, request: web.Request) -> web.Response:
        action, request_id, world = request.match_info["action"], new_id("req"), self._world
        check_choice("action", action, SUBSCRIPTION_ACTIONS)
        asked = parse(SUBSCRIPTION_ACTIONS[action], await request.read())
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
        return web.json_response(_subscription_entry(subscription))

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
                return bank.open_dispute(charge, amount, seconds)
            case "amend", Amendment(status=amended, amount_captured=captured, currency=currency):
                charge.status = amended or charge.status
                charge.currency = (currency or charge.currency).upper()
                captured = captured or charge.amount_captured or charge.amount
                charge.amount_captured = captured if charge.status == "succeeded" else 0
                charge.decline_code = "card_declined" if charge.status == "declined" else None
                self._world.books.charges.save(charge)
        return charge


def _subscription_entry(subscription: Subscription) -> Json:
    return pick(subscription, "id", "status", "amount", "currency", "period_end", "cancel_at_period_end")
