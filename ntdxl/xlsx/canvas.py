"""A workbook as plain data: cells with formulas and values, before any file is made."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from math import ceil
from typing import Literal, NamedTuple

from ntdxl.graph import Field, Inputs, Unit, spell_money
from ntdxl.graph.units import MONEY
from ntdxl.xlsx.addresses import Span

Role = Literal[
    "plain", "title", "subtitle", "heading", "label", "note", "header", "input", "value", "total",
    "headline", "status", "link", "lead", "caution", "flag", "shaded", "symbol",
]  # fmt: skip
Content = float | str | None

DEFAULT_WIDTH = 14.0
LINE_HEIGHT = 15.0


class Style(NamedTuple):
    role: Role = "plain"
    number_format: str = "General"
    align: Literal["left", "right", "center"] | None = None
    wrap: bool = False
    small: bool = False
    edges: tuple[str, ...] = ()
    """The sides, such as 'left' and 'bottom', along which a drawing's line runs."""


class Formula(NamedTuple):
    """A formula without its '=', and the value that is saved with it."""

    text: str
    value: Content


PLAIN = Style()
TEXT = Style("value", align="left", wrap=True)
NOTE = Style("note")
UNIT = Style("note", align="left")
HEADER_LEFT = Style("header", align="left", wrap=True)
HEADER_RIGHT = Style("header", align="right", wrap=True)


def quoted(text: str) -> str:
    """Text as a formula spells it. Excel takes at most 255 characters between quotes."""
    parts = [text[start : start + 250] for start in range(0, len(text), 250)] or [""]
    return "&".join('"' + part.replace('"', '""') + '"' for part in parts)


def as_name(sheet: str) -> str:
    """A sheet's name as the end of a defined name."""
    return re.sub(r"\W", "_", sheet.lower())


def number_format(unit: Unit, largest: float) -> str:
    """A format that shows three or four digits of the largest value."""
    if unit.number_format:
        return unit.number_format
    if unit.percent:
        return "0.0%" if largest >= 0.01 or largest == 0 else "0.000%"
    if unit.whole or largest >= 1000 or largest == 0 or unit.is_flag:
        return "#,##0"
    if largest >= 100:
        return "#,##0.0"
    if largest >= 1:
        return "#,##0.00"
    return "0.000" if largest >= 0.1 else "0.0000" if largest >= 0.01 else "0.00000"


def format_for(unit: Unit, values: Sequence[object]) -> str:
    numbers = [abs(value) for value in values if isinstance(value, int | float)]
    is_whole = not unit.is_money and all(float(number).is_integer() for number in numbers)
    if numbers and is_whole and not (unit.percent or unit.number_format):
        return "#,##0"
    return number_format(unit, max(numbers, default=0))


def figure(unit: Unit, values: Sequence[object]) -> Style:
    """The style of computed values, some of which may be words."""
    return Style("value", format_for(unit, values), "right", any(isinstance(v, str) for v in values))


class Series(NamedTuple):
    name: str | Span
    values: Span
    x: Span | None = None
    look: Literal["usual", "line", "dashed", "marked", "ringed"] = "usual"
    colour: int | None = None


@dataclass
class Plot:
    """A native chart. Its size is in centimetres."""

    kind: str
    title: str
    category_title: str
    value_title: str
    series: list[Series]
    categories: Span | None = None
    value_format: str | None = None
    crosses_at: float | None = None
    value_limits: tuple[float, float] | None = None
    width: float = 15.0
    height: float = 7.8
    row: int = 1
    column: int = 1
    offset: float = 0.0

    @property
    def rows(self) -> int:
        """Rows of the usual height that it covers, and one to spare."""
        return ceil(self.height / 2.54 * 72 / LINE_HEIGHT) + 1


def _styling(style: Style) -> Callable[[Content | Formula], tuple[Content | Formula, Style]]:
    return lru_cache(maxsize=None, typed=True)(lambda content: (content, style))


@dataclass
class Sheet:
    name: str
    book: Book
    usual_name: str
    """Its name where no sheet of the user's is in the way."""
    widths: dict[int, float] = field(default_factory=dict)
    cells: dict[int, dict[int, tuple[Content | Formula, Style]]] = field(default_factory=dict)
    heights: dict[int, float] = field(default_factory=dict)
    merges: list[Span] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    validations: dict[Field, list[Span]] = field(default_factory=dict)
    alerts: list[tuple[Span, str]] = field(default_factory=list)
    """Cells that turn red while a formula is true."""
    rounded: list[Span] = field(default_factory=list)
    """Cells that show about three digits, however their size changes."""
    links: dict[tuple[int, int], str] = field(default_factory=dict)
    freeze: str | None = None
    one_page: bool = False
    is_tall: bool = False
    """It is printed upright while that is legible, so that a long table stays with its headings."""
    keeps_blocks_whole: bool = False
    """A block starts a new page rather than be split, however much of the last it leaves empty."""
    print_rows: int | None = None
    repeated_row: int | None = None
    """A header that is printed on every page."""
    sealed: bool = False
    """Whether `check` should be able to tell that a figure was typed over."""
    next_row: int = 1

    def put(self, row: int, column: int, content: Content | Formula, style: Style = PLAIN) -> None:
        self.cells.setdefault(row, {})[column] = (content, style)

    def put_text(self, row: int, column: int, text: str, style: Style = PLAIN) -> None:
        """Our own text, in which the currency and price year follow their inputs."""
        self.put(row, column, self.book.live_text(text), style)

    def append(self, contents: Sequence[Content | Formula], styles: Style | Sequence[Style]) -> int:
        """Fill the next row from column A, and give its number."""
        row, each = self.next_row, [styles] * len(contents) if isinstance(styles, Style) else styles
        self.cells[row] = dict(enumerate(zip(contents, each, strict=False), start=1))
        self.next_row += 1
        return row

    def append_columns(self, columns: Sequence[Sequence[Content | Formula]], styles: Sequence[Style]) -> None:
        """Fill the next rows from column A. Equal cells of a column are one object, which is written once."""
        styled = [map(_styling(style), contents) for contents, style in zip(columns, styles, strict=True)]
        rows = [dict(enumerate(cells, start=1)) for cells in zip(*styled, strict=True)]
        self.cells.update(enumerate(rows, start=self.next_row))
        self.next_row += len(rows)

    def add_row(self, contents: Sequence[Content], styles: Sequence[Style]) -> None:
        """Append values, and make room for them."""
        self.append(contents, styles)
        for column, content in enumerate(contents, start=1):
            if isinstance(content, float):
                self.make_room(column, [content])

    def header(self, text: Sequence[str], numbers: Sequence[str], more_text: Sequence[str] = ()) -> int:
        styles = [HEADER_LEFT] * len(text) + [HEADER_RIGHT] * len(numbers) + [HEADER_LEFT] * len(more_text)
        return self.append([*text, *numbers, *more_text], styles)

    def skip(self, rows: int = 1) -> None:
        self.next_row += rows

    def title(self, text: str | Formula) -> None:
        self.heights[self.append([text], Style("title"))] = 26

    def heading(self, text: str, columns: int = 1) -> None:
        self.append([self.book.live_text(text)] + [None] * (columns - 1), Style("heading"))

    def paragraph(self, text: str | Formula, columns: int, role: Role = "note", longest: str = "") -> Span:
        """Text wrapped across columns. A merged row does not size itself, so set its height."""
        row = self.append([text], Style(role, align="left", wrap=True))
        span = Span(self.name, row, 1, row, columns)
        if columns > 1:
            self.merges.append(span)
        length = max(len(str(text.value if isinstance(text, Formula) else text)), len(longest))
        size, margin = (1.2, 12) if role == "lead" else (1, 3)
        self.heights[row] = size * LINE_HEIGHT * ceil(size * length / self.width_of(1, columns) or 1) + margin
        return span

    def width_of(self, first: int, last: int) -> float:
        return sum(self.widths.get(column, DEFAULT_WIDTH) for column in range(first, last + 1))

    def make_room(self, column: int, values: Sequence[object]) -> None:
        """Widen a column so that these numbers, and ones a hundred times larger, show whole."""
        largest = max((abs(v) for v in set(values) if isinstance(v, int | float)), default=0)
        width = len(f"{largest:,.0f}") + 4
        if width > self.widths.get(column, DEFAULT_WIDTH):
            self.widths[column] = width

    def add_plots(self, plots: Sequence[Plot]) -> None:
        """Draw charts below what is there, two to a row."""
        for start in range(0, len(plots), 2):
            pair = plots[start : start + 2]
            for index, plot in enumerate(pair):
                plot.row, plot.offset = self.next_row, index * (pair[0].width + 0.4)
            self.plots += pair
            self.skip(max(plot.rows for plot in pair))

    def row_below(self, plot: Plot) -> int:
        row, left = plot.row, (plot.rows - 1) * LINE_HEIGHT
        while left > 0:
            row, left = row + 1, left - self.heights.get(row, LINE_HEIGHT)
        return row

    def span(self, row: int, column: int, bottom: int = 0, right: int = 0) -> Span:
        return Span(self.name, row, column, bottom or row, right or column)


@dataclass
class Book:
    title: str
    inputs: Inputs | None = None
    sheets: dict[str, Sheet] = field(default_factory=dict)
    names: dict[str, Span] = field(default_factory=dict)
    naming: Callable[[str], str] = str
    """From a sheet's usual name to the one that it has in this book."""
    money: str = "money"
    """What stands for the currency and price year, where no `inputs` give them."""

    def sheet(self, usual_name: str, widths: Sequence[float] = ()) -> Sheet:
        """The sheet of that name; a new one goes last."""
        name = self.naming(usual_name)
        if name not in self.sheets:
            self.sheets[name] = Sheet(name, self, usual_name)
        self.sheets[name].widths |= dict(enumerate(widths, start=1))
        return self.sheets[name]

    def values(self, span: Span) -> list[Content]:
        cells = self.sheets[span.sheet].cells
        contents = [cells.get(row, {}).get(column, (None,))[0] for row, column in span.cells()]
        return [item.value if isinstance(item, Formula) else item for item in contents]

    def freeze(self) -> None:
        """Put values in place of formulas, in a book that has no inputs to follow."""
        self.names.clear()
        for cells in (cells for sheet in self.sheets.values() for cells in sheet.cells.values()):
            cells.update({n: (c.value, style) for n, (c, style) in cells.items() if isinstance(c, Formula)})

    def link(self, span: Span) -> Formula:
        return Formula(str(span), self.values(span)[0])

    def spelled(self, text: str) -> str:
        return spell_money(text, self.inputs) if self.inputs else text.replace(MONEY, self.money)

    def live_text(self, text: str) -> str | Formula:
        if MONEY not in text or not self.inputs:
            return self.spelled(text)
        before, _, after = text.partition(MONEY)
        parts = [quoted(before)] if before else []
        parts += ["currency", '" ("', "price_year", quoted(f"){after}")]
        return Formula("&".join(parts), self.spelled(text))
