"""Writes the pages that come from the code: `make docs`."""

import json
from pathlib import Path

from paykeel.connectors.registry import CONNECTORS
from paykeel.runtime.settings import PREFIX, Settings
from tests.api.routes import OPENAPI
from tests.docs.command_page import command_page

DOCS = Path(__file__).parents[2] / "docs"

_SETTINGS = """# Settings

Environment variables, read at start by `serve`, `worker` and `dev`. Give the API and the workers the same
ones. Times are in seconds and may have a fraction; lists have commas. Temporal is set by its own `TEMPORAL_*`
variables.

| Variable | Default | Meaning |
|---|---|---|
"""
_CONNECTORS = """# Connectors

What each connector declares, as `GET /v1/connectors` gives it. Anything else is refused with 422
`not_supported`. **They were tested against simulators, not live accounts.** You can
[write your own](../../guides/writing-a-connector.md).

| Connector | Method | Currencies | Operations | Saved | Installments | The buyer must give |
|---|---|---|---|---|---|---|
"""
_RECOVERY = """
| Connector | Partial | Sent again after a lost reply | Undone unseen | Listed for reconciliation |
|---|---|---|---|---|
"""


def _default(field):
    if field.is_required():
        return "required"
    values = field.default if isinstance(field.default, tuple) else [field.default]
    shown = ", ".join(str(value) for value in values if value is not None)
    return f"`{shown}`" if shown else "none"


def _row(*cells):
    return f"| {' | '.join(str(cell) for cell in cells)} |\n"


def _listed(items, otherwise=""):
    return ", ".join(sorted(items or ())) or otherwise


def settings_page():
    fields = Settings.model_fields.items()
    return _SETTINGS + "".join(
        _row(f"`{PREFIX}{name.upper()}`", _default(field), field.description) for name, field in fields
    )


def connectors_page():
    methods, recoveries = [], []
    for name, connector in CONNECTORS.items():
        can, title = connector.declared, f"[`{name}`]({'../sandbox' if name == 'mock' else name}.md)"
        for kind, each in can.methods.items():
            installments = each.max_installments if each.max_installments > 1 else ""
            saved = "yes" if each.saves else "by a payment" if each.saves_on_payment else ""
            what = (_listed(each.currencies, "any"), _listed(each.operations), saved)
            methods.append(_row(title, kind, *what, installments, _listed(each.buyer_needs)))
        partial = [kind for kind in ("capture", "refund") if getattr(can, f"partial_{kind}")]
        resends = _listed(can.recovery.key_lifetime and can.recovery.resends, "nothing")
        undone = "a card's charge" if can.recovery.reverse_within else ""
        recoveries.append(_row(title, _listed(partial), resends, undone, _listed(can.lists, "nothing")))
    return "".join([_CONNECTORS, *methods, _RECOVERY, *recoveries])


PAGES = {
    "reference/settings.md": settings_page,
    "reference/providers/README.md": connectors_page,
    "reference/commands.md": command_page,
    "openapi.json": lambda: json.dumps(OPENAPI, indent=1, ensure_ascii=False) + "\n",
}

if __name__ == "__main__":
    for name, page in PAGES.items():
        (DOCS / name).write_text(page())
