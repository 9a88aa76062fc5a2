import re
from datetime import date
from typing import Annotated, Literal

from fastapi import APIRouter, Response
from pydantic import AfterValidator, BaseModel, Field, StrictBool, StringConstraints

from api.http.auth import Operator
from api.http.bodies import JsonRoute
from api.http.fields import Fields, refuse
from api.http.idempotency import PostDep
from paykeel.db.unit_of_work import UnitOfWork
from paykeel.db.views import View
from paykeel.domain.money import MAX_AMOUNT
from paykeel.payments import ach_returns

router = APIRouter(prefix="/admin/ach_returns", tags=["Admin: ACH returns"], route_class=JsonRoute)


def _check_code(text: str) -> str:
    code = text.strip().upper()
    if re.fullmatch(r"C[0-9]{2}", code):
        message = "This is a notice of change, not a return. Save the corrected account as a new method"
        raise refuse("invalid_return_code", message)
    if not re.fullmatch(r"R(?!00)[0-9]{2}", code):
        raise refuse("invalid_return_code", "A return code is an R and two digits, such as R01")
    return code


class NewReturn(Fields):
    reference: Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=255)]
    """The provider's reference for the entry, or the id of its payment, refund or saved method."""
    code: Annotated[str, AfterValidator(_check_code), Field(examples=["R01"])]
    amount: Annotated[int, Field(strict=True, ge=0, le=MAX_AMOUNT)] | None = None
    """If given, it must equal the entry's amount. This catches a mistyped reference."""
    direction: Literal["debit", "credit"] | None = None
    """If given, it must be the entry's. A refund is a credit."""
    effective_date: date | None = Field(None, ge=date(2000, 1, 1), lt=date(2100, 1, 1))
    """The entry's effective date. With it, `reference` can be the transaction number without its batch."""

    def as_notice(self, field_prefix: str = "") -> ach_returns.Notice:
        return ach_returns.Notice(
            self.reference, self.code, self.amount, self.direction, self.effective_date, field_prefix
        )


class NewReturns(Fields):
    returns: Annotated[list[NewReturn], Field(max_length=500)]
    dry_run: StrictBool = False


class AchReturn(View):
    entry: Literal["debit", "credit", "pre_note"]
    object_id: str
    """The payment, refund or saved method."""
    code: str
    amount: int
    payment_method_id: str | None
    is_new: bool
    """False if the entry had been returned already."""
    deactivates_method: bool


class AchReturns(BaseModel):
    data: list[AchReturn]


@router.post("", response_model=AchReturn)
async def enter_ach_return(operator: Operator, post: PostDep, body: NewReturn) -> Response:
    """Reverses a debit, fails a credit's refund, or fails a pre-note's saved method. Any code but R01 and R09
    also deactivates the saved method. Entering the same return again has no further effect."""

    async def change(unit: UnitOfWork) -> AchReturn:
        (entered,) = await ach_returns.enter_returns(unit, [body.as_notice()])
        return AchReturn.model_validate(entered)

    return await post.once(operator, body, change)


@router.post("/import", response_model=AchReturns)
async def import_ach_returns(operator: Operator, post: PostDep, body: NewReturns) -> Response:
    """Enters all the returns or, if any is rejected, none."""

    async def change(unit: UnitOfWork) -> AchReturns:
        notices = [each.as_notice(f"returns.{at}.") for at, each in enumerate(body.returns)]
        enter = ach_returns.rehearse_returns if body.dry_run else ach_returns.enter_returns
        return AchReturns(data=[AchReturn.model_validate(each) for each in await enter(unit, notices)])

    return await post.once(operator, body, change)
