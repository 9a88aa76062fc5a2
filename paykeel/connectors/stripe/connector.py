from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from importlib.resources import files
from typing import Any

from pydantic import BaseModel, Field, HttpUrl

from paykeel.connectors import (
    EVERY_OPERATION,
    AccountConfig,
    BaseUrl,
    Buyer,
    CallFailed,
    Capabilities,
    CardEntry,
    Connector,
    DisputeCase,
    DisputeUpdate,
    Environment,
    MethodSupport,
    MethodType,
    Operation,
    Outcome,
    PaymentMethodSetup,
    ProviderEvent,
    ProviderReport,
    ProviderRequest,
    RecordPage,
    Recovery,
    Result,
    Subject,
    TransactionType,
    parse_json,
    read_as,
    scrub,
    verify_timestamped_signature,
)
from paykeel.connectors.billing import CatalogSync
from paykeel.connectors.json_api import call
from paykeel.connectors.stripe import catalog, records, requests
from paykeel.connectors.stripe.amounts import MINIMUMS, smallest_charge, step_of, to_stripe
from paykeel.connectors.stripe.calls import (
    Page,
    StripeClient,
    StripeSecret,
    accepted,
    error_in,
    fetch,
    is_missing,
    provider_error,
    rejection,
)
from paykeel.connectors.stripe.disputes import StripeDisputes, fetch_dispute
from paykeel.connectors.stripe.replies import (
    KEPT_FIELDS,
    VAGUE_DECLINES,
    our_transaction,
    read_intent,
    read_refund,
    read_setup,
)
from paykeel.connectors.stripe.subscriptions import NOTIFICATION_FIELDS, StripeBilling
from paykeel.connectors.stripe.tax import StripeTax
from paykeel.connectors.wire import Named
from paykeel.domain.provider_billing import ListedProduct

_INTENT_EVENTS = frozenset(
    f"payment_intent.{change}"
    for change in (
        *("succeeded", "payment_failed", "processing"),
        *("requires_action", "amount_capturable_updated", "canceled"),
    )
)
_REFUND_EVENTS = frozenset({"refund.created", "refund.updated", "refund.failed", "charge.refund.updated"})
_PERHAPS_DONE = frozenset({"payment_intent_unexpected_state", "charge_already_captured"})
_MAX_REFUND_PAGES = 10
_KEY_MODES = {"test": Environment.TEST, "live": Environment.PRODUCTION}
_BROWSER_ORIGINS = tuple(f"https://{host}.stripe.com" for host in ("js", "*.js", "api", "hooks"))


class StripeConfig(AccountConfig):
    base_url: BaseUrl = HttpUrl("https://api.stripe.com")
    # For the hosted page.
    publishable_key: str | None = Field(default=None, pattern=r"^pk_[A-Za-z0-9_]{1,250}$")
    sync_catalog: bool = True
    # These two are stored only if set, since the previous release refuses fields that it does not know.
    # Outside Brazil, a Pix needs the buyer's CPF or CNPJ. In Brazil, sending it is an error.
    country: str | None = Field(default=None, pattern=r"^[A-Z]{2}$", exclude_if=lambda value: value is None)
    # Stripe's minimum applies after conversion, so it is known beforehand only in this currency.
    settlement_currency: str | None = Field(
        default=None, pattern=r"^[A-Z]{3}$", exclude_if=lambda value: value is None
    )

    @property
    def pix_needs_tax_id(self) -> bool:
        return self.country not in (None, "BR")


class _EventData(BaseModel):
    object: dict[str, Any] = Field(default_factory=dict)


class _Envelope(BaseModel):
    id: str
    type: str
    data: _EventData = _EventData()


class StripeConnector(
    Connector[StripeConfig, StripeSecret], StripeBilling, StripeDisputes, StripeTax, CatalogSync
):
    name = "stripe"
    binds_tokens_to_customers = True
    customer_id_prefix = "cus_"
    config_model = StripeConfig
    secret_model = StripeSecret
    card_entry_needs = ("publishable_key",)
    declared = Capabilities(
        methods={
            MethodType.CARD: MethodSupport(
                EVERY_OPERATION, token="optional", saves=True, saves_off_session=False, closable=True
            ),
            MethodType.PIX: MethodSupport(
                frozenset({TransactionType.CHARGE, TransactionType.REFUND}),
                frozenset({"BRL"}),
                token="none",
                closable=True,
            ),
            MethodType.BOLETO: MethodSupport(
                frozenset({TransactionType.CHARGE}),
                frozenset({"BRL"}),
                token="none",
                buyer_needs=frozenset({"email", "name", "document", "address"}),
                watch_after_expiry=timedelta(days=7),
            ),
        },
        # After 24 hours Stripe may drop a key and run the request again, so stay well inside that.
        recovery=Recovery(look_up=True, key_lifetime=timedelta(hours=20)),
        partial_capture=True,
        partial_refund=True,
        lists=frozenset(Subject),
    )

    @property
    def capabilities(self) -> Capabilities:
        currency = self.config.settlement_currency
        minimums = {currency: MINIMUMS[currency]} if currency in MINIMUMS else {}
        methods = {kind: replace(each, minimums=minimums) for kind, each in self.declared.methods.items()}
        if self.config.pix_needs_tax_id:
            methods[MethodType.PIX] = replace(
                methods[MethodType.PIX], buyer_needs=frozenset({"email", "name", "document"})
            )
        return replace(self.declared, methods=methods)

    @property
    def card_entry(self) -> CardEntry | None:
        key = self.config.publishable_key
        return CardEntry(files(__package__) / "card.js", _BROWSER_ORIGINS, {"key": key}) if key else None

    def config_environments(self) -> Mapping[str, Environment]:
        return _environment_of("publishable_key", self.config.publishable_key or "")

    def secret_environments(self, secret: StripeSecret) -> Mapping[str, Environment]:
        return _environment_of("api_key", secret.api_key.get_secret_value())

    async def verify_credentials(self, line: StripeClient) -> None:
        """Lists one intent, since a restricted key may not read the account or its balance."""
        read_as(Page, accepted(await call(line, requests.list_one_intent())))

    def check_amount(self, amount: int, currency: str) -> None:
        to_stripe(amount, currency)

    def amount_step(self, currency: str) -> int:
        return step_of(currency)

    def smallest_renewal(self, method: MethodType, currency: str) -> int | None:
        return smallest_charge(method, currency, self.config.settlement_currency)

    def needs_preparation(self, operation: Operation) -> bool:
        return operation.type.opens_payment and operation.payment_reference is None

    async def prepare(self, operation: Operation, line: StripeClient) -> Outcome:
        if operation.buyer and "customer" not in operation.notes:
            key = f"{operation.transaction_id}-customer-{operation.attempt}"
            return await _add_customer(line, operation.buyer, key)
        reply = await call(line, requests.create_intent(operation))
        if reply.status >= 400:
            return rejection(reply)
        intent = read_intent(parse_json(reply.body))
        # With no card token there is nothing for us to confirm: the buyer's browser does that.
        if operation.method_type is MethodType.CARD and operation.token is None:
            return intent
        return replace(intent, result=Result.PREPARED, next_action=None)

    async def enrol(self, enrolment: PaymentMethodSetup, line: StripeClient) -> Outcome:
        if "customer" not in enrolment.notes:
            key = f"{enrolment.method_id}-customer-{enrolment.number}"
            return await _add_customer(line, enrolment.buyer, key)
        reply = await call(line, requests.set_up_card(enrolment))
        return rejection(reply) if reply.status >= 400 else read_setup(parse_json(reply.body))

    async def detach(self, token: str, notes: Mapping[str, str], line: StripeClient) -> None:
        reply = await call(line, requests.detach_card(token))
        # Stripe answers 400 for a card that is already detached.
        if reply.status not in (200, 400, 404):
            raise CallFailed(rejection(reply))

    async def erase_customer(self, customer: str, line: StripeClient) -> bool:
        """Deletes the customer. Stripe also cancels any subscription that the customer still has."""
        reply = await call(line, requests.delete_customer(customer))
        if not is_missing(reply):
            read_as(Named, accepted(reply))
        return True

    async def read_dispute(self, case: DisputeCase, line: StripeClient) -> DisputeUpdate | None:
        return (await fetch_dispute(line, case.case_number)).outcome.dispute

    def describe(self, operation: Operation) -> ProviderRequest:
        return requests.move_money(operation, pix_needs_tax_id=self.config.pix_needs_tax_id)

    async def send(self, operation: Operation, request: ProviderRequest, line: StripeClient) -> Outcome:
        reply = await call(line, request)
        if reply.status < 400:
            read = read_refund if operation.type is TransactionType.REFUND else read_intent
            return read(parse_json(reply.body))

        error = error_in(reply)
        if reply.status == 402 and operation.type.opens_payment and error.payment_intent:
            # A block by Radar looks like a generic decline, and only the intent's charge tells them apart.
            is_vague = error.reason in VAGUE_DECLINES
            declined = await self.look_up(operation, line) if is_vague else read_intent(error.payment_intent)
            return replace(declined, error=provider_error(reply))
        if error.code in _PERHAPS_DONE and operation.type is not TransactionType.REFUND:
            intent = await self.look_up(operation, line)
            if intent.result in (Result.SUCCEEDED, Result.CANCELED) or operation.type.opens_payment:
                return replace(intent, error=provider_error(reply))
        if reply.status == 402 and operation.type.opens_payment and error.is_hard:
            # Report a hard decline, since a rejection would fail over to another account.
            return replace(rejection(reply), result=Result.DECLINED, hard_decline=True)
        return rejection(reply)

    async def look_up(self, operation: Operation, line: StripeClient) -> Outcome:
        if operation.refund_reference:
            return read_refund(await fetch(line, requests.get_refund(operation.refund_reference)))
        if operation.payment_reference is None:
            return Outcome(Result.NOT_FOUND)
        if operation.type is TransactionType.REFUND:
            return await _find_refund(line, operation.payment_reference, operation.transaction_id)
        return read_intent(await fetch(line, requests.get_intent(operation.payment_reference)))

    async def find_reference(
        self, reference: str, operation: Operation, line: StripeClient
    ) -> ProviderReport | None:
        if not reference.strip("."):
            # `.` and `..` would change the URL's path.
            return None
        if operation.type is TransactionType.REFUND:
            return await records.find_refund(line, reference)
        return await records.find_payment(line, reference)

    async def list_records(
        self, subject: Subject, since: datetime, cursor: str | None, line: StripeClient
    ) -> RecordPage:
        page = read_as(Page, await fetch(line, requests.list_since(subject, since, cursor)))
        listed = [records.read_record(subject, each) for each in page.data]
        return RecordPage(listed, listed[-1].report.outcome.reference if page.has_more and listed else None)

    @property
    def syncs_catalog(self) -> bool:
        return self.config.sync_catalog

    async def sync_product(self, product: ListedProduct, line: StripeClient) -> list[str]:
        return await catalog.sync(line, product)

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: StripeSecret) -> ProviderEvent:
        signature = headers.get("stripe-signature", "")
        verify_timestamped_signature(signature, body, secret.signing_secrets)
        event = read_as(_Envelope, parse_json(body))
        payload = scrub(event.data.object, (*KEPT_FIELDS, *NOTIFICATION_FIELDS))
        return ProviderEvent(event.id, event.type, payload)

    async def read_event(self, event: ProviderEvent, line: StripeClient) -> list[ProviderReport]:
        """Re-reads the event's object, since events arrive out of order and in the endpoint's API version."""
        if event.type in _INTENT_EVENTS:
            intent = await fetch(line, requests.get_intent(read_as(Named, event.payload).id))
            return [records.report_intent(intent)]
        if event.type in _REFUND_EVENTS:
            refund = await fetch(line, requests.get_refund(read_as(Named, event.payload).id))
            return [records.report_refund(refund)]
        if event.type.startswith("charge.dispute."):
            return [await fetch_dispute(line, read_as(Named, event.payload).id)]
        return []


def _environment_of(field: str, key: str) -> dict[str, Environment]:
    """A key is `<kind>_<mode>_…`. Both modes use the same host."""
    mode = key.partition("_")[2].partition("_")[0]
    return {field: _KEY_MODES[mode]} if mode in _KEY_MODES else {}


async def _add_customer(line: StripeClient, buyer: Buyer, key: str) -> Outcome:
    reply = await call(line, requests.create_customer(buyer, key))
    if reply.status >= 400:
        return rejection(reply)
    return Outcome(Result.PREPARED, notes={"customer": read_as(Named, parse_json(reply.body)).id})


async def _find_refund(line: StripeClient, intent_id: str, transaction_id: str) -> Outcome:
    after = None
    for _ in range(_MAX_REFUND_PAGES):
        page = read_as(Page, await fetch(line, requests.list_refunds(intent_id, after)))
        for refund in page.data:
            if our_transaction(refund) == transaction_id:
                return read_refund(refund)
        if not (page.has_more and page.data):
            break
        after = read_as(Named, page.data[-1]).id
    return Outcome(Result.NOT_FOUND)
