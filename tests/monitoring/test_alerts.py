"""The files in deploy/, checked by the tools that will read them."""

import gzip
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import yaml

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
FOLDER = ROOT / "deploy" / "monitoring"
RULES = [
    rule for group in yaml.safe_load((FOLDER / "alerts.yml").read_text())["groups"] for rule in group["rules"]
]
ALERTS = {rule["alert"]: rule for rule in RULES if "alert" in rule}


def tool(name, *arguments):
    path = shutil.which(name) or shutil.which(name, path="/usr/sbin")
    if path is None:
        pytest.skip(f"There is no {name} on PATH.")
    ran = subprocess.run([path, *map(str, arguments)], capture_output=True, text=True, timeout=120)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    return ran.stdout


def counting(name, **per_minute):
    """A counter for each value of its last label."""
    return {f'{name}"{value}"}}': f"0+{rate}x30" for value, rate in per_minute.items()}


def payments(succeeded, failed):
    return counting(
        'paykeel_payments_total{connector="stripe",outcome=', succeeded=succeeded, failed=failed, expired=50
    )


def requests(failing):
    return counting(
        "paykeel_http_request_seconds_count{status=", **{"201": 50, "422": 50 - failing, "503": failing}
    )


def calls(failing):
    return counting(
        'paykeel_provider_calls_total{connector="epx",result=',
        answered=50,
        http_402=50 - failing,
        http_503=failing,
    )


def timings(histogram, limit, slow, labels=""):
    """Of 100 a minute, `slow` take longer than the limit."""
    edges = {str(limit): 100 - slow, "10": 100, "+Inf": 100}
    return counting(f"paykeel_{histogram}_seconds_bucket{{{labels}le=", **edges)


def creating(connector, method, limit):
    labels = f'connector="{connector}",method="{method}",'
    quiet, firing = (timings("payment_create", limit, slow, labels) for slow in (4, 6))
    return "PaymentCreateSlow", "chat", 5, quiet, firing


def gauges(labels="", **values):
    return {f"paykeel_{name}{{{labels}}}": f"{value}x30" for name, value in values.items()}


def crossing(alert, notify, minutes, gauge, limit, labels=""):
    return alert, notify, minutes, gauges(labels, **{gauge: limit}), gauges(labels, **{gauge: limit + 1})


def reconciled(records, differences, missing, failed=0):
    figures = {"records": records, "differences": differences, "missing": missing, "failed": failed}
    return gauges('account="acct_1"', **{f"reconciliation_{name}": value for name, value in figures.items()})


# The alert, whom it tells, after how many minutes; figures just within its limit, and just past it.
CASES = [
    ("PaymentSuccessLow", "on-call", 5, payments(96, 4), payments(94, 6)),
    ("PaymentSuccessLow", "on-call", 5, payments(1, 1), payments(0, 30)),
    ("DatabaseDown", "on-call", 2, gauges(database_up=1), gauges(database_up=0)),
    ("DatabaseDown", "on-call", 2, gauges(database_up=1), {}),
    ("ApiErrorsHigh", "chat", 5, requests(4), requests(6)),
    ("ProviderErrorsHigh", "chat", 5, calls(4), calls(6)),
    ("ApiSlow", "chat", 10, timings("http_request", 5, 4), timings("http_request", 5, 6)),
    ("WebhookLagHigh", "chat", 0, gauges(webhook_lag_seconds=300), gauges(webhook_lag_seconds=301)),
    crossing("PaymentsOverdue", "on-call", 0, "overdue_seconds", 300, 'kind="payment"'),
    crossing("PaymentsOverdue", "on-call", 0, "overdue_seconds", 300, 'kind="refund"'),
    crossing("RenewalsOverdue", "chat", 0, "overdue_seconds", 600, 'kind="renewal"'),
    crossing("ActivitiesFailing", "chat", 3, "failing_activities", 0, 'activity="send"'),
    crossing("RowsSetAside", "chat", 3, "set_aside_rows", 0, 'batch="checkout_expiry"'),
    (
        "RowsUnreadable",
        "chat",
        0,
        gauges(unreadable_rows_total=5),
        {"paykeel_unreadable_rows_total": "0 1x30"},
    ),
    crossing("OutboxBehind", "chat", 0, "outbox_age_seconds", 600, 'target="webhook"'),
    crossing("DeadLetters", "email", 0, "dead_letters", 0, 'target="webhook"'),
    crossing("ReviewCaseOld", "email", 0, "review_case_age_seconds", 86400),
    ("ReconciliationDiffers", "email", 0, reconciled(1000, 10, 0), reconciled(1000, 11, 0)),
    ("ReconciliationDiffers", "email", 0, reconciled(9000, 10, 10), reconciled(9000, 11, 11)),
    ("ReconciliationFailed", "email", 0, reconciled(0, 0, 0), reconciled(0, 0, 0, failed=1)),
    creating("pagarme", "pix", 3),
    creating("pagarme", "card", 5),
    creating("stripe", "card", 2),
    creating("appmax", "card", 6),
    (
        "WebhookProcessingSlow",
        "chat",
        5,
        timings("webhook_processing", 1, 4),
        timings("webhook_processing", 1, 6),
    ),
]


def unit_test(name, notify, series, firing_at):
    firing = f'count(ALERTS{{alertname="{name}",alertstate="firing",notify="{notify}"}}) or vector(0)'
    return {
        "interval": "1m",
        "input_series": [{"series": each, "values": values} for each, values in series.items()],
        "promql_expr_test": [
            {"expr": firing, "eval_time": f"{minute}m", "exp_samples": [{"labels": "{}", "value": count}]}
            for minute, count in firing_at.items()
        ],
    }


@pytest.mark.parametrize(
    ("name", "notify", "minutes", "quiet", "past"), CASES, ids=[case[0] for case in CASES]
)
def test_an_alert_fires_past_its_limit_after_its_time_and_not_within_it(
    tmp_path, name, notify, minutes, quiet, past
):
    too_soon = {minutes - 1: 0} if minutes else {}
    tests = [
        unit_test(name, notify, quiet, {25: 0}),
        unit_test(name, notify, past, too_soon | {minutes + 2: 1}),
    ]
    order = ["paykeel-figures", "paykeel"]
    file = tmp_path / "test.yml"
    file.write_text(
        json.dumps({"rule_files": [str(FOLDER / "alerts.yml")], "group_eval_order": order, "tests": tests})
    )

    assert "SUCCESS" in tool("promtool", "test", "rules", file)


def test_every_alert_has_a_test_and_an_entry_in_the_runbook():
    entries = re.findall(r"^### (\w+)$", (ROOT / "docs/operating/runbook.md").read_text(), re.MULTILINE)

    assert {case[0] for case in CASES} == set(ALERTS) == set(entries)


def test_each_kind_of_alert_reaches_its_own_receiver():
    config = f"--config.file={FOLDER / 'alertmanager.yml'}"

    for notify in {rule["labels"]["notify"] for rule in ALERTS.values()}:
        assert tool("amtool", "config", "routes", "test", config, f"notify={notify}").strip() == notify


def test_the_scrape_config_and_every_query_of_the_dashboard_parse(tmp_path):
    panels = json.loads((FOLDER / "grafana-dashboard.json").read_text())["panels"]
    queries = [
        target["expr"].replace("$__rate_interval", "5m") for each in panels for target in each["targets"]
    ]
    rules = [{"record": f"panel{number}", "expr": query} for number, query in enumerate(queries)]
    (tmp_path / "rules.yml").write_text(json.dumps({"groups": [{"name": "panels", "rules": rules}]}))

    assert f"{len(panels)} rules found" in tool("promtool", "check", "rules", tmp_path / "rules.yml")
    installed = shutil.copytree(FOLDER, tmp_path / "monitoring")
    (installed / "metrics.key").write_text("a key")
    assert f"{len(RULES)} rules found" in tool("promtool", "check", "config", installed / "prometheus.yml")


def test_logs_of_the_last_30_days_stay_and_older_ones_go(tmp_path):
    logs, config = tmp_path / "logs", tmp_path / "logrotate.conf"
    logs.mkdir(mode=0o755)
    config.write_text((ROOT / "deploy" / "logrotate.conf").read_text().replace("/var/log/paykeel", str(logs)))
    config.chmod(0o644)

    for day in range(1, 36):
        (logs / "api.log").write_text(str(day))
        tool("logrotate", "--force", f"--state={tmp_path / 'state'}", config)

    assert sorted(int(gzip.decompress(each.read_bytes())) for each in logs.glob("*.gz")) == list(range(7, 36))
