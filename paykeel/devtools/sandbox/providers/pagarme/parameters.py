from datetime import datetime
from typing import Annotated, Literal

from pydantic import AwareDatetime, BaseModel, Field

from paykeel.devtools.sandbox.fields import StrictJson

Centavos = Annotated[int, Field(gt=0, lt=2**31)]
Digits = Annotated[str, Field(pattern=r"^[0-9]+$")]
Code = Annotated[str, Field(min_length=1, max_length=52)]
Name = Annotated[str, Field(min_length=1, max_length=64)]


class Address(StrictJson):
    line_1: str
    line_2: str | None = None
    zip_code: Digits
    city: str
    state: str
    country: Annotated[str, Field(min_length=2, max_length=2)]


class Phone(StrictJson):
    country_code: Digits
    area_code: Digits
    number: Digits


class NewCustomer(StrictJson):
    name: Name
    email: Name | None = None
    code: Code | None = None
    type: Literal["individual", "company"] | None = None
    document: Annotated[str, Field(max_length=16)] | None = None
    document_type: Literal["CPF", "CNPJ", "PASSPORT"] | None = None
    phones: dict[Literal["mobile_phone", "home_phone"], Phone] | None = None
    address: Address | None = None


class CardOptions(StrictJson):
    verify_card: bool = False


class NewCard(StrictJson):
    token: str
    billing_address: Address | None = None
    options: CardOptions = CardOptions()


class Item(StrictJson):
    code: Code
    description: str
    amount: Centavos
    quantity: Annotated[int, Field(gt=0, lt=2**31)]


class PaymentOrigin(StrictJson):
    charge_id: str | None = None
    brand_id: str | None = None


class CreditCard(StrictJson):
    card_id: str
    installments: Annotated[int, Field(ge=1, le=12)] = 1
    operation_type: Literal["auth_and_capture", "auth_only"] = "auth_and_capture"
    statement_descriptor: Annotated[str, Field(max_length=13, pattern=r"^[A-Za-z0-9 ]+$")] | None = None
    recurrence_cycle: Literal["first", "subsequent"] | None = None
    payment_origin: PaymentOrigin | None = None
    auto_recovery: bool | None = None


class Pix(StrictJson):
    expires_in: Annotated[int, Field(gt=0, lt=2**31)]


class Boleto(StrictJson):
    due_at: AwareDatetime
    instructions: Annotated[str, Field(max_length=256)] | None = None
    document_number: Annotated[str, Field(max_length=16)] | None = None
    type: Literal["DM", "BDP"] | None = None


class SplitOptions(StrictJson):
    liable: bool = False
    charge_processing_fee: bool = False
    charge_remainder_fee: bool = False


class Split(StrictJson):
    recipient_id: Annotated[str, Field(pattern=r"^r[pe]_")]
    type: Literal["percentage", "flat"]
    amount: Centavos
    options: SplitOptions = SplitOptions()


class Payment(StrictJson):
    payment_method: Literal["credit_card", "pix", "boleto"]
    credit_card: CreditCard | None = None
    pix: Pix | None = None
    boleto: Boleto | None = None
    split: list[Split] = Field(default_factory=list)


class NewOrder(StrictJson):
    code: Code | None = None
    customer_id: str | None = None
    customer: NewCustomer | None = None
    items: Annotated[list[Item], Field(min_length=1)]
    payments: Annotated[list[Payment], Field(min_length=1, max_length=1)]
    metadata: dict[str, str] = Field(default_factory=dict)


class Part(StrictJson):
    amount: Centavos | None = None


class Listing(BaseModel):
    code: str | None = None
    subscription_id: str | None = None
    customer_id: str | None = None
    status: str | None = None
    created_since: datetime | None = None
    page: Annotated[int, Field(ge=1, lt=10**6)] = 1
    size: Annotated[int, Field(ge=1)] = 10
