"""Row heights and page breaks. LibreOffice does not size rows when it opens a file."""

import textwrap
from functools import cache, lru_cache
from itertools import groupby, takewhile
from math import ceil
from typing import NamedTuple

from ntdxl.xlsx.canvas import LINE_HEIGHT, Formula, Sheet

_POINTS_PER_CHARACTER = 5.25
_CHARACTERS_PER_CM = 5.4
_PORTRAIT, _LANDSCAPE = (523, 740), (770, 495)  # What an A4 page has room for, in points.
_WIDEST_PORTRAIT, _WIDEST_LANDSCAPE = 125, 235  # In characters; past this, print is too small.
_WIDEST_OF_SEVERAL = 200
_MOST_LABEL_COLUMNS = 3
_TALLEST_ROW = 409
_SMALLEST_SCALE = 0.5
_WIDER_LETTERS = {"headline": 1.15}


class Paging(NamedTuple):
    heights: dict[int, float]
    last_column: int
    landscape: bool
    pages_wide: int
    breaks: list[int]
    label_columns: int = 1
    repeated_row: int | None = None


def paginate(sheet: Sheet) -> Paging:
    heights = _row_heights(sheet)
    last_column = _last_column(sheet)
    plot_ends = [
        sheet.width_of(1, plot.column - 1) + (plot.offset + plot.width) * _CHARACTERS_PER_CM
        for plot in sheet.plots
    ]
    width = max([sheet.width_of(1, last_column), *plot_ends])
    landscape = width > _WIDEST_PORTRAIT
    if sheet.is_tall and not sheet.one_page:
        landscape = width * _POINTS_PER_CHARACTER * _SMALLEST_SCALE > _PORTRAIT[0]
    if sheet.one_page and not (sheet.plots or sheet.print_rows):
        landscape = landscape and _fit(sheet, heights, _LANDSCAPE) >= _fit(sheet, heights, _PORTRAIT)
    if sheet.one_page or sheet.print_rows:
        return Paging(heights, last_column, landscape, 1, [], 1, sheet.repeated_row)
    headers = [row for row in sheet.cells if _has_role(sheet, row, "header")]
    repeated = sheet.repeated_row or (headers[0] if len(headers) == 1 else None)
    label_columns = max((_label_columns(sheet, row) for row in headers), default=1)
    labels = sheet.width_of(1, label_columns)
    pages_wide = 1 if width <= _WIDEST_LANDSCAPE else ceil((width - labels) / (_WIDEST_OF_SEVERAL - labels))
    page_width, page_height = _LANDSCAPE if landscape else _PORTRAIT
    scale = min(1, page_width / ((labels + (width - labels) / pages_wide) * _POINTS_PER_CHARACTER))
    room = page_height / scale - (heights.get(repeated, LINE_HEIGHT) if repeated else 0)
    breaks = _breaks(sheet, heights, room)
    return Paging(heights, last_column, landscape, pages_wide, breaks, label_columns, repeated)


def is_legible_on_one_page(sheet: Sheet) -> bool:
    """Of a sheet without charts."""
    if not sheet.cells or max(sheet.cells) * LINE_HEIGHT * _SMALLEST_SCALE > _PORTRAIT[1]:
        return False
    heights = _row_heights(sheet)
    return max(_fit(sheet, heights, page) for page in (_PORTRAIT, _LANDSCAPE)) >= _SMALLEST_SCALE


def _fit(sheet: Sheet, heights: dict[int, float], page: tuple[int, int]) -> float:
    """The scale at which all of a sheet goes on one page."""
    width = sheet.width_of(1, _last_column(sheet))
    height = sum(heights.get(row, LINE_HEIGHT) for row in range(1, max(sheet.cells) + 1))
    return min(page[0] / (width * _POINTS_PER_CHARACTER), page[1] / height)


def _last_column(sheet: Sheet) -> int:
    return max(set[int]().union(*sheet.cells.values()), default=1)


def _label_columns(sheet: Sheet, header: int) -> int:
    """The columns of text that a table starts with, which every printed page needs."""
    cells = sheet.cells[header]
    count = len(list(takewhile(lambda column: cells[column][1].align == "left", sorted(cells))))
    fitting = (n for n in range(1, _MOST_LABEL_COLUMNS + 1) if sheet.width_of(1, n) < _WIDEST_OF_SEVERAL / 2)
    return max((n for n in fitting if n <= count), default=1)


def _row_heights(sheet: Sheet) -> dict[int, float]:
    heights = dict(sheet.heights)

    @cache
    def lines_of(text: str, column: int, is_indented: bool, role: str) -> int:
        return _lines(text, (sheet.width_of(column, column) - is_indented) / _WIDER_LETTERS.get(role, 1))

    for row, cells in sheet.cells.items():
        if row in heights:
            continue
        lines = 1
        for column, (content, style) in cells.items():
            if style.wrap:
                text = content.value if isinstance(content, Formula) else content
                if isinstance(text, str):
                    lines = max(lines, lines_of(text, column, style.align == "left", style.role))
        if lines > 1:
            heights[row] = min(LINE_HEIGHT * lines + 1, _TALLEST_ROW)
    return heights


@lru_cache(maxsize=8192)
def _lines(text: str, width: float) -> int:
    # Widths count digits, and running text is a little narrower than digits.
    fits = int(width * (1.08 if width > 30 else 1))
    return 1 if len(text) <= fits else len(textwrap.wrap(text, max(fits, 1)))


def _has_role(sheet: Sheet, row: int, *roles: str) -> bool:
    first = sheet.cells.get(row, {}).get(1)
    return first is not None and first[1].role in roles


def _breaks(sheet: Sheet, heights: dict[int, float], page: float) -> list[int]:
    """Break between blocks, so that a heading, its table and a chart each stay whole."""
    charted = {row for plot in sheet.plots for row in range(plot.row, plot.row + plot.rows - 1)}
    filled = charted | set(sheet.cells)
    breaks, used = [], 0.0
    for is_block, group in groupby(range(1, max(filled) + 1), filled.__contains__):
        rows = {row: heights.get(row, LINE_HEIGHT) for row in group}
        height = sum(rows.values())
        # A table is split rather than leave a page mostly empty, above all if no page can hold it.
        full_enough = 0.8 if height > page else 0.4 if charted.isdisjoint(rows) else 0
        if sheet.keeps_blocks_whole and height <= page:
            full_enough = 0
        if is_block and used + height > page and used > full_enough * page:
            breaks.append(min(rows) - 1)
            used = 0.0
        for row, row_height in rows.items():
            if is_block and used + row_height > page:
                first = row - 1 if _has_role(sheet, row - 1, "heading", "header") else row
                breaks.append(first - 1)
                used = sum(heights.get(moved, LINE_HEIGHT) for moved in range(first, row))
            used += row_height
    return breaks[:1000]  # Excel takes no more.
