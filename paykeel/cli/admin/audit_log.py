from typing import Annotated

import typer

from paykeel.cli.admin.client import items, path_of
from paykeel.cli.admin.output import AsJson, Limit, MerchantFilter, show_list

app = typer.Typer(help="Read the audit log.")


@app.command("list")
def list_entries(
    entity: Annotated[str | None, typer.Option(help="Only changes to the object with this id.")] = None,
    entity_type: Annotated[str | None, typer.Option(help="Such as payment or connector_account.")] = None,
    actor: Annotated[str | None, typer.Option(help="Such as operator:admin.")] = None,
    action: Annotated[str | None, typer.Option(help="Such as api_key.created.")] = None,
    since: Annotated[
        str | None, typer.Option(help="From this time on, such as 2027-01-01T00:00:00Z.")
    ] = None,
    until: Annotated[str | None, typer.Option(help="Before this time.")] = None,
    merchant: MerchantFilter = None,
    limit: Limit = 50,
    as_json: AsJson = False,
) -> None:
    """List changes."""
    entries = items(
        path_of("audit_log"),
        limit,
        entity_id=entity,
        entity_type=entity_type,
        actor=actor,
        action=action,
        created_after=since,
        created_before=until,
        merchant_id=merchant,
    )
    show_list(entries, ("created_at", "actor", "action", "entity_id"), as_json)
