import re
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from paykeel.cli.subscription_import.files import read_subscriptions
from paykeel.domain.errors import Failure
from tests.billing.imports.exports import EXPORTS, export
from tests.harness import picked

pytestmark = pytest.mark.unit


@pytest.fixture
def read(tmp_path):
    def read_export(system, changes=None, **options):
        (tmp_path / "file.csv").write_text(export(system, changes))
        return read_subscriptions(tmp_path / "file.csv", **options)

    return read_export


@pytest.mark.parametrize("system", EXPORTS)
def test_each_systems_export_gives_the_same_subscription(read, system):
    row = read(system).rows[2]

    assert picked(row, "token", "amount", "quantity", "currency") == ("tok_ok", 750, 4, "USD")
    assert (row["customer"]["email"], row["interval"]) == ("ivy@example.com", {"unit": "month", "count": 1})
    assert datetime.fromisoformat(row["next_billing_date"]) == datetime(2090, 1, 15, 2, tzinfo=UTC)
    assert row.get("provider_customer_id") in (None, "cus_Ivy")
    assert not row.keys() & {"product", "extra_items", "trial_end"}


@pytest.mark.parametrize(
    ("system", "changes", "expected"),
    [
        (
            "woocommerce",
            {"order_items": "quantity:7", "order_total": "30.01"},
            {"amount": 3001, "quantity": None},
        ),
        ("woocommerce", {"order_items": "quantity:2|total:5;quantity:4"}, {"amount": 3000, "quantity": None}),
        (
            "woocommerce",
            {"next_payment_date": "2090-01-15 00:00:00"},
            {"next_billing_date": "2090-01-15T00:00:00+00:00"},
        ),
        ("stripe", {"provider_customer_id": "cust_Own"}, {"provider_customer_id": "cust_Own"}),
        ("stripe", {"Status": "trialing"}, {"trial_end": "2090-01-15T02:00:00+00:00"}),
        (
            "recurly",
            {"shipping_amount_in_cents": "500"},
            {"extra_items": [{"description": "Shipping", "amount": 500}]},
        ),
        ("zuora", {"Rate Plan Charge: Charge Model": "Flat Fee Pricing"}, {"amount": 750, "quantity": None}),
        (
            "plain",
            {"Tax rate": "8,25 %", "Tax ID": "DE1", "Credit card": "Visa", "Fee": "$0.00"},
            {"tax_percent": "8.25"},
        ),
    ],
)
def test_what_a_column_means(read, system, changes, expected):
    row = read(system, changes).rows[2]

    assert {name: row.get(name) for name in expected} == expected


@pytest.mark.parametrize(
    ("system", "heading", "cell"),
    [
        *(
            ("plain", each, "5")
            for each in ("Discount", "VAT %", "setupFee", "Licenses", "Desconto", "unit_amount")
        ),
        *(("plain", each, "0") for each in ("Auto-renew", "Cycles left", "quantity")),
        ("plain", "amount_off", "#N/A"),
        ("plain", "State", "Cancelled"),
        ("plain", "Ends on", "2090-06-01"),
        ("plain", "tax_percent", "0.2"),
        ("plain", "subtotal", "29.00"),
        ("plain", "amount", "30.00"),
        ("woocommerce", "subscription_status", "wc-pending-cancel"),
        ("woocommerce", "end_date", "2090-06-15 02:00:00"),
        ("woocommerce", "requires_manual_renewal", "true"),
        ("woocommerce", "payment_method_post_meta", "_paypal_subscription_id:I-1"),
        ("stripe", "Cancel At Period End", "true"),
        ("stripe", "Automatic Tax Enabled", "true"),
        ("toolkit", "collection_method", "send_invoice"),
        ("toolkit", "adhoc_items.1.amount", "2.00"),
        ("toolkit", "billing_cycle_anchor", "3.78813E+09"),
        ("chargebee", "subscriptions.remaining_billing_cycles", "3"),
        ("chargebee", "subscriptions.auto_collection", "Off"),
        ("recurly", "state", "canceled"),
        ("recurly", "pricing_model", "ramp"),
        ("maxio", "balance_in_cents", "-200"),
        ("paddle", "price_id_2", "pri_U"),
        ("zuora", "Rate Plan Charge: Charge Type", "Usage"),
    ],
)
def test_a_value_that_could_change_the_bill_is_refused_by_its_heading(read, system, heading, cell):
    with pytest.raises(Failure, match=f"^Row 2: (It has no token in )?{re.escape(heading)}"):
        read(system, {heading: cell})


def test_an_amount_beside_a_quantity_must_say_which_it_is(read):
    with pytest.raises(Failure, match="Row 2: Amount could be before or after"):
        read("plain", {"unit_price": None, "Amount": "30.00"})


def test_an_export_without_tokens_says_what_to_add(read):
    with pytest.raises(Failure, match=r"Stripe Dashboard file\. Add columns to it for each row's token"):
        read("stripe", {"token": None})
    with pytest.raises(Failure, match=r"Row 1: .* has no column for token"):
        read("plain", {"token": None})


def test_the_operator_can_ignore_a_column_skip_inactive_rows_and_name_the_zone(read):
    assert read("plain", {"Lifetime total": "90.00"}, ignored=["lifetime_total"]).rows == read("plain").rows
    skipped = read("stripe", {"Status": "canceled"}, skip_inactive=True)
    assert (skipped.rows, skipped.notes[-1]) == ({}, "Left out as inactive: row 2.")
    local = read("plain", {"next_billing_date": "2090-01-15"}, zone=ZoneInfo("Asia/Tokyo"))
    assert local.rows[2]["next_billing_date"] == "2090-01-15T00:00:00+09:00"
