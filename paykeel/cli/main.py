import sys
from importlib.metadata import version
from typing import Annotated

import typer

from paykeel.cli import admin, direct, drill, local, production, retention
from paykeel.cli.admin.client import use_idempotency_key
from paykeel.domain.errors import Failure

app = typer.Typer(
    help="Paykeel: money moves at most once, and nothing accepted is left hanging.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

for command in (local.demo, local.dev, drill.drill):
    app.command(rich_help_panel="On this machine")(command)
for service in (production.migrate, production.serve, production.worker, direct.doctor):
    app.command(rich_help_panel="In production")(service)
for name, group in {
    "restore": direct.restore,
    "keyring": direct.keyring,
    "retention": retention.retention,
    "archive": retention.archive,
}.items():
    app.add_typer(group, name=name, no_args_is_help=True, rich_help_panel="In production")
for name, group in admin.GROUPS.items():
    app.add_typer(group, name=name, no_args_is_help=True, rich_help_panel="Operating, through /admin")


def _show_version(asked: bool) -> None:
    if asked:
        print(version("paykeel"))
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
    idempotency_key: Annotated[
        str | None, typer.Option(help="For a day, a command repeated with this key changes nothing more.")
    ] = None,
) -> None:
    """Handles the global options, which come before the command."""
    use_idempotency_key(idempotency_key)


def main() -> None:
    try:
        app(prog_name="paykeel")
    except Failure as failure:
        sys.exit(f"paykeel: {failure}")
