import hashlib
import hmac
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from importlib.resources import files

from pydantic import BaseModel, HttpUrl

from paykeel.connectors import (
    EVERY_OPERATION,
    AccountConfig,
    BadSignature,
    BaseUrl,
    Buyer,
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
    NextAction,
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
    WireId,
    parse_json,
    read_as,
    scrub,
)
from paykeel.connectors.dollar_values import worth_at_least
from paykeel.connectors.json_api import call
from paykeel.connectors.razorpay import disputes, records, requests
from paykeel.connectors.razorpay.calls import (
    RazorpayClient,
    RazorpaySecret,
    accepted,
    fetch,
    is_missing,
    provider_error,
    refuses_credentials,
    rejection,
)
from paykeel.connectors.razorpay.replies import KEPT_FIELDS, Card, Collection, read_order, read_refund
from paykeel.connectors.wire import Named
from paykeel.domain.money import exponent

_CHECKOUT_SCRIPT = "https://checkout.razorpay.com/v1/checkout.js"
_THOUSANDTHS = frozenset(["BHD", "IQD", "JOD", "KWD", "OMR", "TND"])
_SMALLEST_PAISE = 100
# Razorpay has a minimum for each foreign currency, worth about INR 1 to USD 0.10. This is well above them.
_SAFE_US_CENTS = 25
_PAYMENT_EVENTS = frozenset({"payment.authorized", "payment.captured", "payment.failed", "order.paid"})
_REFUND_EVENTS = frozenset({"refund.created", "refund.processed", "refund.failed"})
_KEPT_OF_EVENTS = [
    f"{name}.entity.{field}" for name in ("payment", "refund", "dispute") for field in KEPT_FIELDS
]
_MAX_REFUND_PAGES = 10
_KEY_PREFIXES = {"rzp_test_": Environment.TEST, "rzp_live_": Environment.PRODUCTION}


class RazorpayConfig(AccountConfig):
    base_url: BaseUrl = HttpUrl("https://api.razorpay.com/v1")


class _Envelope(BaseModel):
    event: str


class _Debit(BaseModel):
    razorpay_payment_id: WireId


class _Mandate(BaseModel):
    status: str | None = None


class _Token(BaseModel):
    id: WireId
    card: Card = Card()
    recurring_details: _Mandate = _Mandate()


class RazorpayConnector(Connector[RazorpayConfig, RazorpaySecret], disputes.RazorpayDisputes):
    name = "razorpay"
    binds_tokens_to_customers = True
    customer_id_prefix = "cust_"
    config_model = RazorpayConfig
    secret_model = RazorpaySecret
    declared = Capabilities(
        methods={
            MethodType.CARD: MethodSupport(
                EVERY_OPERATION - {TransactionType.VOID},
                token="optional",
                saves=True,
                buyer_needs=frozenset({"email", "name", "phone"}),
                watch_after_expiry=timedelta(days=5),
            )
        },
        # Captures can be resent because a second is refused, and refunds because they have an idempotency key
        # (of unknown lifetime). Charges cannot.
        recovery=Recovery(
            look_up=True,
            key_lifetime=timedelta(minutes=15),
            resends=frozenset({TransactionType.CAPTURE, TransactionType.REFUND}),
        ),
        partial_refund=True,
        lists=frozenset(Subject),
    )

    @property
    def card_entry(self) -> CardEntry | None:
        origins = ("https://*.razorpay.com",)
        return CardEntry(files(__package__) / "card.js", origins, gives_token=False, needs_inline_styles=True)

    def secret_environments(self, secret: RazorpaySecret) -> Mapping[str, Environment]:
        environment = _KEY_PREFIXES.get(secret.key_id.get_secret_value()[: len("rzp_test_")])
        return {"key_id": environment} if environment else {}

    async def verify_credentials(self, line: RazorpayClient) -> None:
        read_as(Collection, accepted(await call(line, requests.get("orders", count=1))))

    def check_amount(self, amount: int, currency: str) -> None:
        if exponent(currency) > 2 and currency not in _THOUSANDTHS:
            raise InvalidInput("not_supported", "Razorpay does not take this currency.", field="currency")
        if amount % self.amount_step(currency):
            raise InvalidInput(
                "amount_not_supported", f"Razorpay takes {currency} only in multiples of 10.", field="amount"
            )
        if currency == "INR" and amount < _SMALLEST_PAISE:
            raise InvalidInput("amount_not_supported", "Razorpay takes at least 100 paise.", field="amount")

    def amount_step(self, currency: str) -> int:
        return 10 if currency in _THOUSANDTHS else 1

    def smallest_renewal(self, method: MethodType, currency: str) -> int | None:
        return _SMALLEST_PAISE if currency == "INR" else worth_at_least(_SAFE_US_CENTS, currency)

    def needs_preparation(self, operation: Operation) -> bool:
        if operation.type.opens_payment:
            return operation.payment_reference is None
        return "payment" not in operation.notes

    async def prepare(self, operation: Operation, line: RazorpayClient) -> Outcome:
        if not operation.type.opens_payment:
            # An operator's verdict resolved the order, so the id of its payment is not known yet.
            notes = (await _order_state(operation, line)).notes
            return Outcome(Result.PREPARED if notes else Result.REJECTED, notes=notes)
        if operation.buyer and "customer" not in operation.notes:
            return await _create_customer(operation.buyer, line)
        reply = await call(line, requests.create_order(operation))
        if reply.status >= 400:
            return rejection(reply)
        order_id = read_as(Named, parse_json(reply.body)).id
        # A spare order is harmless, since its id never reaches a browser.
        return Outcome(Result.PREPARED, order_id) if operation.token else _checkout(operation, order_id, line)

    def describe(self, operation: Operation) -> ProviderRequest:
        return requests.move_money(operation)

    async def send(self, operation: Operation, request: ProviderRequest, line: RazorpayClient) -> Outcome:
        reply = await call(line, request)
        if operation.type is TransactionType.REFUND:
            return rejection(reply) if reply.status >= 400 else read_refund(parse_json(reply.body))
        if refuses_credentials(reply):
            return rejection(reply)
        if reply.status < 400 and operation.type.opens_payment:
            return await _started_debit(operation, read_as(_Debit, parse_json(reply.body)), line)
        # A 400 can mean either declined or already done, so read the order.
        state = await _order_state(operation, line)
        is_untouched = Result.NOT_FOUND if operation.type.opens_payment else Result.AUTHORIZED
        if reply.status >= 400 and state.result is is_untouched and b"payment_id" not in reply.body:
            return rejection(reply)
        return replace(state, error=provider_error(reply)) if reply.status >= 400 else state

    async def look_up(self, operation: Operation, line: RazorpayClient) -> Outcome:
        if operation.refund_reference:
            return read_refund(await fetch(line, requests.get("refunds", operation.refund_reference)))
        if operation.type is TransactionType.REFUND:
            return await _find_refund(operation, line)
        return await _order_state(operation, line)

    async def find_reference(
        self, reference: str, operation: Operation, line: RazorpayClient
    ) -> ProviderReport | None:
        if not reference.strip("."):
            # `.` and `..` would change the URL's path.
            return None
        if operation.type is TransactionType.REFUND:
            return await records.find_refund(line, reference)
        return await records.find_payment(line, reference)

    async def enrol(self, enrolment: PaymentMethodSetup, line: RazorpayClient) -> Outcome:
        """Saves the token of a mandate that the buyer has already given in Razorpay Checkout."""
        if "customer" not in enrolment.notes:
            return await _create_customer(enrolment.buyer, line)
        reply = await call(
            line, requests.get("customers", enrolment.notes["customer"], "tokens", enrolment.token)
        )
        if reply.status >= 400:
            return rejection(reply)
        token = read_as(_Token, parse_json(reply.body))
        if token.recurring_details.status != "confirmed":
            return Outcome(Result.DECLINED, failure_code=FailureCode.INVALID_PAYMENT_METHOD)
        return Outcome(Result.SUCCEEDED, method=token.card.as_saved(token.id))

    async def detach(self, token: str, notes: Mapping[str, str], line: RazorpayClient) -> None:
        if "customer" in notes:
            reply = await call(line, requests.delete_token(notes["customer"], token))
            # An unknown token is a 400.
            if reply.status not in (200, 400) or refuses_credentials(reply):
                raise CallFailed(rejection(reply))

    async def erase_customer(self, customer: str, line: RazorpayClient) -> bool:
        """Razorpay cannot delete a customer, so the name, address and phone number are overwritten."""
        reply = await call(line, requests.overwrite_customer(customer))
        if not is_missing(reply):
            read_as(Named, accepted(reply))
        return True

    async def read_dispute(self, case: DisputeCase, line: RazorpayClient) -> DisputeUpdate:
        return disputes.read_dispute(await fetch(line, requests.get("disputes", case.case_number)))

    async def list_records(
        self, subject: Subject, since: datetime, cursor: str | None, line: RazorpayClient
    ) -> RecordPage:
        return await records.list_page(line, subject, since, cursor)

    def verify_event(self, body: bytes, headers: Mapping[str, str], secret: RazorpaySecret) -> ProviderEvent:
        if not _is_signed(body, headers.get("x-razorpay-signature", ""), secret.signing_secrets):
            raise BadSignature("The signature does not match the account's webhook secret.")
        event = parse_json(body)
        # The id header is not signed. Without the body's hash, a replayed delivery could block a new event.
        event_id = f"{headers.get('x-razorpay-event-id', '')[:100]}:{hashlib.sha256(body).hexdigest()[:32]}"
        return ProviderEvent(
            event_id, read_as(_Envelope, event).event, scrub(event.get("payload"), _KEPT_OF_EVENTS)
        )

    async def read_event(self, event: ProviderEvent, line: RazorpayClient) -> list[ProviderReport]:
        """Uses an event only to trigger a read, since its signature never expires and it may be a replay."""
        if event.type in _PAYMENT_EVENTS:
            order_id = event.payload.get("payment", {}).get("entity", {}).get("order_id")
            return [ProviderReport.hint(payment_reference=str(order_id))] if order_id else []
        if event.type.startswith("payment.dispute."):
            dispute_id = read_as(Named, event.payload.get("dispute", {}).get("entity")).id
            dispute = await fetch(line, requests.get("disputes", dispute_id))
            return [await disputes.report_dispute(line, dispute)]
        if event.type not in _REFUND_EVENTS:
            return []
        refund_id = read_as(Named, event.payload.get("refund", {}).get("entity")).id
        report = await records.report_refund(line, await fetch(line, requests.get("refunds", refund_id)))
        return [report] if report else []

    def verify_callback(
        self, operation: Operation, fields: Mapping[str, str], secret: RazorpaySecret
    ) -> None:
        """Checks the signature against our stored order id, so that a cheaper order's signature fails."""
        if "razorpay_payment_id" in fields:
            signed = f"{operation.payment_reference}|{fields['razorpay_payment_id']}".encode(errors="replace")
            if not _is_signed(
                signed, fields.get("razorpay_signature", ""), [secret.key_secret.get_secret_value()]
            ):
                raise BadSignature("The signature is not Razorpay's for this payment's order.")


async def _create_customer(buyer: Buyer, line: RazorpayClient) -> Outcome:
    reply = await call(line, requests.create_customer(buyer))
    if reply.status >= 400:
        return rejection(reply)
    return Outcome(Result.PREPARED, notes={"customer": read_as(Named, parse_json(reply.body)).id})


async def _started_debit(operation: Operation, debit: _Debit, line: RazorpayClient) -> Outcome:
    """Reads a new debit's status, which the reply lacks. If it is unreadable, the debit is `pending`."""
    noted = {"debit": debit.razorpay_payment_id}
    try:
        state = await _order_state(replace(operation, notes={**operation.notes, **noted}), line)
    except CallFailed:
        state = Outcome(Result.PENDING, operation.payment_reference)
    return replace(state, notes={**state.notes, **noted})


async def _order_state(operation: Operation, line: RazorpayClient) -> Outcome:
    if (order_id := operation.payment_reference) is None:
        return Outcome(Result.NOT_FOUND)
    payments = read_as(Collection, await fetch(line, requests.get("orders", order_id, "payments"))).items
    debit = operation.notes.get("debit")
    if debit and debit not in (each.get("id") for each in payments):
        payments.append(await fetch(line, requests.get("payments", debit)))
    if operation.token is None and not payments:
        return _checkout(operation, order_id, line)
    return read_order(order_id, payments, is_checkout=operation.token is None)


def _checkout(operation: Operation, order_id: str, line: RazorpayClient) -> Outcome:
    options = {
        "key": line.secret.key_id.get_secret_value(),
        "order_id": order_id,
        "amount": str(operation.amount),
        "currency": operation.currency,
        **({"callback_url": operation.callback_url} if operation.callback_url else {}),
        **({"customer_id": operation.notes["customer"], "recurring": "1"} if operation.save_method else {}),
    }
    return Outcome(
        Result.NEEDS_ACTION,
        order_id,
        next_action=NextAction(type="script", url=_CHECKOUT_SCRIPT, fields=options),
    )


async def _find_refund(operation: Operation, line: RazorpayClient) -> Outcome:
    for page in range(_MAX_REFUND_PAGES if "payment" in operation.notes else 0):
        request = requests.get("payments", operation.notes["payment"], "refunds", count=100, skip=100 * page)
        refunds = read_as(Collection, await fetch(line, request)).items
        for refund in refunds:
            if refund.get("receipt") == operation.transaction_id:
                return read_refund(refund)
        if len(refunds) < 100:
            break
    return Outcome(Result.NOT_FOUND)


def _is_signed(message: bytes, signature: str, secrets: list[str]) -> bool:
    expected = (hmac.digest(secret.encode(), message, "sha256").hex() for secret in secrets)
    return signature.isascii() and any(hmac.compare_digest(each, signature) for each in expected)
