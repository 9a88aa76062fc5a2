"""The Compose file, as Compose would read it."""

import re
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
TEXT = (ROOT / "docker-compose.yml").read_text()
VARIABLE = re.compile(r"\$\{(\w+):\?\}")


def services(variables=None):
    text = VARIABLE.sub(lambda found: variables[found[1]], TEXT) if variables else TEXT
    return yaml.safe_load(text)["services"]
