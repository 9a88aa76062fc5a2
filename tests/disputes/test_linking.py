"""Matching a dispute to its payment, and linking an unmatched dispute by hand."""

from datetime import date

import pytest

from paykeel.connectors.epx import north
from paykeel.devtools.embedded.shop import client_for
from tests.checkouts.buying import checkout, submit
from tests.disputes.unmatched import unmatched_dispute
from tests.harness import charge_outside_paykeel, eventually, picked, refusal, run_command
from tests.operations.console.test_access import form_token, sign_in

pytestmark = pytest.mark.slow


def test_a_dispute_names_its_customer_and_follows_a_guest_who_is_linked(shop):
    submit(made := checkout(shop), method="card", token="tok_ok")
    paid = shop.until(made, "paid")
    shop.dispute(shop.paid())
    dispute, _ = shop.dispute(paid["payment"])
    assert picked(dispute, "customer_id", "chargeback_date") == (
        paid["customer_id"],
        dispute["opened_at"][:10],
    )

    shop.post(f"/v1/customers/{paid['customer_id']}/link", customer_id=shop.customer["id"])

    listed = shop.get("/v1/disputes", customer_id=shop.customer["id"])["data"]
    assert [each["id"] for each in listed] == [dispute["id"]]


def test_a_linked_dispute_is_read_at_its_provider_and_its_loss_is_booked_once(shop, stack):
    payment, case, theirs = unmatched_dispute(shop, shop.provider, customer_id=shop.customer["id"])
    shop.provider.act(theirs, "lose")

    ran = run_command(stack, "review", "link", case["id"], payment["id"])

    assert ran.returncode == 0, ran.stderr
    (dispute,) = shop.disputes(payment)
    shop.until(dispute, "lost", case_number=theirs, customer_id=shop.customer["id"])
    shop.deliver_all_webhooks()
    assert (shop.read(payment)["amount_reversed"], len(shop.disputes(payment))) == (2000, 1)
    assert shop.open_cases() == []
    assert refusal(shop.on_case(case, "link", payment_id=payment["id"]))[1] == "case_resolved"


def test_a_payment_that_the_providers_word_rules_out_is_refused(open_shop):
    shop, stranger = open_shop(), open_shop()
    small, _, _ = unmatched_dispute(shop, shop.provider, amount=500)
    shop.provider.clear_faults()
    other, declined = shop.paid(), shop.until(shop.pay("declined"), "failed")
    theirs = shop.provider.act(charge_outside_paykeel(shop, 900)["id"], "dispute")["id"]
    (case,) = eventually(
        lambda: [each for each in shop.open_cases() if each["evidence"].get("provider_reference") == theirs]
    )

    for payment, cause in ((other, "another payment"), (declined, "took no money"), (small, "more than")):
        refused = shop.on_case(case, "link", payment_id=payment["id"])
        assert refusal(refused) == (409, "payment_mismatch", "payment_id")
        assert cause in refused.json()["detail"]
    assert refusal(shop.on_case(case, "link", payment_id=stranger.paid()["id"]))[::2] == (404, "payment_id")
    assert shop.get("/v1/disputes")["data"] == []


def test_the_console_links_one_too(shop, stack):
    payment, case, theirs = unmatched_dispute(shop, shop.provider)
    page = f"/console/review/{case['id']}"
    with client_for(stack.info.api_url) as client:
        sign_in(client, stack.info.admin_key)
        assert f"{page}/link" in client.get(page).text

        form = {"payment_id": payment["id"], "form_token": form_token(client)}
        assert client.post(f"{page}/link", data=form).status_code == 303

    assert [each["case_number"] for each in shop.disputes(payment)] == [theirs]


@pytest.mark.parametrize(("given", "read"), [("2026-03-05", date(2026, 3, 5)), ("", None), (None, None)])
def test_norths_own_chargeback_date_is_read(given, read):
    row = {"caseNumber": "70001", "disputeDate": "2026-03-02", "chargebackDate": given, "status": "NEW"}
    row |= {
        "transactionNumber": "17",
        "transactionAmount": 20,
        "transactionDate": "2026-02-01",
        "chargebackAmount": 20,
    }

    assert north.record_of(row).report.outcome.dispute.chargeback_date == read
