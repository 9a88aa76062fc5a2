"""The container files, checked without a Docker engine."""

import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from tests.deploy.compose import ROOT, TEXT, VARIABLE, services

DOCKERFILE = (ROOT / "Dockerfile").read_text()


@pytest.mark.parametrize(
    "command",
    ["hadolint Dockerfile", "check-jsonschema --builtin-schema vendor.compose-spec docker-compose.yml"],
)
def test_the_linters_accept_them(command):
    tool, *arguments = command.split()

    ran = subprocess.run([Path(sys.executable).with_name(tool), *arguments], cwd=ROOT, capture_output=True)

    assert ran.returncode == 0, ran.stdout.decode()


def test_every_image_is_pinned_and_paykeel_is_not_root():
    images = [each["image"] for each in services().values() if "build" not in each]

    for image in [*images, *re.findall(r"^FROM (\S+)", DOCKERFILE, re.M)]:
        assert re.search(r":\d+\.\d+", image), image
    assert re.findall(r"^USER (.+)", DOCKERFILE, re.M) == ["10001"]


def test_the_image_is_built_from_the_package_and_nothing_else():
    packaged = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]
    rules = (ROOT / ".dockerignore").read_text().splitlines()

    assert "*" in rules
    assert {rule[1:] for rule in rules if rule.startswith("!")} == {
        *packaged["wheel"]["only-include"],
        *("LICENSE", "README.md", "constraints.txt", "pyproject.toml"),
    }


def test_only_the_api_is_published_beyond_loopback():
    published = {
        name
        for name, each in services().items()
        for port in each.get("ports", ())
        if not port.startswith("127.0.0.1:")
    }

    assert published == {"api"}


def test_no_secret_has_a_default_and_the_docs_name_each():
    secret = re.compile(r"PASSWORD|PWD|KEY|DATABASE_URL")
    values = [
        value
        for each in services().values()
        for name, value in each.get("environment", {}).items()
        if secret.search(name)
    ]

    assert values
    assert [value for value in values if not VARIABLE.search(value)] == []
    page = (ROOT / "docs/operating/deployment.md").read_text()
    assert [name for name in VARIABLE.findall(TEXT) if name not in page] == []


def test_whatever_stays_up_has_a_health_check_and_every_mounted_file_exists():
    for name, each in services().items():
        assert ("healthcheck" in each) == (each.get("restart") == "unless-stopped"), name
        for mounted in (volume for volume in each.get("volumes", ()) if volume.startswith("./")):
            assert (ROOT / mounted.partition(":")[0]).is_file()


def test_the_image_has_every_extra_that_production_can_use():
    extras = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]

    (installed,) = re.findall(r'pip install .* "\.\[(.+)\]"', DOCKERFILE)

    assert set(installed.split(",")) == set(extras) - {"bench", "dev", "embedded"}


def test_prometheus_sends_the_key_and_finds_every_replica_on_its_port():
    (job,) = yaml.safe_load((ROOT / "deploy/monitoring/prometheus.yml").read_text())["scrape_configs"]

    found = {name: str(each["port"]) for each in job["dns_sd_configs"] for name in each["names"]}

    assert found == {name: services()[name]["command"][-1] for name in ("api", "worker")}
    assert job["authorization"]["credentials_file"] in (ROOT / "docs/operating/deployment.md").read_text()
