import json
from collections import Counter

import pytest

from paykeel.domain.routing import Condition, Rule, Share, route_by
from tests.harness import refusal, run_command


def test_the_first_rule_that_fits_decides_and_the_timeline_says_so(routed):
    routed.set_rules(
        routed.rule("pix", {2: 1}, methods=["pix"]),
        routed.rule("large-euros", {1: 1}, currencies=["eur"], min_amount=5000),
        routed.rule("brazil", {2: 1}, countries=["br"], max_amount=5000),
    )
    brazilian = routed.shop.customer["id"]

    for place, reason, fields in [
        (1, "Rule large-euros", {"currency": "EUR", "amount": 5000, "buyer_country": "BR"}),
        (2, "Rule brazil", {"currency": "EUR", "amount": 4999, "buyer_country": "BR"}),
        (2, "Rule brazil", {"amount": 5000, "customer_id": brazilian}),
        (0, "The oldest active account", {"amount": 5001, "customer_id": brazilian}),
        (1, "Named by the merchant", {"buyer_country": "BR", "connector_account_id": routed.ids[1]}),
    ]:
        payment = routed.shop.until(routed.pay(**fields), "succeeded")
        assert routed.taken(payment)[place] == sum(routed.taken(payment)) == payment["amount"]
        assert routed.reasons(payment)[0].startswith(reason)


def test_a_split_uses_every_account_that_the_card_has_a_token_for(routed):
    routed.set_rules(routed.rule("spread", {0: 1, 1: 1, 2: 1000}))

    places = {routed.place_of(routed.pay("ok", "ok", confirm=False)) for _ in range(30)}

    assert places == {0, 1}


@pytest.mark.unit
def test_shares_follow_their_weights():
    rule = Rule("spread", Condition(), [Share("a", 70), Share("b", 20), Share("c", 10)])

    def shares(failing):
        return Counter(route_by(rule, "abc", failing, point / 900).account_id for point in range(900))

    assert shares(failing="") == shares(failing="abc") == {"a": 630, "b": 180, "c": 90}
    assert shares(failing="a") == {"b": 600, "c": 300}


def test_a_lone_token_goes_to_the_rules_first_account_and_nowhere_else(routed):
    routed.set_rules(routed.rule("spread", {0: 1, 2: 1_000_000}, fallback=[1]))

    declined = routed.shop.until(routed.shop.pay("declined"), "failed")

    assert (routed.place_of(declined), len(routed.reasons(declined))) == (0, 1)
    routed.shop.admin.patch(routed.shop.account_path, json={"active": False})
    response = routed.shop.api.post("/v1/payments", json=routed.shop.payment_fields())
    assert refusal(response)[:2] == (409, "connector_account_inactive")


def test_a_saved_card_stays_with_its_account(routed):
    card = routed.shop.saved_card()
    routed.set_rules(routed.rule("all", {1: 1}))

    payment = routed.shop.paid(payment_method=None, payment_method_id=card["id"])

    assert routed.taken(payment) == [2000, 0, 0]


def test_a_rule_cannot_name_another_merchants_account(routed, open_shop):
    kept = routed.set_rules(routed.rule("all", {1: 1}))
    foreign = routed.rule("foreign", {0: 1}) | {"fallback": [open_shop().account_id]}

    response = routed.shop.admin.put(routed.path, json={"rules": [foreign]})

    assert refusal(response) == (404, "not_found", "rules.0")
    assert routed.shop.admin.get(routed.path).json() == kept


def test_the_command_sets_what_it_shows(routed, stack, tmp_path):
    file, merchant = tmp_path / "rules.json", routed.shop.merchant_id
    kept = routed.set_rules(routed.rule("all", {1: 3}, fallback=[0], currencies=["USD"]))
    file.write_text(run_command(stack, "routing", "show", merchant).stdout, encoding="utf-16")
    routed.set_rules()

    assert json.loads(run_command(stack, "routing", "set", merchant, str(file)).stdout) == kept
