"""Checks that a worker's memory stays flat as the number of provider records grows."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil

from benchmarks.measuring import Gauge, Outcome
from paykeel.devtools.embedded.shop import Shop, answer_of
from paykeel.devtools.embedded.stack import Layout, throwaway_stack
from paykeel.devtools.embedded.waiting import wait_for
from paykeel.domain.errors import Failure

FEW, MANY = 1_000, 10_000
GROWTH_LIMIT = 1.1

_PATIENCE = 900


def run() -> Outcome:
    with throwaway_stack(Layout()) as stack, closing(Shop(stack, "mock")) as shop:
        worker = psutil.Process(stack.processes.pid("worker"))
        shop.provider.fault("webhook", "lose", times=None)
        _add_unknown_charges(shop, FEW)
        few = _peak_megabytes(shop, worker, FEW)
        _add_unknown_charges(shop, MANY - FEW)
        many = _peak_megabytes(shop, worker, MANY)
    gauges = [
        Gauge(f"worker_mb_for_{FEW}", few, None),
        Gauge(f"worker_mb_for_{MANY}", many, GROWTH_LIMIT * few),
    ]
    return Outcome({"records": MANY}, [], gauges)


def _add_unknown_charges(shop: Shop, count: int) -> None:
    """Create charges unknown to Paykeel, the worst case: each adds a review case and a report line."""
    headers = {"Authorization": f"Bearer {shop.provider.api_key}"}
    charge = {
        "reference": "r",
        "order": "o",
        "amount": 900,
        "currency": "USD",
        "token": "tok_ok",
        "capture": True,
    }

    def add(_: int) -> None:
        answer_of(shop.provider.http.post("/mock/charges", headers=headers, json=charge))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add, range(count)))


def _peak_megabytes(shop: Shop, worker: psutil.Process, records: int) -> float:
    runs, sizes = "/admin/reconciliation_runs", []
    path = f"{runs}/{answer_of(shop.admin.post(runs, json={'connector_account_id': shop.account_id}))['id']}"

    def is_finished() -> bool:
        sizes.append(worker.memory_info().rss)
        return bool(answer_of(shop.admin.get(path))["finished_at"])

    wait_for(is_finished, "the reconciliation", _PATIENCE, interval=0.2)
    if answer_of(shop.admin.get(path))["differences"] != records:
        raise Failure("The run did not find every record.")
    return float(round(max(sizes) / 2**20, 1))
