"""The parameters each Stripe call takes. Any other is refused."""

from typing import Annotated, Literal

from pydantic import Field

from paykeel.devtools.sandbox.fields import WebAddress
from paykeel.devtools.sandbox.providers.stripe.forms import Array, Boolean, Form, Integer, Paging

Positive = Annotated[Integer, Field(gt=0)]
CaptureMethod = Literal["automatic", "automatic_async", "manual"]
Metadata = Annotated[
    dict[Annotated[str, Field(max_length=40)], Annotated[str, Field(max_length=500)]], Field(max_length=50)
]


class ReadIntent(Form):
    expand: Array[Literal["latest_charge"]] = Field(default_factory=list)


class CardOptions(Form):
    request_three_d_secure: Literal["automatic", "any", "challenge"] = "automatic"


class PixOptions(Form):
    expires_after_seconds: Annotated[Integer, Field(ge=60, le=1_209_600)] | None = None


class BoletoOptions(Form):
    expires_after_days: Annotated[Integer, Field(ge=0, le=60)] | None = None


class MethodOptions(Form):
    card: CardOptions | None = None
    pix: PixOptions | None = None
    boleto: BoletoOptions | None = None


class Contact(Form):
    name: Annotated[str, Field(max_length=256)] | None = None
    email: Annotated[str, Field(max_length=512)] | None = None
    phone: Annotated[str, Field(max_length=20)] | None = None
    address: dict[Literal["line1", "line2", "city", "state", "postal_code", "country"], str] | None = None


class BoletoData(Form):
    tax_id: str


class BillingDetails(Contact):
    tax_id: str | None = None


class MethodData(Form):
    type: Literal["pix", "boleto"]
    billing_details: BillingDetails = Field(default_factory=BillingDetails)
    boleto: BoletoData | None = None


class CreateCustomer(Contact):
    metadata: Metadata = Field(default_factory=dict)


class CreateSetup(Form):
    customer: str
    payment_method: str
    confirm: Literal["true"]
    usage: Literal["on_session", "off_session"] = "off_session"
    allowed_payment_method_types: Array[Literal["card"]] | None = None
    expand: Array[Literal["payment_method"]] = Field(default_factory=list)


class AutomaticMethods(Form):
    enabled: Boolean
    allow_redirects: Literal["always", "never"] = "always"


class Confirmation(ReadIntent):
    """The parameters shared by creating and confirming a PaymentIntent."""

    payment_method: str | None = None
    payment_method_data: MethodData | None = None
    payment_method_options: MethodOptions | None = None
    allowed_payment_method_types: Array[str] | None = None
    capture_method: CaptureMethod | None = None
    setup_future_usage: Literal["on_session", "off_session"] | None = None
    receipt_email: str | None = None
    return_url: WebAddress | None = None
    off_session: Boolean | None = None
    error_on_requires_action: Boolean | None = None


class CreateIntent(Confirmation):
    amount: Positive
    currency: str
    confirm: Boolean = False
    customer: str | None = None
    description: Annotated[str, Field(max_length=1000)] | None = None
    statement_descriptor: Annotated[str, Field(min_length=5, max_length=22)] | None = None
    statement_descriptor_suffix: Annotated[str, Field(max_length=22)] | None = None
    automatic_payment_methods: AutomaticMethods | None = None
    metadata: Metadata = Field(default_factory=dict)


class ConfirmInBrowser(ReadIntent):
    client_secret: str
    payment_method: str | None = None
    return_url: WebAddress | None = None


class CaptureIntent(ReadIntent):
    amount_to_capture: Positive | None = None
    final_capture: Boolean = True
    metadata: Metadata = Field(default_factory=dict)


class CancelIntent(ReadIntent):
    cancellation_reason: Literal["duplicate", "fraudulent", "requested_by_customer", "abandoned"] | None = (
        None
    )


class CreateRefund(Form):
    payment_intent: str | None = None
    charge: str | None = None
    amount: Positive | None = None
    reason: Literal["duplicate", "fraudulent", "requested_by_customer"] | None = None
    metadata: Metadata = Field(default_factory=dict)


class ListIntents(Paging):
    expand: Array[Literal["data.latest_charge"]] = Field(default_factory=list)


class ListRefunds(Paging):
    payment_intent: str | None = None
    charge: str | None = None
