import hmac
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from importlib.resources import files
from typing import Any

from pydantic import Field, HttpUrl

from paykeel.connectors import (
    EVERY_OPERATION,
    AccountConfig,
    BadSignature,
    BaseUrl,
    CallFailed,
    Capabilities,
    CardEntry,
    Connector,
    DisputeCase,
    DisputeUpdate,
    Environment,
    FailureCode,
    InvalidInput,
    MethodSupport,
    MethodType,
    Operation,
    Outcome,
    PaymentMethodSetup,
    ProviderEvent,
    ProviderRecord,
    ProviderReport,
    ProviderRequest,
    RecordPage,
    Recovery,
    Result,
    Subject,
    TransactionType,
    Unreadable,
    origin_of,
    parse_json,
    read_as,
    scrub,
)
from paykeel.connectors.capabilities import BuyerDetail
from paykeel.connectors.contract import host_environments
from paykeel.connectors.json_api import call
from paykeel.connectors.pagarme import chargebacks, references, requests, subscriptions, wallet
from paykeel.connectors.pagarme.calls import PagarmeClient, PagarmeSecret, Page, fetch, rejection
from paykeel.connectors.pagarme.orders import (
    BEING_UNDONE,
    METHODS,
    NOT_UNDONE,
    Charge,
    Listed,
    Order,
    most_advanced,
    read_charge,
    read_order,
)
from paykeel.connectors.wire import EventEnvelope

_REAIS = frozenset({"BRL"})
# A PSP account demands all of these, whatever the method.
_BUYER: frozenset[BuyerDetail] = frozenset({"email", "name", "phone", "document", "address"})
_LARGEST_AMOUNT = 2**31 - 1
_EVENT_FIELDS = (
    *("id", "code", "status", "order.id", "order.code", "charge.id", "charge.code", "charge.order.id"),
    *subscriptions.NOTIFICATION_FIELDS,
)
_STONE_HOSTS = {"sandbox.api.stone.com.br": Environment.TEST, "api.stone.com.br": Environment.PRODUCTION}
# A subscription's charges are listed after the orders.
_INVOICES = "invoices/"


class PagarmeConfig(AccountConfig):
    base_url: BaseUrl = HttpUrl("https://api.pagar.me/core/v5")
    # For the hosted page.
    public_key: str | None = Field(default=None, pattern=r"^pk_[A-Za-z0-9_]{1,250}$")
    # Stone's disputes API, which tells a chargeback's deadline, reason and progress.
    # It is stored only if set, since the previous release refuses fields that it does not know.
    disputes_url: BaseUrl | None = Field(default=None, exclude_if=lambda value: value is None)


class PagarmeConnector(Connector[PagarmeConfig, PagarmeSecret], subscriptions.PagarmeBilling):
    name = "pagarme"
    binds_tokens_to_customers = True
    customer_id_prefix = "cus_"
    personal_notes = frozenset({"customer", "card", "card_details"})
    method_notes = frozenset({requests.ORIGIN})
    config_model = PagarmeConfig
    secret_model = PagarmeSecret
    card_entry_needs = ("public_key",)
    declared = Capabilities(
        methods={
            MethodType.CARD: MethodSupport(
                EVERY_OPERATION, _REAIS, saves=True, max_installments=12, buyer_needs=_BUYER
            ),
            # Neither is `closable`: the cancel call would refund a payment that has just been paid.
            MethodType.PIX: MethodSupport(
                frozenset({TransactionType.CHARGE, TransactionType.REFUND}),
                _REAIS,
                token="none",
                buyer_needs=_BUYER,
                watch_after_expiry=timedelta(days=1),
            ),
            MethodType.BOLETO: MethodSupport(
                frozenset({TransactionType.CHARGE}),
                _REAIS,
                token="none",
                buyer_needs=_BUYER,
                watch_after_expiry=timedelta(days=65),
            ),
        },
        # No resends: Pagar.me stores no idempotency key after a 500, and the order may not be listed yet.
        recovery=Recovery(look_up=True),
        partial_capture=True,
        partial_refund=True,
        refund_ids=False,
        split=True,
        lists=frozenset({Subject.PAYMENT}),
    )

    @property
    def card_entry(self) -> CardEntry | None:
        base, key = self.config.base_url, self.config.public_key
        tokens = {"url": f"{str(base).rstrip('/')}/tokens?appId={key}"}
        return CardEntry(files(__package__) / "card.js", (origin_of(base),), tokens) if key else None

    def config_environments(self) -> Mapping[str, Environment]:
        key = _key_environment("public_key", self.config.public_key or "", "pk_")
        return key | host_environments(self.config, _STONE_HOSTS)

    def secret_environments(self, secret: PagarmeSecret) -> Mapping[str, Environment]:
        return _key_environment("api_key", secret.api_key.get_secret_value(), "sk_")

    async def verify_credentials(self, line: PagarmeClient) -> None:
        read_as(Page, await fetch(line, requests.search("orders", size=1)))

    def check_amount(self, amount: int, currency: str) -> None:
        if amount > _LARGEST_AMOUNT:
            message = f"Pagar.me takes at most {_LARGEST_AMOUNT} centavos."
            raise InvalidInput("amount_not_supported", message, field="amount")

    def needs_preparation(self, operation: Operation) -> bool:
        if not operation.type.opens_payment:
            return False
        if operation.method_type is not MethodType.CARD:
            return "customer" not in operation.notes or not requests.has_brazilian_phone(operation.buyer)
        return _lacks_card(operation) or wallet.DETAILS_CHECKED not in operation.notes

    async def prepare(self, operation: Operation, line: PagarmeClient) -> Outcome:
        if operation.buyer is None:
            return Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED)
        if "customer" not in operation.notes or operation.method_type is not MethodType.CARD:
            return await wallet.add_customer(operation.buyer, line)
        customer, token = operation.notes["customer"], operation.token or ""
        if _lacks_card(operation):
            return await wallet.add_card(customer, token, operation.buyer, line, verify=False)
        return await wallet.refresh_customer(customer, operation.buyer, line)

    async def enrol(self, enrolment: PaymentMethodSetup, line: PagarmeClient) -> Outcome:
        if "customer" not in enrolment.notes:
            return await wallet.add_customer(enrolment.buyer, line)
        customer = enrolment.notes["customer"]
        added = await wallet.add_card(customer, enrolment.token, enrolment.buyer, line, verify=True)
        if added.result is not Result.PREPARED:
            return added
        return Outcome(Result.SUCCEEDED, method=wallet.noted_card(added.notes), notes={"customer": customer})

    async def detach(self, token: str, notes: Mapping[str, str], line: PagarmeClient) -> None:
        if "customer" in notes:
            reply = await call(line, requests.delete_card(notes["customer"], token))
            if reply.status not in (200, 404):
                raise CallFailed(rejection(reply))

    async def erase_customer(self, customer: str, line: PagarmeClient) -> bool:
        return await wallet.erase_customer(customer, line)

    def describe(self, operation: Operation) -> ProviderRequest:
        return requests.move_money(operation)

    async def send(self, operation: Operation, request: ProviderRequest, line: PagarmeClient) -> Outcome:
        is_void = operation.type is TransactionType.VOID
        if is_void or requests.UNKNOWN_CHARGE in request.path:
            present = await _read_before_sending(operation, line)
            # A void of a charge that has been captured meanwhile would refund it.
            if is_void and present.result in (Result.SUCCEEDED, Result.CANCELED):
                return present
            if "charge" not in present.notes:
                return Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED)
            path = request.path.replace(requests.UNKNOWN_CHARGE, present.notes["charge"])
            request = replace(request, path=path)

        reply = await call(line, request)
        if reply.status == 412 and operation.type in (TransactionType.CAPTURE, TransactionType.VOID):
            present = await self.look_up(operation, line)
            if present.result in (Result.SUCCEEDED, Result.CANCELED):
                return present
        if reply.status >= 400:
            return rejection(reply)
        body = parse_json(reply.body)
        if operation.type.opens_payment:
            return _as_answer(operation, read_order(read_as(Order, body)))
        charge = read_as(Charge, body)
        if charge.last.status in NOT_UNDONE:
            return Outcome(Result.REJECTED, failure_code=FailureCode.PROVIDER_REJECTED)
        return _as_answer(operation, read_charge(charge, operation.payment_reference))

    async def look_up(self, operation: Operation, line: PagarmeClient) -> Outcome:
        if operation.payment_reference:
            return _as_answer(operation, await _read(line, operation.payment_reference))
        if not operation.type.opens_payment:
            return Outcome(Result.NOT_FOUND)
        orders = await references.orders_with_code(operation.transaction_id, line)
        found = [read_order(read_as(Order, each)) for each in orders]
        return _as_answer(operation, most_advanced(found)) if found else Outcome(Result.NOT_FOUND)

    async def find_reference(
        self, reference: str, operation: Operation, line: PagarmeClient
    ) -> ProviderReport | None:
        if operation.type is TransactionType.REFUND:
            raise NotImplementedError("Pagar.me gives refunds no ids.")
        return await references.find_payment(reference, operation, line)

    async def read_dispute(self, case: DisputeCase, line: PagarmeClient) -> DisputeUpdate | None:
        return await chargebacks.read_chargeback(case, self.config.disputes_url, line)

    async def list_records(
        self, subject: Subject, since: datetime, cursor: str | None, line: PagarmeClient
    ) -> RecordPage:
        """Lists orders, then invoices. A new order can make a record repeat, but none is skipped."""
        number = int((cursor or "1").removeprefix(_INVOICES))
        if cursor and cursor.startswith(_INVOICES):
            page = read_as(Page, await fetch(line, requests.list_since("invoices", since, number)))
            return await subscriptions.invoice_records(line, page, f"{_INVOICES}{number + 1}")
        page = read_as(Page, await fetch(line, requests.list_since("orders", since, number)))
        records = [await _record(line, each) for each in page.data]
        return RecordPage(records, str(number + 1) if page.has_next else f"{_INVOICES}1")

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: PagarmeSecret) -> ProviderEvent:
        expected = secret.webhook_credentials
        scheme, _, offered = headers.get("authorization", "").partition(" ")
        is_basic = scheme.lower() == "basic" and offered.isascii()
        if expected and not (is_basic and hmac.compare_digest(offered.strip(), expected)):
            raise BadSignature("The user and password are not the account's webhook_user and webhook_secret.")
        event = read_as(EventEnvelope, parse_json(body))
        payload = scrub(event.data, _EVENT_FIELDS)
        if expected:
            return ProviderEvent(event.id, event.type, payload)
        # Drop the id. Otherwise a forged event could get the real one dropped as a duplicate.
        return ProviderEvent(None, event.type, payload, is_signed=False, hint=_hint_in(event.type, payload))

    async def read_event(self, event: ProviderEvent, line: PagarmeClient) -> list[ProviderReport]:
        hint = _hint_in(event.type, event.payload)
        return [hint] if hint else []


def _hint_in(event_type: str, payload: dict[str, Any]) -> ProviderReport | None:
    kind = event_type.partition(".")[0]
    if kind not in ("order", "charge", "chargeback"):
        return None
    subject = payload.get("charge", payload)
    order = subject if kind == "order" else subject.get("order", {})
    code, order_id = order.get("code") or subject.get("code"), order.get("id")
    if order_id is None and str(subject.get("id")).startswith(requests.CHARGE_PREFIX):
        order_id = subject["id"]
    if not (code or order_id):
        return None
    return ProviderReport.hint(
        transaction_id=str(code) if code else None, payment_reference=str(order_id) if order_id else None
    )


def _key_environment(field: str, key: str, prefix: str) -> dict[str, Environment]:
    """One host serves both environments, and any key that is not a test key is live."""
    if not key.startswith(prefix):
        return {}
    return {field: Environment.TEST if key.startswith(f"{prefix}test_") else Environment.PRODUCTION}


def _lacks_card(operation: Operation) -> bool:
    return not (operation.is_saved_method or "card" in operation.notes)


def _as_answer(operation: Operation, payment: Outcome) -> Outcome:
    if operation.type is TransactionType.REFUND and payment.details.provider_status in BEING_UNDONE:
        return Outcome(Result.PENDING, details=payment.details, snapshot=payment.snapshot)
    is_accepted = payment.result in (Result.SUCCEEDED, Result.AUTHORIZED)
    if is_accepted and "charge" in payment.notes and requests.is_first_of_series(operation):
        payment = replace(payment, notes={**payment.notes, requests.ORIGIN: payment.notes["charge"]})
    if is_accepted and operation.save_method and "card_details" in operation.notes:
        return replace(payment, method=wallet.noted_card(operation.notes))
    return payment


async def _read(line: PagarmeClient, reference: str) -> Outcome:
    if reference.startswith(requests.CHARGE_PREFIX):
        return await subscriptions.read_invoice_charge(line, reference)
    return read_order(read_as(Order, await fetch(line, requests.get("orders", reference))))


async def _read_before_sending(operation: Operation, line: PagarmeClient) -> Outcome:
    if operation.payment_reference is None:
        return Outcome(Result.NOT_FOUND)
    reply = await line.aside(requests.get("orders", operation.payment_reference), line.secret.headers)
    try:
        if reply.status >= 400:
            return rejection(reply)
        return read_order(read_as(Order, parse_json(reply.body)))
    except Unreadable as error:
        raise CallFailed(replace(error.outcome, result=Result.NOT_SENT)) from None


async def _record(line: PagarmeClient, body: dict[str, Any]) -> ProviderRecord:
    listed, method = read_as(Listed, body), None
    try:
        order = read_as(Order, body)
        method = METHODS.get(order.charges[0].payment_method) if order.charges else None
        is_conclusive = order.charges and all(charge.is_conclusive for charge in order.charges)
        outcome = read_order(order) if is_conclusive else await _read(line, listed.id)
    except Unreadable as error:
        outcome = replace(error.outcome, reference=listed.id)
    metadata = listed.metadata or {}
    payment_id = metadata.get(requests.PAYMENT_KEY)
    is_ours = isinstance(payment_id, str)
    return ProviderRecord(
        ProviderReport(Subject.PAYMENT, outcome, listed.code if is_ours else None, listed.id),
        listed.created_at,
        payment_id=payment_id if is_ours else None,
        asked_amount=listed.amount,
        manual_capture=metadata.get(requests.CAPTURE_KEY) == "manual",
        method_type=method,
    )
