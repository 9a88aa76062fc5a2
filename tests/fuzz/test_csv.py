import pytest

from paykeel.cli.csv_files import Columns, read_table, read_text
from paykeel.domain.errors import Failure
from tests.fuzz.mutations import mutations

pytestmark = pytest.mark.slow

COLUMNS = Columns({"code": ("return_code",), "name": ()}, required=[("code",)])
REAL = 'Returns\ncode;name;note\nR01;"Ann; ""A""\nB";café\nR02;Bob;\n'


def test_a_damaged_file_is_read_or_refused_in_one_line(tmp_path):
    file, outcomes = tmp_path / "file.csv", set()

    for encoding in ("utf-8", "utf-16", "cp1252"):
        for content in mutations(REAL.encode(encoding), 300):
            file.write_bytes(content)
            try:
                read_table(read_text(file, None), [COLUMNS], max_rows=5)
                outcomes.add("read")
            except Failure as failure:
                outcomes.add(f"refused in {len(str(failure).splitlines())} line")

    assert outcomes == {"read", "refused in 1 line"}
