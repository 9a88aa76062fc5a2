"""Confirming a PaymentIntent with Pix or boleto."""

from datetime import datetime, time, timedelta, timezone

from aiohttp import web
from stdnum.br import cnpj, cpf

from paykeel.devtools.sandbox.books import Books
from paykeel.devtools.sandbox.provider import CallContext
from paykeel.devtools.sandbox.providers.stripe import errors
from paykeel.devtools.sandbox.providers.stripe.parameters import MethodData
from paykeel.devtools.sandbox.records import Charge, Note, new_id, unix_now

SAO_PAULO = timezone(timedelta(hours=-3))
BOLETO_CENTAVOS = range(500, 5_000_000)


def issue(ctx: CallContext, charge: Charge, data: MethodData) -> None:
    if data.type not in charge.details["payment_method_types"]:
        raise errors.invalid(
            f"This PaymentIntent does not allow {data.type}.", param="payment_method_data[type]"
        )
    options = charge.details.get("payment_method_options", {}).get(data.type, {})
    _check_tax_id(ctx, data)
    if data.type == "pix":
        if charge.amount >= 10**8:
            raise errors.invalid("Amount must be at most 99999999.", param="amount", code="amount_too_large")
        charge.expires_at = unix_now() + options.get("expires_after_seconds", 14_400)
    else:
        _check_boleto(charge, data)
        due = datetime.now(SAO_PAULO).date() + timedelta(days=options.get("expires_after_days", 3))
        charge.expires_at = int(datetime.combine(due, time(23, 59), SAO_PAULO).timestamp())
    charge.method, charge.token, charge.status, charge.decline_code = data.type, new_id("pm"), "open", None
    ctx.bank.issue(charge)


def _check_tax_id(ctx: CallContext, data: MethodData) -> None:
    """Require the buyer's tax id for a Pix to a seller outside Brazil, and reject it otherwise."""
    tax_id, param = data.billing_details.tax_id, "payment_method_data[billing_details][tax_id]"
    if data.type != "pix" or _is_in_brazil(ctx):
        if tax_id is not None:
            raise errors.invalid("This payment takes no tax id.", param=param, code="tax_id_prohibited")
    elif not (tax_id and (cpf.is_valid(tax_id) or cnpj.is_valid(tax_id))):
        raise errors.invalid("A valid CPF or CNPJ is required.", param=param, code="tax_id_invalid")


def _check_boleto(charge: Charge, data: MethodData) -> None:
    for name in ("name", "email", "address"):
        if not getattr(data.billing_details, name):
            param = f"payment_method_data[billing_details][{name}]"
            raise errors.invalid(f"Missing required param: {param}", param=param, code="parameter_missing")
    if not (data.boleto and (cpf.is_valid(data.boleto.tax_id) or cnpj.is_valid(data.boleto.tax_id))):
        param = "payment_method_data[boleto][tax_id]"
        raise errors.invalid("A valid CPF or CNPJ is required.", param=param, code="tax_id_invalid")
    if charge.amount not in BOLETO_CENTAVOS:
        code = "amount_too_small" if charge.amount < BOLETO_CENTAVOS.start else "amount_too_large"
        raise errors.invalid("A boleto is for R$5.00 to R$49,999.99.", param="amount", code=code)


def country_route(books: Books) -> web.RouteDef:
    """A control route that sets an account's country, which is Brazil until then."""

    async def set_country(request: web.Request) -> web.Response:
        key, code = request.match_info["key"], request.match_info["code"]
        books.notes.save(Note(id=f"country {key}", connector="stripe", api_key=key, kind="country", key=code))
        return web.json_response({"country": code})

    return web.put("/stripe/_accounts/{key}/country/{code:[A-Z]{2}}", set_country)


def _is_in_brazil(ctx: CallContext) -> bool:
    country = ctx.books.notes.first(kind="country", **ctx.account)
    return country is None or country.key == "BR"
