"""The Summary sheet, which answers the model's question on one page, and the Charts sheet."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from math import prod

from ntdxl.graph import Breakdown, Chart, Unit
from ntdxl.graph.units import MONEY
from ntdxl.inputs.notes import notes_on
from ntdxl.reporting.conclusion import answer, conclusion
from ntdxl.reporting.findings import ModelFindings
from ntdxl.reporting.plans import PlanFindings
from ntdxl.reporting.scenarios import departs_from
from ntdxl.subjects.graph import GraphSubject, result_of
from ntdxl.workbook.compile.layout import FORMULAS, Layout
from ntdxl.workbook.sheets.calculations import label_span
from ntdxl.workbook.sheets.cautions import write_cautions
from ntdxl.workbook.sheets.checks import FAILED, status_line
from ntdxl.workbook.sheets.conclusion import (
    SUMMARY,
    WIDTHS,
    keep_rounded,
    rounded,
    write_conclusion,
    write_drivers,
    write_headlines,
    write_until_changed,
)
from ntdxl.workbook.sheets.panels import heading_row
from ntdxl.workbook.table_notes import note_names
from ntdxl.xlsx.addresses import Span, letter
from ntdxl.xlsx.canvas import HEADER_LEFT, HEADER_RIGHT, NOTE, TEXT, Formula, Plot, Series, Sheet, Style

CHARTS = "Charts"
_MOST_ROWS = 16
_CHARTS_BESIDE = 2
_CHART_COLUMN = 82
_FOR_A_TEMPLATE = "To learn how sure that is and what would change it, use ntdxl run."


def write_summary(layout: Layout, findings: ModelFindings | None, edits: Sequence[str] = ()) -> None:
    model, book = layout.model, layout.book
    subject = findings.subject if findings else GraphSubject(layout.evaluation)
    breakdowns = [
        # A column that has no block does not apply to these inputs.
        replace(
            breakdown, steps=[step for step in breakdown.steps if step in layout.blocks] or breakdown.steps
        )
        for breakdown in model.breakdowns
        if breakdown.on_summary
    ]
    plots = [plot for chart in model.charts if chart.on_summary for plot in _plots(layout, chart)]
    columns = max([len(WIDTHS), *map(_columns_of, breakdowns)])
    widths = [*WIDTHS, *[WIDTHS[-1]] * (columns - len(WIDTHS)), 2]
    sheet = book.sheet(SUMMARY, [*widths, _CHART_COLUMN] if plots else widths)
    sheet.one_page = True
    _write_top(layout, sheet, columns, findings.settings.scenario if findings else None)
    with _audited(sheet, "status", 1):
        sheet.alerts.append((sheet.paragraph(status_line(layout), columns, "status"), f"{FAILED}>0"))
    write_conclusion(
        sheet, conclusion(findings) if findings else f"{answer(subject)} {_FOR_A_TEMPLATE}", columns
    )
    for edit in edits:
        sheet.paragraph(edit, columns, "caution")
    if findings and findings.plan:
        write_until_changed(sheet, findings.plan.notes(findings.tornado, findings.simulation), columns)
    elif model.allocation:
        plan = PlanFindings(GraphSubject(layout.evaluation), model.allocation)
        if first_notes := plan.first_notes():
            write_until_changed(sheet, first_notes, columns)
    for breakdown in (breakdown for breakdown in breakdowns if breakdown.leads):
        _write_breakdown(layout, sheet, breakdown, columns)
    sheet.skip()
    with _audited(sheet, "headlines", 2):
        figures = [(result_of(step), layout.link(step)) for step in model.headlines]
        write_headlines(sheet, figures, findings.estimates if findings else {}, columns)
    if findings:
        write_drivers(sheet, findings, columns)
    write_cautions(layout, sheet, columns, applying=True)
    if notes := notes_on(model, layout.evaluation.inputs):
        sheet.skip()
        sheet.heading("Notes on the inputs, as they were when this file was written", columns)
        names = note_names(model, layout.evaluation.inputs)
        for note in notes:
            row = sheet.paragraph(note, columns, "plain").top
            if note in names:
                book.names[names[note]] = sheet.span(row, 1)
    for breakdown in (breakdown for breakdown in breakdowns if not breakdown.leads):
        _write_breakdown(layout, sheet, breakdown, columns)
    sheet.skip()
    if model.citation:
        sheet.paragraph(f"Method: {model.citation}", columns)
    write_cautions(layout, sheet, columns, applying=False)
    row = 2
    for plot in plots[:_CHARTS_BESIDE]:
        plot.row, plot.column = row, columns + 2
        row = sheet.row_below(plot)
        sheet.plots.append(plot)
    sheet.next_row = max(sheet.next_row + 1, row + 1)
    sheet.add_plots(plots[_CHARTS_BESIDE:])


@contextmanager
def _audited(sheet: Sheet, name: str, columns: int) -> Iterator[None]:
    """Name the rows written in here, so that the audit sees any that is typed over."""
    top = sheet.next_row
    yield
    sheet.book.names[f"{FORMULAS}summary_{name}"] = sheet.span(top, 1, sheet.next_row - 1, columns)


def _write_top(layout: Layout, sheet: Sheet, columns: int, scenario: str | None) -> None:
    inputs = layout.evaluation.inputs
    setting = f"{inputs.scalars['place']}. Costs in {layout.book.spelled(MONEY)}."
    with _audited(sheet, "title", 1):
        sheet.title(Formula("title", inputs.scalars["title"]))
        live = Formula('place&". Costs in "&currency&" ("&price_year&")."', setting)
        sheet.paragraph(live, columns, "subtitle")
    if scenario and departs_from(layout.evaluation, scenario.rpartition(", then ")[2]):
        scenario += ", but some of its values have been changed"
    sheet.paragraph(
        layout.model.question + (f" Scenario: {scenario}." if scenario else ""), columns, "subtitle"
    )


def write_charts(layout: Layout) -> None:
    charts = [chart for chart in layout.model.charts if not chart.on_summary]
    plots = [plot for chart in charts for plot in _plots(layout, chart)]
    if plots:
        sheet = layout.book.sheet(CHARTS)
        sheet.title(CHARTS)
        sheet.add_plots(plots)


def _columns_of(breakdown: Breakdown) -> int:
    return len(breakdown.steps) + (not breakdown.first_names_rows)


def _write_breakdown(layout: Layout, sheet: Sheet, breakdown: Breakdown, columns: int) -> None:
    sheet.skip()
    sheet.heading(breakdown.title, columns)
    with _audited(sheet, f"table_{breakdown.name}", _columns_of(breakdown)):
        _write_table(layout, sheet, breakdown)


def _write_table(layout: Layout, sheet: Sheet, breakdown: Breakdown) -> None:
    steps, live = breakdown.steps, layout.book.live_text
    (axis,) = steps[0].axes
    rows = layout.evaluation.size(axis)
    if rows > _MOST_ROWS:
        printed = [printout.sheet for printout in layout.model.printouts if steps[0] in printout.words]
        sheet.append([f"Its {rows} rows are on the sheet '{[*printed, steps[0].place.sheet][0]}'."], NOTE)
        return
    title, labels = axis.title, layout.labels(axis)
    if breakdown.first_names_rows:
        names, *steps = steps
        title, words = names.label, enumerate(layout.evaluation[names].tolist())
        labels = [Formula(str(layout.cell(names, {axis: index})), word) for index, word in words]
    sheet.append([None, *(live(step.unit.text) for step in steps)], Style("note", align="right", wrap=True))
    sheet.append([title, *(live(s.label) for s in steps)], [HEADER_LEFT] + [HEADER_RIGHT] * len(steps))
    top = sheet.next_row
    for label in labels:
        sheet.append([label], TEXT)
    totalled = steps if breakdown.total is True else breakdown.total or ()
    if totalled:
        sheet.append(["Total"] + [None] * len(steps), Style("total", align="left"))
    for column, step in enumerate(steps, start=2):
        values = layout.evaluation[step].tolist()
        for index, value in enumerate(values):
            cell = Formula(str(layout.cell(step, {axis: index})), value)
            sheet.put(top + index, column, cell, rounded(step.unit, value))
        if step in totalled:
            total = Formula(f"SUM({letter(column)}{top}:{letter(column)}{top + rows - 1})", sum(values))
            sheet.put(top + rows, column, total, rounded(step.unit, total.value)._replace(role="total"))
        keep_rounded(sheet, step.unit, top, column, sheet.next_row - 1)


def _plots(layout: Layout, chart: Chart) -> Iterator[Plot]:
    first = chart.steps[0]
    if not prod(layout.evaluation.shape(first)):
        return
    if chart.kind == "curve":
        yield _curve(layout, chart)
        return
    block = layout.blocks[first]
    along = block.down[-1] if block.down else first.axes[0]
    outer = block.down[:-1]
    for indices in product(*(range(layout.evaluation.size(axis)) for axis in outer)):
        at = dict(zip(outer, indices, strict=True))
        if block.down and block.across:
            lines = [
                layout.line(first, along, {**at, block.across: i})
                for i in range(layout.evaluation.size(block.across))
            ]
            headings = [Span.cell(line.sheet, heading_row(layout, first), line.left) for line in lines]
            series = list(map(Series, headings, lines))
        else:
            series = [Series(step.label, layout.line(step, along, at)) for step in chart.steps]
        labels = label_span(layout, first, along, series[0].values)
        if chart.categories:
            labels = layout.line(chart.categories, along, at)
        category_title, unit = ((chart.categories.label if chart.categories else along.title), first.unit)
        if chart.kind == "points":
            category_title, unit = first.unit.after(first.label), chart.steps[1].unit
            series = [
                Series(
                    Span.cell(labels.sheet, *name),
                    Span.cell(series[1].values.sheet, *y),
                    Span.cell(series[0].values.sheet, *x),
                )
                for name, x, y in zip(
                    labels.cells(), series[0].values.cells(), series[1].values.cells(), strict=True
                )
            ]
        names = [str(layout.evaluation.labels(axis)[index]) for axis, index in at.items()]
        title = ": ".join([chart.title, *names])
        yield Plot(chart.kind, title, category_title, chart.value_title, series, labels, _axis_format(unit))


def _curve(layout: Layout, chart: Chart) -> Plot:
    across, up = chart.steps
    series = [Series(up.label, layout.blocks[up].span, layout.blocks[across].span, "line")]
    if chart.marked:
        name, x, y = chart.marked
        series.append(Series(name, layout.blocks[y].span, layout.blocks[x].span, "marked"))
    return Plot("points", chart.title, across.unit.after(across.label), chart.value_title, series)


def _axis_format(unit: Unit) -> str | None:
    return "0%" if unit.percent else None
