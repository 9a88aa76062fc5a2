import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import timedelta
from functools import partial
from typing import Any, Self
from urllib.parse import urlencode, urlsplit
from zoneinfo import ZoneInfo

from babel.dates import format_date, format_timedelta
from babel.numbers import format_decimal
from fastapi import Response

from api.pages import checkout_form
from api.pages.checkout_texts import TEXTS
from api.pages.rendering import render
from paykeel.checkouts import buyers, offers, views
from paykeel.checkouts.create import automatic_tax_for
from paykeel.checkouts.other_attempts import PAID_BY_CODE, other_attempts_of
from paykeel.checkouts.tables import Checkout
from paykeel.checkouts.upsell import one_click_method, order_after, upsell_of
from paykeel.connectors.contract import CardEntry
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.domain.checkouts import MOST_CODE_ATTEMPTS
from paykeel.domain.declines import Advice, explain
from paykeel.domain.errors import RequestError, TooManyTries
from paykeel.domain.money import for_buyer
from paykeel.domain.payments import FailureCode, MethodType
from paykeel.merchants.capabilities import method_support
from paykeel.merchants.tables import ConnectorAccount, Merchant, connector_of
from paykeel.payments.views import Payment
from paykeel.runtime.clock import now, seconds_until

# How long a paid page still shows the order, for a buyer who comes back to check.
_RECEIPT_LIFETIME = timedelta(days=1)
_FINISHED_IN_THE_PAGE = ("form", "script")


@dataclass(frozen=True)
class Page:
    unit: UnitOfWork
    checkout: Checkout
    view: views.Checkout

    @classmethod
    async def of(cls, unit: UnitOfWork, checkout: Checkout) -> Self:
        return cls(unit, checkout, await views.Checkout.of(unit, checkout))

    @property
    def state(self) -> str:
        """The page reloads when this changes."""
        return f"{self.view.status}/{self.checkout.tries}"

    @property
    def language(self) -> str:
        return self.checkout.locale[:2]

    @property
    def is_taking_card(self) -> bool:
        return self.view.next_action is not None and self.view.next_action.type in _FINISHED_IN_THE_PAGE

    async def card_entry(self) -> CardEntry | None:
        if self.view.payment and self.is_taking_card:
            account = await self._account(self.view.payment.connector_account_id)
        else:
            new = (each for each in await self._offers() if each.key == MethodType.CARD)
            account = next((each.account for each in new), None)
        return offers.card_entry_of(account, self.unit.settings) if account else None

    async def render(self, error: RequestError | None, form: Mapping[str, str]) -> Response:
        checkout, view, texts = self.checkout, self.view, TEXTS[self.language]
        is_over = (
            view.status in ("expired", "canceled") or (checkout.ended_at or now()) + _RECEIPT_LIFETIME < now()
        )
        if is_over:
            return render_gone(self.language, "gone_paid" if view.status == "paid" else "gone", 410)
        merchant = await self.unit.get(Merchant, checkout.merchant_id)
        entry = await self.card_entry()
        values = {
            "language": self.language,
            "t": texts,
            "merchant": merchant.name,
            "token": self.unit.keys.decrypt(checkout.sealed_token),
            "checkout": view,
            "order": checkout.order,
            "adjustments": self._adjustments(),
            "money": partial(for_buyer, currency=checkout.currency, locale=checkout.locale),
            "alert": self._alert(error),
            "invalid": error and _input_at_fault(error),
            "script": self._script_data(entry),
            **await self._form(form),
            **await self._action(),
            "other_tries": await other_attempts_of(self.unit, checkout),
            "upsell": await self._upsell(),
            "back": self._way_back(),
        }
        response = render(
            "checkout.html",
            values,
            status=429 if isinstance(error, TooManyTries) else 422 if error else 200,
            origins=entry.origins if entry else (),
            inline_styles=bool(entry and entry.needs_inline_styles),
        )
        if isinstance(error, TooManyTries):
            response.headers["Retry-After"] = str(error.retry_after)
        return response

    def _alert(self, error: RequestError | None) -> str | None:
        texts, view = TEXTS[self.language], self.view
        if isinstance(error, TooManyTries):
            wait = timedelta(minutes=math.ceil(error.retry_after / 60))
            return texts["too_many"].format(
                wait=format_timedelta(wait, threshold=2, locale=self.checkout.locale)
            )
        if error and error.code == "outcome_pending":
            return texts["unconfirmed"]
        if error and f"refused_{error.code}" in texts:
            return texts[f"refused_{error.code}"]
        if error:
            return texts.get(f"invalid_{_input_at_fault(error)}", texts["refused"])
        code = view.failure_code
        if view.status == "open" and code and code is not FailureCode.ABANDONED:
            is_hard = bool(view.payment and view.payment.failure_advice is Advice.USE_OTHER_METHOD)
            return explain(code, is_hard=is_hard, language=self.language)[0]
        return None

    def _adjustments(self) -> list[tuple[str, int]]:
        """Return a label and an amount for each discount and each tax."""
        order, texts = self.checkout.order, TEXTS[self.language]
        names = {each.coupon_id: each.name for each in order.discounts}
        amounts: Counter[str] = Counter()
        for line in order.priced:
            for discount in line.discounts:
                amounts[names[discount.coupon_id]] -= discount.amount
        for line in order.priced:
            for tax in line.taxes:
                rate = format_decimal(tax.percentage, locale=self.checkout.locale, decimal_quantization=False)
                amounts[
                    texts["tax_included" if tax.inclusive else "tax"].format(name=tax.name, rate=rate)
                ] += tax.amount
            if removed := line.amount - line.discount - line.total if not line.taxes else 0:
                amounts[texts["tax_removed"]] -= removed
        return list(amounts.items())

    def _script_data(self, entry: CardEntry | None) -> dict[str, Any]:
        action, texts = self.view.next_action, TEXTS[self.language]
        return {
            "state": self.state,
            "waits": self.view.status in ("processing", "requires_action"),
            "card": entry and {"settings": dict(entry.settings), "givesToken": entry.gives_token},
            "action": action.model_dump(mode="json") if action and self.is_taking_card else None,
            "texts": {
                name: texts[name] for name in ("card", "copied", "invalid_token", "no_card_form", "pay")
            },
        }

    async def _form(self, form: Mapping[str, str]) -> dict[str, Any]:
        customer, checkout = await buyers.customer_of(self.unit, self.checkout), self.checkout
        shown = [
            each for each in await self._offers() if not (self.is_taking_card and each.key == MethodType.CARD)
        ]
        payment = self.view.payment
        method = payment.payment_method if payment and self.view.next_action else None
        waiting = method.type if method else None
        shown = [each for each in shown if each.type is MethodType.CARD or each.type is not waiting]
        keys = [each.key for each in shown]
        return {
            "offers": shown,
            "chosen": form["method"] if form.get("method") in keys else next(iter(keys), None),
            "asks": {each.key: checkout_form.details_needed(each, checkout, customer) for each in shown}
            or {"none": checkout_form.details_needed(None, checkout, customer)},
            "takes_code": checkout.takes_code,
            "has_wrong_code": checkout.takes_code and checkout.order.code_attempts_left < MOST_CODE_ATTEMPTS,
            "typed": checkout_form.typed_before(checkout, customer) | dict(form),
            "tries": checkout.tries,
        }

    async def _action(self) -> dict[str, Any]:
        action, payment, settings = self.view.next_action, self.view.payment, self.unit.settings
        if action is None or payment is None:
            return {"action": None}
        account, ends_at = await self._account(payment.connector_account_id), action.expires_at
        is_simulated = (
            account and offers.is_at_sandbox(account, settings) and action.type in ("pix", "boleto")
        )
        return {
            "action": action,
            "stays_payable": bool(account and _stays_payable(account, payment)),
            "link": action.url if urlsplit(action.url or "").scheme in ("https", "http") else None,
            "qr": views.qr_image(action.code) if action.type == "pix" else None,
            "seconds_left": ends_at and int(seconds_until(ends_at)),
            "due": ends_at
            and format_date(ends_at.astimezone(ZoneInfo("America/Sao_Paulo")), "long", self.checkout.locale),
            "bank": f"{settings.sandbox_url}_bank?order={payment.id}" if is_simulated else None,
        }

    async def _upsell(self) -> dict[str, Any] | None:
        unit, checkout, price_id = self.unit, self.checkout, self.checkout.upsell_price_id
        if not (price_id and await one_click_method(unit, checkout)):
            return None
        if await upsell_of(unit, checkout, price_id):
            return None
        try:
            order, currency = await order_after(unit, checkout, price_id)
        except RequestError:
            return None
        if automatic_tax_for(await unit.session.get_one(Merchant, checkout.merchant_id), order):
            return None
        return {"line": order.lines[0], "price": for_buyer(order.amount, currency, checkout.locale)}

    def _way_back(self) -> str | None:
        checkout = self.checkout
        if checkout.sealed_return_url is None:
            return None
        parts = urlsplit(self.unit.keys.decrypt(checkout.sealed_return_url))
        ours = urlencode({"checkout_id": checkout.upsell_of or checkout.id})
        return parts._replace(query="&".join(filter(None, (parts.query, ours)))).geturl()

    async def _offers(self) -> list[offers.Offer]:
        if self.view.status not in ("open", "requires_action") or self.checkout.expires_at <= now():
            return []
        return await offers.offers_for(
            self.unit, self.checkout, await buyers.customer_of(self.unit, self.checkout)
        )

    async def _account(self, account_id: str) -> ConnectorAccount | None:
        return await self.unit.session.get(ConnectorAccount, account_id)


def _stays_payable(account: ConnectorAccount, payment: Payment) -> bool:
    """Return whether the payment's code would still work after the buyer chooses another method."""
    kind = payment.payment_method.type if payment.payment_method else None
    return kind in PAID_BY_CODE and not method_support(connector_of(account), kind).closable


def _input_at_fault(error: RequestError) -> str:
    """Return the input's name. The form is flat, so `address.postal_code` becomes `postal_code`."""
    return (error.field or "").rpartition(".")[2]


def render_gone(language: str, why: str, status: int) -> Response:
    return render("gone.html", {"language": language, "t": TEXTS[language], "why": why}, status=status)
