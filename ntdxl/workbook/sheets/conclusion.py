"""What a run adds to any Summary: the conclusion, intervals and main drivers.

Each is a formula that withdraws its words once the inputs change, so none is left standing.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ntdxl.analysis.estimates import Estimate
from ntdxl.analysis.outcomes import comparison_for
from ntdxl.economics.icers import IcerRow
from ntdxl.graph.units import NUMBER, Unit, money
from ntdxl.reporting.conclusion import conclusion
from ntdxl.reporting.drivers import drivers
from ntdxl.reporting.findings import Findings
from ntdxl.reporting.result_tables import icer_table
from ntdxl.subjects.interface import Comparison, Result
from ntdxl.workbook.file_format import WITHDRAWN_MARK
from ntdxl.workbook.sheets.record import STALE
from ntdxl.xlsx.canvas import NOTE, TEXT, Book, Content, Formula, Sheet, Style, quoted
from ntdxl.xlsx.charts import CM_PER_CHARACTER
from ntdxl.xlsx.rounding import three_digits

SUMMARY = "Summary"
WIDTHS = (40, 16, 16, 16, 15, 15)
NO_FIGURE = "–"
_WITHDRAWN = "The inputs have changed, so the conclusion is withdrawn. For a new one, save and use ntdxl run."
_UNIT = Style("value", align="left")
_FLAG = Style("flag", align="left")


def until_changed(value: float | str, instead: str) -> Formula:
    spelled = quoted(value) if isinstance(value, str) else repr(value).upper()
    return Formula(f"IF({STALE},{quoted(instead)},{spelled})", value)


def write_conclusion(sheet: Sheet, text: str, columns: int) -> None:
    span = sheet.paragraph(until_changed(sheet.book.spelled(text), _WITHDRAWN), columns, "lead", _WITHDRAWN)
    sheet.book.names[f"{WITHDRAWN_MARK}conclusion"] = sheet.span(span.top, 1)


def write_until_changed(sheet: Sheet, sentences: Iterable[str], columns: int) -> None:
    top = sheet.next_row
    for sentence in sentences:
        sheet.paragraph(until_changed(sheet.book.spelled(sentence), ""), columns, "plain")
    sheet.book.names[f"{WITHDRAWN_MARK}notes"] = sheet.span(top, 1, sheet.next_row - 1)


def write_headlines(
    sheet: Sheet,
    headlines: Sequence[tuple[Result, Content | Formula]],
    estimates: Mapping[str, Estimate],
    columns: int,
) -> None:
    """Each result with its figure and its interval."""
    live = sheet.book.live_text
    top = (
        sheet.header(
            ["Headline figures"], ["Base case", "95%: from", "95%: to"], ["Unit", *[""] * (columns - 5)]
        )
        + 1
    )
    for result, figure in headlines:
        value = figure.value if isinstance(figure, Formula) else figure
        estimate = estimates.get(result.name)
        ends = estimate[1:3] if estimate and estimate.low != estimate.high else ()
        interval: list[Content | Formula] = [until_changed(end, NO_FIGURE) for end in ends]
        styles = [rounded(result.unit, shown) for shown in (value, *(ends or (None, None)))]
        row = sheet.append(
            [
                live(result.label),
                figure,
                *(interval or [NO_FIGURE] * 2),
                live(result.unit.text),
                *[None] * (columns - 5),
            ],
            [TEXT, styles[0]._replace(role="headline"), *styles[1:], *[_UNIT] * (columns - 4)],
        )
        keep_rounded(sheet, result.unit, row, 2)
    sheet.book.names[f"{WITHDRAWN_MARK}intervals"] = sheet.span(top, 3, sheet.next_row - 1, 4)


def write_drivers(sheet: Sheet, findings: Findings, columns: int) -> None:
    if not (found := drivers(findings)):
        return
    outcome, spelled = findings.tornado.outcome, sheet.book.spelled
    sheet.skip()
    has_spans = any(driver.span for driver in found)
    sheet.heading(
        spelled("Main drivers" + f", and how far each alone takes '{outcome.label}'" * has_spans), columns
    )
    top = (
        sheet.header(["Input"], ["From", "To"] if has_spans else ["", ""], ["Note", *[""] * (columns - 4)])
        + 1
    )
    for label, span, note in found:
        ends = span or [NO_FIGURE * has_spans] * 2
        sheet.append(
            [
                *(until_changed(cell, NO_FIGURE) for cell in (spelled(label), *ends, note)),
                *[None] * (columns - 4),
            ],
            [TEXT, *(rounded(outcome.unit, end) for end in ends), *[_FLAG] * (columns - 3)],
        )
    sheet.book.names[f"{WITHDRAWN_MARK}drivers"] = sheet.span(top, 1, sheet.next_row - 1, 4)


def rounded(unit: Unit, value: object) -> Style:
    """About three digits on display; the cell keeps them all."""
    number = value if isinstance(value, int | float) else 0
    return Style("value", three_digits(unit, number), "right", wrap=isinstance(value, str))


def keep_rounded(sheet: Sheet, unit: Unit, top: int, column: int, bottom: int = 0) -> None:
    """Live figures keep their three digits when the inputs change their size."""
    if not (unit.percent or unit.number_format):
        sheet.rounded.append(sheet.span(top, column, bottom))


def write_icer_table(sheet: Sheet, comparison: Comparison, rows: Sequence[IcerRow]) -> None:
    """For a model that has no live one."""
    effect = comparison.measure.title if comparison.measure else "Effect"
    top = sheet.header(["Strategy, from the cheapest"], ["Cost", "Effect", "Added cost", effect, "ICER"]) + 1
    units = [money(), NUMBER, money(), NUMBER, money()]
    for row in rows:
        figures = [NO_FIGURE if x is None else x for x in row[1:5]]
        figures.append(row.icer if row.icer is not None else _without_icer(row))
        sheet.append(
            [row.strategy, *(until_changed(figure, NO_FIGURE) for figure in figures)],
            [TEXT, *map(rounded, units, figures)],
        )
    sheet.book.names[f"{WITHDRAWN_MARK}icers"] = sheet.span(top, 2, sheet.next_row - 1, 6)
    sheet.append(["Each strategy on the frontier is set against the one before it there."], NOTE)


def _without_icer(row: IcerRow) -> str:
    return NO_FIGURE if row.status == "frontier" else row.status.capitalize()


def write_snapshot_summary(
    book: Book, findings: Findings, notes: Sequence[str] = (), links: Mapping[str, str] | None = None
) -> Sheet:
    """The Summary of a model that is not ours. `links` has a formula for each result that is live."""
    subject, columns = findings.subject, len(WIDTHS)
    sheet = book.sheet(SUMMARY, WIDTHS)
    sheet.one_page = True
    sheet.title(book.title)
    write_conclusion(sheet, conclusion(findings), columns)
    for note in notes:
        sheet.paragraph(note, columns, "caution")
    if comparison := comparison_for(subject, findings.followed):
        sheet.skip()
        write_icer_table(sheet, comparison, icer_table(subject, comparison))
    figures: list[tuple[Result, Content | Formula]] = []
    for result in sorted(subject.headlines, key=lambda result: result.name != "best_strategy"):
        value, link = subject.base_value(result.quantity), (links or {}).get(result.name)
        figures.append((result, Formula(link, value) if link else until_changed(value, NO_FIGURE)))
    sheet.skip()
    write_headlines(sheet, figures, findings.estimates, columns)
    write_drivers(sheet, findings, columns)
    return sheet


def add_charts_to_summary(book: Book) -> None:
    """Once the other sheets are written: the first two charts of the draws, or else the tornado."""
    sheets = {sheet.usual_name: sheet for sheet in book.sheets.values()}
    plots = next((sheets[name].plots[:2] for name in ("PSA", "Tornado") if name in sheets), [])
    summary = sheets[SUMMARY]
    width = summary.width_of(1, len(WIDTHS)) * CM_PER_CHARACTER
    summary.skip()
    for plot in plots:
        summary.add_plots([replace(plot, title=f"As run: {plot.title}", width=width)])
