import json
from datetime import UTC, datetime, timedelta

import pytest

from paykeel.devtools.embedded.shop import answer_of, every_item
from tests.billing.imports.exports import export
from tests.billing.subscriber import MONTHLY, Subscriber, configure, new_price
from tests.harness import eventually, picked, refusal, run_command


@pytest.fixture
def import_file(stack, tmp_path):
    def run(shop, lines, *options, encoding="utf-8", **environment):
        (tmp_path / "file.csv").write_text("\n".join(lines), encoding)
        return run_command(
            stack,
            "import",
            "subscriptions",
            str(tmp_path / "file.csv"),
            "--merchant",
            shop.merchant_id,
            *options,
            **environment,
        )

    return run


def row(email="ana@example.com", **fields):
    plain = {"amount": 900, "currency": "USD", "interval": MONTHLY, "next_billing_date": "2090-01-15"}
    return {"customer": {"email": email}, "token": f"tok_{email}", **plain, **fields}


def post(shop, *rows, **options):
    asked = {"connector_account_id": shop.account_id, "rows": rows, **options}
    return shop.admin.post(f"/admin/merchants/{shop.merchant_id}/subscription_imports", json=asked)


def subscriptions(shop):
    return every_item(shop.api, "/v1/subscriptions")


def test_a_refunded_upgrade_in_the_imported_period_is_no_credit(shop):
    subscriber = Subscriber(shop, now="2027-02-01T00:00:00Z")
    answer_of(
        post(
            shop,
            row(subscriber.customer["email"], token=shop.provider.token(), next_billing_date="2027-03-01"),
        )
    )
    (subscriber.subscription,) = subscriptions(shop)
    subscriber.do("change_price", amount=2900, currency="USD", interval=MONTHLY)
    subscriber.until_invoices("paid")
    shop.until(shop.refund(subscriber.payments()[0]), "succeeded")

    changed = subscriber.do("change_price", amount=400, currency="USD", interval=MONTHLY)

    assert changed["balance"] == 400 - 900


def test_only_periods_after_the_paid_one_are_charged_and_a_second_run_adds_nothing(shop, import_file):
    shop.lose_webhooks()
    configure(shop, time_zone="America/Sao_Paulo")
    subscriber = Subscriber(shop)
    new_price(shop, product=shop.post("/v1/products", name="Pro", slug="pro")["id"], interval=MONTHLY)
    email, token = subscriber.customer["email"], shop.provider.token()
    clean = [
        "email,name,token,product,next_billing_date,anchor_day",
        f"{email},Other,{token},pro,2027-02-28,31",
    ]

    imported = import_file(shop, clean)

    assert imported.stdout.startswith("Imported 1 of 1 subscriptions"), imported.stderr
    (subscriber.subscription,) = subscriptions(shop)
    assert [each["status"] for each in subscriber.entitlements()] == ["active"]
    assert shop.read(subscriber.customer)["name"] == "Test Buyer"
    subscriber.advance("2027-02-28T02:59:59Z")
    assert shop.provider.charges() == []
    subscriber.advance("2027-04-01T00:00:00Z")
    assert subscriber.taken() == [3000, 3000]
    assert [each["period_start"] for each in subscriber.invoices()] == [
        "2027-02-28T03:00:00Z",
        "2027-03-31T03:00:00Z",
    ]

    subscriber.do("cancel")
    resaved = ["E-mail;Token;Produto;Próxima cobrança", f"{email.upper()};tok_newer;PRO;28/02/2027"]
    again = import_file(shop, resaved, "--json", encoding="utf-16")
    assert picked(json.loads(again.stdout), "is_new", "subscription_id") == (
        False,
        subscriber.subscription["id"],
    )
    assert (len(subscriptions(shop)), subscriber.taken()) == (1, [3000, 3000])


def test_a_fault_in_the_last_batch_stops_all_and_a_run_that_was_cut_off_goes_on(shop, import_file):
    header = "email,token,amount,currency,interval,next_billing_date"
    lines = [f"{n}@example.com,tok_{n},9.00,USD,month,2090-01-15" for n in range(260)]

    refused = import_file(shop, [header, *lines, "late@example.com,tok_late,9.00,USD,month,2020-01-15"])
    rehearsed = import_file(shop, [header, *lines], "--dry-run", TTY_COMPATIBLE="1")

    assert "Row 262: next_billing_date: It is more than a period ago" in refused.stderr
    assert (refused.returncode, "Nothing was imported." in refused.stderr) == (1, True)
    assert "260/260" in rehearsed.stderr
    assert "Would import 260 of 260" in rehearsed.stdout
    assert "come to 2340.00 USD, from 2090-01-15" in rehearsed.stdout
    assert shop.get("/v1/customers")["data"] == []

    answer_of(post(shop, row("0@example.com", token="tok_0")))
    assert (
        "Imported 52 of 53 subscriptions; 1 imported before."
        in import_file(shop, [header, *lines[:53]]).stdout
    )
    assert len(subscriptions(shop)) == 53


def test_two_runs_at_once_add_each_row_once(shop, in_background):
    rows = [row(reference="007"), row(reference="8"), row("bia@example.com")]

    runs = [in_background(post, shop, *rows) for _ in range(3)]

    assert sum(each["is_new"] for run in runs for each in answer_of(run.result())["data"]) == 3
    assert answer_of(post(shop, row(reference="7")))["data"][0]["is_new"] is False
    assert (len(subscriptions(shop)), len(shop.get("/v1/payment_methods")["data"])) == (3, 2)


def test_what_would_be_billed_twice_or_never_is_refused_in_a_dry_run_too(shop):
    subscriber, price = Subscriber(shop), new_price(shop, 900, interval=MONTHLY)
    subscriber.subscribe(price, trial_days=1)
    answer_of(post(shop, row()))
    refused = [
        (row(subscriber.customer["email"], price_id=price["id"]), "already_subscribed", ""),
        (row(reference="1"), "already_subscribed", ""),
        (row(price_id=price["id"]), "already_subscribed", ""),
        (row("b@example.com", token=row()["token"]), "token_in_use", ".token"),
        (row("b@example.com", token="4242424242424242"), "card_number_refused", ".token"),
        (row("b@example.com", price_id=price["id"], amount=1), "no_such_price", ".price_id"),
        (row("b@example.com", product="none"), "not_found", ".product"),
        (row("b@example.com", exp_month=1, exp_year=2020), "expired_card", ".exp_year"),
        (row("b@example.com", anchor_day=31), "invalid_field", ".anchor_day"),
    ]

    for bad, code, field in refused:
        for dry_run in (True, False):
            answer = post(shop, row("good@example.com"), bad, dry_run=dry_run)
            assert refusal(answer)[1:] == (code, f"rows.1{field}")
    assert len(subscriptions(shop)) == 2


def test_a_stripe_card_needs_its_customer_and_a_past_date_is_charged_only_when_asked(open_shop):
    shop = open_shop("stripe")
    http, login = shop.provider.http, {"Authorization": f"Bearer {shop.provider.api_key}"}
    known_as = answer_of(http.post("/stripe/v1/customers", data={"email": "a@example.com"}, headers=login))[
        "id"
    ]
    setup = {"customer": known_as, "payment_method": shop.provider.token(), "confirm": "true"}
    token = answer_of(http.post("/stripe/v1/setup_intents", data=setup, headers=login))["payment_method"]
    overdue = row(token=token, next_billing_date=f"{datetime.now(UTC) - timedelta(days=2):%F}")
    whole = overdue | {"provider_customer_id": known_as}

    assert refusal(post(shop, overdue, allow_past=True))[2] == "rows.0.provider_customer_id"
    assert refusal(post(shop, whole | {"provider_customer_id": "41"}))[1:] == (
        "invalid_field",
        "rows.0.provider_customer_id",
    )
    assert refusal(post(shop, whole))[1] == "date_in_the_past"
    answer_of(post(shop, whole, allow_past=True))

    eventually(lambda: [each["amount_captured"] for each in shop.provider.charges()] == [900])


def test_importing_again_does_not_bring_back_an_erased_subscriber(shop):
    answer_of(post(shop, row()))
    (subscription,) = subscriptions(shop)
    shop.post(f"/v1/subscriptions/{subscription['id']}/cancel")
    shop.post(f"/v1/customers/{subscription['customer_id']}/erase")
    eventually(lambda: shop.get(f"/v1/customers/{subscription['customer_id']}/erasure")["completed_at"])

    answer_of(post(shop, row()))

    assert ([each["status"] for each in subscriptions(shop)], shop.get("/v1/customers")["data"]) == (
        ["canceled"],
        [],
    )


def test_a_woocommerce_row_is_charged_its_total_with_quantity_shipping_discount_and_tax(shop, import_file):
    shop.lose_webhooks()
    subscriber = Subscriber(shop)
    cells = {
        "billing_email": subscriber.customer["email"],
        "next_payment_date": "2027-02-10 09:30:00",
        "order_shipping": "5.00",
        "cart_discount": "3.00",
        "order_tax": "2.56",
        "order_total": "34.56",
        "payment_method_post_meta": f"_stripe_source_id:{shop.provider.token()}",
    }

    imported = import_file(shop, [export("woocommerce", cells)])

    assert "come to 34.56 USD" in imported.stdout, imported.stderr
    (subscriber.subscription,) = shop.get("/v1/subscriptions", reference="880")["data"]
    subscriber.advance("2027-03-11T00:00:00Z")
    assert subscriber.taken() == [3456, 3456]
    invoice = subscriber.invoices()[0]
    assert picked(invoice, "period_start", "subtotal", "discount", "tax") == (
        "2027-02-10T09:30:00Z",
        3500,
        300,
        256,
    )
    assert [picked(each, "description", "quantity", "unit_amount_decimal") for each in invoice["lines"]] == [
        ("Subscription", 4, "750"),
        ("Shipping", 1, "500"),
    ]
    assert [each["percentage"] for each in shop.get("/v1/tax_rates")["data"]] == ["8"]


def test_a_trial_stays_a_trial_and_a_discount_ends_when_it_would_have(shop):
    shop.lose_webhooks()
    subscriber, price = Subscriber(shop), new_price(shop, 1000, interval=MONTHLY)
    shop.post("/v1/coupons", percent_off=25, duration="repeating", duration_in_periods=6, code="FRIENDS")
    fields = {
        "price_id": price["id"],
        "amount": 1000,
        "quantity": 2,
        "coupon": "friends",
        "discount_periods": 1,
    }
    fields |= {"tax_percent": "20", "next_billing_date": "2027-02-10", "trial_end": "2027-02-10"}

    answer_of(post(shop, row(subscriber.customer["email"], token=shop.provider.token(), **fields)))

    (subscriber.subscription,) = subscriptions(shop)
    assert subscriber.subscription["status"] == "trialing"
    assert [each["quantity"] for each in subscriber.entitlements()] == [2]
    subscriber.advance("2027-03-11T00:00:00Z")
    assert subscriber.taken() == [1800, 2400]


def test_rows_share_coupons_and_rates_and_a_month_end_is_kept(shop):
    terms = {"percent_off": "10", "discount_periods": "forever", "tax_percent": "19", "total": 964}
    period = {"current_period_start": "2090-03-31", "next_billing_date": "2090-04-30"}
    rounded = {"amount": 10, "extra_items": [{"description": "Shipping", "amount": 990}], "tax_amount": 35}
    rows = [row(f"{n}@example.com", **terms, **period) for n in range(2)]

    rehearsed = answer_of(post(shop, *rows, row(**rounded), dry_run=True))["data"]
    assert [each["total"] for each in rehearsed] == [964, 964, 1035]
    assert shop.get("/v1/coupons")["data"] == shop.get("/v1/tax_rates")["data"] == []
    answer_of(post(shop, *rows))

    assert [len(shop.get(f"/v1/{kind}")["data"]) for kind in ("coupons", "tax_rates")] == [1, 1]
    assert {each["anchor"][:10] for each in subscriptions(shop)} == {"2090-03-31"}


def test_a_row_whose_true_amount_is_unknown_is_refused_by_its_column(shop, import_file):
    shop.post("/v1/coupons", percent_off=25, duration="once", code="WELCOME")
    for fields, field in [
        ({"coupon": "UNKNOWN"}, "coupon"),
        ({"coupon": "WELCOME"}, "coupon"),
        ({"amount_off": 100}, "amount_off"),
        ({"tax_rate_id": "txr_1Standard"}, "tax_rate_id"),
        ({"tax_percent": "10", "tax_amount": 91}, "tax_amount"),
        ({"quantity": 2, "total": 900}, "total"),
        ({"current_period_start": "2089-10-15"}, "interval"),
        ({"trial_end": "2090-01-05"}, "trial_end"),
    ]:
        assert refusal(post(shop, row(**fields)))[2] == f"rows.0.{field}"

    discounted = import_file(shop, [export("chargebee", {"subscriptions.next_billing_amount": "24.00"})])

    assert (
        "Row 2: subscriptions.next_billing_amount: The row's price, discount and tax give 30.00"
        in discounted.stderr
    )
    assert subscriptions(shop) == []
