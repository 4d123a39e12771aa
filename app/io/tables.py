"""Reading TSV and CSV in the forms that spreadsheets save, and writing them for spreadsheets."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from numbers import Real
from pathlib import Path

from ..model.errors import IctonetError
from .atomic import replacing
from .text_files import read_text

Columns = Mapping[str, Sequence[str]]
"""Each column's name, and the other names that it may go by, the preferred first."""

_DELIMITERS = "\t;,|"
_HEADER_WITHIN_ROWS = 50
_NO_TEXT = {"", "n/a", "#n/a"}
_NO_VALUE = _NO_TEXT | {"na", "n.a.", "nan", "null", "none", "-"}
_YES = {"yes", "y", "true", "1", "1.0", "1,0", "x", "ja", "oui", "wahr", "vrai"}
_NO = {"no", "n", "false", "0", "0.0", "0,0", "nein", "nee", "non", "falsch", "faux"}
_PLAIN = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]+)?")
_GROUPED = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,' ’])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]*)?")
_FORMULA = re.compile(r"'*\s*[=+\-@]")


@dataclass(frozen=True, eq=False)
class Table:
    path: Path
    columns: tuple[str, ...]
    """By the names that were asked for; the others as `column_key` gives them."""
    records: Sequence[tuple[int, Sequence[str]]]
    """Each row's number in the file, and its cells."""
    delimiter: str
    warnings: tuple[str, ...]

    def __iter__(self) -> Iterator["Row"]:
        for line, cells in self.records:
            yield Row(self, line, dict(zip(self.columns, cells, strict=False)))

    @cached_property
    def decimal_marks(self) -> dict[str, set[str]]:
        """For each column, the marks in those of its numbers that can be read in only one way."""
        marks: dict[str, set[str]] = {column: set() for column in self.columns}
        for _, cells in self.records:
            for column, cell in zip(self.columns, cells, strict=False):
                if _PLAIN.fullmatch(cell) and not _GROUPED.fullmatch(cell):
                    marks[column].update(mark for mark in ".," if mark in cell)
        return marks


@dataclass(frozen=True)
class Row:
    """A column that the table lacks reads as an empty cell."""

    table: Table = field(repr=False)
    line: int
    cells: Mapping[str, str]
    """Trimmed, but with `n/a` still in them."""

    def error(self, cause: str) -> IctonetError:
        return IctonetError(f"{self.table.path.name}, row {self.line}: {cause}")

    def text(self, column: str) -> str:
        """Empty for `n/a`."""
        cell = self.cells.get(column, "")
        return "" if cell.casefold() in _NO_TEXT else cell

    def flag(self, column: str) -> bool | None:
        word = self._value(column).removesuffix(".")
        if word and word not in _YES | _NO:
            raise self.error(f"{column} must be yes or no, not '{self.cells[column]}'")
        return word in _YES if word else None

    def number(self, column: str) -> float | None:
        """With a decimal point or comma. `1,234` is refused unless the table shows which it is."""
        if not (cell := self._value(column)):
            return None
        plain, grouped = _PLAIN.fullmatch(cell), _GROUPED.fullmatch(cell)
        if plain and grouped and not self._is_decimal(grouped[1], column):
            raise self.error(
                f"'{cell}' in {column} could be a fraction or thousands: "
                "use one decimal mark throughout, and no thousands separator"
            )
        if grouped and not plain:
            cell = cell.replace(grouped[1], "")
        if (plain or grouped) and math.isfinite(value := float(cell.replace(",", "."))):
            return value
        raise self.error(f"{column} must be a number, not '{self.cells[column]}'")

    def _value(self, column: str) -> str:
        cell = unicodedata.normalize("NFKC", self.cells.get(column, "")).casefold()
        return "" if cell in _NO_VALUE else cell.replace("−", "-")

    def _is_decimal(self, mark: str, column: str) -> bool:
        marks = self.table.decimal_marks
        if used := marks[column] or set().union(*marks.values()):
            return used == {mark}
        return mark == "." or self.table.delimiter == ";"


def column_key(heading: str) -> str:
    """`onset_s` for `Onset (s)`: headings match whatever their case and punctuation."""
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", heading).casefold()))


def read_table(path: Path, required: Columns, optional: Columns | None = None) -> Table:
    """The rows under the header, which is the row that names the required columns."""
    text, warnings = read_text(path)
    wanted = {**required, **(optional or {})}
    delimiter, header_line, headings = _find_header(path, text, wanted)
    columns = _name_columns(headings, wanted)
    for name, aliases in required.items():
        if name not in columns:
            others = f" (or {', '.join(aliases)})" if aliases else ""
            raise IctonetError(f"{path.name} has no column headed '{name}'{others}")
    for name in wanted:
        if columns.count(name) > 1:
            raise IctonetError(f"{path.name} has more than one column headed '{name}'")
    records = []
    for line, cells in _split(path, text, delimiter):
        is_comment = cells[0].startswith("#") and not any(cells[1:])
        if line <= header_line or cells == headings or is_comment:
            continue
        if any(cells[len(columns) :]):
            raise IctonetError(f"{path.name}, row {line}: there are more cells than headings")
        records.append((line, cells))
    return Table(path, columns, records, delimiter, warnings)


def _find_header(path: Path, text: str, wanted: Columns) -> tuple[str, int, list[str]]:
    """The delimiter, row number and cells that give the most of the wanted columns."""
    top = list(islice(io.StringIO(text, newline=None), _HEADER_WITHIN_ROWS))
    candidates = [
        (delimiter, line, cells)
        for delimiter in _DELIMITERS
        for line, row in enumerate(top, 1)
        if any(cells := _parse_line(row[:100_000], delimiter))
    ]
    if not candidates:
        raise IctonetError(f"{path.name} is empty")
    return max(
        candidates,
        key=lambda found: (len(wanted.keys() & _name_columns(found[2], wanted)), len(found[2])),
    )


def _parse_line(line: str, delimiter: str) -> list[str]:
    return [_clean(c) for c in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def _name_columns(headings: Sequence[str], wanted: Columns) -> tuple[str, ...]:
    keys = [column_key(heading) for heading in headings]
    renamed = {}
    for name, aliases in wanted.items():
        present = (key for key in map(column_key, (name, *aliases)) if key in keys)
        if key := next(present, None):
            renamed[key] = name
    return tuple(renamed.get(key, key) for key in keys)


def _split(path: Path, text: str, delimiter: str) -> list[tuple[int, list[str]]]:
    """The rows that are not empty, each with the number of its first line."""
    lines = [line.rstrip(" \n\x1a") + "\n" for line in io.StringIO(text, newline=None)]
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            if delimiter == "\t" and any("\n" in cell and "\t" in cell for cell in cells):
                raise csv.Error("a quotation mark has swallowed rows")
            rows.append((line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        if delimiter != "\t":
            raise IctonetError(f"{path.name}, row {line}: a quotation mark is unpaired") from error
        # Many programs write tab-separated text without quoting, so a quotation mark is text.
        rows = [(line, row.split("\t")) for line, row in enumerate(lines, 1)]
    cleaned = ((line, [_clean(cell) for cell in cells]) for line, cells in rows)
    return [(line, cells) for line, cells in cleaned if any(cells)]


def _clean(cell: str) -> str:
    cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ")
    cell = cell.strip().strip("\ufeff\u200b\0")
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write a table atomically, as UTF-8. None and NaN become empty cells.

    Text that a spreadsheet would run as a formula gets a leading apostrophe, which `read_table`
    takes off again. So pass numbers as numbers.
    """
    _write(path, columns, rows, delimiter=",", missing="")


def write_tsv(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As `write_csv`, but as BIDS wants it: with tabs, and `n/a` for an empty cell."""
    _write(path, columns, rows, delimiter="\t", missing="n/a")


def _write(
    path: Path,
    columns: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    delimiter: str,
    missing: str,
) -> None:
    with (
        replacing(path) as temporary,
        temporary.open("w", encoding="utf-8", errors="replace", newline="") as file,
    ):
        writer = csv.writer(file, delimiter=delimiter, lineterminator="\n")
        writer.writerow(map(_cell, columns))
        writer.writerows([_cell(value) or missing for value in row] for row in rows)


def _cell(value: object) -> str:
    if isinstance(value, Real):
        return "" if math.isnan(value) else str(value)
    text = "" if value is None else re.sub(r"\r\n?", "\n", str(value))
    return f"'{text}" if _FORMULA.match(text) else text
