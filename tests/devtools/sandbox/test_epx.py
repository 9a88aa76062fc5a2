import hmac
import re
from itertools import count

import pytest

from paykeel.devtools.sandbox.providers.epx import Epx
from tests.devtools.sandbox.harness import Merchant, answer

pytestmark = pytest.mark.slow

NAME = {"FIRST_NAME": "Test", "LAST_NAME": "Buyer"}
CARD = {"ACCOUNT_NBR": "4111111111111111", "EXP_DATE": "9912", "CVV2": "123"}


def fields_of(response):
    assert response.status_code == 200
    return dict(re.findall(r'<FIELD KEY="(\w+)">([^<]*)</FIELD>', response.text))


class Terminal(Merchant):
    def __init__(self, sandbox):
        super().__init__(sandbox, "epx")
        config, self.secret = Epx.paykeel_account("", self.api_key, "")
        self.key = {name.upper(): value for name, value in config.items() if name.endswith("_nbr")}
        self.numbers = count(1)

    def send(self, tran_type, bric=None, **fields):
        form = {**self.key, "MAC": self.api_key, "TRAN_TYPE": tran_type, "BATCH_ID": "20260314"}
        form |= {"ORIG_AUTH_GUID": bric, "CARD_ENT_METH": "Z"} if bric else {}
        return fields_of(self.http.post("/epx/", data=form | {"TRAN_NBR": next(self.numbers)} | fields))

    def code(self, *arguments, **fields):
        return self.send(*arguments, **fields)["AUTH_RESP"]

    def sale(self, tran_type="CCE1", scenario="ok", **fields):
        return self.send(tran_type, self.token(scenario), **{"AMOUNT": "19.99", **fields})

    def read(self, path, key=None):
        signature = hmac.digest(
            (key or self.secret["custom_pay_key"]).encode(), path.encode(), "sha256"
        ).hex()
        headers = {
            "EPI-Id": "-".join(self.key.values()),
            "EPI-Signature": signature,
            "Content-Type": "application/json",
        }
        return self.http.get(f"/epx/custompay{path}", headers=headers)

    def captured(self):
        return [charge["amount_captured"] for charge in self.charges()]


@pytest.fixture
def epx(shared_sandbox):
    return Terminal(shared_sandbox)


def test_a_repeated_pair_charges_again(epx):
    first, second = epx.sale(TRAN_NBR="7"), epx.sale(TRAN_NBR="7")
    assert first["AUTH_RESP"] == second["AUTH_RESP"] == "00"
    assert epx.captured() == [1999, 1999]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"AMOUNT": "1999"}, "RR"),
        ({"AMOUNT": "0.00"}, "13"),
        ({"TRAN_NBR": "12345678901"}, "RR"),
        ({"ZIP_CODE": "12345-6789"}, "RR"),
        ({"FIRST_NAME": "x" * 26}, "RR"),
        ({"CARD_ENT_METH": "E"}, "EH"),
        ({"MERCH_NBR": "1"}, "58"),
        ({"MAC": ""}, "RR"),
    ],
)
def test_a_bad_request_is_a_200_that_moves_nothing(epx, fields, code):
    assert epx.sale(**fields)["AUTH_RESP"] == code
    assert epx.charges() == []


def test_the_timeout_reversal_finds_only_what_was_approved(epx):
    epx.sale(TRAN_NBR="70")
    epx.sale(scenario="declined", TRAN_NBR="71")
    assert [epx.code("CCE7", TRAN_NBR=number) for number in ("70", "71", "72")] == ["00", "25", "25"]
    assert (epx.statuses(), epx.captured()) == (["canceled", "declined"], [0, 0])


def test_a_refund_needs_the_bric_of_the_capture(epx):
    hold = epx.sale("CCE2")["AUTH_GUID"]
    capture = epx.send("CCE4", hold, AMOUNT="8.20")["AUTH_GUID"]
    assert epx.code("CCE4", hold, AMOUNT="1.00") == "EV"
    assert epx.code("CCE9", hold, AMOUNT="1.00") == "25"
    assert epx.code("CCE9", capture, AMOUNT="8.21") == "13"
    assert epx.code("CCE9", capture, AMOUNT="8.20") == "85"
    assert [refund["amount"] for refund in epx.refunds()] == [820]


def test_voiding_a_capture_reopens_its_hold_and_a_reversal_keeps_its_amount(epx):
    hold = epx.sale("CCE2")["AUTH_GUID"]
    assert epx.code("CCEX", epx.send("CCE4", hold, AMOUNT="19.99")["AUTH_GUID"]) == "00"
    assert epx.code("CCE7", hold, AMOUNT="5.00") == "00"
    assert [(each["status"], each["amount"]) for each in epx.charges()] == [("authorized", 500)]


def test_nothing_is_undone_once_the_batch_has_closed(epx):
    sale = epx.sale()["AUTH_GUID"]
    assert epx.code("CCEZ", BATCH_ID="0") == "00"
    assert (epx.code("CCE7", sale), epx.code("CCEX", sale), epx.captured()) == ("21", "21", [1999])


def test_only_a_financial_bric_converts_to_a_usable_one(epx):
    converted = epx.send("CCE8", epx.sale()["AUTH_GUID"])["AUTH_GUID"]
    updated = epx.send("CCE8", converted)["AUTH_GUID"]
    not_on_file = epx.sale(COF_PERIOD="0")["AUTH_GUID"]
    codes = [epx.code("CCE1", bric, AMOUNT="1.00") for bric in (converted, updated, not_on_file)]
    assert codes == ["00", "25", "25"]


def test_custom_pay_lists_declines_but_no_ach_and_checks_its_signature(epx):
    declined = epx.sale(scenario="declined")["AUTH_GUID"]
    asked = {"connector": "epx", "scenario": "ok", "method": "ach"}
    account = answer(epx.http.post("/_tokens", json=asked), 201)["token"]
    assert epx.code("CKC2", account, AMOUNT="5.00") == "RR"
    assert epx.code("CKC2", account, AMOUNT="5.00", **NAME) == "00"
    (row,) = answer(epx.read("/sale"))["data"]["rows"]
    assert (row["authbric"], "response" in row) == (declined, False)
    assert answer(epx.read(f"/sale/{declined}"))["data"]["response"] == "05"
    assert epx.read("/sale", key="wrong").status_code == 401


def test_a_forms_key_fixes_its_amount_and_works_once(epx):
    fixed = {"AMOUNT": "8.20", "TRAN_NBR": "9"}
    asked = {"MAC": epx.api_key, "TRAN_GROUP": "SALE", "REDIRECT_URL": "http://127.0.0.1/back", **fixed}
    tac = fields_of(epx.http.post("/epx/keyexchange", data=asked))["TAC"]

    def post(**changes):
        form = {"TAC": tac, "TRAN_CODE": "SALE", **epx.key, **fixed, **CARD, **changes}
        return epx.http.post("/epx/browserpost/", data=form).text

    assert "BP_125" in post(AMOUNT="0.01")
    assert "BP_128" in post(TRAN_CODE="AUTH")
    assert "account_nbr^FE_003" in post(ACCOUNT_NBR="4111111111111112")
    assert 'name="AUTH_RESP" value="00"' in post()
    assert "BP_120" in post()
    assert epx.captured() == [820]
