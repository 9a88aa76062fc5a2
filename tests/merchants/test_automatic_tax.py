from tests.harness import refusal, run_command

FIELD = "automatic_tax.connector_account_id"


def test_only_the_merchants_own_tax_provider_can_calculate_and_is_then_kept(open_shop, stack):
    shop, other = open_shop("mock"), open_shop("stripe")
    path, stripe = f"/admin/merchants/{shop.merchant_id}", shop.add_account("stripe").account_id

    def choose(account_id):
        return shop.admin.patch(path, json={"automatic_tax": {"connector_account_id": account_id}})

    assert refusal(choose(shop.account_id)) == (422, "not_supported", FIELD)
    assert refusal(choose(other.account_id)) == (404, "not_found", FIELD)
    assert choose(stripe).json()["automatic_tax"] == {"connector_account_id": stripe, "inclusive": False}
    assert refusal(shop.admin.delete(f"{path}/connector_accounts/{stripe}"))[:2] == (409, "account_in_use")

    done = run_command(stack, "merchants", "tax", shop.merchant_id, "--account", "", "--inclusive")

    assert done.returncode == 0, done.stderr
    assert shop.admin.get(path).json()["automatic_tax"] == {"connector_account_id": None, "inclusive": True}
    assert shop.admin.delete(f"{path}/connector_accounts/{stripe}").is_success
