import pytest

from paykeel.domain.ids import IdKind
from tests.harness import charge_outside_paykeel, eventually, picked, refusal, sql, with_temporal

pytestmark = pytest.mark.slow

BOOKS = ("payments", "transactions", "attempts", "review_cases")


@pytest.fixture
def shop_without_webhooks(any_shop):
    any_shop.lose_webhooks()
    return any_shop


def lines(report, *names):
    return [picked(each, "kind", "resolution", *names) for each in report["differences"]]


def rerun(shop, stack):
    """Reconciles again, and checks that not one row of the books changes."""

    def books():
        query = "SELECT t::text FROM {} t WHERE merchant_id = %s ORDER BY id"
        return [sql(stack, query.format(table), shop.merchant_id[4:]) for table in BOOKS]

    def other_events():
        return [each for each in shop.get("/v1/events")["data"] if each["type"] != "reconciliation.alert"]

    before = books(), other_events()
    report = shop.reconcile()
    assert (books(), other_events()) == before
    return report


def test_books_that_agree_give_an_empty_report(shop_without_webhooks, stack):
    shop = shop_without_webhooks
    shop.until(shop.refund(shop.paid(), 500), "succeeded")
    shop.until(shop.pay("declined"), "failed")
    shop.authorized()
    shop.until(shop.act_on(shop.authorized(), "cancel"), "canceled")
    shop.until(shop.act_on(shop.authorized(), "capture", amount=700), "succeeded")
    charge_outside_paykeel(shop, scenario="declined")

    report = rerun(shop, stack)

    assert picked(report["run"], "status", "records", "differences", "alert") == ("completed", 7, 0, False)
    assert report["differences"] == []


def test_of_two_dashboard_refunds_the_one_whose_webhook_was_lost_is_booked_by_reconciliation(any_shop, stack):
    payment = any_shop.paid()
    any_shop.provider.act(payment["provider_reference"], "refund", amount=300)
    any_shop.until(payment, amount_refunded=300)
    any_shop.lose_webhooks()
    lost = any_shop.provider.act(payment["provider_reference"], "refund", amount=300)

    report = any_shop.reconcile()

    assert lines(report, "provider_reference") == [("refund_at_provider", "applied", lost["id"])]
    assert picked(any_shop.read(payment), "amount_refunded", "amount_refundable") == (600, 1400)
    assert any_shop.event_types(payment).count("refund.succeeded") == 2
    assert rerun(any_shop, stack)["differences"] == []


def test_changes_whose_webhooks_were_lost_are_applied(shop_without_webhooks, stack):
    shop = shop_without_webhooks
    captured, lapsed, refunded = shop.authorized(), shop.authorized(), shop.paid()
    refund = shop.until(shop.refund(refunded), "succeeded")
    shop.provider.act(captured["provider_reference"], "capture", amount=1500)
    shop.provider.act(lapsed["provider_reference"], "cancel")
    shop.provider.act(refund["provider_reference"], "fail")

    report = shop.reconcile()

    assert sorted(lines(report, "our_status", "provider_status")) == [
        ("status", "applied", "authorized", "canceled"),
        ("status", "applied", "authorized", "succeeded"),
        ("status", "applied", "succeeded", "declined"),
    ]
    assert picked(shop.read(captured), "status", "amount_captured") == ("succeeded", 1500)
    assert shop.read(lapsed)["status"] == "canceled"
    assert shop.read(refunded)["amount_refundable"] == 2000
    assert rerun(shop, stack)["differences"] == shop.open_cases() == []


def test_late_money_whose_webhook_was_lost_is_booked_with_its_case(shop_without_webhooks):
    payment = shop_without_webhooks.until(shop_without_webhooks.pay("declined"), "failed")
    shop_without_webhooks.provider.act(payment["provider_reference"], "succeed")

    report = shop_without_webhooks.reconcile()

    (case,) = shop_without_webhooks.open_cases()
    assert case["kind"] == "late_money"
    assert lines(report, "case_id") == [("status", "review", case["id"])]
    assert shop_without_webhooks.read(payment)["amount_captured"] == 2000


@pytest.mark.parametrize(
    ("amendment", "kind", "case_kind", "captured"),
    [
        ({"amount_captured": 1500}, "amount", "books_differ", 2000),
        ({"amount_captured": 2500}, "amount", "amount_mismatch", 2500),
        ({"currency": "EUR"}, "currency", "currency_mismatch", 2000),
        ({"status": "declined"}, "status", "books_differ", 2000),
    ],
)
def test_what_is_not_safe_to_apply_becomes_one_case(
    shop_without_webhooks, stack, amendment, kind, case_kind, captured
):
    payment = shop_without_webhooks.paid()
    shop_without_webhooks.provider.act(payment["provider_reference"], "amend", **amendment)

    report = shop_without_webhooks.reconcile()

    (case,) = shop_without_webhooks.open_cases()
    assert case["kind"] == case_kind
    assert lines(report, "case_id", "our_amount") == [(kind, "review", case["id"], 2000)]
    assert picked(shop_without_webhooks.read(payment), "status", "amount_captured") == ("succeeded", captured)
    rerun(shop_without_webhooks, stack)
    shop_without_webhooks.on_case(case, "resolve", verdict="dismissed", reason="provider_fee")
    assert rerun(shop_without_webhooks, stack)["differences"] == []


def test_money_that_only_the_provider_has_becomes_a_case_and_its_disputes_are_taken_in(
    shop_without_webhooks, stack
):
    payment, stranger = shop_without_webhooks.paid(), charge_outside_paykeel(shop_without_webhooks)
    for _ in range(2):
        shop_without_webhooks.provider.act(payment["provider_reference"], "dispute", amount=500)

    report = shop_without_webhooks.reconcile()

    assert lines(report, "subject", "payment_id") == [
        ("missing_here", "review", "payment", None),
        *[("missing_here", "applied", "dispute", payment["id"])] * 2,
    ]
    (missing,) = shop_without_webhooks.open_cases()
    assert picked(missing["evidence"], "provider_reference", "provider_amount") == (stranger["id"], 900)
    assert [each["status"] for each in shop_without_webhooks.disputes(payment)] == ["new"] * 2
    assert len(rerun(shop_without_webhooks, stack)["differences"]) == 1
    assert refusal(shop_without_webhooks.on_case(missing, "refund", reason="unknown"))[:2] == (
        422,
        "not_supported",
    )
    assert (
        shop_without_webhooks.on_case(
            missing, "resolve", verdict="dismissed", reason="other_till"
        ).status_code
        == 200
    )
    assert rerun(shop_without_webhooks, stack)["differences"] == []


def test_a_payment_that_the_provider_does_not_list_becomes_a_case_until_it_does(shop_without_webhooks, stack):
    payment, secret = shop_without_webhooks.paid(), shop_without_webhooks.provider.account
    own = secret.path.read_text()
    secret.path.write_text(own.replace(secret.keys["api_key"], "sk_test_of_an_empty_account"))

    report = shop_without_webhooks.reconcile()

    assert lines(report, "payment_id") == [("missing_there", "review", payment["id"])]
    assert len(rerun(shop_without_webhooks, stack)["differences"]) == 1
    secret.path.write_text(own)
    assert shop_without_webhooks.reconcile()["differences"] == shop_without_webhooks.open_cases() == []


def test_every_page_is_read_though_one_fails_at_first(shop_without_webhooks):
    first = charge_outside_paykeel(shop_without_webhooks)
    for _ in range(205):
        charge_outside_paykeel(shop_without_webhooks, scenario="declined")
    last = charge_outside_paykeel(shop_without_webhooks)
    shop_without_webhooks.provider.fault("look_up", "error_before")

    report = shop_without_webhooks.reconcile()

    assert {each["provider_reference"] for each in report["differences"]} == {first["id"], last["id"]}
    assert picked(report["run"], "records", "missing", "alert") == (207, 2, False)


def test_the_watermark_moves_only_with_a_whole_run_and_the_windows_trail_it(shop, stack):
    age = "UPDATE connector_accounts SET created_at = '2020-01-01', reconciled_until = '2021-03-01'"
    sql(stack, f"{age} WHERE id = %s", shop.account_id[5:])
    old_span = ("2021-02-21T00:00:00Z", "2021-01-25T00:00:00Z")

    shop.provider.fault("look_up", "error_before", times=None)
    failed = shop.reconcile()["run"]
    shop.provider.clear_faults()
    partial = shop.reconcile(since="2024-01-01T00:00:00Z")["run"]
    whole = shop.reconcile()["run"]
    after = shop.reconcile()["run"]

    assert picked(failed, "status", "error") == ("failed", "server_error")
    assert partial["payments_since"] == "2024-01-01T00:00:00Z"
    assert picked(whole, "payments_since", "refunds_since") == old_span
    assert after["payments_since"] > "2026"


def test_one_run_at_a_time_and_only_where_the_provider_can_list(open_shop):
    shop, unlisting = open_shop("mock"), open_shop("mock", lists=False, look_ups=False)
    shop.provider.fault("look_up", "delay_before")

    def start(shop):
        return shop.admin.post("/admin/reconciliation_runs", json={"connector_account_id": shop.account_id})

    assert start(shop).status_code == 201
    assert refusal(start(shop)) == (409, "reconciliation_running", "connector_account_id")
    assert refusal(start(unlisting)) == (422, "not_supported", "connector_account_id")


def test_a_run_whose_workflow_is_terminated_resumes_where_it_stopped(shop, stack):
    shop.provider.fault("look_up", "error_before")
    shop.provider.fault("look_up", "delay_before")
    runs = "/admin/reconciliation_runs"
    run = shop.admin.post(runs, json={"connector_account_id": shop.account_id}).json()
    eventually(lambda: len(shop.provider.requests("look_up")) == 2)

    with_temporal(stack, lambda client: client.get_workflow_handle(run["id"]).terminate())

    eventually(lambda: shop.admin.get(f"{runs}/{run['id']}").json()["status"] == "completed")


@pytest.mark.parametrize(("capture", "status"), [(True, "succeeded"), (False, "canceled")])
def test_an_unrecorded_charge_of_a_payment_that_has_since_ended_is_late(shop, capture, status):
    shop.lose_webhooks()
    payment = shop.act_on(
        shop.pay(confirm=False, capture_method="automatic" if capture else "manual"), "cancel"
    )
    sent = {
        "reference": IdKind.TRANSACTION.new(),
        "order": payment["id"],
        "capture": capture,
        "token": "tok_ok",
    }
    headers = {"Authorization": f"Bearer {shop.provider.api_key}"}
    shop.provider.http.post(
        "/mock/charges", headers=headers, json={**sent, "amount": 2000, "currency": "USD"}
    )

    shop.reconcile()

    eventually(lambda: shop.charge_of(payment)["status"] == status)
    assert shop.read(payment)["status"] == "canceled"
    assert [case["kind"] for case in shop.open_cases()] == (["late_money"] if capture else [])
