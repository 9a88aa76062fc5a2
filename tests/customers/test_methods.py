from datetime import UTC, datetime

from tests.harness import eventually, picked, refusal, with_temporal


def charge(shop, method, **fields):
    fields = shop.payment_fields(payment_method=None, payment_method_id=method["id"], **fields)
    return shop.api.post("/v1/payments", json=fields)


def test_the_first_method_is_the_default_until_another_is_chosen(shop):
    first, second = shop.saved_card(), shop.saved_card()
    assert (first["default"], second["default"], first["last_used_at"]) == (True, False, None)

    shop.api.patch(f"/v1/payment_methods/{second['id']}", json={"default": True})
    payment = shop.until(charge(shop, first).json(), "succeeded")

    assert [shop.read(each)["default"] for each in (first, second)] == [False, True]
    assert shop.read(first)["last_used_at"]
    assert payment["customer_id"] == shop.customer["id"]
    assert "token" not in first


def test_a_card_is_saved_only_if_the_buyer_agreed_and_it_was_paid(shop):
    own = {"customer_id": shop.customer["id"]}

    shop.paid(**own)
    shop.until(shop.pay("declined", save_payment_method=True, **own), "failed")

    assert shop.get("/v1/payment_methods")["data"] == []
    response = shop.api.post("/v1/payments", json=shop.payment_fields(save_payment_method=True))
    assert refusal(response) == (422, "missing_field", "customer_id")


def test_what_cannot_be_charged_is_refused_before_the_provider_is_called(shop):
    expired = shop.saved_card(exp_month=1, exp_year=2020)
    inactive, deleted, others = (shop.saved_card() for _ in range(3))
    shop.api.patch(f"/v1/payment_methods/{inactive['id']}", json={"active": False})
    shop.api.delete(f"/v1/payment_methods/{deleted['id']}")

    assert [refusal(charge(shop, each))[:2] for each in (expired, inactive, deleted)] == [
        (409, "expired_card"),
        (409, "payment_method_inactive"),
        (404, "not_found"),
    ]
    assert refusal(charge(shop, others, customer_id=shop.new_customer()["id"]))[1] == "wrong_customer"
    assert shop.provider.requests("charge") == shop.get("/v1/payments")["data"] == []


def test_a_card_works_through_its_last_month_and_emits_one_event(shop, stack):
    today = datetime.now(UTC)
    # On the 1st of a month of 31 days, the end is further off than the notice.
    month = today.month if today.day > 1 else (today.month - 2) % 12 + 1
    ending = shop.saved_card(exp_month=month, exp_year=today.year - (month > today.month))
    shop.saved_card()
    assert charge(shop, shop.saved_card(exp_month=today.month, exp_year=today.year)).status_code == 201

    for run in range(2):
        with_temporal(
            stack,
            lambda client, run=run: client.execute_workflow(
                "Housekeeping", id=f"{ending['id']}-{run}", task_queue="paykeel-maintenance"
            ),
        )

    emitted = [each["data"] for each in shop.get("/v1/events", type="payment_method.expiring")["data"]]
    assert [each["id"] for each in emitted].count(ending["id"]) == 1
    assert all(each["exp_year"] <= today.year for each in emitted)


def test_a_deleted_method_leaves_its_payments_refundable(shop):
    method = shop.saved_card()
    payment = shop.until(charge(shop, method).json(), "succeeded")

    assert shop.api.delete(f"/v1/payment_methods/{method['id']}").status_code == 204

    shop.until(shop.refund(payment), "succeeded")
    assert shop.returned(payment) == [2000]
    assert shop.read(payment)["payment_method_id"] == method["id"]


def test_a_method_deleted_between_create_and_confirm_is_not_charged(shop):
    method = shop.saved_card()
    payment = charge(shop, method, confirm=False).json()
    shop.api.delete(f"/v1/payment_methods/{method['id']}")

    response = shop.api.post(f"/v1/payments/{payment['id']}/confirm")

    assert refusal(response) == (404, "not_found", "payment_method_id")
    assert shop.taken(payment) == []


def test_saving_is_tried_again_and_then_fails_with_an_event(shop):
    fields = {"customer_id": shop.customer["id"], "type": "card"}
    shop.provider.fault("prepare", "error_before", times=2)
    shop.until(shop.post("/v1/payment_methods", token=shop.provider.token(), **fields), "ready")

    shop.provider.fault("prepare", "error_before", times=None)
    failed = shop.until(shop.post("/v1/payment_methods", token=shop.provider.token(), **fields), "failed")

    assert picked(failed, "failure_code", "active") == ("provider_unavailable", False)
    assert eventually(lambda: shop.get("/v1/events", object_id=failed["id"])["data"])[0]["type"] == (
        "payment_method.failed"
    )
    assert refusal(charge(shop, failed))[1] == "wrong_status"
