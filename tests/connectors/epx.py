"""What the tests of EPX share."""

from urllib.parse import parse_qsl


def sent(shop, operation):
    """The forms that reached EPX."""
    return [dict(parse_qsl(request["body"])) for request in shop.provider.requests(operation)]


def transactions(shop, payment, kind):
    return shop.get("/v1/transactions", payment_id=payment["id"], type=kind)["data"]


def save(shop, method="card", scenario="ok", **fields):
    token = shop.provider.token(scenario, method=method)
    return shop.post(
        "/v1/payment_methods", customer_id=shop.customer["id"], type=method, token=token, **fields
    )


def pay_with(shop, method, **fields):
    asked = {"amount": 1999, "currency": "USD", "confirm": True, "customer_id": shop.customer["id"]}
    return shop.post("/v1/payments", payment_method_id=method["id"], **asked | fields)


def debit(shop, scenario="ok", account_type=None, **fields):
    token = shop.provider.token(scenario, method="ach")
    method = {"type": "ach", "token": token, "account_type": account_type}
    return shop.pay(payment_method=method, customer_id=shop.customer["id"], **fields)
