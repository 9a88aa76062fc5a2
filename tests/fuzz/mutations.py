"""Damaged copies of a real message. `FUZZ_SCALE=20` tries twenty times as many."""

import json
import os
import random
import re
from copy import deepcopy

SCALE = int(os.environ.get("FUZZ_SCALE", "1"))

_TEXTS = [
    "",
    " ",
    "0",
    "-1",
    "1e999",
    "NaN",
    "²",
    "9" * 5000,
    "../x?y#z",
    "a\0b",
    "0000-00-00T99:99:99Z",
    "💳",
]
_VALUES = [
    *_TEXTS,
    None,
    True,
    -1,
    0,
    1.5,
    2**31,
    2**70,
    float("inf"),
    "\ud800",
    [],
    {},
    [None],
    [[]],
    {"id": {}},
]
_BYTES = [
    b"\0",
    b"\xff",
    b'"',
    b"<",
    b"&",
    b",",
    b";",
    b"\r",
    b"\n",
    b"[" * 3000,
    b"<!DOCTYPE a [<!ENTITY e 'e'>]>",
]


def mutations(message, count):
    chance = random.Random(1)
    for _ in range(count * SCALE):
        yield (_of_bytes if chance.random() < 0.2 else _of_values)(message, chance)


def _of_bytes(message, chance):
    start = chance.randint(0, len(message))
    end = chance.choice([start, start + 1, start + 20, len(message)])
    return message[:start] + chance.choice([b"", *_BYTES]) + message[end:]


def _of_values(message, chance):
    try:
        root = [json.loads(message)]
    except ValueError:
        words = list(re.finditer(rb"[\w.-]+", message))
        if not words:
            return _of_bytes(message, chance)
        word = chance.choice(words)
        return message[: word.start()] + chance.choice(_TEXTS).encode() + message[word.end() :]
    for _ in range(chance.choice([1, 1, 3])):
        holder, key = chance.choice(list(_places(root)))
        if holder is not root and chance.random() < 0.15:
            del holder[key]
        else:
            holder[key] = deepcopy(chance.choice(_VALUES))
    return json.dumps(root[0]).encode()


def _places(holder):
    for key, value in holder.items() if isinstance(holder, dict) else enumerate(holder):
        yield holder, key
        if isinstance(value, dict | list):
            yield from _places(value)
