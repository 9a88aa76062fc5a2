import pytest

from tests.harness import picked, refusal

ADDRESS = {"line1": "Rua A", "city": "Recife", "state": "PE", "postal_code": "50030-230", "country": "br"}


def test_an_e_mail_address_in_any_letter_case_is_one_customer(shop, open_shop, in_background):
    calls = [
        in_background(shop.api.post, "/v1/customers", json={"email": email})
        for email in ("Buyer@Example.com", "buyer@example.COM", " BUYER@example.com\u200b")
    ]

    made, *refused = sorted((call.result() for call in calls), key=lambda each: each.status_code)
    assert [refusal(each) for each in refused] == [(409, "email_in_use", "email")] * 2
    assert shop.get("/v1/customers", email="bUyEr@EXAMPLE.com")["data"] == [made.json()]
    assert open_shop().post("/v1/customers", email="buyer@example.com")


def test_details_are_taken_as_people_type_them(shop):
    typed = {
        "document": {
            "123.456.789-09": "12345678909",
            " 123 456 789 09 ": "12345678909",
            "11.222.333/0001-81": "11222333000181",
            "12.abc.345/01de\u201335": "12ABC34501DE35",
        },
        "phone": dict.fromkeys(
            ("(11) 99123-4567", "+55 11 99123 4567", "5511991234567", "011991234567"), "+5511991234567"
        )
        | {"+1 (415) 555-2671": "+14155552671"},
    }
    path = f"/v1/customers/{shop.customer['id']}"

    for field, forms in typed.items():
        for text, kept in forms.items():
            assert shop.api.patch(path, json={field: text}).json()[field] == kept
    for cep in ("50030-230", "50.030-230", "50030230"):
        address = shop.api.patch(path, json={"address": ADDRESS | {"postal_code": cep}}).json()["address"]
        assert picked(address, "postal_code", "country") == ("50030230", "BR")


@pytest.mark.parametrize(
    ("field", "code", "wrong"),
    [
        (
            "document",
            "invalid_document",
            ["123.456.789-00", "111.111.111-11", "1234567890", "12ABC34501DE36"],
        ),
        ("phone", "invalid_phone", ["98888-1234", "(10) 99123-4567", "call me", ""]),
        ("email", "invalid_email", ["buyer", "buyer@example", "a b@example.com", "a@example.com\r\nBcc: b"]),
    ],
)
def test_wrong_details_are_refused_and_not_echoed(shop, field, code, wrong):
    for text in wrong:
        response = shop.api.post("/v1/customers", json={"email": "buyer@example.com", field: text})

        assert refusal(response) == (422, code, field), text
    assert wrong[0] not in response.text
    assert shop.get("/v1/customers")["data"] == []


def test_a_cep_that_lost_its_leading_zero_is_refused(shop):
    fields = {"email": "buyer@example.com", "address": ADDRESS | {"postal_code": "1001000"}}

    response = shop.api.post("/v1/customers", json=fields)

    assert refusal(response) == (422, "invalid_postal_code", "address.postal_code")


def test_the_audit_log_names_a_changed_detail_without_its_value(shop):
    customer = shop.new_customer(name="First Name")

    shop.api.patch(f"/v1/customers/{customer['id']}", json={"name": "Second Name", "phone": None})

    assert picked(shop.read(customer), "name", "phone", "document") == ("Second Name", None, "12345678909")
    entries = shop.audit_log(customer["id"])
    assert set(entries[-1]["after"]) == {"name", "phone"}
    assert not [each for each in (" Name", customer["email"], "12345678909") if each in str(entries)]


def test_deleting_a_customer_frees_the_address_and_keeps_payments_refundable(shop):
    customer = shop.customer
    payment = shop.paid(customer_id=customer["id"], save_payment_method=True)

    assert shop.api.delete(f"/v1/customers/{customer['id']}").status_code == 204

    assert shop.api.get(f"/v1/customers/{customer['id']}").status_code == 404
    assert shop.get("/v1/payment_methods")["data"] == []
    assert shop.new_customer(email=customer["email"])["id"] != customer["id"]
    shop.until(shop.refund(payment), "succeeded")
    assert shop.returned(payment) == [2000]


def test_tax_ids_are_checked_and_reverse_charge_needs_one(shop):
    typed = {
        ("vat", "de 136.695.976"): "DE136695976",
        ("vat", "GB 980 7806 84"): "GB980780684",
        ("ein", "12-3456789"): "123456789",
        ("gstin", "27aapfu0939f1zv"): "27AAPFU0939F1ZV",
        ("cnpj", "11.222.333/0001-81"): "11222333000181",
    }
    tax_ids = [{"type": kind, "value": value} for kind, value in typed]
    made = shop.post("/v1/customers", email="a@example.com", tax_ids=tax_ids, tax_exempt="reverse")
    path = f"/v1/customers/{made['id']}"

    assert [each["value"] for each in made["tax_ids"]] == list(typed.values())
    assert refusal(shop.api.patch(path, json={"tax_ids": []})) == (422, "missing_field", "tax_ids")
    for kind, value in [("vat", "DE136695977"), ("vat", "136695976"), ("vat", ""), ("cpf", "11222333000181")]:
        answer = shop.api.patch(path, json={"tax_ids": [{"type": kind, "value": value}]})
        assert refusal(answer) == (422, "invalid_tax_id", "tax_ids.0.value")
    assert shop.get(path) == made
