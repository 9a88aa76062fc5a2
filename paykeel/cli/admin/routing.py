import json
from pathlib import Path
from typing import Annotated

import typer

from paykeel.cli.admin.client import call, path_of
from paykeel.cli.admin.output import MerchantArgument, show
from paykeel.domain.errors import Failure

app = typer.Typer(help="Choose which account takes which payments.")

_MAX_BYTES = 1024 * 1024


@app.command("show")
def show_rules(merchant: MerchantArgument) -> None:
    """Print a merchant's rules, as `set` takes them."""
    show(call("GET", path_of("merchants", merchant, "routing")))


@app.command("set")
def set_rules(
    merchant: MerchantArgument, file: Annotated[Path, typer.Argument(help='JSON: {"rules": […]}')]
) -> None:
    """Replace a merchant's rules."""
    try:
        with file.open("rb") as opened:
            given = json.loads(opened.read(_MAX_BYTES))
    except OSError as error:
        raise Failure(f"Cannot read {file} ({error.strerror}).") from None
    except json.JSONDecodeError as error:
        raise Failure(f"{file} is not valid JSON of up to 1 MiB: see its line {error.lineno}.") from None
    except (ValueError, RecursionError):
        raise Failure(f"{file} is not JSON in UTF-8 or UTF-16.") from None
    if not isinstance(given, dict) or set(given) != {"rules"}:
        raise Failure(f'{file} must hold one object, {{"rules": […]}}.')
    show(call("PUT", path_of("merchants", merchant, "routing"), rules=given["rules"]))
