"""A seal on a sheet's figures and text, which shows later whether any was typed over.

The seal is a defined name that covers the cells, so it follows inserted rows and a renamed sheet.
Its words hold a digest of the text and the layout, and a weighted sum of the numbers' logarithms.
A digest of the numbers would break when a spreadsheet drops their last digits.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Mapping
from itertools import groupby
from math import fsum, log
from typing import TYPE_CHECKING

from ntdxl._text import UNPRINTABLE
from ntdxl.xlsx.addresses import Position, Span
from ntdxl.xlsx.canvas import Formula, Sheet, as_name

if TYPE_CHECKING:
    from ntdxl.xlsx.reading import XlsxFile

_SEAL = re.compile(r"ntdxl_seal_\w+_(?P<digest>[0-9a-f]{10})_(?P<sum>\d+)")
_UNITS, _TOLERANCE, _MODULUS = 1e9, 10, 10**15
_AS_GOOD_AS_ZERO = 1e-290
_GOLDEN = 0.6180339887498949  # Its multiples give each place a weight of its own.


def seals_of(sheet: Sheet) -> Iterator[tuple[str, Span]]:
    """Rows with a cell to fill in stay open."""
    rows = sorted(sheet.cells)
    runs = groupby(rows, lambda row: any(style.role == "input" for _, style in sheet.cells[row].values()))
    for number, (is_open, run) in enumerate(runs, start=1):
        contents = {(row, column): cell[0] for row in run for column, cell in sheet.cells[row].items()}
        if contents and not is_open:
            digest, total = _summary({cell: c for cell, c in contents.items() if not isinstance(c, Formula)})
            span = sheet.span(min(contents)[0], 1, max(contents)[0], max(column for _, column in contents))
            yield f"ntdxl_seal_{as_name(sheet.usual_name)}{number}_{digest}_{total}", span


def read_seals(file: XlsxFile) -> Iterator[tuple[Span, bool]]:
    """What each seal covers, and whether it is whole."""
    for name in file.names:
        if (seal := _SEAL.fullmatch(name)) and (span := file.span(name)):
            sheet = file.sheet(span.sheet)
            digest, total = _summary(
                {
                    cell: v
                    for cell, v in sheet.values.items()
                    if span.holds(*cell) and cell not in sheet.formulas
                }
            )
            apart = (total - int(seal["sum"]) + _TOLERANCE) % _MODULUS
            yield span, digest == seal["digest"] and apart <= 2 * _TOLERANCE


def _summary(contents: Mapping[Position, object]) -> tuple[str, int]:
    filled = {cell: contents[cell] for cell in sorted(contents) if _kind(contents[cell])}
    rows, columns = ({n: rank for rank, n in enumerate(sorted({c[i] for c in filled}))} for i in (0, 1))
    layout = [(rows[row], columns[column], _kind(content)) for (row, column), content in filled.items()]
    sizes = (abs(content) for content in filled.values() if isinstance(content, int | float))
    total = fsum(
        log(size) * (1 + place * _GOLDEN % 1) for place, size in enumerate(sizes) if size > _AS_GOOD_AS_ZERO
    )
    return hashlib.sha256(ascii(layout).encode()).hexdigest()[:10], round(total * _UNITS) % _MODULUS


def _kind(content: object) -> str:
    """A number's sign, or text less its spaces. Nothing for an empty cell."""
    if isinstance(content, int | float):
        return " 0" if abs(content) <= _AS_GOOD_AS_ZERO else " +" if content > 0 else " -"
    return "" if content is None else "".join(UNPRINTABLE.sub("\ufffd", str(content)).split())
