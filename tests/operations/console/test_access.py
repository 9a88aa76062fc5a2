"""Who gets into the console, and which form posts it accepts."""

import re

import pytest

from api.pages.console import ROUTERS
from paykeel.devtools.embedded.shop import client_for
from tests.api.routes import nothing_changes
from tests.billing.subscriber import Subscriber
from tests.cli.commands import serving
from tests.harness import sql


@pytest.fixture
def client(stack):
    with client_for(stack.info.api_url) as client:
        yield client


@pytest.fixture
def signed_in(stack, client):
    assert sign_in(client, stack.info.admin_key).status_code == 303
    return client


def sign_in(client, key, name="operator", **headers):
    return client.post("/console/sign_in", data={"name": name, "key": key}, headers=headers)


def form_token(client):
    return re.search(r'name="form_token" value="(\w+)"', client.get("/console").text)[1]


def is_let_in(client, **options):
    return client.get("/console", **options).status_code == 200


def routes(method):
    declared = (route for part in ROUTERS for route in part.routes)
    return [
        re.sub(r"{\w+}", "x", route.path)
        for route in declared
        if method in route.methods and "sign_in" not in route.path
    ]


def test_nothing_is_shown_or_done_without_a_session(client, shop, stack):
    assert len(routes("GET")) > 10
    for method in ("GET", "POST"):
        for path in routes(method):
            for headers in ({}, {"Cookie": "paykeel_console=guess"}, shop.admin.headers):
                response = client.request(method, path, headers=headers)
                assert (response.status_code, response.headers["location"]) == (303, "/console/sign_in"), path


def test_only_the_admin_key_signs_in_and_only_from_its_own_page(client, shop, stack):
    key = stack.info.admin_key
    refused = [
        *(sign_in(client, wrong) for wrong in ("", key[:-1], shop.api_key, "é")),
        sign_in(client, key, name="a\nb"),
        sign_in(client, key, **{"Sec-Fetch-Site": "cross-site"}),
    ]

    assert [each.status_code for each in refused] == [401, 401, 401, 401, 422, 403]
    assert not any(key[:-1] in each.text or "set-cookie" in each.headers for each in refused)


def test_the_cookie_is_out_of_reach_of_scripts_other_sites_and_plain_http(client, stack):
    local = sign_in(client, stack.info.admin_key).headers["set-cookie"]
    remote = sign_in(client, stack.info.admin_key, Host="pay.example").headers["set-cookie"]

    assert set(local.split("; ")[1:]) == {"HttpOnly", "Path=/console", "SameSite=strict"}
    assert set(remote.split("; ")[1:]) == {"HttpOnly", "Path=/console", "SameSite=strict", "Secure"}


def test_every_form_needs_the_token_of_its_own_session(signed_in, shop, stack):
    with client_for(stack.info.api_url) as other:
        sign_in(other, stack.info.admin_key)
        anothers = form_token(other)
    own = {"form_token": form_token(signed_in)}

    with nothing_changes(stack, shop):
        for path in routes("POST"):
            forged = [
                *(
                    signed_in.post(path, data=form)
                    for form in ({}, {"form_token": anothers}, {"form_token": "é"})
                ),
                signed_in.post(path, data=own, headers={"Sec-Fetch-Site": "same-site"}),
            ]
            assert [each.status_code for each in forged] == [403] * 4, path
    assert is_let_in(signed_in)


def test_a_session_ends_by_signing_out_by_its_time_or_by_a_new_admin_key(signed_in, stack, tmp_path):
    cookie = {"Cookie": f"paykeel_console={signed_in.cookies['paykeel_console']}"}
    with serving({**stack.environment, "PAYKEEL_ADMIN_KEY": "n" * 32}, tmp_path / "api.log") as (_, rekeyed):
        assert not is_let_in(rekeyed, headers=cookie)
    assert is_let_in(signed_in, headers=cookie)

    signed_in.post("/console/sign_out", data={"form_token": form_token(signed_in)})
    assert not is_let_in(signed_in, headers=cookie)

    sign_in(signed_in, stack.info.admin_key)
    sql(stack, "UPDATE console_sessions SET expires_at = now()")
    assert not is_let_in(signed_in)


@pytest.mark.parametrize(
    "text", ["%00", "%ED%A0%80", "x" * 5000, f"req_{'f' * 32}", f"pay_{'0' * 32}"], ids=len
)
def test_any_text_in_a_path_or_query_gets_a_page(signed_in, text):
    for path in routes("GET"):
        response = signed_in.get(
            f"{path.replace('/x', '/' + text)}?q={text}&cursor={text}&status={text}&span={text}"
        )
        assert response.status_code in (200, 404, 422), path
        assert "frame-ancestors 'none'" in response.headers["content-security-policy"]


def test_an_invoice_is_found_by_its_number_and_its_text_stays_text(signed_in, shop):
    subscriber = Subscriber(shop)
    subscriber.adjust_balance(-100)
    invoice = subscriber.finalized(lines=[{"description": "<b>Work</b>", "amount": 1000}])
    note = shop.post("/v1/credit_notes", invoice_id=invoice["id"], amount=300)

    def page(path, **query):
        return signed_in.get(f"/console/{path}", params=query, follow_redirects=True).text

    assert "&lt;b&gt;Work" in page(f"records/{invoice['id']}")
    assert note["number"] in page(f"records/{invoice['id']}")
    assert "3.00 USD" in page(f"records/{note['id']}")
    assert "-1.00 USD" in page(f"records/{subscriber.customer['id']}")
    assert "Nothing has this" not in page("search", q=invoice["number"])
