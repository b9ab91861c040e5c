"""The sheets that a user fills in: Inputs, the input tables, and the scenarios."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby

from ntdxl._text import tidy
from ntdxl._version import __version__
from ntdxl.graph import Cell, Field, Range, Scalar, Table, TypedFormula
from ntdxl.graph.units import NUMBER
from ntdxl.graph.values import BASES, DISTRIBUTIONS
from ntdxl.inputs.names import range_heading
from ntdxl.parameters import LOOKUPS
from ntdxl.workbook.compile.layout import Layout
from ntdxl.workbook.file_format import (
    END_OF_TABLE,
    FORMAT_NAME,
    FORMAT_VERSION,
    GROUPS,
    INPUT_HEADINGS,
    INPUTS_NAME,
    MODEL_NAME,
    SCENARIOS,
)
from ntdxl.workbook.sheets.settings import write_settings
from ntdxl.xlsx.addresses import Span
from ntdxl.xlsx.canvas import HEADER_LEFT, HEADER_RIGHT, NOTE, TEXT, Content, Formula, Sheet, Style
from ntdxl.xlsx.package import key_list_name

INPUTS, SCENARIO_INPUTS = "Inputs", "Scenario inputs"
_DISTRIBUTION = Field("distribution", "Distribution", options=DISTRIBUTIONS, optional=True)
_BASIS = Field("basis", "Basis", options=BASES, optional=True)
_TYPED_TEXT = Style("input", "@", "left", wrap=True)
_PRINTED_BULK_ROWS = 35


def write_inputs(layout: Layout) -> None:
    _write_scalars(layout)
    for table in layout.model.tables.values():
        _write_table(layout, table)
    _write_scenarios(layout)
    if layout.model.parameters:
        _name_parameters(layout, layout.model.parameters)


def typed_style(spec: Field, values: Sequence[Content]) -> Style:
    """An input shows every digit that it holds, up to seven."""
    if spec.unit is None:
        return _TYPED_TEXT
    scale = 100 if spec.unit.percent else 1
    numbers = {value * scale for value in set(values) if isinstance(value, float)}
    places = max((len(f"{n:.6f}".rstrip("0").partition(".")[2]) for n in numbers), default=0)
    whole_digits = len(f"{max(map(abs, numbers), default=0):.0f}")
    places = min(places, max(7 - whole_digits, 0))
    if spec.formulas and spec.unit == NUMBER:
        shape = "General"  # Parameters are of every size.
    elif spec.unit.percent:
        shape = f"0.{'0' * min(max(places, 1), 2)}%"
    elif places == 0 and not spec.unit.whole and max(numbers, default=0) < 1000:
        shape = "General"  # So that a 2.5 typed later does not show as 3.
    else:
        places = max(places, 2) if places and spec.unit.is_money else places
        shape = f"#,##0.{'0' * places}".rstrip(".")
    return Style("input", spec.unit.number_format or shape, "right")


def _entry(value: Content) -> Content | Formula:
    if not isinstance(value, TypedFormula):
        return value
    from ntdxl.parameters.language import as_saved  # Most models have no use for the formula language.

    return Formula(as_saved(value.text), float(value))


def _entries(values: Sequence[Content]) -> Iterable[Content | Formula]:
    return map(_entry, values) if TypedFormula in set(map(type, values)) else values


def _name_parameters(layout: Layout, parameters: Table) -> None:
    """A parameter's name is that of its value, and a look-up's that of its two columns."""
    names, tables = layout.book.names, layout.evaluation.inputs.tables
    for row, name in enumerate(tables[parameters.name].keys):
        names[name] = layout.cell(parameters["value"], {parameters.axis: row})
    lookups = layout.model.tables[LOOKUPS]
    for row, typed in enumerate(tables[LOOKUPS].columns["name"]):
        last = layout.cell(lookups["value"], {lookups.axis: row})
        name = str(typed).lower()
        names[name] = names.get(name, last._replace(left=last.left - 1))._replace(bottom=last.bottom)


def _validate(sheet: Sheet, spec: Field, span: Span) -> None:
    if spec.unit or spec.options or spec.refers_to:
        unit = spec.unit and replace(spec.unit, text="", number_format=None)
        rule = Field("", "", unit, None, spec.options, spec.refers_to, spec.optional)
        rule = replace(rule, formulas=spec.formulas, words=spec.words)
        sheet.validations.setdefault(rule, []).append(span)


def _write_scalars(layout: Layout) -> None:
    model, book = layout.model, layout.book
    sheet = book.sheet(INPUTS, [42, 21, 19, 11, 11, 13, 13, 46, 32])
    sheet.title("Inputs")
    sheet.paragraph(
        "Type in the yellow cells; the results follow at once. Low and high feed the tornado. With "
        "a distribution they also feed the Monte Carlo run, as a 95% interval (as the very ends "
        "for uniform, triangular and pert). Basis: published (printed in the source), derived "
        "(computed from printed figures), back-solved (chosen so that a printed result comes out), "
        "assumed, or user (your own). Currency and price year are labels: changing them converts nothing.",
        len(INPUT_HEADINGS) - 1,
    )
    header = sheet.append(
        INPUT_HEADINGS,
        [HEADER_LEFT, HEADER_RIGHT, HEADER_LEFT, HEADER_RIGHT, HEADER_RIGHT] + [HEADER_LEFT] * 4,
    )
    book.names[INPUTS_NAME] = sheet.span(header, 1, right=len(INPUT_HEADINGS))
    sheet.freeze, sheet.repeated_row = f"B{header + 1}", header
    for heading, scalars in groupby(model.scalars.values(), lambda scalar: scalar.heading):
        sheet.heading(heading, len(INPUT_HEADINGS))
        for scalar in scalars:
            _write_scalar(layout, sheet, scalar)
    for table in model.tables.values():
        described = [leaf for leaf in table.columns.values() if leaf.spec.provenance]
        if described:
            sheet.heading(f"Table: {table.title}", len(INPUT_HEADINGS))
        for leaf in described:
            row = _write_description(layout, sheet, leaf.spec, leaf.cell)
            sheet.put(row, 2, f"see {table.sheet}", Style("note", align="right"))
    write_settings(
        sheet,
        layout.evaluation.inputs.settings,
        model.results,
        len(INPUT_HEADINGS),
        compares=bool(model.comparisons),
    )
    sheet.heading("This workbook", len(INPUT_HEADINGS))
    right = Style("value", align="right")
    for label, name, value in (
        ("Model", MODEL_NAME, model.name),
        ("Format version", FORMAT_NAME, FORMAT_VERSION),
        ("Made by ntdxl version", None, __version__),
    ):
        row = sheet.append([label, value], [TEXT, right])
        if name:
            book.names[name] = sheet.span(row, 2)


def _write_description(layout: Layout, sheet: Sheet, spec: Field, cell: Cell) -> int:
    basis, source = layout.evaluation.inputs.cited(cell)
    unit = layout.book.live_text(spec.unit.text if spec.unit else " or ".join(spec.options))
    row = sheet.append(
        [spec.label, None, unit, None, None, None, basis, source, str(cell)],
        [TEXT] * 6 + [_TYPED_TEXT, _TYPED_TEXT, TEXT],
    )
    _validate(sheet, _BASIS, sheet.span(row, 7))
    return row


def _write_scalar(layout: Layout, sheet: Sheet, scalar: Scalar) -> None:
    inputs, spec = layout.evaluation.inputs, scalar.spec
    value, spread = inputs[scalar.cell], inputs.ranges.get(scalar.cell, Range())
    row = _write_description(layout, sheet, spec, scalar.cell)
    style = typed_style(spec, [value, spread.low, spread.high])
    sheet.put(row, 2, _entry(value), style._replace(align="right"))
    _validate(sheet, spec, layout.place(scalar, sheet.name, row, 2, spec.name).span)
    if layout.model.takes_range(scalar):
        for column, part in zip((4, 5), spread, strict=False):
            sheet.put(row, column, _entry(part), style)
            sheet.make_room(column, [part])
        sheet.put(row, 6, spread.distribution, _TYPED_TEXT)
        _validate(sheet, replace(spec, optional=True), sheet.span(row, 4, right=5))
        _validate(sheet, _DISTRIBUTION, sheet.span(row, 6))


class _TableColumn:
    def __init__(self, heading: Content, spec: Field, cells: Sequence[Content], unit: str = "") -> None:
        self.heading, self.spec, self.cells, self.unit = heading, spec, cells, unit


def _write_table(layout: Layout, table: Table) -> None:
    inputs = layout.evaluation.inputs
    values = inputs.tables[table.name]
    is_new = table.sheet not in layout.book.sheets
    sheet = layout.book.sheet(table.sheet, [30])
    if is_new:
        sheet.title(table.sheet)
        sheet.freeze = "B2"
    columns: list[_TableColumn] = []
    lefts: dict[str, int] = {}
    for spec in table.fields:
        lefts[spec.name] = len(columns) + 1
        unit = spec.unit.text if spec.unit else ""
        columns.append(_TableColumn(spec.label, spec, values.columns[spec.name], unit))
        if table.bulk:
            continue
        spreads = [inputs.ranges.get(Cell(table.name, key, spec.name), Range()) for key in values.keys]
        if spec.ranged or any(spread != Range() for spread in spreads):
            for index, part in enumerate(Range._fields):
                kind = _DISTRIBUTION if part == "distribution" else replace(spec, optional=True)
                columns.append(_TableColumn(range_heading(spec, part), kind, [s[index] for s in spreads]))
    if table.grid and table.across:
        lefts[table.grid.spec.name] = len(columns) + 1
        for label in layout.evaluation.labels(table.across):
            columns.append(_TableColumn(label, table.grid.spec, values.columns[tidy(label)]))
    top = _write_typed_table(sheet, table.name, table.title, _note(table), columns)
    for name, left in lefts.items():
        span = layout.place(table[name], sheet.name, top, left).span
        if table.owns_headings and table.across and table[name].across:
            layout.headings[table.across] = span._replace(top=top - 1, bottom=top - 1)
    if any(spec.refers_to is table for other in layout.model.tables.values() for spec in other.fields):
        layout.book.names[key_list_name(table.name)] = sheet.span(top, 1, top + len(values.keys))
    if table.bulk:
        sheet.print_rows = top + _PRINTED_BULK_ROWS


def _note(table: Table) -> str:
    parts = [f"Table name: {table.name}.", table.note]
    if table.grid and table.across:
        unit = table.grid.spec.unit.text if table.grid.spec.unit else ""
        parts.append(f"Columns by {table.across.title.lower()}: {table.grid.spec.label} ({unit}).")
    if table.bulk:
        parts.append("Only its first rows are printed.")
    return " ".join(filter(None, parts))


def _write_typed_table(
    sheet: Sheet, name: str, title: str, note: str, columns: Sequence[_TableColumn]
) -> int:
    """A table with a spare row and a closing line, under one name. Gives its first data row."""
    sheet.skip()
    start, rows = sheet.next_row, len(columns[0].cells)
    sheet.heading(title, len(columns))
    sheet.paragraph(sheet.book.live_text(note), min(max(len(columns), 3), 8))
    if any(column.unit for column in columns):
        units = [sheet.book.live_text(column.unit) for column in columns]
        sheet.append(units, Style("note", align="right", wrap=True))
    headers = [HEADER_RIGHT if column.spec.unit else HEADER_LEFT for column in columns]
    top = sheet.append([column.heading for column in columns], headers) + 1
    by_spec: dict[str, list[Content]] = {}
    for column in columns:
        by_spec.setdefault(column.spec.name, []).extend(column.cells)
    styles = {column.spec.name: column.spec for column in columns}
    looks = {key: typed_style(spec, by_spec[key]) for key, spec in styles.items()}
    entries = [[*_entries(column.cells), None] for column in columns]
    sheet.append_columns(entries, [looks[column.spec.name] for column in columns])
    for number, column in enumerate(columns, start=1):
        _validate(sheet, column.spec, sheet.span(top, number, top + rows))
        sheet.make_room(number, column.cells)
        longest = max((len(cell) for cell in set(column.cells) if isinstance(cell, str)), default=0)
        sheet.widths[number] = max(sheet.width_of(number, number), min(longest + 3, 32))
    end = sheet.append([END_OF_TABLE], NOTE)
    sheet.book.names[name] = sheet.span(start, 1, end, len(columns))
    sheet.skip()
    return top


def _write_scenarios(layout: Layout) -> None:
    inputs = layout.evaluation.inputs
    sheet = layout.book.sheet(SCENARIO_INPUTS, [44, 56, 22])
    sheet.title(SCENARIO_INPUTS)
    changes = [(n, key, value) for n, given in inputs.scenarios.items() for key, value in given.items()]
    members = [(name, member) for name, listed in inputs.groups.items() for member in listed]
    for listing, rows in ((SCENARIOS, changes), (GROUPS, members)):
        columns = [
            _TableColumn(heading, Field(heading, heading), [row[index] for row in rows])
            for index, heading in enumerate(listing.headings)
        ]
        top = _write_typed_table(sheet, listing.name, listing.title, listing.note, columns)
        if listing is SCENARIOS:
            for row in range(top, top + len(rows) + 1):
                sheet.put(row, 3, sheet.cells[row][3][0], Style("input", align="left"))
