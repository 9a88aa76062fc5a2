from datetime import UTC, datetime, timedelta
from email import message_from_string, policy
from uuid import uuid4

import pytest

from paykeel.devtools.embedded.shop import every_item
from tests.billing.documents.issuing import credit, finalized
from tests.billing.documents.reading import text_of
from tests.billing.subscriber import MONTHLY, Subscriber, configure, new_price
from tests.checkouts.buying import checkout, pay_at_once, submit
from tests.harness import eventually, key_of, picked, sql, trigger, with_temporal


@pytest.fixture
def shop(open_shop):
    shop = open_shop("mock")
    shop.lose_webhooks()
    configure(shop, send_email=True, name="Acme")
    return shop


def mail_to(shop, customer, count=1):
    """Oldest first."""

    def probe():
        caught = shop.provider.http.get("/_mail/messages", params={"to": customer["email"]}).json()["data"]
        assert len(caught) == count
        return caught[::-1]

    return eventually(probe)


def entries(shop, **filters):
    return every_item(shop.admin, "/admin/outbox", merchant_id=shop.merchant_id, target="email", **filters)


def attachment_of(mail):
    (part,) = message_from_string(mail["raw"], policy=policy.default).iter_attachments()
    assert part.get_content_type() == "application/pdf"
    return part.get_filename(), part.get_content()


def subjects_sent(shop, customer):
    """Once every entry has been dealt with."""
    eventually(lambda: {each["status"] for each in entries(shop)} == {"completed"})
    caught = shop.provider.http.get("/_mail/messages", params={"to": customer["email"]}).json()["data"]
    return sorted(each["subject"].removeprefix("[Test] ") for each in caught)


def test_a_buyer_gets_a_receipt_and_no_entry_is_made_for_no_customer_or_when_switched_off(shop):
    payment = shop.paid(amount=123450, customer_id=shop.customer["id"])
    (mail,) = mail_to(shop, shop.customer)
    shop.paid()
    configure(shop, send_email=False)
    shop.paid(customer_id=shop.customer["id"])

    assert picked(mail, "from", "subject") == ("Acme <billing@example.com>", "[Test] Your receipt from Acme")
    assert "We received your payment of $1,234.50 on" in mail["text"]
    assert payment["id"] in mail["text"]
    assert [f"<{each['event_id']}@example.com>" for each in entries(shop)] == [mail["message_id"]]


def test_a_failed_renewal_and_the_late_money_that_pays_it_are_emailed_in_portuguese(shop):
    configure(shop, locale="pt_BR", time_zone="America/Sao_Paulo")
    shop.currency = "BRL"
    subscriber = Subscriber(shop, now="2027-02-01T01:00:00Z", card="insufficient_funds")
    subscriber.subscribe(new_price(shop, 123450, interval=MONTHLY))
    (failure,) = mail_to(shop, subscriber.customer)

    shop.provider.act(shop.charge_of(subscriber.payments()[0])["id"], "succeed")
    shop.deliver_all_webhooks()

    assert failure["subject"] == "[Teste] Seu pagamento para Acme não foi concluído"
    assert "cobrar R$\xa01.234,50 pela sua assinatura. Não há saldo suficiente." in failure["text"]
    assert "Tentaremos novamente em 1 de fevereiro de 2027." in failure["text"]
    receipt = mail_to(shop, subscriber.customer, 2)[1]["text"]
    assert "Referente a: Pro\nPeríodo: 31 de janeiro de 2027 a 28 de fevereiro de 2027" in receipt


def test_a_renewal_has_one_receipt_and_our_own_outage_no_email(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe()
    mail_to(shop, subscriber.customer)
    shop.admin.patch(shop.account_path, json={"active": False})

    subscriber.advance(days=28, minutes=1)

    assert subscriber.invoices()[-1]["failure_code"] == "provider_unavailable"
    assert len(entries(shop)) == 1


@pytest.mark.parametrize("offer", [{}, {"interval": MONTHLY}])
def test_a_checkout_has_one_receipt(shop, offer):
    made = pay_at_once(shop, price_id=new_price(shop, **offer)["id"], customer_id=shop.customer["id"])

    shop.until(made, "paid")

    assert len(entries(shop)) == 1
    assert "Pro" in str(mail_to(shop, shop.customer))


def test_a_guests_receipt_is_in_the_language_of_their_checkout(shop):
    guest = {"email": f"{uuid4().hex}@example.com"}

    submit(checkout(shop, locale="pt_BR"), method="card", token="tok_ok", **guest)

    assert mail_to(shop, guest)[0]["subject"] == "[Teste] Seu recibo de Acme"


def test_a_card_that_is_about_to_expire(shop, stack):
    card = shop.saved_card()
    # Yesterday's month, since one of 31 days is longer than the notice.
    day, change = datetime.now(UTC) - timedelta(days=1), "SET exp_month = %s, exp_year = %s WHERE id = %s"
    sql(stack, f"UPDATE payment_methods {change}", day.month, day.year, key_of(card["id"]))

    trigger(stack, "paykeel-housekeeping")

    (mail,) = mail_to(shop, shop.customer)
    assert f"ending in {card['last_four']} is valid until the end of {day:%m/%Y}." in mail["text"]


def test_a_refused_address_is_kept_nowhere_and_its_correction_is_read_at_the_next_attempt(shop, stack):
    word = uuid4().hex
    customer = shop.new_customer(email=f"bounce+{word}@example.com")
    shop.paid(customer_id=customer["id"])
    (entry,) = eventually(lambda: entries(shop, status="dead_letter"))
    history = with_temporal(stack, lambda client: client.get_workflow_handle(entry["id"]).fetch_history())

    assert [each["error"] for each in entry["tries"]] == ["smtp_550"]
    assert word.encode() not in b"".join(each.SerializeToString() for each in history.events)
    assert word not in f"{entry}{shop.get('/v1/events')}{stack.processes.log_of('worker').read_text()}"

    corrected = shop.api.patch(f"/v1/customers/{customer['id']}", json={"email": f"zoë.{word}@example.com"})
    shop.admin.post(f"/admin/outbox/{entry['id']}/requeue").raise_for_status()
    mail_to(shop, corrected.json())


def test_a_full_mailbox_is_tried_again(shop):
    shop.paid(customer_id=shop.new_customer(email="full@example.com")["id"])

    (entry,) = eventually(lambda: entries(shop, status="dead_letter"))

    assert [each["error"] for each in entry["tries"]] == ["smtp_452"] * 4


def test_names_stay_text_in_headers_bodies_and_the_page(shop):
    configure(shop, name='"A", <b@example.com>\r\nBcc: c@example.com =?utf-8?q?=0D=0AX:_y?=')
    customer = shop.new_customer(name="<script>{amount}\n.\nPay here")
    shop.paid(customer_id=customer["id"])

    (mail,) = mail_to(shop, customer)

    message = message_from_string(mail["raw"], policy=policy.default)
    assert not {"Bcc", "X"} & set(message)
    assert [each.addr_spec for each in message["From"].addresses] == ["billing@example.com"]
    assert (
        mail["subject"]
        == '[Test] Your receipt from "A", <b@example.com> Bcc: c@example.com =?utf-8?q?=0D=0AX:_y?='
    )
    assert mail["text"].split("\n\n")[1] == "Hello <script>{amount} . Pay here,"
    page = shop.provider.http.get("/_mail", params={"to": customer["email"]}).text
    assert ("<script>" in page, "&lt;script&gt;" in page) == (False, True)


def test_a_one_off_invoice_and_its_credit_note_are_mailed_with_their_pdfs_in_the_customers_language(shop):
    customer = shop.new_customer(locale="pt_BR")
    invoice = finalized(shop, customer)
    path = f"/v1/invoices/{invoice['id']}"

    shop.post(f"{path}/pay", payment_method_id=shop.saved_card("insufficient_funds", customer)["id"])
    (failure,) = mail_to(shop, customer)
    shop.post(f"{path}/pay", payment_method_id=shop.saved_card("ok", customer)["id"])
    receipt = mail_to(shop, customer, 2)[1]
    credit(shop, invoice, 400, settle="refund")
    note = mail_to(shop, customer, 3)[2]

    assert "US$\xa010,00 pela fatura TEST-INV-0001. Não há saldo suficiente." in failure["text"]
    assert "assinatura" not in failure["text"]
    assert attachment_of(receipt) == ("TEST-INV-0001.pdf", shop.api.get(f"{path}/pdf").content)
    assert "O valor de US$\xa04,00 está sendo estornado" in note["text"]
    assert "Nota de crédito TEST-CN-0001" in text_of(attachment_of(note)[1])


def test_a_declined_upgrade_says_that_the_plan_stands(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe(new_price(shop, 3000, interval=MONTHLY))
    mail_to(shop, subscriber.customer)
    subscriber.change(payment_method_id=subscriber.new_card("insufficient_funds")["id"])

    upgrade = {"price_id": new_price(shop, 9000, interval=MONTHLY)["id"]}
    shop.api.post(f"/v1/subscriptions/{subscriber.subscription['id']}/change_price", json=upgrade)

    text = mail_to(shop, subscriber.customer, 2)[1]["text"]
    assert "$60.00 for your change of plan" in text
    assert "Your plan has not changed" in text


def test_a_free_plan_has_no_receipt_and_its_cancel_has_one_letter(shop):
    subscriber = Subscriber(shop)
    subscriber.subscribe(new_price(shop, 0, interval=MONTHLY))
    subscriber.until_invoices("paid")

    subscriber.do("cancel")

    assert subjects_sent(shop, subscriber.customer) == ["Your subscription with Acme has ended"]
    assert "ended on January 31, 2027" in mail_to(shop, subscriber.customer)[0]["text"]


@pytest.mark.parametrize(
    ("card", "max_retries", "letters"),
    [("insufficient_funds", 0, []), ("stolen", 1, ["Your subscription with Acme has ended"])],
)
def test_the_end_of_dunning_is_announced_once(shop, card, max_retries, letters):
    subscriber = Subscriber(shop, card=card)
    subscriber.subscribe(max_retries=max_retries)
    failure = mail_to(shop, subscriber.customer)[0]

    subscriber.advance(days=20)
    subscriber.until("canceled")

    assert ("has been canceled" in failure["text"]) == (not letters)
    assert subjects_sent(shop, subscriber.customer) == ["Your payment to Acme failed", *letters]
