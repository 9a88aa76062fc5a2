"""Compares Paykeel with other ways to do the same database and provider work, in turns on one stack."""

import asyncio
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace

import psycopg
from temporalio.client import Client

from benchmarks.measuring import Gauge, Outcome, percentile_ms
from benchmarks.paying import Payer, Run, await_quiet, others_cpu_seconds
from paykeel.devtools.embedded.ports import HOST, Ports
from paykeel.devtools.embedded.receiver import Receiver
from paykeel.devtools.embedded.shop import Shop
from paykeel.devtools.embedded.stack import Layout, Stack, answers, throwaway_stack
from paykeel.devtools.embedded.supervisor import Program
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure

WARM_UP = 30
ALONE_ROUNDS, ALONE = 12, 10
ROUNDS, TOGETHER, AT_ONCE = 3, 192, 32
RIVALS = ("bare", "dbos", "temporal_regular", "paykeel_eager", "paykeel_sandboxed")
WITH_WEBHOOK = "paykeel_with_webhook"

# Every response must wait for the outcome, and the relay must not take over the rivals' payments.
_SETTINGS = {"first_outcome_wait": 60, "relay_grace": 120, "database_timeout": 30}
_PATIENCE = 120
_WRITES = "SELECT pg_current_wal_lsn() - '0/0', pg_snapshot_xmax(pg_current_snapshot())::text::bigint"


def run() -> Outcome:
    with (
        throwaway_stack(Layout(settings=_SETTINGS)) as stack,
        Receiver() as receiver,
        closing(Shop(stack, "mock")) as shop,
        closing(Shop(stack, "mock")) as listening,
    ):
        for each in (shop, listening):
            each.provider.fault("webhook", "lose", times=None)
        listening.post("/v1/webhook_endpoints", url=receiver.url, event_types=["payment.succeeded"])
        own = f"{stack.info.api_url}/v1/payments"
        payers = {name: Payer(url, shop.api_key) for name, url in ({"paykeel": own} | _rivals(stack)).items()}
        payers[WITH_WEBHOOK] = Payer(own, listening.api_key)

        def measure(name: str, count: int, at_once: int) -> Run:
            receiver.deliveries.clear()
            run = payers[name].closed_loop(count, at_once)
            if name == WITH_WEBHOOK:
                run = _with_deliveries(run, lambda: len(receiver.deliveries) == count)
            return _with_trailing_cpu(run)

        for name in payers:
            measure(name, WARM_UP, 4).times()
        alone, together = defaultdict(list), defaultdict(list)
        for name in [*payers] * ALONE_ROUNDS:
            alone[name].append(measure(name, ALONE, 1))
        for name in [*payers] * ROUNDS:
            together[name].append(measure(name, TOGETHER, AT_ONCE))
        each_made = WARM_UP + ALONE_ROUNDS * ALONE + ROUNDS * TOGETHER
        charged = [len(each.provider.charges()) for each in (shop, listening)]
        if charged != [(1 + len(RIVALS)) * each_made, each_made]:
            raise Failure("The provider does not have one charge for each payment.")
        writes = [*_writes_per_payment(stack, payers["paykeel"]), asyncio.run(_transitions(stack, shop))]
    table = {name: _row(alone[name], together[name]) for name in payers}
    conditions = {"alone": ALONE_ROUNDS * ALONE, "together": ROUNDS * TOGETHER, "at_once": AT_ONCE}
    return Outcome(dict(conditions), [], [*_ratios(table), *writes], table)


def _rivals(stack: Stack) -> dict[str, str]:
    """Start the rivals, and return the URL at which each accepts payments."""
    command, urls = [sys.executable, "-m", "benchmarks.rivals"], {}
    stack.processes.launch(Program("rival_worker", [*command, "worker"], stack.environment, lambda: True))
    with closing(Ports()) as ports:
        for name, port in ports.choose(list(RIVALS), 0, {}).items():
            urls[name] = f"http://{HOST}:{port}"
            is_ready = answers(f"{urls[name]}/readyz")
            stack.processes.launch(Program(name, [*command, name, str(port)], stack.environment, is_ready))
        stack.processes.await_ready(*urls)
    empty = {"temporal_empty": f"{urls['temporal_regular']}/empty"}
    return {name: f"{url}/v1/payments" for name, url in urls.items()} | empty


def _with_deliveries(run: Run, is_delivered: Callable[[], bool]) -> Run:
    """Extend the run's time and CPU until its webhooks have been delivered."""
    started, cpu = time.monotonic(), others_cpu_seconds()
    wait_for(is_delivered, "every webhook", _PATIENCE)
    return replace(
        run,
        seconds=run.seconds + time.monotonic() - started,
        cpu_seconds=run.cpu_seconds + others_cpu_seconds() - cpu,
    )


def _with_trailing_cpu(run: Run) -> Run:
    cpu = others_cpu_seconds()
    await_quiet()
    return replace(run, cpu_seconds=run.cpu_seconds + others_cpu_seconds() - cpu)


def _row(alone: list[Run], together: list[Run]) -> dict[str, float]:
    times = [seconds for run in alone for seconds in run.times()]
    count = sum(len(run.times()) for run in together)
    return {
        **{f"p{share}_ms": percentile_ms(times, share / 100) for share in (50, 95, 99)},
        "per_second": round(count / sum(run.seconds for run in together), 1),
        "cpu_ms": round(1000 * sum(run.cpu_seconds for run in together) / count, 1),
    }


def _ratios(table: dict[str, dict[str, float]]) -> list[Gauge]:
    def ratio(rival: str, column: str) -> float:
        return round(table["paykeel"][column] / table[rival][column], 2)

    return [
        Gauge("throughput_over_regular", ratio("temporal_regular", "per_second"), None, 1.7),
        Gauge("p50_over_regular", ratio("temporal_regular", "p50_ms"), 0.6),
        Gauge("throughput_over_dbos", ratio("dbos", "per_second"), None, 0.7),
    ]


def _writes_per_payment(stack: Stack, payer: Payer) -> list[Gauge]:
    with psycopg.connect(stack.info.database_url, autocommit=True) as database:
        [(wal_before, commits_before)] = database.execute(_WRITES)
        payer.closed_loop(TOGETHER, AT_ONCE).times()
        [(wal, commits)] = database.execute(_WRITES)
    return [
        Gauge("commits_per_payment", round((commits - commits_before) / TOGETHER, 1), None),
        Gauge("wal_kb_per_payment", round(float(wal - wal_before) / TOGETHER / 1024, 1), None),
    ]


async def _transitions(stack: Stack, shop: Shop) -> Gauge:
    workflow = (await Client.connect(stack.info.temporal_address)).get_workflow_handle(shop.pay()["id"])
    await workflow.result()
    return Gauge(
        "state_transitions_per_payment", (await workflow.describe()).raw_info.state_transition_count, None
    )
