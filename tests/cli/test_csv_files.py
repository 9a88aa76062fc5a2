import pytest

from paykeel.cli.csv_files import Columns, read_table, read_text
from paykeel.domain.errors import Failure

pytestmark = pytest.mark.unit

COLUMNS = Columns({"code": ("return_code",), "name": ()}, required=[("code",)])
CLEAN = "code,name,note\nR01,Ann,café\nR02,Bob,\n"


def read(tmp_path, content, encoding=None):
    file = tmp_path / "file.csv"
    file.write_bytes(content if isinstance(content, bytes) else content.encode())
    return [row.cells for row in read_table(read_text(file, encoding), [COLUMNS], max_rows=2).rows]


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(each)
            for each in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        ),
        *(CLEAN.replace(",", each) for each in (";", "\t", "|", " , ")),
        *(CLEAN.replace("\n", each) for each in ("\r", "\r\n", "\n,,\n\n")),
        CLEAN.replace("café", "a\0b"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Returns; March, 2026\n\n" + CLEAN.replace("code,name", '"Return Code", NAME'),
    ],
)
def test_every_way_to_save_it_reads_the_same(tmp_path, content):
    assert read(tmp_path, content) == [{"code": "R01", "name": "Ann"}, {"code": "R02", "name": "Bob"}]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "No header"),
        (b"PK\x03\x04", "workbook"),
        ("code,Return Code\n", "Row 1: Two columns"),
        ("code,name\n\nR01,Ann,Lee\n", "Row 3: It has more cells"),
        ('code,name\nR01,"Ann\nR02,Bob\n', "Row 2: .* quotation marks"),
        ("code,name\nR01,Zoë\n".encode("cp1252"), "Row 2: name is not UTF-8"),
        (CLEAN.encode("utf-16")[:-1], "not utf-16 throughout"),
        (CLEAN + "R03,Cy,\n", "Row 4: .* 2 rows at most"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(Failure, match=cause):
        read(tmp_path, content)


def test_a_code_page_can_be_named(tmp_path):
    assert read(tmp_path, "code,name\nR01,Žofie".encode("cp1250"), encoding="cp1250")[0]["name"] == "Žofie"
