"""What tests share, beyond the `Stack`, `Shop` and `Receiver` that the demo uses too."""

import asyncio
import json
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import replace

import psycopg
import pytest
from psycopg.rows import dict_row
from temporalio.client import Client, ScheduleOverlapPolicy, ScheduleSpec, ScheduleUpdate
from temporalio.service import RPCError

from paykeel.devtools.embedded import shop

# Seconds. The limit is generous, since only a failing test waits that long.
PATIENCE = 40
PDF = b"%PDF-1.4 a receipt"


def eventually(probe, timeout=PATIENCE):
    """Returns the probe's first true answer. A probe may also assert: its last failure is the one shown."""
    started = time.monotonic()
    while True:
        try:
            answer = probe()
            assert answer, f"still {answer!r} after {timeout} s"
        except AssertionError:
            waited = time.monotonic() - started
            if waited > timeout:
                raise
            # Probes compete with what they wait for, so they thin out.
            time.sleep(min(0.08 + waited / 5, 0.4))
        else:
            return answer


def picked(item, *names):
    return tuple(item[name] for name in names)


def refusal(response):
    """A problem's status, code and field."""
    assert response.headers["content-type"] == "application/problem+json", response.text
    problem = response.json()
    assert problem["status"] == response.status_code
    assert problem["detail"]
    return response.status_code, problem["code"], problem.get("field")


def key_of(object_id):
    """An id as the database holds it."""
    return object_id.partition("_")[2]


def sql(stack, query, *parameters):
    with psycopg.connect(stack.info.database_url, row_factory=dict_row) as connection:
        cursor = connection.execute(query, parameters or None)
        return cursor.fetchall() if cursor.description else None


def run_command(stack, *arguments, **environment):
    """Runs `paykeel` as an operator of this stack would."""
    joined = {**stack.environment, "PAYKEEL_API_URL": stack.info.api_url, **environment}
    return subprocess.run(
        [sys.executable, "-m", "paykeel", *arguments], env=joined, capture_output=True, text=True
    )


def with_temporal(stack, call):
    async def connect_and_call():
        return await call(await Client.connect(stack.info.temporal_address))

    return asyncio.run(connect_and_call())


def trigger(stack, schedule_id):
    """Runs a Schedule now, or after a run that is under way. A new stack may not have made it yet."""

    async def start(client):
        with suppress(RPCError):
            await client.get_schedule_handle(schedule_id).trigger(overlap=ScheduleOverlapPolicy.BUFFER_ALL)
            return True

    eventually(lambda: with_temporal(stack, start))


def leave_to_triggers(stack):
    """Makes the timed Schedules run only when triggered, so that no test collides with the run at 03:00."""

    def without_times(found):
        return ScheduleUpdate(replace(found.description.schedule, spec=ScheduleSpec()))

    async def update(client):
        with suppress(RPCError):
            for name in ("reconciliation", "invariants", "retention", "archive"):
                await client.get_schedule_handle(f"paykeel-{name}").update(without_times)
            return True

    eventually(lambda: with_temporal(stack, update))


def workflow_status(stack, workflow_id):
    return with_temporal(stack, lambda client: client.get_workflow_handle(workflow_id).describe()).status.name


@contextmanager
def down(stack, name):
    """Kills one of the stack's processes, and has it ready again afterwards."""
    stack.processes.kill(name)
    try:
        yield
    finally:
        stack.processes.restart(name)


@contextmanager
def no_crashes(stack):
    """Fails if the API or a worker logs an exception of its own meanwhile."""
    logs = [stack.processes.log_of(name) for name in (*stack.layout.apis, *stack.layout.workers)]
    starts = [log.stat().st_size for log in logs]
    yield
    for log, start in zip(logs, starts, strict=True):
        for line in log.read_bytes()[start:].splitlines():
            if b'"exception"' in line and line.endswith(b"}"):
                entry = json.loads(line)
                is_crash = entry["level"] == "error" or "Failed activation" in entry["event"]
                assert not is_crash, f"{entry['event']}\n{entry['exception']}"


def charge_outside_paykeel(shop, amount=900, scenario="ok"):
    provider, token = shop.provider, shop.provider.token(scenario)
    headers = {"Authorization": f"Bearer {provider.api_key}"}
    if provider.connector == "mock":
        body = {"reference": "=1+1", "order": "till-7", "amount": amount, "currency": "USD", "capture": True}
        return provider.http.post("/mock/charges", headers=headers, json={**body, "token": token}).json()
    form = {"amount": amount, "currency": "usd", "payment_method": token, "confirm": "true"}
    return provider.http.post("/stripe/v1/payment_intents", headers=headers, data=form).json()


def late_money(shop):
    payment = shop.until(shop.pay("declined"), "failed")
    shop.provider.act(payment["provider_reference"], "succeed")
    return payment, eventually(lambda: shop.cases(payment))[0]


class Shop(shop.Shop):
    def read(self, item):
        """The object as it is now."""
        return self.get(f"/v1/{item['object']}s/{item['id']}")

    def until(self, item, status=None, **fields):
        """Waits until the object has this status and these fields, and returns it."""
        wanted = {"status": status, **fields} if status else fields

        def probe():
            now = self.read(item)
            # An invoice is finalized before it is paid.
            has_ended = now.get("finalized_at") and now["object"] != "invoice"
            if status and has_ended and now["status"] != status:
                pytest.fail(f"It has ended, and can never be {status}: {now}")
            assert {name: now[name] for name in wanted} == wanted
            return now

        return eventually(probe)

    def until_listed(self, path):
        """The newest item of a list, once it has any."""
        return eventually(lambda: self.get(path)["data"])[0]

    def add_live_account(self, connector="mock", **config):
        return self.make_live(self.add_account(connector, **config))

    def make_live(self, provider):
        """By SQL, because the API refuses a production account on plain HTTP, which the sandbox speaks."""
        update = "UPDATE connector_accounts SET environment = 'production' WHERE id = %s"
        sql(self.stack, update, key_of(provider.account_id))
        return provider

    def paid(self, scenario="ok", **fields):
        return self.until(self.pay(scenario, **fields), "succeeded")

    def authorized(self, scenario="ok", **fields):
        return self.until(self.pay(scenario, capture_method="manual", **fields), "authorized")

    def saved_card(self, scenario="ok", customer=None, **card):
        owner, token = (customer or self.customer)["id"], self.provider.token(scenario, **card)
        return self.until(
            self.post("/v1/payment_methods", customer_id=owner, type="card", token=token), "ready"
        )

    def act_on(self, payment, action, **fields):
        return self.post(f"/v1/payments/{payment['id']}/{action}", **fields)

    def refund(self, payment, amount=None):
        return self.post("/v1/refunds", payment_id=payment["id"], amount=amount)

    def dispute(self, payment, **terms):
        """Has the buyer dispute it. Returns the dispute as Paykeel has it, and the provider's id for it."""
        known = len(self.disputes(payment))
        theirs = self.provider.act(self.charge_of(payment)["id"], "dispute", **terms)
        return eventually(lambda: self.disputes(payment)[known:])[0], theirs["id"]

    def disputes(self, payment):
        return shop.every_item(self.api, "/v1/disputes", payment_id=payment["id"])[::-1]

    def upload(self, dispute, content=PDF, **form):
        path = f"/v1/disputes/{dispute['id']}/evidence"
        return self.api.post(path, files={"file": ("any.pdf", content)}, data=form)

    def timeline(self, payment, kind):
        entries = self.get(f"/v1/payments/{payment['id']}/timeline")["data"]
        return [entry for entry in entries if entry["object"] == kind]

    def event_types(self, payment):
        return [event["type"] for event in self.timeline(payment, "event")]

    def cases(self, payment, **filters):
        return shop.every_item(self.admin, "/admin/review_cases", payment_id=payment["id"], **filters)[::-1]

    def inbound_events(self, **filters):
        own = {"connector_account_id": self.account_id}
        return shop.every_item(self.admin, "/admin/inbound_events", **own, **filters)[::-1]

    def audit_log(self, entity_id):
        return shop.every_item(self.admin, "/admin/audit_log", entity_id=entity_id)[::-1]

    def charge_of(self, payment):
        """The provider's one charge for the payment, once there is one."""
        (charge,) = eventually(lambda: self.provider.charges(payment["id"]))
        return charge

    def taken(self, payment):
        """What the provider's books say it captured: one amount for each charge that it has."""
        return [charge["amount_captured"] for charge in self.provider.charges(payment["id"])]

    def returned(self, payment):
        """The amounts of the successful refunds in the provider's books."""
        refunds = self.provider.refunds(payment["id"])
        return [refund["amount"] for refund in refunds if refund["status"] == "succeeded"]

    def lose_webhooks(self):
        """From now until the faults are cleared."""
        self.provider.fault("webhook", "lose", times=None)

    def deliver(self, event):
        """Has the provider send one of its events now."""
        assert shop.answer_of(self.provider.http.post(f"/_events/{event['id']}/deliver")) == {"status": 200}

    def deliver_all_webhooks(self):
        """Has the provider deliver its outstanding webhooks, and waits until Paykeel has handled them."""
        for event in self.provider.events():
            if not event["delivered"]:
                self.deliver(event)
        self.await_inbound()

    def reconcile(self, **fields):
        """Reconciles the account now, and returns the report."""
        runs, asked = "/admin/reconciliation_runs", {"connector_account_id": self.account_id, **fields}
        path = f"{runs}/{shop.answer_of(self.admin.post(runs, json=asked))['id']}"
        eventually(lambda: self.admin.get(path).json()["finished_at"])
        return shop.answer_of(self.admin.get(f"{path}/report"))

    def open_cases(self):
        own = {"connector_account_id": self.account_id, "status": "open"}
        return shop.every_item(self.admin, "/admin/review_cases", **own)[::-1]

    def on_case(self, case, action, **fields):
        return self.admin.post(f"/admin/review_cases/{case['id']}/{action}", json=fields)

    def await_inbound(self):
        eventually(lambda: all(event["finished_at"] for event in self.inbound_events()))
