"""The commands that run a whole stack on this machine."""

import json
import math
import shlex
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from rich.console import Console

from paykeel.devtools.embedded.waiting import stop_on_signals, wait_for

if TYPE_CHECKING:
    from paykeel.devtools.embedded.stack import Stack

DEFAULT_DATA_DIR = Path(".paykeel")

_FIRST_PAYMENT = {
    "amount": 1999,
    "currency": "USD",
    "payment_method": {"type": "card", "token": "tok_ok"},
    "confirm": True,
}


def demo(
    pdf: Annotated[Path, typer.Option(help="Where to save the invoice.")] = Path("paykeel-demo-invoice.pdf"),
) -> None:
    """Take four payments and bill a subscription on a throwaway stack, and check the provider's books."""
    from paykeel.devtools.demo.running import run_demo

    stop_on_signals()
    if not run_demo(Console(highlight=False), pdf):
        raise typer.Exit(1)


def dev(
    data_dir: Annotated[Path, typer.Option(help="Where the data is kept between runs.")] = DEFAULT_DATA_DIR,
    port: Annotated[
        int,
        typer.Option(min=0, max=65531, help="The API's port. The next four are used too. 0 picks free ones."),
    ] = 8400,
) -> None:
    """Run PostgreSQL, Temporal and its UI, the provider sandbox, the API and a worker, until Ctrl-C."""
    stop_on_signals()
    with suppress(KeyboardInterrupt):
        from paykeel.devtools.embedded.stack import Layout, running_stack

        def report_restart(name: str) -> None:
            # Ignores a closed output, so that restarts continue when nobody reads it any more.
            with suppress(OSError):
                print(f"Restarted {name}, which had stopped. Its log is in {data_dir / 'logs'}.", flush=True)

        with running_stack(data_dir, Layout(port), report_restart) as stack:
            print(_welcome(stack), flush=True)
            wait_for(lambda: False, "a signal", math.inf, interval=0.1)


def _welcome(stack: "Stack") -> str:
    info = stack.info
    headers = ("-H", f"Authorization: Bearer {info.api_key}", "-H", "Content-Type: application/json")
    curl = shlex.join(["curl", f"{info.api_url}/v1/payments", *headers, "-d", json.dumps(_FIRST_PAYMENT)])
    return f"""Paykeel is ready. Ctrl-C stops it, and its data is kept.

  API docs      {info.api_url}/docs
  Console       {info.api_url}/console (its key is admin_key, in dev.json)
  Temporal UI   {info.temporal_ui_url}
  Sandbox       {info.sandbox_url}
  Play the bank {info.sandbox_url}/_bank
  Caught mail   {info.sandbox_url}/_mail
  Keys and ids  {stack.folder.path / "dev.json"}
  Logs          {stack.folder.logs}

Take a payment:

{curl}
"""
