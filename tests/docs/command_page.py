"""The reference of the `paykeel` command, from the command itself."""

import typer

from paykeel.cli.main import app

ROOT_COMMAND = typer.main.get_command(app)

_INTRODUCTION = """# Commands

`--help` on any command explains its options. \
[Operations](../operating/operations.md) says how they find a deployment.
Each POST that a command makes has an `Idempotency-Key`. If one gets no answer, the command prints its key.
Repeat it as `paykeel --idempotency-key=KEY …`, and nothing is done twice.

| `paykeel` | Does |
|---|---|
"""


def commands(group=ROOT_COMMAND, words=""):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{words}{name} ")
        else:
            yield f"{words}{name}", command


def _usage(parameter):
    is_option = parameter.param_type_name == "option"
    word = parameter.opts[0] if is_option else parameter.name.upper()
    word += " …" if is_option and not parameter.is_flag else ""
    return word if parameter.required else f"[{word}]"


def command_page():
    rows = (
        (" ".join([words, *map(_usage, command.params)]), " ".join((command.help or "").split()))
        for words, command in commands()
    )
    return _INTRODUCTION + "".join(f"| `{usage}` | {meaning} |\n" for usage, meaning in rows)
