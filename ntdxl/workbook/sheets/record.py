"""The Record sheet: the inputs as they were run, and live counts of what differs since."""

import hashlib
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache

from ntdxl._version import __version__
from ntdxl.graph import Evaluation, Field, Inputs, Scalar, Step, Table
from ntdxl.graph.units import ROUNDING
from ntdxl.graph.values import is_live
from ntdxl.workbook.compile.layout import FORMULAS, Layout
from ntdxl.workbook.file_format import (
    BUILD_NAME,
    FINGERPRINT_NAME,
    GROUPS,
    SCENARIOS,
    SHAPE_NAME,
    SNAPSHOT_MARK,
)
from ntdxl.workbook.sheets.structure import (
    new_formulas,
    retyped,
    structure_of,
    structure_terms,
    varying_terms,
)
from ntdxl.xlsx.addresses import Span
from ntdxl.xlsx.canvas import HEADER_LEFT, NOTE, TEXT, Content, Formula, Sheet, Style, as_name, quoted

RECORD = "Record"
CHANGED, VALUES_CHANGED = "ntdxl_changed", "ntdxl_values_changed"
RESIZED, INVALID = "ntdxl_resized", "ntdxl_invalid"
STALE = f"{CHANGED}+{RESIZED}>0"
_COUNTS = {
    CHANGED: "Values, ranges, scenarios or results changed",
    VALUES_CHANGED: "Values changed",
    RESIZED: "Sizes or structure changed",
    INVALID: "Values not allowed",
}
_COPY = Style("value", align="left")
_FIRST_COPY_COLUMN = len(_COUNTS) + 2
_COUNT = Style("value", "0", "right")


def snapshot_banner(sheet: Sheet, columns: int, detail: str = "") -> None:
    """A line that turns into a warning once any input differs from those of the run."""
    current = f"A snapshot, up to date with the inputs. {detail}".strip()
    stale = "OUT OF DATE: inputs have changed since this sheet was computed. Save, and use ntdxl run."
    text = Formula(f"IF({STALE},{quoted(stale)},{quoted(current)})", current)
    span = sheet.paragraph(text, columns, "status", stale)
    sheet.alerts.append((span, STALE))
    sheet.book.names[f"{SNAPSHOT_MARK}{as_name(sheet.usual_name)}"] = sheet.span(span.top, 1)
    sheet.sealed = True


def fingerprint(inputs: Inputs) -> str:
    """The same for inputs that differ only in the digits that a spreadsheet drops."""

    digits = cache(lambda number: f"{float(f'{number + 0.0:.15g}'):.12g}")

    def rounded(item: object) -> object:
        if type(item) is tuple and set(map(type, item)) == {float}:  # A column may be very long.
            return list(map(digits, item))
        if isinstance(item, float):
            return item.text.lower() if is_live(item) else digits(item)
        if isinstance(item, dict):
            return [(str(key), rounded(value)) for key, value in item.items()]
        return list(map(rounded, item)) if isinstance(item, list | tuple) else item

    tables = {name: table.columns for name, table in inputs.tables.items()}
    return _digest(rounded([inputs.scalars, tables, inputs.ranges, inputs.scenarios, inputs.groups]))


def shape_of(evaluation: Evaluation, without: Collection[Step] = ()) -> str:
    """Cautions size nothing, and so can be added to a model without outdating its workbooks."""
    left_out = {*without, *(caution.applies for caution in evaluation.model.cautions)}
    shapes = [evaluation.shape(s) for s in evaluation.model.steps.values() if s not in left_out]
    model = evaluation.model
    return _digest([shapes, structure_of(evaluation)] if model.builder or model.built_on else shapes)


def _digest(content: object) -> str:
    return "h" + hashlib.sha256(repr(content).encode()).hexdigest()[:11]


@dataclass
class _Watch:
    """One line of the record: formulas that count differences, by what they bear on."""

    label: str
    terms: dict[str, list[str]] = field(default_factory=lambda: {name: [] for name in _COUNTS})


class _Recorder:
    def __init__(self, layout: Layout) -> None:
        self.layout, self.book = layout, layout.book
        self.sheet = self.book.sheet(RECORD, [36])

    def write(self) -> None:
        sheet, model, evaluation = self.sheet, self.layout.model, self.layout.evaluation
        sheet.title("Record of the inputs as they were run")
        sheet.paragraph("The live warnings compare the inputs with this copy. Do not edit it.", 8)
        for label, name, value in (
            ("Fingerprint of the inputs", FINGERPRINT_NAME, fingerprint(evaluation.inputs)),
            ("Fingerprint of the sizes", SHAPE_NAME, shape_of(evaluation)),
            ("Formulas written by", BUILD_NAME, f"ntdxl {__version__}"),
        ):
            self.book.names[name] = sheet.span(sheet.append([label, value], _COPY), 2)
        sheet.skip()
        sheet.append(["Input", *_COUNTS.values(), "As run"], HEADER_LEFT)
        totals = sheet.append(["All"], Style("total", align="left"))
        for scalar in model.scalars.values():
            self._watch_scalar(scalar)
        for step in model.headlines:
            self._watch_result(step)
        sheet.print_rows = sheet.next_row - 1
        self.book.names[f"{FORMULAS}record"] = sheet.span(totals, 2, sheet.print_rows, 1 + len(_COUNTS))
        for table in model.tables.values():
            self._watch_table(table)
        for listing in (SCENARIOS, GROUPS):
            whole, watch = self.book.names[listing.name], _Watch(listing.title)
            typed = whole._replace(top=whole.top + 3, bottom=whole.bottom - 1)
            watch.terms[CHANGED].append(_differences(typed, self._copy(typed)))
            self._close(watch, typed.size // len(listing.headings))
        for column, name in enumerate(_COUNTS, start=2):
            counts = sheet.span(totals + 1, column, sheet.next_row - 1)
            sheet.put(totals, column, Formula(f"SUM({counts.local})", 0), Style("total", "0", "right"))
            self.book.names[name] = sheet.span(totals, column)

    def _copy(self, source: Span, down: int = 0, right: int = 0) -> Span:
        top, left = self.sheet.next_row + down, _FIRST_COPY_COLUMN + right
        copy = self.sheet.span(top, left, top + source.bottom - source.top, left + source.right - source.left)
        cells = self.book.sheets[source.sheet].cells
        for (row, column), (r, c) in zip(copy.cells(), source.cells(), strict=True):
            value, style = cells.get(r, {}).get(c, (None, TEXT))
            if isinstance(value, Formula) and style.role != "input":
                value = value.value
            if value is not None:
                self.sheet.put(row, column, value, _COPY)
        return copy

    def _close(self, watch: _Watch, rows: int = 1) -> None:
        """An error, as after a deleted row, counts as a difference."""
        row = self.sheet.next_row
        self.sheet.put(row, 1, watch.label, TEXT)
        for column, terms in enumerate(watch.terms.values(), start=2):
            if terms:
                self.sheet.put(row, column, Formula(f"IFERROR({'+'.join(terms)},1)", 0), _COUNT)
        self.sheet.skip(rows)

    def _watch_scalar(self, scalar: Scalar) -> None:
        spec, value, model = scalar.spec, self.layout.blocks[scalar].span, self.layout.model
        watch, spread = _Watch(spec.name), value._replace(left=4, right=6)
        copy = self._copy(value)
        differs = f"IF({spec.name}={copy.local},0,1)"
        watch.terms[CHANGED].append(differs)
        if spec.unit:
            watch.terms[CHANGED].append(_differences(spread, self._copy(spread, right=1)))
        watch.terms[VALUES_CHANGED] += [] if spec.name == "title" else [differs]
        watch.terms[RESIZED] += [differs] if scalar.sets_size else structure_terms(model, scalar, value, copy)
        if is_live(self.layout.evaluation.inputs[scalar.cell]):
            watch.terms[RESIZED].append(retyped(value, copy))
        elif spec.formulas and model.varying_names:
            text = self.sheet.span(copy.top, copy.left + 4)
            self.sheet.put(text.top, text.left, Formula(new_formulas([value]), self._text_in([value])), NOTE)
            watch.terms[RESIZED] += varying_terms(model, text)
        watch.terms[INVALID] += _not_allowed(spec, spec.name)
        self._close(watch)

    def _watch_result(self, step: Step) -> None:
        """An edited formula changes a result, though no input differs."""
        watch, name = _Watch(step.name), step.name
        then = self._copy(self.layout.blocks[step].span).local
        moved = f"IF(ABS({name}-{then})>1E-07*(1+ABS({then})),1,0)"
        watch.terms[CHANGED].append(f"IF(ISNUMBER({then}),{moved},IF({name}={then},0,1))")
        self._close(watch)

    def _watch_table(self, table: Table) -> None:
        layout, watch = self.layout, _Watch(table.name)
        whole, rows = self.book.names[table.name], layout.evaluation.size(table.axis)
        first = layout.blocks[table[next(spec.name for spec in table.fields if not spec.optional)]].span
        header = whole._replace(top=first.top - 1, bottom=first.top - 1, right=whole.right + 1)
        names = first._replace(top=header.top, bottom=whole.bottom + 1)
        copy = self._copy(header)
        others = 1 + (first.left == whole.left)  # The heading, and in the first column the closing line.
        watch.terms[RESIZED] += [f"ABS(COUNTA({names})-{rows + others})", _differences(header, copy)]
        # One row deleted and another added keeps the count, but the formulas have lost a row.
        watch.terms[RESIZED] += [f"ABS(COUNTA({first})-{rows})"] if rows else []
        if table.rows_of:
            parent = layout.blocks[table.rows_of[table.rows_of.fields[0].name]].span
            watch.terms[RESIZED].append(f"SUMPRODUCT(1*({first}<>{parent}))")
        if rows:
            self._watch_rows(watch, table, whole._replace(top=first.top, bottom=first.bottom))
        self._close(watch, 2 if table.bulk else rows + 1)

    def _watch_rows(self, watch: _Watch, table: Table, body: Span) -> None:
        layout, rows = self.layout, self.layout.evaluation.size(table.axis)
        if not table.bulk:
            copy = self._copy(body, down=1)
            watch.terms[CHANGED].append(_differences(body, copy))
        for leaf in table.columns.values():
            span = layout.blocks[leaf].span
            watch.terms[INVALID] += _not_allowed(leaf.spec, str(span), span.size)
            if leaf.spec.refers_to and not leaf.spec.optional:
                parent = layout.blocks[leaf.spec.refers_to[leaf.spec.refers_to.fields[0].name]].span
                known = "+".join(f"({span}={Span.cell(parent.sheet, *cell)})" for cell in parent.cells())
                watch.terms[INVALID] += [f"{rows}-SUMPRODUCT(1*({known}>0))"] if len(known) < 2500 else []
            if table.bulk:
                checksum = self._checksum(table, leaf.spec, span)
                watch.terms[CHANGED] += checksum
                watch.terms[VALUES_CHANGED] += checksum
            else:
                shift = copy.left - body.left
                twin = copy._replace(left=span.left + shift, right=span.right + shift)
                watch.terms[VALUES_CHANGED].append(_differences(span, twin))
                watch.terms[RESIZED] += structure_terms(layout.model, leaf, span, twin)
        if not table.bulk and any(spec.formulas for spec in table.fields):
            watch.terms[RESIZED] += self._watch_formulas(table, body, copy)

    def _watch_formulas(self, table: Table, body: Span, copy: Span) -> list[str]:
        """A line for each row of the table, beside its copy."""
        model, values = self.layout.model, self.layout.evaluation.inputs.tables[table.name].columns
        lefts = {
            spec.name: self.layout.blocks[table[spec.name]].span.left
            for spec in table.fields
            if spec.formulas
        }
        for index, row in enumerate(range(copy.top, copy.bottom + 1)):
            terms, plain = [], []
            for name, left in lefts.items():
                cell = Span.cell(body.sheet, body.top + index, left)
                if is_live(values[name][index]):
                    terms.append(retyped(cell, self.sheet.span(row, copy.left + left - body.left)))
                else:
                    plain.append(cell)
            if terms:
                count = Formula(f"IFERROR({'+'.join(terms)},1)", 0)
                self.sheet.put(row, 2 + list(_COUNTS).index(RESIZED), count, _COUNT)
            if plain and model.varying_names:
                self.sheet.put(row, copy.right + 2, Formula(new_formulas(plain), self._text_in(plain)), NOTE)
        return varying_terms(model, copy._replace(left=copy.right + 2, right=copy.right + 2))

    def _text_in(self, cells: list[Span]) -> str:
        contents = [self.book.sheets[cell.sheet].cells[cell.top][cell.left][0] for cell in cells]
        return "".join(f"={c.text.replace('_xlfn.', '')}" for c in contents if isinstance(c, Formula))

    def _checksum(self, table: Table, spec: Field, span: Span) -> list[str]:
        """Sums weighted by each numeric key, so that a value moved between rows shows too."""
        evaluation, row = self.layout.evaluation, self.sheet.next_row + 1
        values, terms = evaluation[table[spec.name]], []
        measures = [(f"({span}={quoted(option)})", values == option) for option in spec.options]
        for text, numbers in [(str(span), values)] if spec.unit else measures:
            for key in (table[key.name] for key in table.key_fields if key.unit):
                total: Content = float((numbers * (1 + evaluation[key])).sum())
                column = max(self.sheet.cells.get(row, [_FIRST_COPY_COLUMN - 1])) + 1
                self.sheet.put(row, column, total, NOTE)
                now = f"SUMPRODUCT({text}*(1+{self.layout.blocks[key].span}))"
                then = self.sheet.span(row, column).local
                terms.append(f"IF(ABS({now}-{then})>ABS({then})*1E-12,1,0)")
        return terms


def write_record(layout: Layout) -> None:
    _Recorder(layout).write()


def _differences(source: Span, copy: Span) -> str:
    return f"SUMPRODUCT(1*({source}<>{copy.local}))"


def _not_allowed(spec: Field, cells: str, count: int = 1) -> list[str]:
    """Terms that count the cells which data validation would refuse; pasting gets past it."""
    expected = f"COUNTA({cells})" if spec.optional else str(count)
    if spec.options:
        matches = "+".join(f"({cells}={quoted(option)})" for option in spec.options)
        return [f"{expected}-SUMPRODUCT(1*({matches}))"]
    if spec.unit is None:
        return []
    terms = [f"{expected}-COUNT({cells})"]
    terms += [f"-SUMPRODUCT(1*({cells}={quoted(word)}))" for word in spec.words]
    filled = "*".join(f"({cells}<>{quoted(text)})" for text in [""] * spec.optional + [*spec.words]) or "1"
    slack = ROUNDING * spec.formulas
    for sign, bound, by in (("<", spec.unit.minimum, -slack), (">", spec.unit.maximum, slack)):
        if bound is not None:
            terms.append(f"SUMPRODUCT({filled}*({cells}{sign}{bound + by:.12G}))")
    return terms
