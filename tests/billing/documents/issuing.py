"""One-off invoices, their credit notes and their PDFs."""

from tests.billing.documents.reading import text_of


def draft(shop, customer, description="Consulting", **fields):
    lines = [{"description": description, "amount": 1000}]
    return shop.post("/v1/invoices", customer_id=customer["id"], currency="USD", lines=lines, **fields)


def finalized(shop, customer, **fields):
    return shop.post(f"/v1/invoices/{draft(shop, customer, **fields)['id']}/finalize")


def credit(shop, invoice, amount, **fields):
    return shop.post("/v1/credit_notes", invoice_id=invoice["id"], amount=amount, **fields)


def adjust_balance(shop, customer, amount, description="Goodwill"):
    path = f"/v1/customers/{customer['id']}/balance_transactions"
    return shop.post(path, amount=amount, currency="USD", description=description)


def download(shop, document):
    return shop.api.get(f"/v1/{document['object']}s/{document['id']}/pdf")


def printed(shop, document):
    return text_of(download(shop, document).raise_for_status().content)
