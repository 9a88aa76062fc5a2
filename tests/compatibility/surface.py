"""All that a program may rely on, a line each. `make docs` adds to the saved list, and drops nothing."""

import inspect
import re
from ast import literal_eval
from enum import Enum
from pathlib import Path

from paykeel import connectors
from paykeel.runtime.settings import PREFIX, Settings
from tests.api.routes import OPENAPI, ROUTES
from tests.docs.command_page import commands

SAVED = Path(__file__).with_name("surface.txt")
_SHAPE_NEEDS = r"shape (\S+) needs (\[.*\])"


def surface():
    return {*_routes(), *_shapes(), *_commands(), *_contract()} | {
        *(f"event {name}" for name in OPENAPI["webhooks"]),
        *(f"setting {PREFIX}{name.upper()}" for name in Settings.model_fields),
    }


def saved():
    return set(SAVED.read_text().splitlines())


def lost(before, now):
    """The lines that no longer hold. It is no break for a request to need fewer fields."""
    needs = {
        found[1]: set(literal_eval(found[2])) for line in now if (found := re.fullmatch(_SHAPE_NEEDS, line))
    }

    def holds(line):
        if found := re.fullmatch(_SHAPE_NEEDS, line):
            return found[1] in needs and needs[found[1]] <= set(literal_eval(found[2]))
        route = line.removesuffix("NoFields")
        return route != line and any(f"{route}{shape}" in now for shape in needs if not needs[shape])

    return sorted(line for line in before - now if not holds(line))


def _kinds(schema):
    if choices := schema.get("anyOf") or schema.get("oneOf"):
        return [kind for choice in choices for kind in _kinds(choice)]
    if "items" in schema:
        return [f"{kind}[]" for kind in _kinds(schema["items"])]
    if "enum" in schema:
        return [repr(choice) for choice in schema["enum"]]
    return [schema["$ref"].rpartition("/")[2] if "$ref" in schema else schema.get("type", "any")]


def _routes():
    for route in ROUTES:
        operation = route.operation
        yield f"route {route} is {route.name}"
        yield from (f"route {route} takes ?{name}" for name in route.parameters("query"))
        bodies = {"takes": operation.get("requestBody", {})}
        bodies |= {
            f"gives {status}": each for status, each in operation["responses"].items() if status != "default"
        }
        for verb, body in bodies.items():
            for media in body.get("content", {}).values():
                yield from (f"route {route} {verb} {kind}" for kind in _kinds(media.get("schema", {})))


def _shapes():
    for name, shape in OPENAPI["components"]["schemas"].items():
        yield from (f"shape {name} can be {choice!r}" for choice in shape.get("enum", ()))
        for field, schema in shape.get("properties", {}).items():
            yield from (f"shape {name}.{field} can be {kind}" for kind in _kinds(schema))
        # Only requests refuse unknown fields.
        if shape.get("additionalProperties") is False:
            yield f"shape {name} needs {sorted(shape.get('required', ()))}"


def _commands():
    for words, command in commands():
        yield f"command {words} needs {[each.opts[0] for each in command.params if each.required]}"
        for each in command.params:
            yield from (f"command {words} takes {name}" for name in (*each.opts, *each.secondary_opts))


def _contract():
    for name in connectors.__all__:
        offered = getattr(connectors, name)
        yield f"connectors {name}"
        if inspect.isfunction(offered):
            yield from _parameters(name, offered)
        elif inspect.isclass(offered) and issubclass(offered, Enum):
            yield from (f"connectors {name}.{member.name}" for member in offered)
        elif inspect.isclass(offered):
            yield f"connectors {name} needs {sorted(getattr(offered, '__abstractmethods__', ()))}"
            for member, value in {**inspect.get_annotations(offered), **vars(offered)}.items():
                if member == "__init__" and inspect.isfunction(value):
                    yield from _parameters(name, value)
                elif not member.startswith(("_", "model_")):
                    yield f"connectors {name}.{member}"
                    if inspect.isfunction(value):
                        yield from _parameters(f"{name}.{member}", value)


def _parameters(name, function):
    parameters = inspect.signature(function).parameters.values()
    yield f"connectors {name}() needs {[each.name for each in parameters if each.default is each.empty]}"
    yield from (
        f"connectors {name}() takes {each.name}" for each in parameters if each.default is not each.empty
    )


if __name__ == "__main__":
    SAVED.write_text("".join(f"{line}\n" for line in sorted(saved() | surface())))
