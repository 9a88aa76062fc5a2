"""Appmax's App Store API, with its three hosts under one prefix."""

from collections.abc import Sequence

from aiohttp import web

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import Call, CallContext, CallError, Notice, Provider, Reply, Route
from paykeel.devtools.sandbox.providers.appmax import access, app_store, notices, orders, payments, wire
from paykeel.devtools.sandbox.providers.appmax.side import TOKEN_PREFIX, SideRoutes
from paykeel.devtools.sandbox.records import Cause, Charge, Dispute, Event, Json, Refund, unix_now
from paykeel.devtools.sandbox.world import World


class Appmax(Provider):
    name = wire.NAME
    token_prefix = TOKEN_PREFIX
    cancelable = ("open", "requires_action")
    reverses_captures = True
    key_lifetime = 0

    @classmethod
    def paykeel_account(cls, base_url: str, api_key: str, webhook_secret: str) -> tuple[Json, Json]:
        client = access.ready_made_client(api_key)
        config = {
            "base_url": base_url,
            "auth_url": f"{base_url}/auth",
            "approval_url": base_url,
            "calls_per_second": 5 * access.HEADROOM,
            "calls_per_route_per_minute": 60 * access.HEADROOM,
            "calls_per_month": 100_000 * access.HEADROOM,
        }
        return config, {"client_id": client.id, "client_secret": client.secret}

    def side_routes(self, world: World) -> list[web.RouteDef]:
        self._world, self._books, self._limits = world, world.books, access.Limits(world.books)
        world.timers.define(payments.EXPIRY_JOB, self._expire)
        return SideRoutes(world.books, self._limits).all()

    def routes(self) -> Sequence[Route]:
        return (
            Route("POST", access.TOKEN_ROUTE, "auth", access.grant_token),
            Route("POST", "/app/authorize", "prepare", app_store.authorize),
            Route("POST", "/v1/customers", "prepare", orders.save_customer),
            Route("POST", "/v1/orders", "prepare", orders.create_order),
            Route("POST", "/v1/orders/upsell", "charge", payments.upsell),
            Route("POST", "/v1/orders/refund-request", "refund", payments.request_refund),
            Route("GET", "/v1/orders/{id}", "look_up", orders.get_order),
            Route("POST", "/v1/payments/credit-card", "charge", payments.pay_by_card),
            Route("POST", "/v1/payments/pix", "charge", self._pay_by_pix),
            Route("POST", "/v1/payments/boleto", "charge", payments.pay_by_boleto),
        )

    def api_key(self, call: Call, books: Books) -> str:
        client = access.caller_of(books, call)
        return client.api_key if client else ""

    def idempotency_key(self, call: Call) -> None:
        return None

    def admit(self, call: Call) -> None:
        client, route = access.caller_of(self._books, call), call.route or ""
        is_login = route == access.TOKEN_ROUTE
        if client is None or not (is_login or client.is_app == route.startswith("/app/")):
            raise CallError(self.failure(401))
        self._limits.count(client, route)
        is_json = all(call.headers.get(name) == "application/json" for name in ("content-type", "accept"))
        if not (is_login or is_json):
            raise wire.refused(400, "Content-Type and Accept must be application/json")

    def failure(self, status: int) -> Reply:
        return wire.failure(status)

    def charge_reply(self, call: Call, charge: Charge) -> Reply:
        return payments.card_reply(self._books, charge)

    def charge_notices(self, charge: Charge, cause: Cause) -> list[Notice]:
        if charge.status in ("pending", "succeeded"):
            self._mark(charge, "was_screened" if charge.status == "pending" else "paid_at")
        return [notices.notice(self._books, charge, event) for event in notices.events_of(charge)]

    def dispute_notices(self, dispute: Dispute, charge: Charge, *, new: bool) -> list[Notice]:
        """Appmax sends no webhook when it contests or loses a dispute."""
        events = {"needs_response": "order_chargeback_in_treatment", "won": "order_charge_back_gain"}
        event = events.get(dispute.status)
        return [notices.notice(self._books, charge, event)] if event else []

    def refund_notices(self, refund: Refund, charge: Charge, cause: Cause, *, new: bool) -> list[Notice]:
        """Appmax sends no webhook for a pending or rejected refund."""
        if refund.status != "succeeded":
            return []
        self._mark(charge, "refunded_at")
        is_whole = charge.amount_refunded >= charge.amount_captured
        return [notices.notice(self._books, charge, "order_refund" if is_whole else "order_partial_refund")]

    def signature_headers(self, event: Event, secret: str) -> dict[str, str]:
        return {}

    def _pay_by_pix(self, ctx: CallContext) -> Reply:
        return payments.pay_by_pix(self._world.timers, ctx)

    def _mark(self, charge: Charge, milestone: str) -> None:
        charge.details[milestone] = unix_now()
        self._books.charges.save(charge)

    def _expire(self, charge_id: str) -> None:
        for charge in self._books.charges.where(id=charge_id, status="requires_action"):
            self._world.bank(self.name, Cause()).decline(charge, "expired")
