"""A read key gets nothing that lets it act."""

from paykeel.devtools.embedded.shop import answer_of, client_for
from tests.api.routes import KEYED_ROUTES
from tests.checkouts.buying import card, checkout, submit
from tests.harness import eventually


def test_no_reply_event_or_export_gives_a_read_key_a_page_or_a_client_secret(open_shop, receiver):
    shop = open_shop("stripe")
    shop.post("/v1/webhook_endpoints", url=receiver.url)
    own = {"customer_id": shop.customer["id"]}
    paid, waiting = checkout(shop, **own), checkout(shop, **own)
    submit(paid, method="card", token=shop.provider.token())
    submit(waiting, method="card", token=card(shop, "3ds")["token"])
    shop.until(paid, "paid")
    redirect = shop.until(waiting, "requires_action")
    scripted = shop.until(shop.pay(payment_method={"type": "card"}, **own), "requires_action")
    secrets = [
        *(each["url"].rpartition("/")[2] for each in (paid, waiting)),
        redirect["next_action"]["url"],
        scripted["next_action"]["client_secret"],
    ]
    (event,) = eventually(lambda: shop.get("/v1/events", type="checkout.paid")["data"])
    paths = [
        *(
            route.path
            for route in KEYED_ROUTES
            if route.method == "GET" and "{" not in route.path and not route.is_admin
        ),
        *(f"/v1/{each['object']}s/{each['id']}" for each in (paid, waiting, scripted, redirect["payment"])),
        f"/v1/payments/{scripted['id']}/timeline",
        f"/v1/events/{event['id']}",
        f"/v1/customers/{shop.customer['id']}/export",
    ]
    key = answer_of(shop.admin.post(f"/admin/merchants/{shop.merchant_id}/api_keys", json={"scope": "read"}))

    with client_for(shop.stack.info.api_url, key["api_key"]) as reader:
        read = {path: reader.get(path) for path in paths}

    written = "".join(shop.api.get(path).text for path in paths)
    for secret in secrets:
        assert secret in written
        assert [path for path, reply in read.items() if secret in reply.text] == []
    assert all(answer_of(reply) for reply in read.values())
    assert read[f"/v1/checkouts/{paid['id']}"].json() == shop.read(paid) | {"url": None}
