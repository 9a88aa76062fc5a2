"""A shop that sells one thing. With `paykeel dev` running:  .venv/bin/python examples/shop.py"""

import argparse
import json
from html import escape
from pathlib import Path
from uuid import uuid4

import httpx
import uvicorn
from fastapi import FastAPI, Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from standardwebhooks import Webhook, WebhookVerificationError


def create_shop(paykeel: httpx.Client, shop_url: str) -> FastAPI:
    shop = FastAPI()
    # A real shop keeps these in its database.
    paid_orders: set[str] = set()
    webhook = Webhook(subscribe(paykeel, f"{shop_url}/webhooks"))

    @shop.get("/", response_class=HTMLResponse)
    def front() -> str:
        return f'<form method="post" action="/orders/{uuid4()}"><button>Buy a mug for $19.99</button></form>'

    @shop.post("/orders/{order}")
    def buy(order: str) -> Response:
        checkout = {
            "amount": 1999,
            "currency": "USD",
            "name": "Mug",
            "return_url": f"{shop_url}/orders/{order}",
            "metadata": {"order": order},
        }
        # The key makes a double click create one checkout. Use a different key for each step of an order.
        reply = paykeel.post("/v1/checkouts", json=checkout, headers={"Idempotency-Key": f"{order}/checkout"})
        return RedirectResponse(reply.raise_for_status().json()["url"], 303)

    @shop.get("/orders/{order}", response_class=HTMLResponse)
    def show_order(order: str) -> str:
        if order in paid_orders:
            return f"<h1>Your mug is on its way</h1><p>Order {escape(order)}</p>"
        return '<meta http-equiv="refresh" content="1"><h1>Waiting for your payment</h1>'

    @shop.post("/webhooks")
    async def receive(request: Request) -> Response:
        try:
            event = webhook.verify(await request.body(), dict(request.headers))
        except (WebhookVerificationError, ValueError):
            return Response(status_code=400)
        # An event can be delivered twice. Adding to a set is idempotent.
        if event["type"] == "checkout.paid":
            paid_orders.add(event["data"]["metadata"].get("order"))
        return Response(status_code=204)

    return shop


def subscribe(paykeel: httpx.Client, url: str) -> str:
    """Register the webhook endpoint and return its secret. A real shop does this once and stores it."""
    for earlier in paykeel.get("/v1/webhook_endpoints").raise_for_status().json()["data"]:
        if earlier["url"] == url:
            paykeel.delete(f"/v1/webhook_endpoints/{earlier['id']}").raise_for_status()
    reply = paykeel.post("/v1/webhook_endpoints", json={"url": url, "event_types": ["checkout.paid"]})
    return str(reply.raise_for_status().json()["secret"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--dev-file", type=Path, default=Path(".paykeel/dev.json"))
    parser.add_argument("--port", type=int, default=8410)
    arguments = parser.parse_args()
    dev = json.loads(arguments.dev_file.read_text())
    client = httpx.Client(
        base_url=dev["api_url"], headers={"Authorization": f"Bearer {dev['api_key']}"}, trust_env=False
    )
    uvicorn.run(create_shop(client, f"http://127.0.0.1:{arguments.port}"), port=arguments.port)
