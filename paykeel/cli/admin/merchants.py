from typing import Annotated

import typer

from paykeel.cli.admin.client import call, items, path_of
from paykeel.cli.admin.output import AsJson, Limit, MerchantArgument, show, show_list
from paykeel.domain.merchants import LateMoneyPolicy, Scope

merchants = typer.Typer(help="Create and change merchants.")
keys = typer.Typer(help="Create and revoke merchants' API keys.")

LateMoney = Annotated[
    LateMoneyPolicy | None, typer.Option(help="What becomes of money that arrives after a payment ended.")
]


@merchants.command("create")
def create_merchant(name: str, late_money: LateMoney = None) -> None:
    """Create a merchant, and show its first API key, once."""
    show(call("POST", path_of("merchants"), name=name, late_money=late_money))


@merchants.command("list")
def list_merchants(limit: Limit = 50, as_json: AsJson = False) -> None:
    """List merchants."""
    show_list(items(path_of("merchants"), limit), ("id", "name", "late_money", "created_at"), as_json)


@merchants.command("update")
def update_merchant(
    merchant: MerchantArgument, name: str | None = None, late_money: LateMoney = None
) -> None:
    """Change a merchant."""
    show(call("PATCH", path_of("merchants", merchant), name=name, late_money=late_money))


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
    """Revoke an API key, for good."""
    show(call("POST", path_of("merchants", merchant, "api_keys", key, "revoke")))
