"""A table from a CSV or xlsx file, however it was saved."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ntdxl import _limits
from ntdxl._errors import Faults, InputError, placed
from ntdxl._input_files import is_zip, read_bytes
from ntdxl._text import fold, is_blank, listed, shown, suggestion, tidy
from ntdxl.sources.archives import unpacked
from ntdxl.sources.delimited import SEPARATORS, csv_rows, split_numbers
from ntdxl.sources.encodings import decode
from ntdxl.sources.numbers import DecimalMark, decimal_mark, parse_number
from ntdxl.sources.sheets import Row as Row
from ntdxl.sources.sheets import SheetLayout, sheet_rows
from ntdxl.xlsx.addresses import Span, letter
from ntdxl.xlsx.reading import XlsxFile
from ntdxl.xlsx.unusable import Unusable, usable

_HEADER_WITHIN = 50


class Remark(NamedTuple):
    """A choice made in reading a table, which bears on its figures."""

    where: str
    text: str

    def __str__(self) -> str:
        return f"{self.where}: {self.text}"


@dataclass
class RawTable:
    """Cells as they were typed, with no empty rows or columns."""

    source: str
    header: list[str]
    rows: list[Row]
    header_row: int
    column_numbers: list[int]
    sheet: str | None = None
    row_faults: dict[int, list[str]] = field(default_factory=dict)
    """By row number, for a caller that can go on without those rows."""
    file_warnings: list[str] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    merged: dict[tuple[int, int], Span] = field(default_factory=dict)
    """By row number and column: the cells that hold a copy of the merged one above them."""
    semicolons: bool = False
    """Spreadsheets separate cells with semicolons where the decimal mark is a comma."""
    file: XlsxFile | None = None

    @property
    def warnings(self) -> list[str]:
        return [*self.file_warnings, *map(str, self.remarks)]

    def where(self, row: int, column: int | None = None) -> str:
        """The place of a row, by its number in the file, or of one of its cells."""
        if self.sheet is None:
            heading = "" if column is None else f", column '{self.header[column]}'"
            return f"{self.source}, row {row}{heading}"
        if column is None:
            return f"{self.source}, {self.sheet} row {row}"
        return f"{self.source}, {self.sheet}!{letter(self.column_numbers[column])}{row}"

    def find(self, *headings: str) -> int | None:
        """The column that has any of these headings."""
        wanted = {fold(heading) for heading in headings}
        return next((i for i, text in enumerate(self.header) if fold(text) in wanted), None)

    def only(self, *headings: str) -> int | None:
        """As `find`, where two such columns would leave it in doubt which is meant."""
        wanted = {fold(heading) for heading in headings}
        found = [text for text in self.header if fold(text) in wanted]
        if len(found) > 1:
            fault = f"the column '{found[0]}' is there twice, the second time as '{found[1]}'. Keep one."
            raise InputError(placed(self.where(self.header_row), fault))
        return self.find(*headings)

    def require(self, *headings: str) -> int:
        column = self.find(*headings)
        if column is None:
            raise self.lacks([headings[0]], self.header)
        return column

    def lacks(self, missing: list[str], spare: list[str]) -> InputError:
        """One error for all the missing columns. `spare` are the headings that may be meant for them."""
        hints = {name: suggestion(name, spare) for name in missing}
        near = {name: hint[13:-1] for name, hint in hints.items() if hint.startswith("Did")}
        if len(missing) == 1:
            mend = f"If {near[missing[0]]} is meant, rename it." if near else "Add it."
            fault = f"the column '{missing[0]}' is missing. {mend}"
        else:
            has = f" It has {listed(map(shown, self.header), 6)}." if self.header else ""
            names = listed(map(shown, missing), 10)
            fault = f"the columns {names} are missing.{has} Add them, or rename those meant."
        return InputError(placed(self.where(self.header_row), fault))

    @cached_property
    def marks(self) -> list[DecimalMark]:
        """Each column's decimal mark."""
        columns = [[cells[i] for _, cells in self.rows] for i in range(len(self.header))]
        own = [decimal_mark(column) for column in columns]
        elsewhere: DecimalMark = "." if "." in own else "unsure" if self.semicolons else None
        if {",", "unsure"} & set(own):
            elsewhere = "unsure"
        return [mark or elsewhere for mark in own]

    def number(self, row: Row, column: int) -> float:
        """The number in a cell; an error names its place."""
        try:
            return parse_number(usable(row[1][column]), self.marks[column])
        except InputError as error:
            raise InputError(placed(self.where(row[0], column), str(error))) from None

    def number_or_none(self, row: Row, column: int) -> float | None:
        try:
            return None if is_blank(row[1][column]) else self.number(row, column)
        except InputError:
            return None

    def refuse_shared_amount(self, row: int, column: int) -> None:
        """A rate or a name that is merged holds for each row. An amount may be for all of them together."""
        if span := self.merged.get((row, column)):
            raise InputError(
                f"the cells {_address(span)} are merged, so the amount may be each row's or all of theirs "
                "together. Unmerge them, and give each row its own."
            )


@dataclass
class FoundTable:
    """A file's header, and the rows under it, not yet read."""

    path: Path
    header: Row
    body: Iterator[Row]
    sheet: SheetLayout | None
    semicolons: bool
    warnings: list[str]

    def read(self, most_rows: int = _limits.DATA_ROWS, *, rows_may_fail: bool = False) -> RawTable:
        source = str(self.path)
        table = make_table(source, self.sheet, self.header, self.body, most_rows, rows_may_fail=rows_may_fail)
        table.file_warnings, table.semicolons = self.warnings, self.semicolons
        return table


def read_table(
    path: Path, known: Collection[str], most_rows: int = _limits.DATA_ROWS, *, rows_may_fail: bool = False
) -> RawTable:
    """Read the table whose header row holds the most of the `known` headings."""
    return find_table(path, read_bytes(path), known).read(most_rows, rows_may_fail=rows_may_fail)


def find_table(
    path: Path, content: bytes, known: Collection[str], only_sheet: str | None = None
) -> FoundTable:
    wanted = {fold(heading) for heading in known}

    def score(row: Row) -> tuple[int, int]:
        filled = [fold(tidy(cell)) for cell in row[1] if not is_blank(cell)]
        return len(wanted.intersection(filled)), min(len(filled), 2)

    content, warnings = unpacked(path, content), list[str]()
    book = XlsxFile(path, content) if is_zip(content) else None
    readings: dict[str, Callable[[], Iterator[Row]]]
    if book:
        visible = [only_sheet] if only_sheet else [name for name in book.sheets if name not in book.hidden]
        readings = {name: partial(sheet_rows, book.values(name)) for name in visible}
    else:
        utf8 = decode(content, path, warnings).encode(errors="replace")
        readings = {mark: partial(csv_rows, utf8, mark, path) for mark in SEPARATORS}
    headers = {name: max(top, key=score) for name, read in readings.items() if (top := _first_rows(read()))}
    if not headers:
        raise InputError(f"{path} holds no table. Save it again with a header row and data.")
    # Of separators that fit alike, the wrong one finds its first two cells among the numbers.
    best = max(headers, key=lambda name: (score(headers[name]), 0 if book else -headers[name][0]))
    header, sheet = headers[best], SheetLayout(book, best) if book else None
    if sheet:
        if rivals := [name for name in headers if name != best and score(headers[name]) == score(header)]:
            warnings.append(
                f"{path}: the sheet '{best}' was read, but '{rivals[0]}' fits as well. "
                "To read another, hide the rest."
            )
        header = sheet.header_at(header, known)
    body = (row for row in readings[best]() if row[0] > header[0])
    return FoundTable(path, header, body, sheet, not sheet and best == ";", warnings)


def _first_rows(rows: Iterator[Row]) -> list[Row]:
    """The rows that may be the header. A wrong guess at the separator may break off early."""
    top: list[Row] = []
    try:
        top.extend(islice(rows, _HEADER_WITHIN))
    except InputError:
        if not top:
            return []
    return top


def make_table(
    source: str,
    sheet: SheetLayout | None,
    header: Row,
    body: Iterable[Row],
    most_rows: int,
    *,
    rows_may_fail: bool = False,
) -> RawTable:
    rows = list(islice(body, most_rows + 1))
    if len(rows) > most_rows:
        raise InputError(f"{source} has more than the limit of {most_rows:,} rows. Split it up.")
    headings = [tidy(cell) for cell in header[1]]
    kept = [index for index, heading in enumerate(headings) if heading]
    if len(kept) > _limits.TABLE_COLUMNS:
        raise InputError(f"{source} has more than the limit of {_limits.TABLE_COLUMNS} columns. Delete some.")
    table = RawTable(
        source,
        [headings[i] for i in kept],
        [],
        header[0],
        [i + 1 for i in kept],
        sheet.name if sheet else None,
    )
    faults, seen = Faults(), set()
    for heading in table.header:
        if fold(heading) in seen:
            faults.add(table.where(header[0]), f"the column '{heading}' is there twice. Keep one.")
        seen.add(fold(heading))
    usual = max(len(headings), min((len(cells) for _, cells in rows), default=0))
    for number, cells in rows:
        for index, cell in enumerate(cells):
            if (index >= len(headings) or not headings[index]) and not is_blank(cell):
                hint = "" if sheet else " If a value holds a comma, put it in quotes."
                fault = (
                    f"{shown(cell)} stands in column {letter(index + 1)}, which has no heading. "
                    f"Give it one, or clear the cell.{hint}"
                )
                table.row_faults[number] = [placed(table.where(number), fault)]
                break
        is_long = not sheet and len(cells) > usual and number not in table.row_faults
        if is_long and (splits := split_numbers(cells)):
            table.row_faults[number] = [
                f"{table.where(number)}: it has more cells than the header, so {splits[0]} may be one "
                "number. Put it in quotes, or delete the separators at the row's end."
            ]
        table.rows.append((number, [cells[i] if i < len(cells) else None for i in kept]))
    if sheet:
        table.file = sheet.file
        _spread_merged_cells(table, sheet)
        _remark_on_hidden(table, sheet)
    if not rows_may_fail:
        faults.found += [fault for found in table.row_faults.values() for fault in found]
    faults.raise_any()
    return table


def _spread_merged_cells(table: RawTable, sheet: SheetLayout) -> None:
    """Down a column, a merged cell holds for each row. Across columns, its meaning is not clear."""
    numbers = [number for number, _ in table.rows]
    for span in sheet.merges:
        rows = table.rows[bisect_left(numbers, span.top) : bisect_right(numbers, span.bottom)]
        columns = [i for i, number in enumerate(table.column_numbers) if span.left <= number <= span.right]
        if span.top <= table.header_row or not columns:
            continue
        across = Unusable(
            f"the cells {_address(span)} are merged across columns. Unmerge them, and fill in each."
        )
        for number, cells in rows:
            if number > span.top:
                cells[columns[0]], table.merged[number, columns[0]] = sheet.shown_in(span), span
            if sum(not is_blank(cell) for cell in cells) > 1:  # Or else it is a heading or a note.
                for column in columns[1:]:
                    cells[column] = across


def _remark_on_hidden(table: RawTable, sheet: SheetLayout) -> None:
    rows = [number for number, _ in table.rows if number in sheet.hidden_rows]
    columns = [
        shown(heading)
        for index, heading in enumerate(table.header)
        if table.column_numbers[index] in sheet.hidden_columns
        and any(not is_blank(cells[index]) for _, cells in table.rows)
    ]
    where = f"{table.source}, {sheet.name}"
    if rows:
        which = f"rows that are hidden or filtered out count like the rest: {listed(rows, 8)}"
        table.remarks.append(Remark(where, f"{which}. To leave a row out, delete it."))
    if columns:
        table.remarks.append(Remark(where, f"hidden columns are read like the rest: {listed(columns, 8)}."))


def _address(span: Span) -> str:
    return span.local.replace("$", "")
