import html
import re

import httpx
import pytest

from paykeel.devtools.embedded.shop import answer_of
from paykeel.devtools.sandbox.providers.epx.issuer import TRIGGER_BRIC
from paykeel.devtools.sandbox.providers.epx.wire import four_part_key
from tests.connectors.epx import debit, pay_with, save, sent, transactions
from tests.harness import eventually, key_of, picked, refusal, sql

pytestmark = pytest.mark.slow

CARD = {"ACCOUNT_NBR": "4111111111111111", "EXP_DATE": "9912", "CVV2": "123"}
TEST_CARD = {"type": "card", "token": TRIGGER_BRIC}
ANY_BRIC = r"0[A-Z]{18}"


@pytest.fixture
def open_quiet_shop(open_shop):
    """PostMaster is off unless EPX's staff turn it on."""

    def open_one(**config):
        shop = open_shop("epx", **config)
        shop.lose_webhooks()
        return shop

    return open_one


@pytest.fixture
def shop(open_quiet_shop):
    return open_quiet_shop()


def browse(url, fields):
    return httpx.post(url, data=fields, trust_env=False, timeout=30)


def submit(payment, **typed):
    """Posts the card to EPX, and returns where its page then posts, and what."""
    action = payment["next_action"]
    page = browse(action["url"], action["fields"] | typed).text
    fields = {name: html.unescape(value) for name, value in re.findall(r'name="(\w+)" value="([^"]*)"', page)}
    return html.unescape(re.search(r'action="([^"]+)"', page)[1]), fields


def form_payment(shop, **fields):
    payment = shop.pay(payment_method={"type": "card"}, return_url="https://shop.example/done", **fields)
    return shop.until(payment, "requires_action")


def test_amounts_are_exact_both_ways_and_a_refund_follows_the_capture(shop):
    payment = shop.authorized(amount=1999)
    shop.provider.fault("capture", "drop_after")
    shop.act_on(payment, "capture", amount=820)
    shop.until(payment, "succeeded", amount_authorized=1999, amount_captured=820)
    shop.provider.fault("refund", "drop_after")
    shop.until(shop.refund(payment, 29), "succeeded", amount=29)

    (hold,), (capture,), (refund,) = (sent(shop, each) for each in ("charge", "capture", "refund"))
    assert [each["AMOUNT"] for each in (hold, capture, refund)] == ["19.99", "8.20", "0.29"]
    assert len({each["TRAN_NBR"] for each in (hold, capture, refund)}) == 3
    assert refund["ORIG_TRAN_NBR"] == capture["TRAN_NBR"]
    assert shop.read(payment)["provider_reference"] == f"{hold['BATCH_ID']}-{hold['TRAN_NBR']}"
    assert (shop.taken(payment), shop.returned(payment)) == ([820], [29])


def test_no_bric_or_mac_is_stored_in_the_clear(open_shop):
    shop = open_shop("epx")
    payment = shop.paid("lost_reply", customer_id=shop.customer["id"], save_payment_method=True)
    shop.until(shop.refund(payment, 500), "succeeded")
    shop.deliver_all_webhooks()
    tables = ("payments", "transactions", "attempts", "payment_methods", "events", "audit_log")
    for table in (*tables, "integration.inbound_events"):
        rows = sql(shop.stack, f"SELECT row_to_json(t)::text AS row FROM {table} t")
        assert rows
        assert not [each for each in rows if re.search(f"{ANY_BRIC}|{shop.provider.api_key}", each["row"])]


def test_canceling_a_hold_reverses_all_of_it(shop):
    payment = shop.authorized()
    shop.act_on(payment, "cancel")
    shop.until(payment, "canceled")
    (reversal,) = sent(shop, "cancel")
    assert (reversal["TRAN_TYPE"], "AMOUNT" in reversal) == ("CCE7", False)
    assert shop.charge_of(payment)["status"] == "canceled"


def test_a_lost_reply_is_found_and_neither_resent_nor_reversed(shop):
    payment = shop.paid("lost_reply", amount=1999)
    assert (shop.taken(payment), len(sent(shop, "charge")), sent(shop, "cancel")) == ([1999], 1, [])


def test_a_listed_decline_is_not_taken_for_a_sale(shop):
    shop.provider.fault("charge", "drop_after")
    payment = shop.until(shop.pay("insufficient_funds"), "failed", failure_code="insufficient_funds")
    assert shop.taken(payment) == [0]


def test_with_no_look_up_a_lost_reply_is_reversed_under_its_own_pair(open_quiet_shop):
    shop = open_quiet_shop(custom_pay_url=None)
    payment = shop.until(shop.pay("lost_reply"), "failed")
    (sale,), (reversal,) = sent(shop, "charge"), sent(shop, "cancel")
    assert picked(reversal, "TRAN_TYPE", "BATCH_ID", "TRAN_NBR") == (
        "CCE7",
        sale["BATCH_ID"],
        sale["TRAN_NBR"],
    )
    assert "ORIG_AUTH_GUID" not in reversal
    assert picked(shop.charge_of(payment), "status", "amount_captured") == ("canceled", 0)


@pytest.mark.parametrize("fault", ["drop_before", "rate_limit"])
def test_a_request_that_epx_cannot_find_fails_and_is_never_resent(open_quiet_shop, fault):
    shop = open_quiet_shop(not_found_is_proof_after=0.1, reversal_window=110)
    shop.provider.fault("charge", fault)
    payment = shop.until(shop.pay(), "failed", failure_code="provider_unavailable")
    assert (shop.taken(payment), len(sent(shop, "charge"))) == ([], 1)
    assert sent(shop, "cancel")


def test_not_found_proves_nothing_once_two_minutes_may_have_passed(open_quiet_shop):
    shop = open_quiet_shop(not_found_is_proof_after=0.01, reversal_window=110)
    shop.provider.fault("charge", "drop_before")
    shop.provider.fault("look_up", "delay_before", times=None)
    shop.provider.fault("cancel", "error_before", times=None)
    payment = shop.pay()
    aging = "UPDATE transactions SET created_at = created_at - interval '2 minutes' WHERE payment_id = %s"
    sql(shop.stack, aging, key_of(payment["id"]))
    shop.provider.clear_faults()
    before = len(sent(shop, "cancel"))
    eventually(lambda: len(sent(shop, "cancel")) >= before + 2)
    assert shop.read(payment)["status"] == "processing"


@pytest.mark.parametrize(("amount", "undone_by"), [(108, ["CCE7"]), (157, ["CCE7"]), (111, ["CCE7", "CCEX"])])
def test_a_doubtful_approval_is_undone(shop, amount, undone_by):
    payment = shop.until(shop.pay(amount=amount, payment_method=TEST_CARD), "failed")
    assert [each["TRAN_TYPE"] for each in sent(shop, "cancel")] == undone_by
    assert picked(shop.charge_of(payment), "status", "amount_captured") == ("canceled", 0)


def test_a_partial_approval_is_booked_as_it_is_and_waits_for_a_person(shop):
    payment = shop.until(
        shop.pay(amount=2159, payment_method=TEST_CARD), "manual_review", amount_captured=1079
    )
    (case,) = shop.cases(payment)
    assert (case["kind"], shop.taken(payment)) == ("amount_mismatch", [1079])
    assert shop.on_case(case, "refund", reason="partial_approval").status_code == 202
    shop.until(payment, "failed", failure_code="amount_mismatch")
    assert shop.returned(payment) == [1079]


def test_declines_are_told_apart(shop):
    codes = {119: "suspected_fraud", 123: "expired_card", 145: "issuer_unavailable"}
    for amount, code in codes.items():
        shop.until(shop.pay(amount=amount, payment_method=TEST_CARD), "failed", failure_code=code)
    not_a_bric = {"type": "card", "token": "tok_from&another=provider"}
    shop.until(shop.pay(payment_method=not_a_bric), "failed", failure_code="invalid_payment_method")
    assert [charge["amount_captured"] for charge in shop.provider.charges()] == [0, 0, 0]


def test_the_address_goes_as_ascii_and_its_check_is_kept(shop):
    address = {
        "line1": "1 Élan St & Co",
        "city": "São Tomé",
        "state": "NY",
        "postal_code": "00000",
        "country": "US",
    }
    customer = shop.new_customer(name="Zoë " + "Long" * 10, address=address)
    payment = shop.paid(customer_id=customer["id"])
    (sale,) = sent(shop, "charge")
    assert picked(sale, "FIRST_NAME", "ADDRESS", "CITY") == ("Zoe", "1 Elan St Co", "Sao Tome")
    (charge,) = transactions(shop, payment, "charge")
    assert picked(charge, "avs_result", "card_brand", "response_code") == ("street_only", "visa", "00")


def test_a_saved_card_is_charged_by_a_bric_that_works(shop):
    method = shop.until(save(shop), "ready", brand="visa", last_four="4242", verified=True)
    payment = shop.until(pay_with(shop, method, off_session=True), "succeeded")
    assert [each["TRAN_TYPE"] for each in sent(shop, "prepare")] == ["CCE0", "CCE8"]
    assert (shop.taken(payment), sent(shop, "charge")[0]["ACI_EXT"]) == ([1999], "RB")
    shop.until(save(shop, scenario="declined"), "failed", failure_code="card_declined")


@pytest.mark.parametrize("storing_fails", [False, True])
def test_a_card_is_saved_by_a_payment_even_if_storing_fails(shop, storing_fails):
    if storing_fails:
        shop.provider.fault("prepare", "error_before")
    first = shop.paid(customer_id=shop.customer["id"], save_payment_method=True)
    second = shop.until(pay_with(shop, {"id": first["payment_method_id"]}), "succeeded")
    (storing,) = sent(shop, "prepare")
    assert (sent(shop, "charge")[1]["ORIG_AUTH_GUID"] == storing["ORIG_AUTH_GUID"]) == storing_fails
    assert (shop.taken(first), shop.taken(second)) == ([2000], [1999])


def test_a_form_is_paid_in_the_browser_and_a_forged_callback_is_not_believed(shop):
    payment = form_payment(shop, amount=820)
    assert payment["next_action"]["type"] == "form"
    (callback,) = [each["REDIRECT_URL"] for each in sent(shop, "prepare")]
    looks = len(sent(shop, "look_up"))
    assert browse(callback, payment["next_action"]["fields"] | {"AUTH_RESP": "00"}).status_code == 303
    eventually(lambda: len(sent(shop, "look_up")) > looks + 1)
    assert (shop.read(payment)["status"], shop.taken(payment)) == ("requires_action", [])

    back = browse(*submit(payment, **CARD))
    assert back.headers["location"].startswith("https://shop.example/done")
    shop.until(payment, "succeeded", amount_captured=820)
    shop.until(shop.refund(payment), "succeeded")
    assert (shop.taken(payment), shop.returned(payment)) == ([820], [820])


def test_a_form_is_found_paid_although_the_browser_never_came_back(shop):
    payment = form_payment(shop, capture_method="manual")
    submit(payment, **CARD)
    shop.until(payment, "authorized")
    assert shop.charge_of(payment)["status"] == "authorized"


def sell_elsewhere(shop, count):
    """Other sales on the same terminal, which push older ones off Custom Pay's list."""
    mac = shop.provider.api_key
    sale = {"MAC": mac, **four_part_key(mac), "TRAN_TYPE": "CCE1", "AMOUNT": "1.00", "CARD_ENT_METH": "Z"}
    first = 10**9 + len(shop.provider.charges())
    for number in range(first, first + count):
        pair = {"BATCH_ID": "1", "TRAN_NBR": str(number), "ORIG_AUTH_GUID": TRIGGER_BRIC}
        assert "APPROVAL" in shop.provider.http.post("/epx/", data=sale | pair).text


def until_overdue(shop, payment, probe):
    """Keeps the payment's deadline an hour in the past, until the probe is true."""

    def overdue_probe():
        aging = "UPDATE transactions SET deadline_at = now() - interval '1 hour'"
        sql(shop.stack, f"{aging} WHERE payment_id = %s AND deadline_at > now()", key_of(payment["id"]))
        return probe()

    return eventually(overdue_probe)


def after_deadline(shop, payment):
    return until_overdue(
        shop, payment, lambda: (now := shop.read(payment))["status"] != "requires_action" and now
    )


def list_only(shop, rows):
    settings = {"api_key": shop.provider.api_key, "listed_rows": rows}
    answer_of(shop.provider.http.put("/epx/_settings", json=settings))


@pytest.fixture
def busy_shop(shop):
    """Custom Pay lists its newest twelve transactions, and has as many already."""
    list_only(shop, 12)
    sell_elsewhere(shop, 12)
    return shop


def pay_unseen(shop, payment):
    """Both notices are lost, and the sale has left the list before the next look-up."""
    shop.provider.fault("look_up", "error_before", times=None)
    submit(payment, **CARD)
    sell_elsewhere(shop, 12)
    shop.provider.clear_faults()
    shop.lose_webhooks()


@pytest.mark.parametrize("rows", [12, 2], ids=["a full page", "a list that has begun anew"])
def test_a_paid_form_that_custom_pay_no_longer_lists_goes_to_review(busy_shop, rows):
    list_only(busy_shop, rows)
    shop, payment = busy_shop, form_payment(busy_shop)
    pay_unseen(shop, payment)

    assert (after_deadline(shop, payment)["status"], shop.taken(payment)) == ("manual_review", [2000])

    (case,) = shop.cases(payment)
    assert shop.on_case(case, "resolve", verdict="succeeded", reason="seen_in_dashboard").is_success
    shop.until(payment, "succeeded", amount_captured=2000)


def test_an_unpaid_form_expires_on_a_busy_terminal_and_one_paid_unseen_after_that_gets_a_case(busy_shop):
    shop, payment = busy_shop, form_payment(busy_shop)
    for _ in range(2):
        sell_elsewhere(shop, 7)
        looks = len(shop.timeline(payment, "attempt"))
        eventually(lambda looks=looks: len(shop.timeline(payment, "attempt")) >= looks + 2)

    assert picked(after_deadline(shop, payment), "status", "failure_code") == ("failed", "expired")

    pay_unseen(shop, payment)
    (case,) = until_overdue(shop, payment, lambda: shop.cases(payment))
    assert shop.on_case(case, "resolve", verdict="succeeded", reason="seen_in_dashboard").is_success
    shop.until(payment, "failed", amount_captured=2000)
    assert [each["kind"] for each in shop.cases(payment, status="open")] == ["late_money"]


def test_a_form_paid_under_an_altered_batch_goes_to_review(shop):
    payment = form_payment(shop)

    submit(payment, **CARD, BATCH_ID="7")

    assert (after_deadline(shop, payment)["status"], shop.taken(payment)) == ("manual_review", [2000])


def test_a_form_paid_after_it_expired_is_late_money(open_shop):
    shop = open_shop("epx", form_lifetime=0.5)
    shop.provider.fault("look_up", "delay_before", times=None)
    payment = form_payment(shop)
    shop.provider.clear_faults()
    shop.until(payment, "failed", failure_code="expired")
    submit(payment, **CARD)
    shop.until(payment, "failed", amount_captured=2000)
    assert [case["kind"] for case in shop.cases(payment)] == ["late_money"]


def test_there_is_no_form_without_a_way_to_check_it(open_shop):
    shop = open_shop("epx", custom_pay_url=None)
    response = shop.api.post("/v1/payments", json=shop.payment_fields(payment_method={"type": "card"}))
    assert refusal(response)[2] == "payment_method.token"


def test_postmaster_only_prompts_a_look_up(open_shop):
    shop = open_shop("epx")
    payment = shop.until(shop.pay("declined"), "failed")
    batch, number = payment["provider_reference"].split("-")
    assert browse(shop.webhook_url, {"BATCH_ID": batch, "TRAN_NBR": number, "AUTH_RESP": "00"}).is_success
    shop.deliver_all_webhooks()
    assert shop.read(payment)["amount_captured"] == 0
    shop.provider.act(shop.charge_of(payment)["id"], "succeed")
    shop.until(payment, "failed", amount_captured=2000)


def test_reconciliation_finds_a_sale_that_was_voided_at_epx(shop):
    payment, by_bank = shop.paid(), shop.until(debit(shop), "succeeded")
    shop.provider.act(shop.charge_of(payment)["id"], "reverse")
    shop.reconcile()
    assert (shop.read(payment)["amount_reversed"], shop.read(by_bank)["amount_reversed"]) == (2000, 0)
    assert shop.cases(by_bank) == []


def test_a_savings_account_is_debited_and_credited(shop):
    payment = shop.until(debit(shop, account_type="savings", amount=1999), "succeeded")
    shop.until(shop.refund(payment, 820), "succeeded")
    types = [each["TRAN_TYPE"] for each in sent(shop, "charge") + sent(shop, "refund")]
    assert (types, shop.taken(payment), shop.returned(payment)) == (["CKS2", "CKS3"], [1999], [820])


def test_a_debit_whose_reply_is_lost_stays_unknown(open_quiet_shop):
    shop = open_quiet_shop(not_found_is_proof_after=0.01)
    payment = debit(shop, "lost_reply")
    eventually(lambda: len(sent(shop, "look_up")) >= 3)
    assert (shop.read(payment)["status"], shop.taken(payment), sent(shop, "cancel")) == (
        "processing",
        [2000],
        [],
    )


def test_an_account_cannot_be_debited_while_its_pre_note_waits(shop):
    method = shop.until(save(shop, "ach", pre_note=True), "verifying", verified=False)
    assert [picked(each, "TRAN_TYPE", "AMOUNT") for each in sent(shop, "prepare")] == [("CKC0", "0.00")]
    fields = shop.payment_fields(
        payment_method=None, payment_method_id=method["id"], customer_id=shop.customer["id"]
    )
    assert refusal(shop.api.post("/v1/payments", json=fields))[0] == 409
    assert shop.provider.charges() == []


def test_a_cards_expiry_is_set_and_changed_and_goes_with_its_charges(shop):
    method = shop.until(save(shop, exp_month=3, exp_year=2090), "ready", exp_month=3, exp_year=2090)

    changed = shop.api.patch(f"/v1/payment_methods/{method['id']}", json={"exp_month": 11, "exp_year": 2094})
    shop.until(pay_with(shop, method), "succeeded")

    assert picked(answer_of(changed), "exp_month", "exp_year") == (11, 2094)
    assert [each["EXP_DATE"] for each in sent(shop, "prepare") + sent(shop, "charge")] == [
        "9003",
        "9003",
        "9411",
    ]
    years = {
        each["after"]["exp_year"] for each in shop.audit_log(method["id"]) if "exp_year" in each["after"]
    }
    assert years
    assert not years & {2090, 2094}


def test_a_banks_name_is_set_and_changed_and_details_that_do_not_fit_are_refused(shop, open_shop):
    account, card, other = save(shop, "ach", bank_name=" First Bank "), save(shop), open_shop("mock")
    shop.until(account, "ready", bank_name="First Bank", bank="First Bank")

    def change(method, at=shop, **fields):
        return at.api.patch(f"/v1/payment_methods/{method['id']}", json=fields)

    assert answer_of(change(account, bank_name="Second Bank"))["bank_name"] == "Second Bank"
    assert answer_of(change(account, active=True))["bank_name"] == "Second Bank"
    expiry = {"exp_month": 1, "exp_year": 2090}
    for response, expected in (
        (change(card, bank_name="First Bank"), ("not_supported", "bank_name")),
        (change(account, bank_name="Bank 021000021"), ("invalid_field", "bank_name")),
        (change(account, **expiry), ("not_supported", "exp_month")),
        (change(other.saved_card(), other, **expiry), ("not_supported", "exp_month")),
        (change(card, exp_month=1), ("missing_field", "exp_year")),
        (change(card, exp_month=1, exp_year=2020), ("invalid_field", "exp_year")),
    ):
        assert refusal(response) == (422, *expected)


def test_pre_notes_are_listed_among_the_transactions(shop, open_shop):
    waiting = shop.until(save(shop, "ach", pre_note=True), "verifying")
    payment = shop.paid()
    returned = shop.until(save(shop, "ach", pre_note=True), "verifying")
    shop.until(save(shop, "ach"), "ready")
    newest = shop.get("/v1/transactions")["data"][0]
    answer_of(shop.admin.post("/admin/ach_returns", json={"reference": newest["id"], "code": "R03"}))

    listed, paging = [], {"limit": "1"}
    while not listed or paging["cursor"]:
        page = shop.get("/v1/transactions", **paging)
        listed += page["data"]
        paging["cursor"] = page["next_cursor"]

    fields = ("type", "status", "amount", "payment_id", "payment_method_id", "response_code")
    assert [picked(each, *fields) for each in listed] == [
        ("pre_note", "failed", 0, None, returned["id"], "R03"),
        ("charge", "completed", 2000, payment["id"], None, "00"),
        ("pre_note", "pending", 0, None, waiting["id"], "00"),
    ]
    for filters, places in (
        ({"type": "pre_note"}, [0, 2]),
        ({"type": "charge"}, [1]),
        ({"status": "pending"}, [2]),
        ({"payment_id": payment["id"]}, [1]),
        ({"provider_reference": newest["provider_reference"]}, [0]),
        ({"livemode": "true"}, []),
    ):
        assert shop.get("/v1/transactions", **filters)["data"] == [listed[each] for each in places]
    assert shop.read(newest) == listed[0]
    stranger = open_shop()
    assert stranger.api.get(f"/v1/transactions/{newest['id']}").status_code == 404
    assert stranger.get("/v1/transactions")["data"] == []
