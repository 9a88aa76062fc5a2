"""Marker values go through every flow, and are then looked for wherever they could have ended up."""

from uuid import uuid4

import pytest

from paykeel.devtools.embedded.receiver import Answer
from paykeel.devtools.embedded.shop import answer_of
from paykeel.runtime.keyring import KeyRing
from tests.billing.subscriber import MONTHLY, configure, new_price
from tests.checkouts.buying import card, checkout, submit
from tests.harness import PDF, eventually, sql, trigger, with_temporal

pytestmark = pytest.mark.slow

ADDRESS = {"line1": "Rua Markedstreet", "number": "120", "district": "Markeddistrict", "city": "Markedcity"}
ADDRESS |= {"state": "SP", "postal_code": "04567-891", "country": "BR"}
PERSON = {"name": "Markedfirst Markedlast", "phone": "+55 11 98765-4321", "document": "529.982.247-25"}
EMAIL, IP = "markedmail@example.com", "203.0.113.211"
PERSONAL = (
    *("markedfirst", "markedlast", "markedmail", "markedstreet", "markeddistrict", "markedcity"),
    *("987654321", "98765-4321", "52998224725", "529.982.247-25", "04567891", "04567-891", IP),
)
# What a merchant wrote about the buyer. It is stored as it was given, until the erasure.
WRITTEN = "markednote"
NOTED = {"metadata": {"note": WRITTEN}}
RETURN_URL = f"https://shop.example/{WRITTEN}"


@pytest.fixture
def chosen_stack(own_stack):
    return own_stack


def post(shop, path, **fields):
    """Under a key, so that the reply is stored."""
    return answer_of(shop.api.post(path, json=fields, headers={"Idempotency-Key": uuid4().hex}))


def pay(shop, status, scenario="ok", **fields):
    buyer = {"customer_id": shop.customer["id"], "buyer_ip": IP, "return_url": RETURN_URL, **NOTED}
    buyer |= dict.fromkeys(("description", "statement_descriptor", "reference"), WRITTEN)
    return shop.until(post(shop, "/v1/payments", **shop.payment_fields(scenario, **buyer | fields)), status)


def pay_by_card(shop):
    shop.provider.fault("charge", "error_after")
    paid = pay(shop, "succeeded")
    shop.until(post(shop, "/v1/refunds", payment_id=paid["id"], **NOTED), "succeeded")
    pay(shop, "failed", "declined")


def pay_by_voucher(shop):
    for method in ("pix", "boleto"):
        payment = pay(shop, "requires_action", currency="BRL", payment_method={"type": method})
        shop.provider.act(shop.charge_of(payment)["id"], "succeed")
        shop.until(payment, "succeeded")


def debit_a_bank_account(shop):
    pay(shop, "succeeded", payment_method={"type": "ach", "token": shop.provider.token(method="ach")})


def subscribe(shop, **fields):
    own = {"customer_id": shop.customer["id"], "payment_method_id": shop.saved_card()["id"]}
    price = new_price(shop, interval=MONTHLY)
    subscription = post(
        shop, "/v1/subscriptions", price_id=price["id"], reference=WRITTEN, **own, **NOTED, **fields
    )
    eventually(lambda: shop.get("/v1/invoices", subscription_id=subscription["id"], status="paid")["data"])
    post(shop, f"/v1/subscriptions/{subscription['id']}/cancel")
    shop.until(subscription, "canceled")


def subscribe_at_the_provider(shop):
    subscribe(shop, billed_by="provider")


def check_out(shop):
    buyer = {"customer_id": shop.customer["id"], "buyer_ip": IP, "payment_method": card(shop)}
    sold = {"amount": 2000, "currency": shop.currency, "name": WRITTEN, "return_url": RETURN_URL}
    shop.until(post(shop, "/v1/checkouts", **sold, **buyer, **NOTED), "paid")
    made = checkout(shop, **NOTED)
    submit(made, method="card", token=shop.provider.token(), email=EMAIL, **PERSON, **ADDRESS)
    guest_id = shop.until(made, "paid")["customer_id"]
    post(shop, f"/v1/customers/{guest_id}/link", customer_id=shop.customer["id"])


def be_disputed(shop):
    dispute, theirs = shop.dispute(pay(shop, "succeeded"))
    answer_of(shop.upload(dispute, PDF + WRITTEN.encode()))
    answer_of(shop.api.patch(f"/v1/disputes/{dispute['id']}", json={"internal_notes": WRITTEN}))
    post(shop, f"/v1/disputes/{dispute['id']}/submit", response_notes=f"{PERSON['name']} signed for it")
    shop.until(dispute, "responded")
    shop.provider.act(theirs, "win")
    shop.until(dispute, "won")


FLOWS = {
    "mock": [pay_by_card, check_out, subscribe, be_disputed],
    "stripe": [pay_by_card, pay_by_voucher, check_out, subscribe, subscribe_at_the_provider, be_disputed],
    "pagarme": [pay_by_card, pay_by_voucher, check_out, subscribe, subscribe_at_the_provider],
    "appmax": [pay_by_card, pay_by_voucher, check_out],
    "epx": [pay_by_card, debit_a_bank_account, subscribe],
    "razorpay": [pay_by_card, be_disputed],
}


def database_texts(stack):
    """By table, column and its type: all that it holds, decrypted."""
    columns = """SELECT attrelid::regclass::text AS table, attname AS column, atttypid::regtype::text AS type
        FROM pg_attribute JOIN pg_class c ON c.oid = attrelid JOIN pg_namespace n ON n.oid = relnamespace
        WHERE nspname IN ('public', 'integration') AND relkind IN ('r', 'p') AND NOT relispartition
        AND attnum > 0 AND atttypid::regtype::text IN ('text', 'text[]', 'jsonb', 'bytea', 'inet')"""
    keys, texts, by_table = KeyRing(stack.settings.encryption_keys), {}, {}

    def decrypted(sealed):
        return keys.decrypt_bytes(sealed).decode(errors="replace")

    for each in sql(stack, columns):
        by_table.setdefault(each["table"], []).append(each)
    for table, described in by_table.items():
        rows = sql(stack, f"SELECT * FROM {table}")
        for each in described:
            show = decrypted if each["column"].startswith("sealed_") else str
            values = filter(None, (row[each["column"]] for row in rows))
            texts[table, each["column"], each["type"]] = "\n".join(map(show, values))
    return texts


def histories_and_logs(stack):
    async def histories(client):
        return {
            (run.workflow_type, run.id): b"".join(
                event.SerializeToString()
                for event in (
                    await client.get_workflow_handle(run.id, run_id=run.run_id).fetch_history()
                ).events
            ).decode("latin-1")
            async for run in client.list_workflows()
        }

    logs = {
        name: stack.processes.log_of(name).read_text() for name in ("api", "worker", "temporal", "postgres")
    }
    return with_temporal(stack, histories) | logs


def found_in(texts, markers):
    return [(place, marker) for place, text in texts.items() for marker in markers if marker in text.lower()]


def test_no_marker_is_where_it_must_not_be_and_after_erasure_none_is_anywhere(
    open_shop, stack, receiver, in_background
):
    # As some receivers do, it says back what it was sent.
    receiver.answer = lambda delivery: Answer(200, body=delivery.body[-480:])
    shops = {connector: open_shop(connector) for connector in FLOWS}

    def live(connector):
        shop = shops[connector]
        configure(shop, send_email=True)
        shop.post("/v1/webhook_endpoints", url=receiver.url)
        shop.customer = post(shop, "/v1/customers", email=EMAIL, address=ADDRESS, **PERSON, **NOTED)
        for flow in FLOWS[connector]:
            flow(shop)
        shop.reconcile()

    for living in [in_background(live, connector) for connector in FLOWS]:
        living.result()
    trigger(stack, "paykeel-disputes")
    eventually(lambda: not sql(stack, "SELECT 1 FROM integration.outbox WHERE due_at IS NOT NULL"))

    before = database_texts(stack)
    assert {marker for _, marker in found_in(before, PERSONAL)} >= {
        "markedmail",
        "markedlast",
        "52998224725",
        IP,
    }
    plain = {place: text for place, text in before.items() if place[0] != "customers" and place[2] == "jsonb"}
    assert found_in(plain, PERSONAL) == []

    for shop in shops.values():
        post(shop, f"/v1/customers/{shop.customer['id']}/erase")
    for shop in shops.values():
        eventually(lambda shop=shop: shop.get("/v1/events", type="erasure.completed")["data"], timeout=120)

    everything = (*PERSONAL, WRITTEN)
    files = {
        path: path.read_text("latin-1") for path in (stack.folder.path / "files").rglob("*") if path.is_file()
    }
    holders = {place[:2] for place, _ in found_in(database_texts(stack), everything)}
    # The law makes the seller keep these.
    assert holders - {("invoices", "sealed_pdf")} == {("invoices", "sealed_parties")}
    assert found_in(files, everything) == []
    assert found_in(histories_and_logs(stack), everything) == []
    for shop in shops.values():
        taken = sum(charge["amount_captured"] for charge in shop.provider.charges())
        assert sum(each["amount_captured"] for each in shop.get("/v1/payments", limit="100")["data"]) == taken
