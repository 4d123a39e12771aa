import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ictonet.io.tables import read_table, write_csv, write_tsv
from ictonet.model.errors import IctonetError

CLEAN = "name\tx\tnote\nLA1\t-1.5\tcafé\nLA2\tn/a\tn/a\nLA3\t12.125\tok\n"
EXPECTED = [("LA1", -1.5, "café"), ("LA2", None, ""), ("LA3", 12.125, "ok")]
SEMICOLONS = CLEAN.replace("\t", ";").replace(".", ",")
FORMS = {
    "clean": CLEAN.encode(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "commas": CLEAN.replace("\t", ", ").encode(),
    "semicolons": SEMICOLONS.encode(),
    "tabs with decimal commas": CLEAN.replace(".", ",").encode(),
    "title": f"sep=;\nContacts, by name;;\n\n{SEMICOLONS}".encode(),
    "empty rows": CLEAN.replace("\n", "\n\t\t\n \n").encode(),
    "letter case": CLEAN.replace("name\tx", "Label \tX (mm)").replace("n/a", "N/A").encode(),
    "short rows": CLEAN.replace("\tn/a\tn/a", "").encode(),
    "minus sign": CLEAN.replace("-", "−").encode(),
    "header repeated": CLEAN.replace("LA3", "name\tx\tnote\nLA3").encode(),
}


@pytest.fixture
def read(tmp_path):
    def read(data):
        path = tmp_path / "table.csv"
        path.write_bytes(data if isinstance(data, bytes) else data.encode())
        table = read_table(path, {"name": ("label",), "x": ("x mm",)}, {"note": ()})
        return [(row.text("name"), row.number("x"), row.text("note")) for row in table]

    return read


@pytest.mark.parametrize("form", FORMS)
def test_each_spreadsheet_form_gives_the_clean_result(read, form):
    assert read(FORMS[form]) == EXPECTED


def test_a_guessed_code_page_is_reported(tmp_path):
    (tmp_path / "t.tsv").write_bytes(FORMS["code page"])
    assert "not Unicode" in read_table(tmp_path / "t.tsv", {"name": ()}).warnings[0]


@pytest.mark.parametrize("cell", ["1,234.5", "1.234,5", "1 234,5", "1'234.5", "1.2345E3"])
def test_thousands_separators(read, cell):
    assert read(f"name;x\nA;{cell}")[0][1] == 1234.5


def test_quotation_marks_in_unquoted_tsv_swallow_no_rows(read):
    rows = read('name\tx\tnote\nA\t1\t"I feel\nB\t2\todd"\nC\t3\t\n')
    assert rows == [("A", 1, '"I feel'), ("B", 2, 'odd"'), ("C", 3, "")]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "is empty"),
        (b"PK\x03\x04", "workbook"),
        ("name,y\nA,1", "no column headed 'x'"),
        ("name,x (cm)\nA,1", "no column headed 'x'"),
        ("name,x,X\nA,1,2", "more than one column"),
        ("name,x\n\nA,left", "row 3: x must be a number, not 'left'"),
        ("name,x\nA,1e999", "row 2: x must be a number"),
        ("name,x\nA,1,5", "row 2: there are more cells"),
        ('name,x\n"A,1\nB,2', "row 2: a quotation mark"),
        ("name\tx\nA\t1,234", "row 2: '1,234' in x could be"),
        ("name;x\nA;0,5\nB;1.234", "row 3: '1.234' in x could be"),
    ],
)
def test_what_is_ambiguous_or_damaged_is_named(read, data, message):
    with pytest.raises(IctonetError, match=message):
        read(data)


@given(st.binary(max_size=40) | st.text('\t\n\r,;"1.a\0', max_size=40).map(str.encode))
def test_damage_gives_rows_or_our_error(read, tail):
    try:
        assert read(b"name,x\nA,1\n" + tail)[0] == ("A", 1, "")
    except IctonetError as error:
        assert "table.csv" in str(error)


def test_text_stays_text_and_numbers_stay_numbers(tmp_path):
    row = ["=1+1", "+A", "-B", "@C", -1.5, np.float32(-0.1), np.int64(-3), None, np.nan, 0]
    write_csv(tmp_path / "t.csv", ["=a", *"bcdefghij"], [row])
    header, cells = csv.reader((tmp_path / "t.csv").read_text(encoding="utf-8").splitlines())
    assert header[0] == "'=a"
    assert cells == ["'=1+1", "'+A", "'-B", "'@C", "-1.5", "-0.1", "-3", "", "", "0"]


@pytest.mark.parametrize("write", [write_csv, write_tsv])
@given(st.text("=+-@'\",;aé1 ").map(str.strip), st.floats(allow_nan=False, allow_infinity=False))
def test_what_is_written_reads_back(tmp_path, write, text, number):
    write(tmp_path / "t", ["x", "note"], [[number, text]])
    (row,) = read_table(tmp_path / "t", {"x": (), "note": ()})
    assert (row.number("x"), row.text("note")) == (number, text)
