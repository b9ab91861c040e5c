"""Monte Carlo draws made elsewhere: a row for each draw, as a macro, TreeAge or R saves them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ntdxl._errors import Faults, InputError
from ntdxl._input_files import is_zip, read_bytes
from ntdxl._text import fold, is_blank, listed, shown, tidy
from ntdxl.sources.numbers import parse_number
from ntdxl.sources.summary_rows import find_summary_row
from ntdxl.sources.tables import RawTable, Row, find_table
from ntdxl.xlsx.reading import XlsxFile

_ROW_NUMBERS = "Row number"
_COUNTERS = {
    fold(_ROW_NUMBERS),
    "draw",
    "iteration",
    "iter",
    "sim",
    "simulation",
    "run",
    "sample",
    "index",
    "id",
}
COST_WORDS = {"cost", "costs"}
EFFECT_WORDS = {"effect", "effects", "effectiveness", "eff", "qaly", "qalys", "daly", "dalys"}
PARAMETER_WORDS = {"parameter", "parameters", "params", "input", "inputs"}
_MOST_FAULTS = 10
_ROWS_LOOKED_AT = 200


@dataclass
class Draws:
    path: Path
    names: list[str]
    values: NDArray[np.float64]
    """By column, and then by draw."""
    numbering: list[str]
    """What the file calls each draw, if it numbers them."""
    warnings: list[str]
    title: str
    """Its sheet's name where that was what picked it, or else the file's."""


def words_of(name: str) -> list[str]:
    """
    >>> words_of("incrCost_B (ΔQALY)")
    ['incr', 'cost', 'b', 'δ', 'qaly']
    """
    return re.findall(r"[δ∆]|[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def read_draws(path: Path, sheet_words: Collection[str] = (), *, may_hold_text: bool = False) -> Draws:
    """With `may_hold_text`, a column of words is left out; else it is refused.

    `sheet_words` pick the sheet by its name, in a workbook that holds several tables of draws.
    """
    table = _table(path, sheet_words)
    warnings, counter = table.warnings, _counter(table)
    columns = [column for column in range(len(table.header)) if column != counter]
    if may_hold_text and (words := [column for column in columns if _is_text(table, column)]):
        named = listed((shown(table.header[column]) for column in words), 6)
        warnings.append(f"{path}: columns of text are left out: {named}.")
        columns = [column for column in columns if column not in words]
    if counter is not None and fold(table.header[counter]) not in _COUNTERS:
        warnings.append(
            f"{path}: the column '{table.header[counter]}' only numbers the draws, and is left out."
        )
    rows = table.rows if counter is None else _numbered_rows(table, counter, warnings)
    if not columns or len(rows) < 2:
        raise InputError(f"{path} holds no draws. Give it a column for each name, and a row for each draw.")
    values = _numbers(table, rows, columns)
    if summary := find_summary_row(values):
        where = table.where(rows[summary[0]][0])
        raise InputError(f"{where}: it is the {summary[1]} of the draws. Delete every row that is no draw.")
    numbering = [] if counter is None else [tidy(cells[counter]) for _, cells in rows]
    title = table.sheet if sheet_words and table.sheet else path.stem
    return Draws(path, [table.header[column] for column in columns], values, numbering, warnings, title)


def _sheet(path: Path, content: bytes, words: Collection[str]) -> str | None:
    if not (words and is_zip(content)):
        return None
    book = XlsxFile(path, content)
    named = [name for name in book.sheets if name not in book.hidden and set(words_of(name)) & set(words)]
    if len(named) != 1:
        raise InputError(
            f"{path} is given more than once, and has the sheets {listed(map(shown, book.sheets), 6)}. "
            "Put each table on its own sheet, and name just one each Costs, Effects and Parameters."
        )
    return named[0]


def _table(path: Path, sheet_words: Collection[str]) -> RawTable:
    content = read_bytes(path)
    found = find_table(path, content, (), _sheet(path, content, sheet_words))
    number, headings = found.header
    filled = [cell for cell in headings if not is_blank(cell)]
    if all(map(_is_number, filled)):
        raise InputError(
            f"{path}, row {number}: it holds numbers, such as {shown(filled[0])}, where the names belong. "
            "Add a row of names above the draws."
        )
    before = next(place for place, cell in enumerate(headings) if not is_blank(cell)) - 1
    if before >= 0:  # R leaves its row numbers with no heading.
        found.header = number, [*headings[:before], _ROW_NUMBERS, *headings[before + 1 :]]
    return found.read()


def _is_number(cell: object) -> bool:
    try:
        parse_number(cell)
    except InputError:
        return False
    return True


def _counter(table: RawTable) -> int | None:
    """The column that numbers the draws: by its heading, or because it counts up in ones."""
    for column, heading in enumerate(table.header[:2]):
        found = [_draw_number(table, row, column) for row in table.rows[:_ROWS_LOOKED_AT]]
        numbers = [number for number in found if number is not None]
        counts_up = len(numbers) > 9 and numbers[0] in (0, 1) and set(np.diff(numbers).tolist()) == {1}
        is_whole = 2 * len(numbers) > len(found) or _is_text(table, column)
        is_distinct = len(set(numbers)) == len(numbers)
        if is_whole and (counts_up or (fold(heading) in _COUNTERS and is_distinct)):
            return column
    if table.header[0] == _ROW_NUMBERS:
        raise InputError(f"{table.where(table.header_row)}: the first column has no heading. Give it one.")
    return None


def _draw_number(table: RawTable, row: Row, column: int) -> float | None:
    """The 2.5% that heads a row of percentiles is none."""
    number = table.number_or_none(row, column)
    return number if number is not None and number.is_integer() and "%" not in str(row[1][column]) else None


def _numbered_rows(table: RawTable, counter: int, warnings: list[str]) -> list[Row]:
    """Among numbered draws, a row named Mean or Base case is no draw."""
    named = [row for row in table.rows if _draw_number(table, row, counter) is None]
    if 2 * len(named) > len(table.rows):
        return table.rows
    if named:
        places = listed((f"{number} ({shown(cells[counter] or 'no number')})" for number, cells in named), 6)
        warnings.append(f"{table.source}: rows that are not numbered as draws are left out: {places}.")
    left_out = {number for number, _ in named}
    return [row for row in table.rows if row[0] not in left_out]


def _is_text(table: RawTable, column: int) -> bool:
    return all(table.number_or_none(row, column) is None for row in table.rows[:_ROWS_LOOKED_AT])


def _numbers(table: RawTable, rows: list[Row], columns: list[int]) -> NDArray[np.float64]:
    values, faults = np.empty((len(columns), len(rows))), Faults()
    for index, row in enumerate(rows):
        try:
            values[:, index] = [table.number(row, column) for column in columns]
        except InputError as error:
            faults.add("", f"{error} Mend that draw, or delete its row in every file.")
            if len(faults.found) == _MOST_FAULTS:
                break
    faults.raise_any()
    return values
