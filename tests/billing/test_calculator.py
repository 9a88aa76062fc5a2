"""The calculator, by worked examples and by properties."""

from datetime import timedelta
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from paykeel.domain.invoicing import credits, proration
from paykeel.domain.invoicing.amount_due import AmountDue, ChargeLimits, amount_due
from paykeel.domain.invoicing.backing import Funding, backed_amount
from paykeel.domain.invoicing.calculator import Charge, calculate
from paykeel.domain.invoicing.lines import Discount, LineTerms, Rate
from paykeel.domain.invoicing.pricing import Pricing, Tier
from paykeel.domain.invoicing.rounding import spread

pytestmark = pytest.mark.unit
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)

TIERS = (
    Tier(up_to=5, unit_amount_decimal="500", flat_amount=1000),
    Tier(up_to=10, unit_amount_decimal="400", flat_amount=2000),
    Tier(up_to=None, unit_amount_decimal="300", flat_amount=3000),
)


def charges(*amounts):
    return [Charge(LineTerms(id=str(n), description="", amount=each)) for n, each in enumerate(amounts)]


def percent_off(percent):
    return Discount(coupon_id=f"{percent}%", name="", percent_off=str(percent))


def amount_off(amount):
    return Discount(coupon_id=str(amount), name="", amount_off=amount)


def rate(percentage, inclusive=False):
    return Rate(tax_rate_id="rate", name="", percentage=str(percentage), inclusive=inclusive)


def taxes(calculation):
    return [tax.amount for line in calculation.lines for tax in line.taxes]


@pytest.mark.parametrize(
    ("pricing", "quantity", "cost"),
    [
        (Pricing(unit_amount_decimal="0.35"), 12345, 4321),
        (Pricing(unit_amount_decimal="500", package_size=100, free_units=100), 201, 1000),
        (Pricing(unit_amount_decimal="500", package_size=100, free_units=100), 100, 0),
        (Pricing(tiers=TIERS, tiers_mode="graduated"), 12, 11100),
        (Pricing(tiers=TIERS, tiers_mode="volume"), 12, 6600),
        (Pricing(tiers=TIERS, tiers_mode="graduated"), 0, 1000),
        (Pricing(tiers=TIERS, tiers_mode="volume"), 0, 1000),
        (Pricing(tiers=TIERS, tiers_mode="volume"), 5, 3500),
        (Pricing(tiers=TIERS, tiers_mode="graduated"), "5.5", 5700),
        (Pricing(unit_amount_decimal="0.000000000001"), 500_000_000_000, 1),
    ],
)
def test_what_a_quantity_costs(pricing, quantity, cost):
    assert pricing.cost(quantity) == cost


def test_an_amount_off_is_spread_with_the_odd_unit_on_the_first_line():
    priced = calculate(charges(1000, 1000, 1000), [amount_off(1000)])

    assert ([line.discount for line in priced.lines], priced.total) == ([334, 333, 333], 2000)


def test_a_second_discount_applies_to_what_the_first_left():
    priced = calculate(charges(1999, 2999, 499), [percent_off(15), amount_off(500)])

    taken = [[each.amount for each in line.discounts] for line in priced.lines]
    assert (taken, priced.total) == ([[300, 182], [450, 273], [75, 45]], 4172)


def test_a_discount_stops_at_zero_and_skips_credit_lines_and_other_products():
    lines = [*charges(300, -100), Charge(LineTerms(id="pro", description="", amount=900, product_id="pro"))]
    of_pro = Discount(coupon_id="", name="", percent_off="50", product_ids=("pro",))

    assert [line.discount for line in calculate(lines, [amount_off(5000)]).lines] == [300, 0, 900]
    assert [line.discount for line in calculate(lines, [of_pro]).lines] == [0, 0, 450]


@pytest.mark.parametrize(
    ("amounts", "discounts", "rates", "expected", "total"),
    [
        ((100000, 5000), [], [rate(10, True)], [9091, 455], 105000),
        ((14000,), [], [rate(5), rate("9.975")], [700, 1397], 16097),
        ((9999,), [percent_off(20)], [rate(9, True), rate(9, True), rate(2)], [610, 610, 136], 8135),
    ],
)
def test_tax_is_rounded_per_line_and_rate(amounts, discounts, rates, expected, total):
    priced = calculate(charges(*amounts), discounts, rates)

    assert (taxes(priced), priced.total) == (expected, total)


def test_an_exempt_buyer_pays_the_net():
    priced = calculate(charges(10000), [], [rate(10, True)], is_taxed=False)

    assert (priced.tax, priced.total) == (0, 9091)


def test_the_balance_is_added_after_tax_and_a_rest_under_the_minimum_is_carried():
    priced = calculate(charges(1000), [], [rate(19)])
    first = amount_due(priced.total, -1150, ChargeLimits(100))

    assert (priced.tax, first) == (190, AmountDue(0, 40))
    assert amount_due(priced.total, first.balance, ChargeLimits(100)) == AmountDue(1230, 0)


def test_the_amount_due_is_rounded_down_to_the_providers_step():
    total = calculate(charges(12345), [], [rate(5)]).total

    assert (total, amount_due(total, 0, ChargeLimits(step=10))) == (12962, AmountDue(12960, 2))


def test_only_a_declared_minimum_applies_to_a_plain_price():
    assert amount_due(30, 0, ChargeLimits(), is_plain_price=True) == AmountDue(30, 0)
    assert amount_due(30, 0, ChargeLimits(50), is_plain_price=True) == AmountDue(0, 30)


def test_more_seats_with_a_third_of_the_period_left():
    terms, third = ([percent_off(25)], [rate(19)]), proration.share_left(timedelta(10), timedelta(30))
    credit = credits.credit_share(calculate(charges(3600), *terms).lines[0], third)
    (charge,) = calculate([Charge(proration.remaining_time(charges(6000)[0].terms, third))], *terms).lines

    assert (credit.parts, charge.parts, charge.total - credit.total) == ([900, 171], [1500, 285], 714)


def test_a_refund_counts_against_used_time_first():
    lines = calculate(charges(3000)).lines
    unused = [credits.credit_share(lines[0], Fraction(1, 2))]

    (credit,) = credits.limit_credits(unused, lines, backed_amount([Funding(3000, 0, 0, lost=2000)]))

    assert credit.total == 1000


def test_a_loss_follows_credit_into_the_invoices_that_it_paid():
    refunded = Funding(charged=3000, paid_by_credit=0, credit_given=2000, lost=2500)
    paid_by_its_credit = Funding(charged=2000, paid_by_credit=2000, credit_given=1800, lost=0)

    assert backed_amount([refunded, paid_by_its_credit, Funding(1800, 1800, 0, 0)]) == 500
    assert backed_amount([refunded, Funding(2000, 0, 0, 0)]) == 2000


def test_the_last_credit_note_takes_the_remainder_of_the_tax():
    lines, credited, reversed_tax = calculate(charges(1000), [], [rate(19)]).lines, {}, []
    for total in (397, 397, 396):
        note = credits.credit_total(credits.lines_left(lines, credited), total)
        credited = credits.add_credited(credited, note)
        reversed_tax.append(note[0].tax)

    assert reversed_tax == [63, 64, 63]


percentages = st.decimals(0, 100, places=3).map(str)
invoices = st.builds(
    calculate,
    st.lists(st.integers(0, 20) | st.integers(0, 10**9), min_size=1, max_size=6).map(
        lambda each: charges(*each)
    ),
    st.lists(percentages.map(percent_off) | st.integers(1, 10**6).map(amount_off), max_size=3),
    st.lists(st.builds(rate, percentages, st.booleans()), max_size=3),
    is_taxed=st.booleans(),
)


@seeded
@given(st.integers(0, 10**12), st.lists(st.integers(1, 10**9), min_size=1, max_size=9))
def test_a_spread_adds_up_and_each_part_is_within_a_unit_of_its_share(amount, weights):
    parts = spread(amount, weights)

    assert sum(parts) == amount
    assert all(
        abs(part - Fraction(amount * each, sum(weights))) < 1
        for part, each in zip(parts, weights, strict=True)
    )


@seeded
@given(invoices)
def test_lines_sum_to_the_totals(priced):
    exclusive = sum(tax.amount for line in priced.lines for tax in line.taxes if not tax.inclusive)

    assert all(min(line.parts) >= 0 and line.discount <= line.amount for line in priced.lines)
    assert sum(line.net for line in priced.lines) + sum(taxes(priced)) == priced.total
    if taxes(priced):
        assert priced.subtotal - priced.discount + exclusive == priced.total


@seeded
@given(
    invoices, st.lists(st.tuples(st.sampled_from(["total", "net", "time"]), st.fractions(0, 1)), max_size=6)
)
def test_credits_never_exceed_their_invoice_and_the_last_makes_them_equal(priced, steps):
    credited, given_back = {}, []
    for kind, share in [*steps, ("total", 1)]:
        left = credits.lines_left(priced.lines, credited)
        assert all(min(line.parts) >= 0 for line in left)
        if kind == "total":
            note = credits.credit_total(left, int(sum(line.total for line in left) * share))
        elif kind == "net":
            note = [credits.credit_net_amount(line, int(line.net * share)) for line in left if line.net]
        else:
            note = credits.limit_credits(
                [credits.credit_share(line, share) for line in priced.lines], left, priced.total
            )
        credited, given_back = credits.add_credited(credited, note), given_back + note

    assert (sum(each.total for each in given_back), sum(each.tax for each in given_back)) == (
        priced.total,
        priced.tax,
    )
