"""What further research would be worth: groups of inputs, studies by size, and a whole population."""

from collections.abc import Sequence

from ntdxl.analysis.research import Research, Worth
from ntdxl.graph import money
from ntdxl.graph.units import MONEY, PEOPLE
from ntdxl.reporting.findings import Findings
from ntdxl.reporting.research import perfect_rows, study_rows
from ntdxl.reporting.wording import rounded
from ntdxl.subjects.interface import Subject
from ntdxl.workbook.sheets.choice import COLUMNS
from ntdxl.xlsx.canvas import TEXT, Plot, Series, Sheet, Style, figure
from ntdxl.xlsx.rounding import three_digits

_MOST_INPUTS, _MOST_STUDY_ROWS = 5, 8


def write_research(sheet: Sheet, subject: Subject, research: Research, worth: Worth) -> None:
    if not (research.groups or worth.evsi or worth.population):
        return
    sheet.skip()
    sheet.heading(sheet.book.spelled(f"What research would be worth, in {MONEY}"), COLUMNS)
    sheet.paragraph(_scope(worth), COLUMNS)
    _write_values(sheet, "Research", perfect_rows(subject, research, worth, _MOST_INPUTS), worth)
    plots = []
    for name, by_size in worth.evsi.items():
        measured = ", ".join(
            subject.inputs[member].label
            + (" (a proportion)" if sd is None else f" (a mean, SD {rounded(sd)})")
            for member, sd in research.studies[name].items()
        )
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
    studies = study_rows(worth)
    rows = perfect_rows(findings.subject, findings.research, worth, 0) + studies[:_MOST_STUDY_ROWS]
    scales = _scales(worth)
    sheet.header(["Research"], list(scales))
    for label, value in rows:
        values = [scale * value for scale in scales.values()]
        sheet.append(
            [label, *values], [TEXT, *(Style("value", three_digits(money(), x), "right") for x in values)]
        )
    if len(studies) > _MOST_STUDY_ROWS:
        sheet.paragraph("The PSA sheet has the other studies.", columns)
    if worth.population:
        sheet.paragraph(_scope(worth), columns)


def _scales(worth: Worth) -> dict[str, float]:
    return {"Value": 1.0} | ({"For the population": worth.scale} if worth.population else {})


def _scope(worth: Worth) -> str:
    if worth.population is None:
        return "The values of a group's inputs do not add up to the group's, nor all of them to the EVPI."
    covered = "one person" if worth.covered == 1 else f"{worth.covered:,.0f} people"
    people, years, rate = worth.population
    return (
        f"The costs and effects are taken to be those of {covered}. The population is {people:,.0f} people "
        f"a year for {years} years; discounted at {rate * 100:g}% a year, {worth.population.people:,.0f}."
    )


def _write_values(sheet: Sheet, title: str, rows: Sequence[tuple[str | int, float]], worth: Worth) -> int:
    scales = _scales(worth)
    styles = [figure(money(), [scale * value for _, value in rows]) for scale in scales.values()]
    top = sheet.header([title], list(scales)) + 1
    for label, value in rows:
        look = TEXT if isinstance(label, str) else figure(PEOPLE, [label])._replace(align="left")
        sheet.add_row([label, *(scale * value for scale in scales.values())], [look, *styles])
    return top
