"""What further research would be worth: groups of inputs, studies by size, and a whole population."""

from collections.abc import Iterable, Sequence

from ntdxl.analysis.research import Research, Worth
from ntdxl.graph import money
from ntdxl.graph.units import MONEY, PEOPLE
from ntdxl.reporting.findings import Findings
from ntdxl.reporting.research import perfect_rows, scope
from ntdxl.reporting.wording import rounded
from ntdxl.subjects.interface import Subject
from ntdxl.workbook.sheets.choice import COLUMNS
from ntdxl.workbook.sheets.conclusion import rounded as rounded_style
from ntdxl.xlsx.canvas import TEXT, Plot, Series, Sheet, figure

_MOST_INPUTS, _MOST_STUDY_ROWS = 5, 8


def write_research(sheet: Sheet, subject: Subject, research: Research, worth: Worth) -> None:
    if not (research.groups or worth.evsi or worth.population):
        return
    sheet.skip()
    sheet.heading(sheet.book.spelled(f"What research would be worth, in {MONEY}"), COLUMNS)
    sheet.paragraph(scope(worth), COLUMNS)
    _write_values(sheet, "Research", perfect_rows(subject, research, worth, _MOST_INPUTS), worth)
    plots = []
    for name, by_size in worth.evsi.items():
        measured = _measured(subject, research, name)
        sheet.skip()
        sheet.paragraph(f"A study (EVSI) that measures: {measured}", COLUMNS, "label")
        top = _write_values(sheet, "People in whom each is measured", list(by_size.items()), worth)
        sizes, values = (sheet.span(top, n, sheet.next_row - 1) for n in (1, 2 + bool(worth.population)))
        title = f"Value of the study (EVSI)\n{measured[:70]}"
        plots.append(Plot("points", title, "Sample size", MONEY, [Series("EVSI", values, sizes, "line")]))
    if plots:
        sheet.paragraph("A study pays only if it costs less than it is worth to the population.", COLUMNS)
        sheet.skip()
        sheet.add_plots(plots)


def write_worth_in_brief(sheet: Sheet, findings: Findings, columns: int) -> None:
    """For a Summary whose main drivers give the value of single inputs."""
    if not (worth := findings.worth):
        return
    sheet.skip()
    sheet.heading(sheet.book.spelled(f"What research would be worth, in {MONEY}"), columns)
    scales = _scales(worth)

    def write(rows: Iterable[tuple[str, float]]) -> None:
        for label, value in rows:
            values = [scale * value for scale in scales.values()]
            sheet.append([label, *values], [TEXT, *(rounded_style(money(), each) for each in values)])

    sheet.header(["Research"], list(scales), [""] * (columns - 1 - len(scales)))
    write(perfect_rows(findings.subject, findings.research, worth, most_inputs=0))
    if sum(map(len, worth.evsi.values())) > _MOST_STUDY_ROWS:
        sheet.paragraph("The PSA sheet has the value of each study (EVSI).", columns)
    else:
        for name, by_size in worth.evsi.items():
            measured = _measured(findings.subject, findings.research, name)
            sheet.paragraph(f"A study (EVSI) that measures: {measured}", columns, "label")
            write((f"In {size:,} people", value) for size, value in by_size.items())
    if worth.population:
        sheet.paragraph(scope(worth), columns)


def _measured(subject: Subject, research: Research, study: str) -> str:
    return ", ".join(
        subject.inputs[member].label + (" (a proportion)" if sd is None else f" (a mean, SD {rounded(sd)})")
        for member, sd in research.studies[study].items()
    )


def _scales(worth: Worth) -> dict[str, float]:
    return {"Value": 1.0} | ({"Population": worth.scale} if worth.population else {})


def _write_values(sheet: Sheet, title: str, rows: Sequence[tuple[str | int, float]], worth: Worth) -> int:
    scales = _scales(worth)
    styles = [figure(money(), [scale * value for _, value in rows]) for scale in scales.values()]
    top = sheet.header([title], list(scales)) + 1
    for label, value in rows:
        look = TEXT if isinstance(label, str) else figure(PEOPLE, [label])._replace(align="left")
        sheet.add_row([label, *(scale * value for scale in scales.values())], [look, *styles])
    return top
