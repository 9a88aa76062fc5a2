import pytest

from paykeel.cli.return_files import read_returns
from paykeel.domain.errors import Failure
from tests.cli.nacha import nacha_records

pytestmark = pytest.mark.unit

RECORDS = nacha_records(
    (26, 123450, "5001", "R01"), (26, 0, "5002", "C01"), (31, 820, "20270314-5003", "R03")
)


@pytest.fixture
def read(tmp_path):
    def read_text(text, **options):
        (tmp_path / "file").write_bytes(text.encode())
        return read_returns(tmp_path / "file", **options)

    return read_text


@pytest.mark.parametrize(
    "text", ["\r\n".join(RECORDS), "".join(RECORDS), "\n".join(map(str.rstrip, RECORDS))]
)
def test_a_nacha_file_gives_its_returns_and_names_its_notices_of_change(read, text):
    found, day = read(text), {"effective_date": "2027-03-15"}

    assert found.returns == {
        3: {"reference": "5001", "code": "R01", "amount": 123450, "direction": "debit", **day},
        7: {"reference": "20270314-5003", "code": "R03", "amount": 820, "direction": "credit", **day},
    }
    assert [note[:47] for note in found.notes] == ["Record 5 is a notice of change (C01) for 5002, "]
    assert list(read(text, skipped=[3]).returns) == [7]


@pytest.mark.parametrize(
    ("records", "cause"),
    [
        (RECORDS[:6], "ends before its control record"),
        (RECORDS[:4] + RECORDS[6:], "Record 8: Its count and totals"),
        (RECORDS[:3] + RECORDS[4:], "Record 3: This entry has no return addenda"),
        (RECORDS[:1] + RECORDS[2:], "Record 2: It is out of order"),
        (
            [each.replace("0000123450", "0000123451") if each[0] == "6" else each for each in RECORDS],
            "totals",
        ),
        (nacha_records((27, 100, "5001", "R01")), "Record 3: It is not a returned entry"),
        (nacha_records((26, 100, "5001", "R68")), "Record 3: R68 disputes a return"),
        (nacha_records((26, 100, "", "R01")), "Record 3: It has no identification number"),
    ],
)
def test_a_damaged_or_unclear_nacha_file_is_refused(read, records, cause):
    with pytest.raises(Failure, match=cause):
        read("\n".join(records))


def test_debit_and_credit_columns_give_the_amount_and_direction(read):
    header = "Reference,Return Code,Debit Amount,Credit Amount\n"

    found = read(header + "a,R01,$12.50,0.00\nb,R03,,8.20\nc,R03,0.00,0.00").returns.values()

    assert [(each["amount"], each.get("direction")) for each in found] == [
        (1250, "debit"),
        (820, "credit"),
        (0, None),
    ]
    with pytest.raises(Failure, match="Row 2: Debit Amount and Credit Amount disagree"):
        read(header + "a,R01,1.00,1.00")
    with pytest.raises(Failure, match="Row 2: Original Amt looks like the amount"):
        read("Reference,Code,Original Amt\na,R01,1.00")
