import httpx

from paykeel.devtools.embedded.shop import BUYER

DETAILS = {"email": "buyer@example.com", **BUYER}
TYPED = {
    "email": "buyer@example.com",
    **{name: BUYER[name] for name in ("name", "phone", "document")},
} | BUYER["address"]


def card(shop, scenario="ok", **more):
    return {"type": "card", "token": shop.provider.token(scenario), **more}


def fields_of(shop, **fields):
    plain = (
        {} if {"price_id", "product", "items"} & set(fields) else {"amount": 2000, "currency": shop.currency}
    )
    return plain | fields


def checkout(shop, **fields):
    return shop.post("/v1/checkouts", **fields_of(shop, **fields))


def pay_at_once(shop, method=None, **fields):
    buyer = {} if "customer_id" in fields else {"buyer": DETAILS}
    return checkout(shop, payment_method=method or card(shop), **{"buyer_ip": "203.0.113.7"} | buyer | fields)


def try_again(shop, made, method, **fields):
    return shop.api.post(f"/v1/checkouts/{made['id']}/pay", json={"payment_method": method, **fields})


def submit(made, tries=0, **form):
    """As the page's own form would."""
    return httpx.post(
        made["url"], data={"tries": tries, **TYPED, **form}, trust_env=False, verify=False, timeout=30
    )


def taken(shop):
    """By the provider's books."""
    return [each["amount_captured"] for each in shop.provider.charges() if each["amount_captured"]]
