"""A user's workbook with our sheets added."""

from collections.abc import Iterator

from ntdxl.formulas.addresses import Cell
from ntdxl.reporting.findings import Findings
from ntdxl.subjects.cells.link import OWN_MONEY, Link
from ntdxl.subjects.cells.subject import CellSubject
from ntdxl.workbook.file_format import MODEL_NAME
from ntdxl.workbook.own import link_format as form
from ntdxl.workbook.own.file import OwnFile, pointer
from ntdxl.workbook.own.link_sheet import as_content, write_link
from ntdxl.workbook.own.parameters import write_parameters
from ntdxl.workbook.own.read_link import link_sheet_of
from ntdxl.workbook.own.updating import Updated
from ntdxl.workbook.own.watch import Watched, write_watch
from ntdxl.workbook.sheets.conclusion import add_charts_to_summary, write_snapshot_summary
from ntdxl.workbook.sheets.psa import Remarks, write_psa
from ntdxl.workbook.sheets.record import CHANGED
from ntdxl.workbook.sheets.tornado import write_tornado
from ntdxl.xlsx.addresses import Span
from ntdxl.xlsx.canvas import Book, Content, Formula, as_name
from ntdxl.xlsx.graft import WorkbookCopy, added_sheets

_ONLY_WITH_DRAWS = ("PSA", "PSA data")


def linked_bytes(own: OwnFile, subject: CellSubject) -> bytes:
    """With the Link sheet alone."""
    copy, updated = WorkbookCopy(own.file), Updated(own, subject.calculator)
    book = copy.new_book()
    write_link(book, own, subject.link, list(subject.results), updated)
    copy.add(book)
    return copy.to_bytes()


def analysed_bytes(
    own: OwnFile, findings: Findings, title: str, remarks: Remarks, *, keeps_link_sheet: bool
) -> bytes:
    subject = findings.subject
    assert isinstance(subject, CellSubject)
    copy, link = WorkbookCopy(own.file), subject.link
    updated = Updated(own, subject.calculator)
    updated.write(copy)
    book = copy.new_book(title)
    book.money = subject.currency or OWN_MONEY
    if not keeps_link_sheet:
        write_link(book, own, link, list(subject.results), updated)
    # A random base case changes with each recalculation, so it is neither shown live nor watched.
    live = {} if subject.calculator.random_in_base else link.results
    write_snapshot_summary(book, findings, remarks.summary, {name: pointer(c) for name, c in live.items()})
    write_tornado(book, findings)
    if findings.simulation:
        write_psa(book, findings, findings.simulation, remarks.psa)
    else:
        for usual in _ONLY_WITH_DRAWS:
            if earlier := added_sheets(own.file).get(as_name(usual)):
                copy.remove(earlier)
    add_charts_to_summary(book)
    write_parameters(book, own, findings)
    watched = [*_watched_cells(subject, updated), *watched_link(book, own, link, updated)]
    write_watch(book, watched, with_sizes=MODEL_NAME not in own.file.names)
    if MODEL_NAME in own.file.names:
        _watch_apart(book)
    copy.add(book)
    return copy.to_bytes()


def _watched_cells(subject: CellSubject, updated: Updated) -> Iterator[Watched]:
    link, calculator = subject.link, subject.calculator
    steady = [] if calculator.random_in_base else calculator.outputs
    typed = [
        cell for cell in [*link.inputs, *link.switches, *link.changes] if not calculator.is_formula(cell)
    ]
    for cell in dict.fromkeys([*steady, *typed]):
        label = link.inputs[cell].label if cell in link.inputs else str(cell)
        yield Watched(label, pointer(cell), [as_content(updated(cell))])


def watched_link(book: Book, own: OwnFile, link: Link, updated: Updated) -> Iterator[Watched]:
    """What is typed on the Link sheet, be that written anew or left as it was."""
    name = book.naming(form.LINK)
    is_new = name in book.sheets

    def find(defined: str) -> Span | None:
        return book.names.get(defined) if is_new else own.file.span(defined)

    def content(row: int, column: int) -> Content | Formula:
        if is_new:
            return book.sheets[name].cells.get(row, {}).get(column, (None,))[0]
        value, text = as_content(updated(Cell(name, row, column))), own.formula(Cell(name, row, column))
        return Formula(text, value) if text else value

    if not is_new and not link_sheet_of(own):
        return
    for defined, label in ((form.PRICE_NAME, "Willingness to pay"), (form.DIRECTION_NAME, "The effects are")):
        if (span := find(defined)) and not isinstance(typed := content(span.top, span.left), Formula):
            yield Watched(label, span, [typed])
    if span := find(form.SWITCHES.name):
        for row in range(span.top + 1, span.bottom):
            if not isinstance(typed := content(row, form.DURING_DRAWS), Formula):
                yield Watched("Draw switch", Span.cell(name, row, form.DURING_DRAWS), [typed])
    if span := find(form.INPUTS.name):
        bottom = max([span.bottom, *(listed.row or 0 for listed in link.inputs.values() if not is_new)])
        ranges = Span(name, span.top + 1, form.LOW, bottom, form.DISTRIBUTION)
        contents = [content(*cell) for cell in ranges.cells()]
        yield Watched("Ranges", ranges, [c.value if isinstance(c, Formula) else c for c in contents])


def _watch_apart(book: Book) -> None:
    """A template has a count of changes already, which its own snapshots must go on reading."""
    apart = f"{CHANGED}_linked"
    book.names[apart] = book.names.pop(CHANGED)
    for sheet in book.sheets.values():
        sheet.alerts = [(span, text.replace(CHANGED, apart)) for span, text in sheet.alerts]
        for cells in sheet.cells.values():
            for column, (content, style) in cells.items():
                if isinstance(content, Formula):
                    cells[column] = content._replace(text=content.text.replace(CHANGED, apart)), style
