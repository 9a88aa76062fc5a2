import json

import pytest
from typer.testing import CliRunner

from paykeel.cli.main import app


@pytest.fixture
def paykeel(stack):
    """Runs a command that goes through /admin in this process, which is quicker."""

    def invoke(*arguments, **settings):
        known = {"api_url": stack.info.api_url, "admin_key": stack.info.admin_key, "operator": "on call"}
        environment = {f"PAYKEEL_{name.upper()}": value for name, value in (known | settings).items()}
        result = CliRunner().invoke(app, arguments, env=environment, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return json.loads(result.stdout) if result.stdout.startswith("{\n") else result.stdout.splitlines()

    return invoke
