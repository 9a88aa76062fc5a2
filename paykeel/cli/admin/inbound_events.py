from typing import Annotated

import typer

from paykeel.cli.admin.client import call, items, path_of
from paykeel.cli.admin.output import AccountArgument, AsJson, Limit, MerchantFilter, show, show_list
from paykeel.domain.events import InboundStatus

app = typer.Typer(help="List and replay providers' events.")

Event = Annotated[str, typer.Argument(help="The event's id, in_…")]


@app.command("list")
def list_events(
    status: InboundStatus | None = None,
    merchant: MerchantFilter = None,
    account: str | None = None,
    payment: str | None = None,
    limit: Limit = 50,
    as_json: AsJson = False,
) -> None:
    """List providers' events."""
    filters = {"merchant_id": merchant, "connector_account_id": account, "payment_id": payment}
    events = items(path_of("inbound_events"), limit, status=status, **filters)
    show_list(events, ("id", "type", "status", "error", "payment_id", "created_at"), as_json)


@app.command("show")
def show_event(event: Event) -> None:
    """Show an event with what was kept of its payload."""
    show(call("GET", path_of("inbound_events", event)))


@app.command()
def replay(event: Event) -> None:
    """Apply an event again. No effect is repeated."""
    show(call("POST", path_of("inbound_events", event, "replay")))


@app.command()
def replay_range(
    account: AccountArgument,
    since: Annotated[str, typer.Option(help="Such as 2027-01-01T00:00:00Z.")],
    until: Annotated[str | None, typer.Option(help="By default, now.")] = None,
    status: InboundStatus | None = None,
) -> None:
    """Replay the events that an account received in a time range."""
    path = path_of("inbound_events", "replay")
    show(call("POST", path, connector_account_id=account, since=since, until=until, status=status))
