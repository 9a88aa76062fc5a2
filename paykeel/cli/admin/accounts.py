import json
from typing import Annotated, Any

import typer

from paykeel.cli.admin.client import call, delete, items, path_of
from paykeel.cli.admin.output import AccountArgument, AsJson, Limit, MerchantArgument, show, show_list
from paykeel.domain.errors import Failure
from paykeel.domain.merchants import Environment

app = typer.Typer(help="Add and change merchants' accounts at providers.")

Config = Annotated[str | None, typer.Option(help='Plain settings, as JSON: {"base_url": "…"}')]
AllowedIps = Annotated[
    str | None, typer.Option(help="Networks that webhooks may come from, with commas. Empty allows any.")
]
RateLimit = Annotated[int | None, typer.Option(help="Webhooks a second, for each API process.")]
_SECRET_HELP = "env:NAME, file:/path, vault:mount/path or oci:OCID, naming a JSON secret."


@app.command("create")
def create_account(
    merchant: MerchantArgument,
    connector: Annotated[str, typer.Argument(help="Such as stripe.")],
    environment: Annotated[Environment, typer.Option()],
    secret_ref: Annotated[str, typer.Option(help=_SECRET_HELP)],
    name: str | None = None,
    config: Config = None,
    webhook_allowed_ips: AllowedIps = None,
    webhook_rate_limit: RateLimit = None,
) -> None:
    """Add an account."""
    settings = _settings(name, config, secret_ref, webhook_allowed_ips, webhook_rate_limit)
    show(call("POST", _path(merchant), connector=connector, environment=environment, **settings))


@app.command("list")
def list_accounts(merchant: MerchantArgument, limit: Limit = 50, as_json: AsJson = False) -> None:
    """List a merchant's accounts."""
    columns = ("id", "connector", "environment", "name", "active", "events_paused", "secret_ref")
    show_list(items(_path(merchant), limit), columns, as_json)


@app.command("update")
def update_account(
    merchant: MerchantArgument,
    account: AccountArgument,
    name: str | None = None,
    config: Config = None,
    secret_ref: Annotated[str | None, typer.Option(help=_SECRET_HELP)] = None,
    webhook_allowed_ips: AllowedIps = None,
    webhook_rate_limit: RateLimit = None,
) -> None:
    """Change an account."""
    settings = _settings(name, config, secret_ref, webhook_allowed_ips, webhook_rate_limit)
    show(call("PATCH", _path(merchant, account), **settings))


@app.command()
def verify(merchant: MerchantArgument, account: AccountArgument, as_json: AsJson = False) -> None:
    """Test an account's credentials, read-only, and list what it lacks. Exits with 1 on failure."""
    found = call("GET", _path(merchant, account, "verification"))
    if as_json:
        print(json.dumps(found))
    else:
        arrived, lacks = found["last_webhook_at"], found["hosted_page_lacks"]
        path = call("GET", _path(merchant, account))["webhook_path"]
        webhooks = f"The last arrived at {arrived}." if arrived else f"None has arrived. Send them to {path}."
        print(f"Credentials: {found['credentials']}. {found['message']}")
        print(f"Webhooks:    {webhooks}")
        print(f"Hosted page: {'It lacks ' + ', '.join(lacks) if lacks else 'It lacks nothing'}.")
    if found["credentials"] not in ("valid", "not_checked"):
        raise typer.Exit(1)


@app.command()
def deactivate(merchant: MerchantArgument, account: AccountArgument) -> None:
    """Stop new payments on an account. Captures, refunds and webhooks continue."""
    show(call("PATCH", _path(merchant, account), active=False))


@app.command()
def activate(merchant: MerchantArgument, account: AccountArgument) -> None:
    """Allow new payments on an account again."""
    show(call("PATCH", _path(merchant, account), active=True))


@app.command("delete")
def delete_account(merchant: MerchantArgument, account: AccountArgument) -> None:
    """Delete an account that has nothing open. Its credentials are purged later, and its payments stay."""
    delete(_path(merchant, account))
    print(f"{account} is deleted.")


@app.command()
def pause_events(merchant: MerchantArgument, account: AccountArgument) -> None:
    """Store the provider's events, but do not apply them."""
    show(call("PATCH", _path(merchant, account), events_paused=True))


@app.command()
def resume_events(merchant: MerchantArgument, account: AccountArgument) -> None:
    """Apply the events that were held, and new ones."""
    show(call("PATCH", _path(merchant, account), events_paused=False))


def read_config(text: str) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        raise Failure("""--config must be a JSON object, such as '{"base_url": "https://…"}'.""") from None


def _path(merchant: str, *account: str) -> str:
    return path_of("merchants", merchant, "connector_accounts", *account)


def _settings(
    name: str | None, config: str | None, secret_ref: str | None, ips: str | None, rate_limit: int | None
) -> dict[str, Any]:
    return {
        "name": name,
        "config": None if config is None else read_config(config),
        "secret_ref": secret_ref,
        "webhook_allowed_ips": None if ips is None else ips.replace(",", " ").split(),
        "webhook_rate_limit": rate_limit,
    }
