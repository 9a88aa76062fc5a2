from collections.abc import Callable
from datetime import UTC, datetime
from typing import Annotated, Any, ClassVar

from babel import Locale, UnknownLocaleError
from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    HttpUrl,
    IPvAnyAddress,
    StringConstraints,
)
from pydantic_core import PydanticCustomError

from paykeel.domain.errors import CARD_NUMBER_REFUSED
from paykeel.domain.identities import read_country
from paykeel.domain.ids import IdKind
from paykeel.domain.merchants import LANGUAGES
from paykeel.domain.money import MAX_AMOUNT, is_currency
from paykeel.domain.text import contains_card_number, is_card_number

_MAX_URL_LENGTH = 2000


class Fields(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True)


class NoFields(Fields):
    """This request takes no fields."""


class Changes(Fields):
    """An omitted field is unchanged."""

    # Null clears these fields. It leaves any other field unchanged.
    clearable: ClassVar[tuple[str, ...]] = ()

    @property
    def changes(self) -> dict[str, Any]:
        """The given fields, keyed by column name."""
        given = self.model_dump(include=self.model_fields_set)
        return {
            "merchant_metadata" if name == "metadata" else name: value
            for name, value in given.items()
            if value is not None or name in self.clearable
        }


def refuse(code: str, message: str) -> PydanticCustomError:
    """Build a validation error that has its own error code."""
    return PydanticCustomError(code, message, {"ours": True})


def checked_by(read: Callable[[str], str], code: str) -> AfterValidator:
    """Wrap a function that normalizes text, or raises ValueError, as a validator."""

    def check(text: str) -> str:
        try:
            return read(text)
        except ValueError as error:
            raise refuse(code, str(error)) from None

    return AfterValidator(check)


def _check_amount(amount: Any) -> Any:
    if type(amount) is not int:
        raise refuse("invalid_amount", "An amount is a JSON integer, in minor units: 1999 for 19.99 USD")
    if amount <= 0:
        raise refuse("invalid_amount", "An amount must be greater than zero")
    if amount > MAX_AMOUNT:
        raise refuse("invalid_amount", f"An amount can be {MAX_AMOUNT} at most")
    return amount


def _check_amount_or_zero(amount: Any) -> Any:
    if type(amount) is int and amount < 0:
        raise refuse("invalid_amount", "An amount cannot be negative")
    return amount if type(amount) is int and amount == 0 else _check_amount(amount)


def _check_signed_amount(amount: Any) -> Any:
    _check_amount_or_zero(abs(amount) if type(amount) is int else amount)
    return amount


def _check_currency(code: str) -> str:
    if not (code.isascii() and is_currency(code.upper())):
        raise refuse("unknown_currency", "This is not an ISO 4217 currency code, such as USD")
    return code.upper()


def _check_token(token: str) -> str:
    if is_card_number(token):
        raise refuse(*CARD_NUMBER_REFUSED)
    return _without_card_number(token)


def _without_card_number(text: str) -> str:
    if contains_card_number(text):
        raise refuse(*CARD_NUMBER_REFUSED)
    return text


def _check_url(text: str) -> str:
    try:
        url = HttpUrl(text)
    except ValueError:
        raise refuse("invalid_url", "This must be a whole http:// or https:// URL") from None
    if url.username or url.password:
        raise refuse("invalid_url", "A URL cannot hold a user name or password")
    return str(url)


def _read_moment(text: Any) -> datetime:
    """Stricter than pydantic, which would read `2027` as that many seconds into 1970."""
    try:
        moment = datetime.fromisoformat(text)
        if moment.tzinfo:
            return moment.astimezone(UTC)
    except (TypeError, ValueError, OverflowError):
        pass
    message = "This must be a time with its zone, such as 2027-01-01T00:00:00Z. In a URL, write + as %2B"
    raise refuse("invalid_field", message)


def _check_locale(name: str) -> str:
    try:
        locale = Locale.parse(name.replace("-", "_"))
    except (ValueError, UnknownLocaleError):
        locale = None
    if locale is None or locale.language not in LANGUAGES:
        raise refuse("unknown_locale", "This must be English or Portuguese, such as en_US or pt_BR")
    return str(locale)


Amount = Annotated[int, Field(ge=1, le=MAX_AMOUNT, examples=[1999]), BeforeValidator(_check_amount)]
AmountOrZero = Annotated[
    int, Field(ge=0, le=MAX_AMOUNT, examples=[1999]), BeforeValidator(_check_amount_or_zero)
]
SignedAmount = Annotated[
    int, Field(ge=-MAX_AMOUNT, le=MAX_AMOUNT, examples=[1999]), BeforeValidator(_check_signed_amount)
]
Currency = Annotated[str, AfterValidator(_check_currency), Field(examples=["USD"])]
Token = Annotated[
    str, Field(min_length=1, max_length=2000, examples=["tok_ok"]), AfterValidator(_check_token)
]
Url = Annotated[
    str, Field(max_length=_MAX_URL_LENGTH, examples=["https://shop.example/"]), AfterValidator(_check_url)
]
Country = Annotated[str, Field(max_length=10, examples=["BR"]), checked_by(read_country, "unknown_country")]
LocaleName = Annotated[str, Field(max_length=20, examples=["pt_BR"]), AfterValidator(_check_locale)]
# Parse as text, or the number 1 would be accepted as 0.0.0.1.
IpAddress = Annotated[IPvAnyAddress, BeforeValidator(str)]
Moment = Annotated[datetime, BeforeValidator(_read_moment)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
ShortText = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=500),
    AfterValidator(_without_card_number),
]
Notes = Annotated[str, Field(max_length=20_000), AfterValidator(_without_card_number)]
Reference = Annotated[Name, AfterValidator(_without_card_number), Field(examples=["order-1042"])]
Description = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=500),
    AfterValidator(_without_card_number),
]
Metadata = Annotated[
    dict[
        Annotated[str, Field(min_length=1, max_length=40), AfterValidator(_without_card_number)],
        Annotated[str, Field(max_length=500), AfterValidator(_without_card_number)],
    ],
    Field(
        max_length=50,
        description="Your own notes: 50 keys of 40 characters, with values of 500.",
        examples=[{"order": "A-17"}],
    ),
]

# These are for filters. An id that names a request's subject is looked up, and is a 404 if malformed.
MerchantId = Annotated[str, Field(pattern=IdKind.MERCHANT.pattern)]
AccountId = Annotated[str, Field(pattern=IdKind.CONNECTOR_ACCOUNT.pattern)]
PaymentId = Annotated[str, Field(pattern=IdKind.PAYMENT.pattern)]
EventId = Annotated[str, Field(pattern=IdKind.EVENT.pattern)]
EndpointId = Annotated[str, Field(pattern=IdKind.WEBHOOK_ENDPOINT.pattern)]
CustomerId = Annotated[str, Field(pattern=IdKind.CUSTOMER.pattern)]
MethodId = Annotated[str, Field(pattern=IdKind.PAYMENT_METHOD.pattern)]
ProductId = Annotated[str, Field(pattern=IdKind.PRODUCT.pattern)]
PriceId = Annotated[str, Field(pattern=IdKind.PRICE.pattern)]
SubscriptionId = Annotated[str, Field(pattern=IdKind.SUBSCRIPTION.pattern)]
InvoiceId = Annotated[str, Field(pattern=IdKind.INVOICE.pattern)]
CheckoutId = Annotated[str, Field(pattern=IdKind.CHECKOUT.pattern)]
