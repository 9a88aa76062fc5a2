import re
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    ConfigDict,
    Field,
    StrictBool,
    StrictInt,
    StringConstraints,
    ValidationInfo,
    field_validator,
)

from api.http.fields import (
    Amount,
    Country,
    Currency,
    Description,
    Fields,
    IpAddress,
    Metadata,
    Reference,
    Token,
    Url,
    refuse,
)
from paykeel.domain.customers import BankAccountType
from paykeel.domain.outcomes import SplitRule
from paykeel.domain.payment_options import Item, PaymentOptions
from paykeel.domain.payments import CaptureMethod, MethodType
from paykeel.payments.route import NewMethod, PaymentMethodInput
from paykeel.runtime.settings import DAY

_EXAMPLE: dict[str, Any] = {
    "amount": 1999,
    "currency": "USD",
    "payment_method": {"type": "card", "token": "tok_ok"},
    "confirm": True,
}
_ONLY_FOR = {
    "installments": (MethodType.CARD,),
    "account_type": (MethodType.ACH,),
    "expires_in": (MethodType.PIX, MethodType.BOLETO),
}

Installments = Annotated[StrictInt, Field(ge=1, le=48)]


def _check_descriptor(text: str) -> str:
    if not (text.isascii() and text.isprintable()) or re.search(r"""[<>\\'"*]""", text):
        message = "A statement descriptor must be ASCII, with no accents and none of < > \\ ' \" *"
        raise refuse("invalid_statement_descriptor", message)
    if not re.search("[A-Za-z]", text):
        raise refuse("invalid_statement_descriptor", "A statement descriptor needs at least one letter")
    return text


StatementDescriptor = Annotated[
    str,
    StringConstraints(strip_whitespace=True, max_length=22),
    AfterValidator(_check_descriptor),
    Field(examples=["ORDER 1042"]),
]


class NewPaymentMethod(Fields):
    type: MethodType
    token: Token | None = None
    """From the provider's browser script. Without a token, `next_action` has what the buyer needs to pay."""
    tokens: dict[str, Token] = Field({}, max_length=10)
    """In place of `token`: a token per account id, so that routing can choose and fail over."""
    installments: Installments | None = None
    account_type: BankAccountType | None = None
    expires_in: StrictInt | None = Field(None, ge=1, le=60 * DAY)
    """Seconds. By default a Pix lasts an hour, and a boleto is due in three days."""

    @field_validator(*_ONLY_FOR)
    @classmethod
    def _fits_the_type(cls, value: Any, info: ValidationInfo) -> Any:
        types = _ONLY_FOR[info.field_name or ""]
        if value is not None and info.data.get("type", types[0]) not in types:
            raise refuse("not_supported", f"This is only for {' and '.join(types)}")
        return value

    @field_validator("tokens")
    @classmethod
    def _is_alone(cls, tokens: dict[str, str], info: ValidationInfo) -> dict[str, str]:
        if tokens and info.data.get("token"):
            raise refuse("conflicting_fields", "Give token or tokens, not both")
        return tokens

    def as_method(self) -> NewMethod:
        return NewMethod(**self.model_dump(exclude_none=True))


class Confirmation(Fields):
    payment_method: NewPaymentMethod | None = None
    payment_method_id: str | None = Field(None, min_length=1)
    """A saved method, in place of `payment_method`."""
    upsell_of: str | None = Field(None, min_length=1)
    """In place of a method: an earlier payment whose card is charged again, if the provider supports that."""
    installments: Installments | None = None
    """The number of installments, for a saved card."""
    return_url: Url | None = None
    """Where the provider sends the buyer after a redirect."""
    buyer_ip: IpAddress | None = None

    @field_validator("payment_method_id", "upsell_of")
    @classmethod
    def _is_the_only_method(cls, value: str | None, info: ValidationInfo) -> str | None:
        if value and (info.data.get("payment_method") or info.data.get("payment_method_id")):
            raise refuse("conflicting_fields", "Give one of payment_method, payment_method_id and upsell_of")
        return value

    @field_validator("installments")
    @classmethod
    def _has_a_saved_card(cls, value: int | None, info: ValidationInfo) -> int | None:
        if value and not info.data.get("payment_method_id"):
            raise refuse(
                "conflicting_fields", "This goes with payment_method_id. A new card has it in payment_method"
            )
        return value

    @property
    def method_input(self) -> PaymentMethodInput:
        method = self.payment_method.as_method() if self.payment_method else None
        ip = str(self.buyer_ip) if self.buyer_ip else None
        return PaymentMethodInput(
            method, self.payment_method_id, self.upsell_of, self.installments, self.return_url, ip
        )


class Share(Fields):
    recipient: str = Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]{0,63}$")
    """The provider's id for the recipient."""
    type: Literal["percentage", "flat"]
    amount: Amount
    """Whole percentage points, or minor units."""
    liable: StrictBool = False
    """The recipient bears chargebacks."""
    pays_fee: StrictBool = False
    takes_remainder: StrictBool = False
    """The recipient gets what is left over by rounding."""

    def as_rule(self) -> SplitRule:
        return SplitRule(**self.model_dump())


class NewPayment(Confirmation):
    model_config = ConfigDict(json_schema_extra={"examples": [_EXAMPLE]})

    amount: Amount
    currency: Currency
    price_id: str | None = Field(None, min_length=1)
    """A one-time or prepaid price of this amount. Paying entitles the customer to its product."""
    confirm: StrictBool = False
    """Send the payment now. Otherwise it stays `created` until you confirm it, for an hour at most."""
    capture_method: CaptureMethod = CaptureMethod.AUTOMATIC
    customer_id: str | None = Field(None, min_length=1)
    save_payment_method: StrictBool = False
    """The buyer has agreed to have the card or bank account saved, if the payment succeeds."""
    off_session: StrictBool = False
    """You initiate the payment, and the buyer is not present."""
    split: list[Share] = Field([], max_length=20)
    buyer_country: Country | None = None
    """Used for routing. Defaults to the country of the customer's address."""
    connector_account_id: str | None = Field(None, min_length=1)
    """By default your routing rules choose, or else your oldest active account that can take it."""
    description: Description | None = None
    """What the payment is for. It is sent to the provider, which may show it to the buyer."""
    statement_descriptor: StatementDescriptor | None = None
    """Text for the buyer's statement. The provider may put your name before it, and shorten it."""
    reference: Reference | None = None
    """Your own id for it, such as an order number. It need not be unique, and is sent to the provider."""
    metadata: Metadata = {}

    @field_validator("split")
    @classmethod
    def _adds_up(cls, split: list[Share], info: ValidationInfo) -> list[Share]:
        types, total = {share.type for share in split}, sum(share.amount for share in split)
        if split and (len(types) > 1 or total != (100 if "percentage" in types else info.data.get("amount"))):
            raise refuse(
                "invalid_split",
                "Shares are all percentages that add up to 100, or all flat and add up to the amount",
            )
        return split

    @property
    def terms(self) -> PaymentOptions:
        return PaymentOptions(
            items=(Item(self.price_id),) if self.price_id else (),
            split=tuple(share.as_rule() for share in self.split),
            off_session=self.off_session,
            save_method=self.save_payment_method,
            country=self.buyer_country,
        )
