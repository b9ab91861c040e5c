"""Native charts that follow their cells."""

from functools import cache, lru_cache
from typing import Any

from openpyxl.chart import BarChart, LineChart, ScatterChart
from openpyxl.chart.data_source import AxDataSource, NumDataSource, NumRef, StrRef
from openpyxl.chart.layout import Layout
from openpyxl.chart.marker import Marker
from openpyxl.chart.series import Series as ChartSeries
from openpyxl.chart.series import SeriesLabel, XYSeries
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.chart.text import RichText, Text
from openpyxl.chart.title import Title
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, OneCellAnchor
from openpyxl.drawing.text import CharacterProperties, Paragraph, ParagraphProperties, RegularTextRun
from openpyxl.drawing.xdr import XDRPositiveSize2D
from openpyxl.utils.units import cm_to_EMU

from ntdxl.xlsx.addresses import Span
from ntdxl.xlsx.canvas import Book, Plot, Series, Sheet
from ntdxl.xlsx.styles import GREY, NAVY, SERIES_COLOURS

CM_PER_CHARACTER = 7 / 96 * 2.54


def draw(plot: Plot, sheet: Sheet) -> Any:
    book, chart = sheet.book, _frame(plot)
    chart.title = _title(book.spelled(plot.title), 1100, NAVY, bold=True)
    chart.roundedCorners, chart.varyColors = False, False
    chart.series = [_series(plot, index, book) for index in range(len(plot.series))]
    for axis, title in ((chart.x_axis, plot.category_title), (chart.y_axis, plot.value_title)):
        axis.delete = False  # Left out, Excel hides the axis.
        axis.title, axis.tickLblPos = _title(book.spelled(title), 900, GREY), axis.tickLblPos or "low"
        axis.txPr, axis.spPr = _lettering(), _line("B8C0CA")
    chart.x_axis.majorGridlines = None
    chart.y_axis.majorGridlines.spPr = _line("E6E9ED")
    _format_axis(chart.y_axis, plot.value_format, [s.values for s in plot.series], book)
    if plot.kind == "points":
        _format_axis(chart.x_axis, None, [s.x for s in plot.series if s.x], book, is_crowded=True)
    if plot.value_limits:
        chart.y_axis.scaling.min, chart.y_axis.scaling.max = plot.value_limits
    if plot.crosses_at is not None:
        chart.x_axis.crosses, chart.x_axis.crossesAt = None, plot.crosses_at
    if len(plot.series) == 1:
        chart.legend = None
    else:
        chart.legend.position, chart.legend.overlay, chart.legend.txPr = "b", False, _lettering()
    chart.layout, chart.anchor = Layout(), _anchor(plot, sheet)
    return chart


def _frame(plot: Plot) -> Any:
    if plot.kind == "points":
        scatter = ScatterChart(scatterStyle="lineMarker")
        scatter.x_axis.axPos = "b"
        return scatter
    chart: Any = LineChart() if plot.kind == "line" else BarChart()
    chart.x_axis.axPos = "b"
    if plot.kind == "line":
        return chart
    chart.gapWidth = 5 if plot.kind == "histogram" else 50
    if plot.kind in ("bar", "stacked bar", "tornado"):
        # The first row goes on top, as in its table, and the scale stays at the bottom.
        chart.type, chart.x_axis.scaling.orientation, chart.y_axis.crosses = "bar", "maxMin", "max"
        chart.x_axis.axPos, chart.y_axis.axPos, chart.x_axis.tickLblSkip = "l", "b", 1
        chart.y_axis.tickLblPos = "high"
    if plot.kind.startswith("stacked"):
        chart.grouping = "stacked"
    if plot.kind.startswith(("stacked", "tornado")):
        chart.overlap = 100
    return chart


def _series(plot: Plot, index: int, book: Book) -> Any:
    given: Series = plot.series[index]
    colour = SERIES_COLOURS[(index if given.colour is None else given.colour) % len(SERIES_COLOURS)]
    if isinstance(given.name, Span):
        name = SeriesLabel(strRef=StrRef(str(given.name)))
    else:
        name = SeriesLabel(v=book.spelled(given.name))
    values = NumDataSource(numRef=NumRef(str(given.values)))
    series: Any
    if given.x:
        series = XYSeries(index, index, name, xVal=AxDataSource(numRef=NumRef(str(given.x))), yVal=values)
    else:
        series = ChartSeries(index, index, name, val=values)
        if plot.categories:
            series.cat = AxDataSource(strRef=StrRef(str(plot.categories)))
    if plot.kind not in ("line", "points"):
        series.spPr, series.invertIfNegative = GraphicalProperties(solidFill=colour), False
        return series
    series.smooth = False
    if given.look in ("marked", "ringed") or (plot.kind == "points" and given.look == "usual"):
        is_ring = given.look == "ringed"
        size = 4 if is_ring else 3 if given.look == "usual" and given.values.size > 60 else 8
        series.spPr = GraphicalProperties(ln=LineProperties(noFill=True))
        paint = GraphicalProperties(noFill=is_ring, ln=LineProperties(solidFill=colour))
        paint.solidFill = None if is_ring else colour
        series.marker = Marker("diamond" if given.look == "marked" else "circle", size, paint)
    else:
        dashed = given.look == "dashed"
        line = LineProperties(
            solidFill=colour, w=12700 if dashed else 25400, prstDash="dash" if dashed else None
        )
        series.spPr, series.marker = GraphicalProperties(ln=line), Marker("none")
    return series


def _format_axis(
    axis: Any, given: str | None, spans: list[Span], book: Book, *, is_crowded: bool = False
) -> None:
    """Labels that stand side by side are crowded, and six digits would touch."""
    numbers = [abs(v) for span in spans for v in book.values(span) if isinstance(v, int | float)]
    largest = max(numbers, default=0)
    if given is None and largest >= 1e10:
        given = '#,##0,,," bn"'
    elif given is None and largest >= 2e6:
        given = '#,##0,," m"' if largest >= 1e7 else '0.0,," m"'
    elif given is None and largest >= 1e5 and is_crowded:
        given = '#,##0," k"'
    axis.number_format = given or ("#,##0" if largest >= 20 else "General")
    axis.numFmt.sourceLinked = False


def _anchor(plot: Plot, sheet: Sheet) -> OneCellAnchor:
    column, offset = plot.column, plot.offset
    while offset >= (width := sheet.width_of(column, column) * CM_PER_CHARACTER):
        column, offset = column + 1, offset - width
    corner = AnchorMarker(col=column - 1, colOff=cm_to_EMU(offset), row=plot.row - 1, rowOff=cm_to_EMU(0.1))
    return OneCellAnchor(corner, XDRPositiveSize2D(cm_to_EMU(plot.width), cm_to_EMU(plot.height)))


@cache
def _line(colour: str) -> GraphicalProperties:
    return GraphicalProperties(ln=LineProperties(solidFill=colour, w=9525))


@cache
def _lettering() -> RichText:
    letters = CharacterProperties(sz=900, solidFill=GREY)
    return RichText(p=[Paragraph(ParagraphProperties(defRPr=letters), letters, r=[])])


@lru_cache(maxsize=256)
def _title(text: str, size: int, colour: str, *, bold: bool = False) -> Title:
    letters = CharacterProperties(sz=size, b=bold, solidFill=colour)
    lines = [
        Paragraph(ParagraphProperties(defRPr=letters), r=[RegularTextRun(letters, line)])
        for line in text.split("\n")
    ]
    return Title(tx=Text(rich=RichText(p=lines)), overlay=False)
