"""Finds the table in a file: its sheet or separator, its header, and the rows that hold data."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace
from itertools import islice

from wetline.errors import InputError
from wetline.formats.atomic import StrPath
from wetline.formats.tables.limits import check_size
from wetline.formats.tables.numbers import is_number
from wetline.formats.tables.sheets import is_workbook, read_sheets
from wetline.formats.tables.table import Row, Table
from wetline.formats.text import decode, encoding_of, fold, read_bytes, spelling_doubt

Knows = Callable[[str], bool]
Line = tuple[int, Row]

_SEPARATORS = ",;\t|"
_SAMPLE_CHARACTERS = 100_000
_HEADER_WITHIN_ROWS = 100
_END = "end"
_SUMMARY = re.compile("(grand)?totals?|sum|mean|average")
_UNIT = re.compile(
    r"[(\[].*[)\]]|-+|.*[%°/].*|deg.*|units?|[cfm]|mm|in|inches|mph|kph|knots|celsius|fahrenheit",
    re.I,
)


def read_table(path: StrPath, known: Collection[str] | Knows, encoding: str | None = None) -> Table:
    """Read delimited text or a spreadsheet.

    The header is the row with the most `known` names, which also picks the separator or the sheet.
    """
    if callable(known):
        knows = known
    else:
        names = set(map(fold, known))

        def knows(name: str) -> bool:
            return fold(name) in names

    data = read_bytes(path)
    try:
        if is_workbook(data):
            return _assemble(path, knows, *_from_book(data, knows))
        table = _assemble(path, knows, *_from_text(data, knows, encoding))
        return replace(table, spelling="" if encoding else spelling_doubt(data))
    except InputError as error:
        raise error.about(path) from None


def _from_book(data: bytes, knows: Knows) -> tuple[list[Line], list[str]]:
    sheets = {name: list(_filled(enumerate(rows, 1))) for name, rows in read_sheets(data).items()}
    filled = [name for name, lines in sheets.items() if lines]
    if not filled:
        return [], []
    best = max(filled, key=lambda name: _header(sheets[name], knows)[0])
    others = ", ".join(name for name in filled if name != best)
    return sheets[best], [f"Read the sheet {best}, and not {others}."] if others else []


def _from_text(data: bytes, knows: Knows, encoding: str | None) -> tuple[list[Line], list[str]]:
    text, notes = decode(data, None, encoding), []
    check_size(text.count("\n") - 1, max(map(text.count, _SEPARATORS)))
    if not (encoding := encoding_of(data, encoding)).startswith("utf"):
        name = re.sub("^cp(?=125)", "Windows-", encoding)
        notes.append(f"The file is not Unicode, and was read as {name}.")

    separator = _separator(text[:_SAMPLE_CHARACTERS], knows)
    try:
        # An unclosed quote swallows all that follows it, and so also a last line of our own.
        *lines, (_, last) = _split(f"{text}\n{_END}", separator)
        if last != (_END,):
            raise csv.Error("an unclosed quote runs to its end")
        return lines, notes
    except csv.Error as error:
        raise InputError(f"this is not a table ({error})", "Check its quotation marks.") from error


def _separator(sample: str, knows: Knows) -> str:
    def merit(separator: str) -> tuple[int, int]:
        lines = list(islice(_split(sample, separator), _HEADER_WITHIN_ROWS))
        if separator == " ":
            lines = [line for line in lines if not re.search("[,;|]", "".join(line[1]))]
        return _header(lines, knows)[0]

    best = max(_SEPARATORS, key=merit)
    # Names and values hold spaces too, so these separate only where nothing else does.
    return best if merit(best)[0] > 1 else max(best, " ", key=merit)


def _split(text: str, separator: str) -> Iterator[Line]:
    if separator == " ":
        text = re.sub(r"[^\S\n]+", " ", text)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    return _filled((reader.line_num, row) for row in reader)


def _filled(rows: Iterable[tuple[int, list[str]]]) -> Iterator[Line]:
    for number, row in rows:
        cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not cells[0].startswith("```"):
            yield number, tuple(cells)


def _header(lines: list[Line], knows: Knows) -> tuple[tuple[int, int], int]:
    """The merit and the place of the likeliest header. Failing names, it is the first full row."""
    rows = [row for _, row in lines[:_HEADER_WITHIN_ROWS]]
    if not rows:
        return (0, 0), 0
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    merits = [(sum(map(knows, set(row))), min(len(row), usual)) for row in rows]
    return max(merits), merits.index(max(merits))


def _assemble(path: StrPath, knows: Knows, lines: list[Line], notes: list[str]) -> Table:
    if not lines:
        raise InputError("the file is empty", "Export it again.")
    at = _header(lines, knows)[1]
    header = lines[at][1]
    body = [line for line in lines[at + 1 :] if line[1] != header and not _is_comment(line[1])]
    units = body.pop(0)[1] if body and _is_units(body[0][1]) else ()
    if body and _SUMMARY.fullmatch(fold(next(filter(None, body[-1][1])))):
        notes.append(f"Line {body.pop()[0]} sums up the others, and was left out.")
    if not body:
        raise InputError("there are no rows below the header", "Export it again.")
    for number, row in body:
        if len(row) > len(header):
            cause = f"line {number} has {len(row)} values, but the header names {len(header)}"
            raise InputError(cause, "Name every column, and quote values that hold the separator.")
    check_size(len(body), len(body) * len(header))

    def padded(row: Row) -> Row:
        return row + ("",) * (len(header) - len(row))

    return Table(
        path,
        header,
        tuple(padded(row) for _, row in body),
        [number for number, _ in body],
        padded(units) if units else (),
        tuple(row for _, row in lines[:at]),
        tuple(notes),
    )


def _is_comment(row: Row) -> bool:
    return row[0].startswith("# ") or (len(row) == 1 and row[0].startswith("#"))


def _is_units(row: Row) -> bool:
    return not any(map(is_number, row)) and any(
        _UNIT.fullmatch(cell) and not re.search(r"\d", cell) for cell in row
    )
