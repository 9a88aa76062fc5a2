"""Writes docs/settings.md from the settings themselves: `make docs`."""

from pathlib import Path

from paykeel.runtime.settings import PREFIX, Settings

PAGE = Path(__file__).parents[2] / "docs" / "settings.md"

_HEAD = """# Settings

Environment variables, read at start by `serve`, `worker` and `dev`. Give the API and the workers the same
ones. Times are in seconds and may have a fraction; lists have commas. Temporal is set by its own `TEMPORAL_*`
variables.

| Variable | Default | Meaning |
|---|---|---|
"""


def _default(field):
    if field.is_required():
        return "required"
    values = field.default if isinstance(field.default, tuple) else [field.default]
    shown = ", ".join(str(value) for value in values if value is not None)
    return f"`{shown}`" if shown else "none"


def settings_page():
    rows = (
        f"| `{PREFIX}{name.upper()}` | {_default(field)} | {field.description} |\n"
        for name, field in Settings.model_fields.items()
    )
    return _HEAD + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(settings_page())
