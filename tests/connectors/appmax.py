"""Appmax's own controls at the sandbox, and an app to install."""

import json
import secrets

from paykeel.devtools.embedded.shop import answer_of
from paykeel.devtools.sandbox.providers.appmax import Appmax


def behave(shop, **settings):
    answer_of(
        shop.provider.http.put("/appmax/_settings", json={"api_key": shop.provider.api_key, **settings})
    )


def force_status(shop, payment, status):
    answer_of(
        shop.provider.http.put(f"/appmax/_orders/{payment['provider_reference']}", json={"status": status})
    )


def notify(shop, event):
    """Posts a webhook as anybody could, and waits until it is dealt with."""
    answer_of(shop.provider.http.post(f"{shop.stack.info.api_url}/webhooks/appmax", json=event))
    shop.await_inbound()


def hint_at(shop, payment):
    notify(
        shop,
        {"event": "order_paid", "data": {"order_id": payment["provider_reference"], "status": "aprovado"}},
    )


class App:
    """An app in Appmax's store, whose secret is in a file."""

    def __init__(self, shop, **behaviour):
        self.shop, self.sandbox, self.api_url = shop, shop.provider.http, shop.stack.info.api_url
        self.health_check_url = f"{self.api_url}/installations/appmax/health_check"
        urls = {"validation_url": self.health_check_url, "webhook_url": f"{self.api_url}/webhooks/appmax"}
        self.secret = answer_of(self.sandbox.post("/appmax/_apps", json=urls | behaviour))
        self.file = shop.stack.folder.secrets / f"app-{secrets.token_hex(8)}.json"
        self.file.write_text(json.dumps(self.secret))
        self.path = f"/admin/merchants/{shop.merchant_id}/installations"

    def fields(self, **changes):
        config, _ = Appmax.paykeel_account(f"{self.shop.stack.info.sandbox_url}/appmax", "", "")
        app = {"connector": "appmax", "environment": "test", "app_secret_ref": f"file:{self.file}"}
        return {**app, "config": config, **changes}

    def start(self, **changes):
        return answer_of(self.shop.admin.post(self.path, json=self.fields(**changes)))

    def approve(self, started):
        """Plays the merchant, and returns where the browser is sent next."""
        return self.sandbox.post(started["approval_url"]).headers["location"]

    def install(self, **changes):
        started = self.start(**changes)
        page = self.sandbox.get(self.approve(started))
        assert page.status_code == 200, page.text
        return self.read(started)

    def read(self, installation):
        return answer_of(self.shop.admin.get(f"{self.path}/{installation['id']}"))
