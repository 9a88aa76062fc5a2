"""Billing records on the console's pages."""

import pytest

from paykeel.devtools.embedded.shop import client_for
from tests.billing.subscriber import Subscriber
from tests.operations.console.test_access import sign_in


@pytest.mark.slow
def test_a_customers_page_leads_to_their_invoice_whose_lines_stay_text(stack, shop):
    buyer = Subscriber(shop)
    own = {"customer_id": buyer.customer["id"], "currency": "USD"}
    grant = shop.post("/v1/credit_grants", amount=4321, **own)
    invoice = buyer.finalized(lines=[{"description": "<b>Audit</b>", "amount": 1000}])

    with client_for(stack.info.api_url) as client:
        sign_in(client, stack.info.admin_key)
        of_customer, of_invoice, of_grant = (
            client.get(f"/console/records/{each['id']}").text for each in (buyer.customer, invoice, grant)
        )

    assert [each for each in (invoice["number"], grant["id"], "43.21") if each not in of_customer] == []
    assert "&lt;b&gt;Audit&lt;/b&gt;" in of_invoice
    assert buyer.customer["id"] in of_grant
