import base64
from typing import Annotated, Any

import typer

from paykeel.cli.admin.client import call, items, path_of
from paykeel.cli.admin.output import AsJson, Limit, MerchantArgument, show, show_list
from paykeel.domain.dunning import DunningEnd
from paykeel.domain.errors import Failure
from paykeel.domain.merchants import LateMoneyPolicy, Mode, Scope

merchants = typer.Typer(help="Create and change merchants.")
keys = typer.Typer(help="Create and revoke merchants' API keys.")

LateMoney = Annotated[
    LateMoneyPolicy | None, typer.Option(help="What becomes of money that arrives after a payment ended.")
]


@merchants.command("create")
def create_merchant(
    name: str,
    mode: Annotated[Mode | None, typer.Option(help="Take only test, or only production, accounts.")] = None,
    late_money: LateMoney = None,
) -> None:
    """Create a merchant, and show its first API key, once."""
    show(call("POST", path_of("merchants"), name=name, mode=mode, late_money=late_money))


@merchants.command("list")
def list_merchants(limit: Limit = 50, as_json: AsJson = False) -> None:
    """List merchants."""
    show_list(items(path_of("merchants"), limit), ("id", "name", "mode", "late_money", "created_at"), as_json)


@merchants.command("update")
def update_merchant(
    merchant: MerchantArgument,
    name: str | None = None,
    late_money: LateMoney = None,
    time_zone: Annotated[
        str | None, typer.Option(help="For billing dates, such as America/Sao_Paulo.")
    ] = None,
    locale: Annotated[str | None, typer.Option(help="For pages and e-mails, such as pt_BR.")] = None,
    retry_schedule: Annotated[
        str | None, typer.Option(help="Seconds before each retry of a renewal: 86400,259200")
    ] = None,
    max_retries: int | None = None,
    dunning_end: Annotated[DunningEnd | None, typer.Option(help="What follows the last retry.")] = None,
    retry_after_cancel: Annotated[
        bool | None, typer.Option(help="Whether retries go on after a cancel at the period's end.")
    ] = None,
    chase_old_chargebacks: Annotated[
        bool | None, typer.Option(help="Whether a chargeback on an earlier period starts dunning.")
    ] = None,
    send_email: Annotated[bool | None, typer.Option(help="Whether buyers get receipts and notices.")] = None,
    legal_name: Annotated[str | None, typer.Option(help="The seller's name on invoices.")] = None,
    address: Annotated[
        list[str] | None, typer.Option(help="FIELD=VALUE, for each of country, line1, city, postal_code…")
    ] = None,
    tax_id: Annotated[list[str] | None, typer.Option(help="TYPE=VALUE, such as vat=DE136695976.")] = None,
    support_email: Annotated[str | None, typer.Option(help="Printed on invoices.")] = None,
    footer: Annotated[str | None, typer.Option(help="Printed at the end of invoices.")] = None,
    exemption_ground: Annotated[str | None, typer.Option(help="Printed for exempt customers.")] = None,
    national_currency: Annotated[
        str | None, typer.Option(help="The currency that tax is declared in.")
    ] = None,
    exchange_rate: Annotated[
        list[str] | None, typer.Option(help="CURRENCY=RATE, in the national currency: USD=0.92")
    ] = None,
    logo: Annotated[typer.FileBinaryRead | None, typer.Option(help="A PNG or JPEG file.")] = None,
    remove_logo: Annotated[bool, typer.Option("--remove-logo")] = False,
) -> None:
    """Change a merchant. An empty value, such as --footer '', removes a seller's detail."""
    texts = {
        "legal_name": legal_name,
        "support_email": support_email,
        "footer": footer,
        "exemption_ground": exemption_ground,
        "national_currency": national_currency,
    }
    seller: dict[str, Any] = {field: text or None for field, text in texts.items() if text is not None}
    if address:
        seller["address"] = dict(_pairs("--address", address)) or None
    if tax_id:
        seller["tax_ids"] = [{"type": kind, "value": value} for kind, value in _pairs("--tax-id", tax_id)]
    if exchange_rate:
        seller["exchange_rates"] = dict(_pairs("--exchange-rate", exchange_rate))
    image = base64.b64encode(logo.read()).decode() if logo else "" if remove_logo else None
    waits = retry_schedule.split(",") if retry_schedule else None
    dunning = {"retry_schedule": waits, "max_retries": max_retries, "end": dunning_end}
    dunning |= {"retry_after_cancel": retry_after_cancel, "chase_old_chargebacks": chase_old_chargebacks}
    settings = {"name": name, "late_money": late_money, "time_zone": time_zone, "locale": locale}
    path = path_of("merchants", merchant)
    show(call("PATCH", path, **settings, dunning=dunning, send_email=send_email, seller=seller, logo=image))


def _pairs(option: str, values: list[str]) -> list[tuple[str, str]]:
    if any(each and "=" not in each for each in values):
        raise Failure(f"{option} takes NAME=VALUE. Repeat the option to give several.")
    return [each.partition("=")[::2] for each in values if each]


@merchants.command("checkout")
def set_checkout(
    merchant: MerchantArgument,
    card_tries_per_buyer: Annotated[int | None, typer.Option(help="In 10 minutes.")] = None,
    card_tries_per_ip: Annotated[int | None, typer.Option(help="In an hour.")] = None,
    max_installments: int | None = None,
    interest_free_installments: int | None = None,
    monthly_interest: Annotated[int | None, typer.Option(help="199 is 1.99%.")] = None,
    smallest_installment: Annotated[int | None, typer.Option(help="In minor units.")] = None,
    allow_repeat_subscription: Annotated[bool | None, typer.Option(help="To a product that one has.")] = None,
    allow_repeat_trial: Annotated[bool | None, typer.Option(help="Of the same product.")] = None,
    allow_retired_price: Annotated[bool | None, typer.Option(help="In a checkout that is open.")] = None,
) -> None:
    """Change a merchant's limits on card attempts, its installments, and who may check out."""
    checkout = {
        "card_tries_per_buyer": card_tries_per_buyer,
        "card_tries_per_ip": card_tries_per_ip,
        "max_installments": max_installments,
        "interest_free_installments": interest_free_installments,
        "monthly_interest": monthly_interest,
        "smallest_installment": smallest_installment,
        "allow_repeat_subscription": allow_repeat_subscription,
        "allow_repeat_trial": allow_repeat_trial,
        "allow_retired_price": allow_retired_price,
    }
    show(call("PATCH", path_of("merchants", merchant), checkout=checkout))


@merchants.command("tax")
def set_automatic_tax(
    merchant: MerchantArgument,
    account: Annotated[str | None, typer.Option(help="A Stripe account, acct_…, or '' for none.")] = None,
    inclusive: Annotated[bool | None, typer.Option(help="Whether prices include the tax.")] = None,
) -> None:
    """Choose the account that calculates a merchant's tax."""
    changes: dict[str, Any] = {} if account is None else {"connector_account_id": account or None}
    if inclusive is not None:
        changes["inclusive"] = inclusive
    show(call("PATCH", path_of("merchants", merchant), automatic_tax=changes))


@keys.command("create")
def create_key(merchant: MerchantArgument, scope: Scope = Scope.WRITE, name: str | None = None) -> None:
    """Create an API key, and show it, once."""
    show(call("POST", path_of("merchants", merchant, "api_keys"), scope=scope, name=name))


@keys.command("list")
def list_keys(merchant: MerchantArgument, limit: Limit = 50, as_json: AsJson = False) -> None:
    """List a merchant's API keys."""
    columns = ("id", "name", "scope", "last_four", "revoked_at")
    show_list(items(path_of("merchants", merchant, "api_keys"), limit), columns, as_json)


@keys.command("revoke")
def revoke_key(merchant: MerchantArgument, key: Annotated[str, typer.Argument(help="Its id, key_…")]) -> None:
    """Revoke an API key permanently."""
    show(call("POST", path_of("merchants", merchant, "api_keys", key, "revoke")))
