from datetime import UTC, datetime

import pytest

from paykeel.cli.csv_amounts import read_amount
from paykeel.cli.subscription_import.files import read_subscriptions
from paykeel.domain.calendar import Interval, IntervalUnit, anchor_on, boundary_after
from paykeel.domain.errors import Failure

pytestmark = pytest.mark.unit

HEADER = "email,name,token,amount,currency,interval,next_billing_date"
CLEAN = f"""{HEADER}
joao@example.com,João,tok_1,1234.50,BRL,month,2027-01-31
ana@example.com,Ana,tok_2,49.00,BRL,3 months,2027-04-03
"""
AS_SAVED = """Assinaturas de março;;\r
\r
E-MAIL;Nome;Token;Valor;Moeda;Periodicidade;Próxima cobrança;Notas\r
joao@EXAMPLE.com ; João;tok_1;R$ 1.234,50;brl;Mensal;31/01/2027;x\r
;;;;;;\r
ana@example.com;Ana;tok_2;49;BRL;trimestral;03/04/2027 00:00;\r
"""


@pytest.fixture
def read(tmp_path):
    def read_text(text, saved_as="utf-8", **options):
        (tmp_path / "file.csv").write_bytes(text.encode(saved_as))
        return list(read_subscriptions(tmp_path / "file.csv", **options).rows.values())

    return read_text


def due_on(*dates):
    return "\n".join(
        [HEADER, *(f'{n}@example.com,,tok_{n},1,USD,month,"{day}"' for n, day in enumerate(dates))]
    )


@pytest.mark.parametrize(
    ("saved_as", "encoding"), [("utf-8-sig", None), ("utf-16", None), ("cp1252", "cp1252")]
)
def test_a_spreadsheets_file_reads_as_the_clean_one(read, saved_as, encoding):
    assert read(AS_SAVED, saved_as, encoding=encoding) == read(CLEAN)
    assert read(CLEAN)[0] == {
        "customer": {"email": "joao@example.com", "name": "João"},
        "token": "tok_1",
        "type": "card",
        "amount": 123450,
        "currency": "BRL",
        "interval": {"unit": "month", "count": 1},
        "next_billing_date": "2027-01-31",
    }


def test_a_code_page_must_be_named_only_where_a_value_depends_on_it(read):
    with pytest.raises(Failure, match=r"Row 4: Nome is not UTF-8.*--encoding"):
        read(AS_SAVED, "cp1252")

    assert read(AS_SAVED.replace("João", "Joao"), "cp1252") == read(CLEAN.replace("João", "Joao"))


def test_date_spellings(read):
    spellings = (
        *("2027/3/4", "20270304", "4-Mar-27", "March 4th, 2027", "Thu, 04 Mar 2027", "2027-03-04T00:00:00"),
        *("quinta-feira, 4 de março de 2027", "3/4/2027 12:00:00 AM", "3/4/27"),
    )

    rows = read(due_on(*spellings, "3/31/2027 1:30 PM", "2027-03-04T02:00:00-03:00"))

    assert [each["next_billing_date"] for each in rows] == [
        *["2027-03-04"] * len(spellings),
        *("2027-03-31T13:30:00", "2027-03-04T02:00:00-03:00"),
    ]
    assert read(due_on("03/04/2027"), date_order="dmy")[0]["next_billing_date"] == "2027-04-03"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            due_on("04/04/2027", "03/04/2027"),
            "Row 3: next_billing_date is ambiguous. Pass --date-order dmy for 2027-04-03",
        ),
        (due_on("31/01/27"), "Row 2: next_billing_date is ambiguous"),
        (due_on("31/01/2027", "01/31/2027"), "Row 3: .* another order than row 2"),
        (due_on("2027-02-30"), "Row 2: .* not a day of the calendar"),
        (due_on("46418"), "Row 2: .* day number"),
        (due_on(""), "Row 2: It has no next_billing_date"),
        (CLEAN.replace("49.00", "1.234"), "Row 3: amount is ambiguous.*--decimal-mark"),
        (CLEAN.replace("tok_1", "4242 4242 4242 4242"), "Row 2: token holds a card number"),
        (CLEAN.replace("tok_1", "4.24242E+15"), "Row 2: A spreadsheet has rounded token"),
        (CLEAN.replace("1234.50", "1.23E+03"), "Row 2: amount has an exponent"),
        (CLEAN.replace("tok_2", "tok_1"), "Row 3: Row 2 has the same token"),
        (CLEAN.replace("ana@", "JOAO@"), "Row 3: Row 2 has the same customer"),
        (CLEAN.replace("name", "status"), "Row 2: status is not active.*\nRow 3: status"),
    ],
)
def test_what_is_in_doubt_is_refused_with_its_row(read, text, message):
    with pytest.raises(Failure, match=message):
        read(text)


def test_amounts():
    same = ("1234.5", "1234,50", "1.234,50", "$1,234.50", "1\xa0234,50 USD", "1'234.50", "US$ 1234.5000")

    assert {read_amount(each, "USD") for each in same} == {123450}
    assert {read_amount(each, "JPY") for each in ("3000", "¥3,000", "3.000", "3000.00")} == {3000}
    assert [read_amount("1.234", "KWD", mark) for mark in ".,"] == [1234, 1234000]


@pytest.mark.parametrize(
    "text", ["-5", "(5)", "5.", "1.2345", "1,23,4", "R$ 5", "€5", "1e3", "1.234.56", "1 2", "$"]
)
def test_what_is_no_amount_of_dollars(text):
    with pytest.raises(ValueError, match="must be in USD"):
        read_amount(text, "USD")


@pytest.mark.parametrize(("months", "following"), [(1, "2027-03-31"), (3, "2027-05-31"), (12, "2028-02-29")])
def test_an_anchor_day_outlasts_a_short_month(months, following):
    due, interval = datetime(2027, 2, 28, tzinfo=UTC), Interval(IntervalUnit.MONTH, months)

    assert f"{boundary_after(due, anchor_on(31, due, interval, 'UTC'), interval, 'UTC'):%F}" == following
    assert anchor_on(27, due, interval, "UTC") is None
