"""The XML that openpyxl cannot write, or writes slowly: formulas with their values, and charts' values."""

import re
from functools import lru_cache
from math import isfinite
from typing import Any

from openpyxl.cell.cell import Cell

from ntdxl._text import UNPRINTABLE
from ntdxl.xlsx import styles
from ntdxl.xlsx.addresses import Span, letter
from ntdxl.xlsx.canvas import Book, Content, Formula, Sheet, Style
from ntdxl.xlsx.markup import escape
from ntdxl.xlsx.paging import Paging

_LOOKS_LIKE_ESCAPE = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")
_CHART_REFERENCE = re.compile(r"<(num|str)Ref><f>([^<]*)</f>")


@lru_cache(maxsize=8192)
def xml_text(text: str) -> str:
    return escape(UNPRINTABLE.sub("\ufffd", _LOOKS_LIKE_ESCAPE.sub("_x005F_", text)))


def xml_number(value: float) -> str:
    if not isfinite(value):
        raise ValueError("Excel would refuse a workbook that holds NaN or infinity.")
    return repr(float(value) + 0.0).removesuffix(".0")


def _xml_value(value: float | str) -> str:
    return xml_text(value) if isinstance(value, str) else xml_number(value)


class CellWriter:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._style_ids: dict[tuple[Style, bool], int] = {}
        self._starts: dict[tuple[int, bool], str] = {}  # By identity, as a style is slow to hash.
        self._places: dict[int, int] = {}

    def _place(self, part: object, listed: Any) -> int:
        """A font, fill, border or alignment's place in the workbook's list; openpyxl is slow to hash one."""
        if id(part) not in self._places:
            self._places[id(part)] = listed.add(part)
        return self._places[id(part)]

    def _register(self, style: Style, quoted: bool) -> int:
        book, look = self._workbook, styles.look_of(style)
        cell: Any = Cell(book.worksheets[0], 1, 1)
        cell.number_format, cell.quotePrefix = style.number_format, quoted
        lists = book._fonts, book._fills, book._borders, book._alignments
        ids = cell._style
        ids.fontId, ids.fillId, ids.borderId, ids.alignmentId = map(self._place, look, lists)
        self._style_ids[style, quoted] = cell.style_id
        return int(cell.style_id)

    def sheet_data(self, sheet: Sheet, paging: Paging) -> bytes:
        parts, starts = ["<sheetData>"], [f'<c r="{letter(n)}' for n in range(1, paging.last_column + 1)]
        written: dict[int, str] = {}  # By identity, as a long table repeats its cells.
        for row, cells in sorted(sheet.cells.items()):
            height, number = paging.heights.get(row), str(row)
            parts.append(f'<row r="{row}" ht="{height}" customHeight="1">' if height else f'<row r="{row}">')
            for column in sorted(cells):
                if not (rest := written.get(id(cell := cells[column]))):
                    rest = written[id(cell)] = self._after_address(*cell)
                parts += starts[column - 1], number, rest
            parts.append("</row>")
        parts.append("</sheetData>")
        return "".join(parts).encode()

    def _after_address(self, content: Content | Formula, style: Style) -> str:
        # Without the mark, Excel would run such text once the cell is edited.
        quoted = isinstance(content, str) and content.startswith(("=", "+", "-", "@"))
        if not (start := self._starts.get(key := (id(style), quoted))):
            style_id = self._style_ids.get((style, quoted)) or self._register(style, quoted)
            start = self._starts[key] = f'" s="{style_id}"'
        if content is None:
            return f"{start}/>"
        if isinstance(content, str):
            return f'{start} t="inlineStr"><is><t xml:space="preserve">{xml_text(content)}</t></is></c>'
        if isinstance(content, Formula):
            text = content.text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
            value, formula = content.value, f"<f>{text}</f>"
        else:
            value, formula = content, ""
        if isinstance(value, str):
            return f'{start} t="str">{formula}<v>{xml_text(value)}</v></c>'
        if isinstance(value, bool):
            return f'{start} t="b">{formula}<v>{value:d}</v></c>'
        return f"{start}>{formula}<v>{xml_number(value) if value else 0}</v></c>"


def with_chart_values(chart: bytes, book: Book) -> bytes:
    """Save values inside a chart, for previews that do not read the cells."""
    spans = {
        escape(str(span)): span
        for sheet in book.sheets.values()
        for plot in sheet.plots
        for series in plot.series
        for span in (plot.categories, series.name, series.values, series.x)
        if isinstance(span, Span)
    }

    def filled(reference: re.Match[str]) -> str:
        kind, values = reference[1], book.values(spans[reference[2]])
        points = "".join(
            f'<pt idx="{index}"><v>{_xml_value(value)}</v></pt>'
            for index, value in enumerate(values)
            if value is not None and (kind == "str" or not isinstance(value, str))
        )
        return f'{reference[0]}<{kind}Cache><ptCount val="{len(values)}"/>{points}</{kind}Cache>'

    return _CHART_REFERENCE.sub(filled, chart.decode()).encode()
