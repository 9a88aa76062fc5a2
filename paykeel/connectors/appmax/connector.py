from collections.abc import Mapping
from dataclasses import replace
from datetime import timedelta
from importlib.resources import files

from paykeel.connectors import (
    CallFailed,
    Capabilities,
    CardEntry,
    Connector,
    Environment,
    FailureCode,
    Fault,
    MethodSupport,
    MethodType,
    Operation,
    Outcome,
    ProviderClient,
    ProviderDetails,
    ProviderEvent,
    ProviderReport,
    ProviderRequest,
    Recovery,
    Reply,
    Result,
    SavedMethod,
    Subject,
    TransactionType,
    origin_of,
    parse_json,
)
from paykeel.connectors.appmax import refunds, requests
from paykeel.connectors.appmax.access import Access, ClientCredentials, Forbidden
from paykeel.connectors.appmax.app_store import AppStore
from paykeel.connectors.appmax.config import HOSTS, AppmaxConfig
from paykeel.connectors.appmax.events import read_webhook
from paykeel.connectors.appmax.orders import CURRENCY, PAYABLE_UNTIL, REFUSED_AS, Order, expiry_of, outcome_of
from paykeel.connectors.appmax.replies import as_id, id_at, read_instructions, read_refusal, required, text_at
from paykeel.connectors.appmax.requests import PAYER, UPSELL_HASH
from paykeel.connectors.contract import host_environments

# Appmax's browser script sends cards to these hosts, in production and in the sandbox.
_TOKEN_HOSTS = tuple(f"https://*.execute-api.{region}.amazonaws.com" for region in ("sa-east-1", "us-east-1"))

# From this attempt on (about a minute, by default), a 403 is taken to mean bad credentials.
_LAST_FORBIDDEN_ATTEMPT = 5

AppmaxClient = ProviderClient[ClientCredentials]

_ANY_METHOD = MethodSupport(
    frozenset({TransactionType.CHARGE, TransactionType.REFUND}),
    currencies=frozenset({CURRENCY}),
    buyer_needs=frozenset({"email", "name", "phone", "document", "ip"}),
)


class AppmaxConnector(Connector[AppmaxConfig, ClientCredentials], AppStore):
    name = "appmax"
    personal_notes = frozenset({"customer", PAYER, UPSELL_HASH})
    config_model = AppmaxConfig
    secret_model = ClientCredentials
    card_entry_needs = ("external_id",)
    declared = Capabilities(
        methods={
            MethodType.CARD: replace(_ANY_METHOD, max_installments=12, saves_on_payment=True),
            MethodType.PIX: replace(_ANY_METHOD, token="none", watch_after_expiry=timedelta(days=3)),
            MethodType.BOLETO: replace(_ANY_METHOD, token="none", watch_after_expiry=timedelta(days=60)),
        },
        # There is no idempotency key, so nothing that moves money is ever sent again.
        recovery=Recovery(look_up=True),
        partial_refund=True,
        refund_ids=False,
        upsell=True,
        quotas=AppmaxConfig.model_construct().quotas,  # type: ignore[call-arg]
        shared_webhook=True,
        line_items=True,
    )

    @property
    def capabilities(self) -> Capabilities:
        return replace(self.declared, quotas=self.config.quotas)

    @property
    def card_entry(self) -> CardEntry | None:
        config = self.config
        if config.external_id is None:
            return None
        settings = {"script": str(config.script_url), "external_id": config.external_id}
        return CardEntry(
            files(__package__) / "card.js", (origin_of(config.script_url), *_TOKEN_HOSTS), settings
        )

    def config_environments(self) -> Mapping[str, Environment]:
        found = host_environments(self.config, HOSTS)
        # Appmax uses the same script in both environments.
        return {name: environment for name, environment in found.items() if name != "script_url"}

    async def verify_credentials(self, line: AppmaxClient) -> None:
        """Reads an order with a new token. Getting a token is not enough, since app credentials also can."""
        access = Access(str(self.config.auth_url), line)
        access.forget_token()
        reply = await access.call(requests.read_order("1"))
        if reply.status >= 400 and reply.status != 404:
            raise CallFailed(read_refusal(reply))

    def check_amount(self, amount: int, currency: str) -> None:
        """Appmax counts in centavos, as Paykeel does."""

    def needs_preparation(self, operation: Operation) -> bool:
        if operation.type is TransactionType.REFUND:
            return refunds.needs_baseline(operation) or refunds.pause_before(operation) is not None
        if operation.upsell_of is not None:
            return UPSELL_HASH not in operation.upsell_of
        if operation.is_saved_method:
            return operation.installments > 1
        return operation.payment_reference is None

    async def prepare(self, operation: Operation, line: AppmaxClient) -> Outcome:
        try:
            return await self._prepare(operation, line)
        except Forbidden as forbidden:
            return _wait_or_give_up(operation, forbidden)

    async def _prepare(self, operation: Operation, line: AppmaxClient) -> Outcome:
        if operation.type is TransactionType.REFUND:
            return await self._prepare_refund(operation, line)
        if operation.upsell_of is not None:
            return _rejected(FailureCode.INVALID_PAYMENT_METHOD, "The earlier payment has no upsell hash.")
        if operation.is_saved_method:
            return _rejected(FailureCode.PROVIDER_REJECTED, "Appmax charges a saved card in one installment.")
        if PAYER in operation.notes:
            reply = await self._call(requests.order(operation, self.config), line)
            return Outcome(Result.PREPARED, _new_id(reply, "data.order.id"))
        # Sent even for a known buyer, since antifraud uses the IP address and details on Appmax's customer.
        payer = _new_id(await self._call(requests.customer(operation), line), "data.customer.id")
        return Outcome(
            Result.PREPARED, notes={PAYER: payer, "customer": operation.notes.get("customer", payer)}
        )

    def describe(self, operation: Operation) -> ProviderRequest:
        if operation.type is TransactionType.REFUND:
            return requests.refund(operation)
        return requests.payment(operation, self.config)

    async def send(self, operation: Operation, request: ProviderRequest, line: AppmaxClient) -> Outcome:
        try:
            reply = await self._call(request, line)
        except Forbidden as forbidden:
            return await self._after_forbidden(operation, forbidden, line)
        if operation.type is TransactionType.REFUND:
            return await self._after_refund(operation, reply, line)
        if reply.status >= 400:
            return await self._after_refusal(operation, reply, line)
        if operation.method_type is MethodType.CARD:
            return await self._after_card(operation, reply, line)
        action = read_instructions(operation.method_type, parse_json(reply.body))
        expires_at = expiry_of(operation, action.expires_at)
        return Outcome(
            Result.NEEDS_ACTION,
            operation.payment_reference,
            next_action=action.model_copy(update={"expires_at": expires_at}),
            expires_at=expires_at,
            notes={PAYABLE_UNTIL: action.expires_at.isoformat() if action.expires_at else ""},
        )

    async def look_up(self, operation: Operation, line: AppmaxClient) -> Outcome:
        if operation.payment_reference is None:
            # This is an upsell whose order id never arrived, and Appmax has no way to search for it.
            return Outcome(Result.UNKNOWN)
        order = await self._read_order(operation.payment_reference, line)
        if order is None:
            return Outcome(Result.NOT_FOUND)
        outcome = refunds.with_refunded(outcome_of(order, operation), order, operation)
        return _with_saved_card(outcome, order, operation)

    async def find_reference(
        self, reference: str, operation: Operation, line: AppmaxClient
    ) -> ProviderReport | None:
        """Reads an order by its number. An order does not show which Paykeel payment it belongs to."""
        if operation.type is TransactionType.REFUND:
            raise NotImplementedError("Appmax gives refunds no ids.")
        order_id = as_id(reference.removeprefix("#").lstrip("0"))
        order = await self._read_order(order_id, line) if order_id else None
        if order is None:
            return None
        is_ours = order.id == operation.payment_reference
        about = operation if is_ours else replace(operation, notes={}, captured=0)
        outcome = refunds.with_refunded(outcome_of(order, about), order, about)
        if outcome.result is Result.NOT_FOUND:
            outcome = replace(outcome, result=Result.PENDING)
        return ProviderReport(
            Subject.PAYMENT, outcome, operation.transaction_id if is_ours else None, order.id
        )

    def verify_event(
        self, body: bytes, headers: Mapping[str, str], secret: ClientCredentials
    ) -> ProviderEvent:
        return read_webhook(body)

    @classmethod
    def read_shared_event(cls, body: bytes) -> tuple[str | None, ProviderEvent]:
        event = read_webhook(body)
        return event.payload.get("order_id"), event

    async def read_event(self, event: ProviderEvent, line: AppmaxClient) -> list[ProviderReport]:
        order_id = event.payload.get("order_id")
        return [ProviderReport.hint(payment_reference=order_id)] if order_id else []

    async def _prepare_refund(self, operation: Operation, line: AppmaxClient) -> Outcome:
        if not refunds.needs_baseline(operation):
            return refunds.pause_before(operation) or Outcome(Result.PREPARED)
        order_id = operation.payment_reference
        order = await self._read_order(order_id, line) if order_id else None
        if order is None:
            return _rejected(FailureCode.PROVIDER_REJECTED, "The payment's order at Appmax is not known.")
        return refunds.take_baseline(order, operation)

    async def _after_card(self, operation: Operation, reply: Reply, line: AppmaxClient) -> Outcome:
        """Reads the order after a 2xx, since only its status shows whether the card was charged."""
        body = parse_json(reply.body)
        upsell_hash = text_at(body, "data.payment.upsell_hash", "data.upsell_hash")
        order_id = operation.payment_reference or id_at(body, "data.order.id")
        notes = {UPSELL_HASH: upsell_hash} if upsell_hash else {}
        about = replace(operation, payment_reference=order_id, notes={**operation.notes, **notes})
        outcome = await self._read_back(about, line)
        if requests.is_upsell(operation) and order_id and not outcome.result.is_about_money:
            # Only this reply has the upsell's order id, so keep the id even if the order is unreadable.
            outcome = Outcome(Result.PENDING, order_id)
        return replace(outcome, notes={**outcome.notes, **notes})

    async def _after_forbidden(
        self, operation: Operation, forbidden: Forbidden, line: AppmaxClient
    ) -> Outcome:
        """Handles a 403. A payment is resent only after its order has been read and found unpaid. If that
        read fails, `REFUSED_AS` is stored, and a later look-up that finds it unpaid fails the payment."""
        is_total_refund = operation.type is TransactionType.REFUND and operation.amount == operation.captured
        # Safe to resend: with no reply, the 403 was for the token, and a full refund cannot happen twice.
        if line.first_reply is None or is_total_refund:
            return _wait_or_give_up(operation, forbidden)
        if not (operation.type.opens_payment and operation.payment_reference):
            # The order cannot prove that an upsell or a partial refund did not happen, so neither is resent.
            return replace(forbidden.outcome, result=Result.UNKNOWN)
        notes = {REFUSED_AS: Result.NOT_SENT.value}
        outcome = await self._read_back(replace(operation, notes={**operation.notes, **notes}), line)
        if outcome.failure_code is FailureCode.PROVIDER_UNAVAILABLE:
            return _wait_or_give_up(operation, forbidden)
        return replace(outcome, notes=notes, error=forbidden.outcome.error)

    async def _after_refusal(self, operation: Operation, reply: Reply, line: AppmaxClient) -> Outcome:
        """Reads the order after a 4xx, since Appmax refuses an order that is already paid in the same way."""
        refusal = read_refusal(reply, of_card=operation.method_type is MethodType.CARD)
        if operation.is_saved_method and reply.status == 404:
            # Appmax no longer knows the saved card's upsell hash.
            return replace(refusal, failure_code=FailureCode.INVALID_PAYMENT_METHOD)
        if operation.payment_reference is None:
            return refusal
        notes = {REFUSED_AS: refusal.result.value}
        outcome = await self._read_back(replace(operation, notes={**operation.notes, **notes}), line)
        details = replace(refusal.details, provider_status=outcome.details.provider_status)
        return replace(outcome, notes=notes, details=details, error=refusal.error)

    async def _after_refund(self, operation: Operation, reply: Reply, line: AppmaxClient) -> Outcome:
        if reply.status >= 400:
            return read_refusal(reply)
        parse_json(reply.body)  # raises if the 2xx is not JSON, as from a proxy
        outcome = await self._read_back(operation, line)
        return outcome if outcome.refunded else Outcome(Result.PENDING)

    async def _read_back(self, operation: Operation, line: AppmaxClient) -> Outcome:
        """Reads the order after a send that arrived. If the read fails, the send's outcome is `unknown`."""
        try:
            outcome = await self.look_up(operation, line)
        except CallFailed as failure:
            return Outcome(
                Result.UNKNOWN, fault=failure.outcome.fault, retry_after=failure.outcome.retry_after
            )
        if outcome.result is Result.NOT_FOUND:
            return replace(outcome, result=Result.UNKNOWN, fault=Fault.IN_PROGRESS)
        return outcome

    async def _read_order(self, order_id: str, line: AppmaxClient) -> Order | None:
        reply = await self._call(requests.read_order(order_id), line)
        return None if reply.status == 404 else Order.read(parse_json(reply.body), order_id)

    async def _call(self, request: ProviderRequest, line: AppmaxClient) -> Reply:
        return await Access(str(self.config.auth_url), line).call(request)


def _wait_or_give_up(operation: Operation, forbidden: Forbidden) -> Outcome:
    if operation.attempt < _LAST_FORBIDDEN_ATTEMPT:
        return forbidden.outcome
    return Outcome(
        Result.REJECTED, failure_code=FailureCode.PROVIDER_CREDENTIALS, error=forbidden.outcome.error
    )


def _with_saved_card(outcome: Outcome, order: Order, operation: Operation) -> Outcome:
    upsell_hash = operation.notes.get(UPSELL_HASH)
    if not (operation.save_method and upsell_hash and outcome.result is Result.SUCCEEDED):
        return outcome
    card = SavedMethod(upsell_hash, outcome.details.card_brand, order.last_four, verified=True)
    return replace(outcome, method=card)


def _new_id(reply: Reply, path: str) -> str:
    if reply.status >= 400:
        raise CallFailed(read_refusal(reply))
    return required(id_at(parse_json(reply.body), path))


def _rejected(code: FailureCode, cause: str) -> Outcome:
    return Outcome(Result.REJECTED, failure_code=code, details=ProviderDetails(response_text=cause))
