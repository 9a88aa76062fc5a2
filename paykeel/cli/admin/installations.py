from typing import Annotated

import typer

from paykeel.cli.admin.accounts import read_config
from paykeel.cli.admin.client import call, items, path_of
from paykeel.cli.admin.output import AsJson, Limit, MerchantArgument, show, show_list
from paykeel.domain.merchants import Environment

app = typer.Typer(help="Install your app in merchants' stores, at providers that work that way.")


@app.command()
def start(
    merchant: MerchantArgument,
    connector: Annotated[str, typer.Argument(help="Such as appmax.")],
    environment: Annotated[Environment, typer.Option()],
    app_secret_ref: Annotated[str, typer.Option(help="Names a JSON secret with the app's credentials.")],
    config: Annotated[str, typer.Option(help="The account's plain settings, as JSON.")],
    external_key: Annotated[str | None, typer.Option(help="An earlier installation's, to reinstall.")] = None,
    name: str | None = None,
) -> None:
    """Start an installation, and get the approval_url to send to the merchant."""
    account = {"connector": connector, "environment": environment, "name": name}
    app_fields = {"app_secret_ref": app_secret_ref, "external_key": external_key}
    show(call("POST", _path(merchant), **account, config=read_config(config), **app_fields))


@app.command("list")
def list_installations(merchant: MerchantArgument, limit: Limit = 50, as_json: AsJson = False) -> None:
    """List a merchant's installations."""
    columns = ("id", "connector", "external_key", "status", "expired", "connector_account_id")
    show_list(items(_path(merchant), limit), columns, as_json)


@app.command("show")
def show_installation(
    merchant: MerchantArgument, installation: Annotated[str, typer.Argument(help="Its id, inst_…")]
) -> None:
    """Show an installation, with its external_id and the cause of any failure."""
    show(call("GET", _path(merchant, installation)))


def _path(merchant: str, *installation: str) -> str:
    return path_of("merchants", merchant, "installations", *installation)
