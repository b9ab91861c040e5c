"""Inputs from a workbook that a user filled and saved."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from ntdxl import _limits
from ntdxl._errors import InputError, placed
from ntdxl._text import fold, is_blank, match, suggestion, tidy
from ntdxl.graph import Cell, Field, Provenance, Range
from ntdxl.graph.values import BASES, Edit, Value
from ntdxl.inputs.draft import Draft
from ntdxl.inputs.formulas import is_kept, take_formulas
from ntdxl.inputs.parsing import parse_text
from ntdxl.inputs.tables import formula_places, is_whole_row, known_headings
from ntdxl.sources.numbers import DecimalMark, decimal_mark, parse_number
from ntdxl.sources.sheets import SheetLayout
from ntdxl.sources.tables import RawTable, Remark
from ntdxl.workbook.compile.layout import OWN
from ntdxl.workbook.file_format import (
    GROUPS,
    INPUT_HEADINGS,
    INPUTS_NAME,
    MODEL_NAME,
    SCENARIOS,
    SETTINGS_NAME,
    Listing,
)
from ntdxl.workbook.read.saved import SavedWorkbook
from ntdxl.workbook.read.settings import read_authors_text, read_settings
from ntdxl.workbook.read.tables import RESTORE, IsWhole, read_sheet_table
from ntdxl.workbook.table_notes import carry_notes
from ntdxl.xlsx.addresses import Span, letter
from ntdxl.xlsx.unusable import Unusable, usable

Place = tuple[str, int, int]


@dataclass
class Additions:
    """What a user has put into a workbook besides the values of its inputs."""

    sheets: list[str] = field(default_factory=list)
    formulas: list[Place] = field(default_factory=list)
    """In the cells of inputs, which are read by their saved values."""
    strays: list[Place] = field(default_factory=list)
    """On the sheets of inputs, but no part of them."""
    unknown_inputs: dict[Place, str] = field(default_factory=dict)
    """The value of each row that has a name which the model lacks, and the fault if no formula reads it."""


def read_inputs(saved: SavedWorkbook) -> Draft:
    """A draft that holds the workbook's inputs, with any faults and warnings."""
    draft, additions = read_with_additions(saved)
    draft.faults.found += additions.unknown_inputs.values()
    return draft


def read_with_additions(saved: SavedWorkbook) -> tuple[Draft, Additions]:
    reader = _Reader(saved)
    return reader.read(), reader.additions


class _Reader:
    def __init__(self, saved: SavedWorkbook) -> None:
        self.saved, self.model, self.draft = saved, saved.model, Draft(saved.model, saved.model.defaults())
        self.additions = Additions()
        self._understood: dict[str, set[tuple[int, int]]] = {}
        self._typed: dict[str, set[tuple[int, int]]] = {}
        self._carried: dict[str, set[tuple[int, int]]] = {}
        # A workbook from before the model took formulas is read by its saved values, as it was then.
        self._keeps_formulas = bool(self.model.parameters and self.model.parameters.name in saved.file.names)

    def read(self) -> Draft:
        draft = self.draft
        self._read_scalars()
        for name, table in self.model.tables.items():
            with draft.editing(name):
                if self._exists(name):
                    raw = self._table(
                        name, known_headings(table), table.most_rows, partial(is_whole_row, table)
                    )
                    self._take_formulas(raw, formula_places(table, raw))
                    # The sheet shows every range that it has, so none may come from the defaults.
                    draft.inputs.ranges = {c: r for c, r in draft.inputs.ranges.items() if c.name != name}
                    draft.put_table(name, raw)
        draft.inputs.scenarios, draft.inputs.groups = {}, {}
        for name, key, value in self._listing(SCENARIOS):
            if draft.inputs.scenarios.setdefault(name, {}).get(key, value) != value:
                fault = f"'{name}' gives {key} two values, of which the last is used."
                draft.remark(SCENARIOS.title, Remark(self.saved.where(SCENARIOS.name), fault))
            draft.inputs.scenarios[name][key] = value
        for name, key, _ in self._listing(GROUPS):
            draft.inputs.groups.setdefault(name, []).append(key)
        self._read_settings()
        draft.inputs.authors_text = read_authors_text(self.saved)
        carry_notes(self.saved, draft.inputs)
        self._note_additions()
        draft.mark_as_source()
        return draft

    def _exists(self, name: str) -> bool:
        """A workbook from before an input was added lacks its name, and gets the default."""
        if name in self.saved.file.names:
            return True
        table = self.draft.inputs.tables.get(name)
        is_blank_by_default = not table.keys if table else self.draft.inputs.scalars[name] is None
        if not is_blank_by_default:
            self.draft.warnings.append(f"{self.saved.path} has no input '{name}', so its default is used.")
        return False

    def _take_formulas(self, raw: RawTable, places: list[int]) -> None:
        if self._keeps_formulas:
            self._carried.setdefault(raw.sheet or "", set()).update(take_formulas(raw, places))

    def _typed_in(self, spec: Field, sheet: str, position: tuple[int, int], value: object) -> object:
        """A cell's formula, if the input keeps it; or else its `value`."""
        formula = self._keeps_formulas and spec.formulas and self.saved.file.formulas(sheet).get(position)
        if not (formula and is_kept(formula, value)):
            return value
        self._carried.setdefault(sheet, set()).add(position)
        return formula

    def _read_scalars(self) -> None:
        saved, draft = self.saved, self.draft
        header = saved.span(INPUTS_NAME)
        if header is None:
            raise InputError(f"{saved.path}: the Inputs sheet, or its header row, is gone. {RESTORE}")
        cells, sheet = saved.file.values(header.sheet), header.sheet
        columns = self._columns(header)
        named = [
            (fold(tidy(v)), r)
            for (r, c), v in sorted(cells.items())
            if c == columns["name"] and r > header.top
        ]
        rows = self._rows(named, sheet, columns["name"])
        numeric = {columns[part] for part in ("value", "low", "high")}
        numbers = [value for (row, column), value in cells.items() if column in numeric]
        mark: DecimalMark = "unsure" if decimal_mark(numbers) in (",", "unsure") else None
        # Our own labels, and anything else that stands in their columns, are not the user's work.
        ours = {columns["input"], columns["unit"], columns["name"]}
        self._understood[sheet] = {cell for cell in cells if cell[1] in ours or cell[0] == header.top}
        self._typed[sheet] = set()

        merged = {
            (row, column): Unusable("it is merged with another cell. Unmerge them, and fill in each.")
            for span in SheetLayout(saved.file, sheet).merges
            if span.left in numeric | {columns["distribution"]}
            for row in range(span.top, min(span.bottom, max(rows.values(), default=0)) + 1)
            for column in (*numeric, columns["distribution"])
            if span.left <= column <= span.right and (row, column) != (span.top, span.left)
        }

        def take(row: int, part: str) -> tuple[object, str]:
            self._typed[sheet].add((row, columns[part]))
            return merged.get((row, columns[part]), cells.get((row, columns[part]))), saved.cell(
                sheet, row, columns[part]
            )

        for leaf in self.model.leaves():
            cell, row = leaf.cell, rows.pop(fold(str(leaf.cell)), None)
            if cell.column is None and self._exists(cell.name):
                span = saved.span(cell.name)
                if span is None:
                    with draft.editing(cell.name, str(saved.path)):
                        raise InputError(f"the cell of the input '{cell.name}' was deleted. {RESTORE}")
                    continue
                if row is not None and (span.sheet, span.top) != (sheet, row) and span.sheet == sheet:
                    with draft.editing(cell.name, saved.where(cell.name)):
                        raise InputError(
                            f"the formulas read '{cell.name}' here, but its name stands in row {row}. "
                            "The rows may have been sorted: undo that."
                        )
                    continue
                row = span.top if span.sheet == sheet else row
                self._typed.setdefault(span.sheet, set()).add((span.top, span.left))
                value: object = merged.get((span.top, span.left)) if span.sheet == sheet else None
                value = self._typed_in(
                    leaf.spec, span.sheet, (span.top, span.left), value or saved.value(cell.name)
                )
                draft.put(cell, value, saved.where(cell.name), mark=mark)
                if row:
                    for part in Range._fields:
                        value, origin = take(row, part)
                        value = self._typed_in(leaf.spec, sheet, (row, columns[part]), value)
                        draft.put(cell, value, origin, part, mark)
            if row:
                if tidy(cells.get((row, columns["value"]))).startswith("see "):
                    self._understood[sheet].add((row, columns["value"]))
                self._read_provenance(cell, take(row, "basis"), take(row, "source"))
        for name, row in rows.items():
            if name and not is_blank(cells.get((row, columns["value"]))):
                typed = tidy(cells[row, columns["name"]])
                hint = suggestion(typed, self.model.scalars)
                self.additions.unknown_inputs[sheet, row, columns["value"]] = placed(
                    saved.cell(sheet, row, columns["name"]), f"'{typed}' is not an input. {hint}"
                )

    def _columns(self, header: Span) -> dict[str, int]:
        """By lower-case heading. A copy beside the inputs is no part of them; one among them may be."""
        saved, columns = self.saved, {}
        typed = {
            c: fold(tidy(v))
            for (row, c), v in sorted(saved.file.values(header.sheet).items())
            if row == header.top
        }
        where = f"{saved.path}, {header.sheet} row {header.top}"
        for heading in INPUT_HEADINGS:
            found = [column for column, text in typed.items() if text == fold(heading)]
            own = [column for column in found if header.left <= column <= header.right] or found
            if not own:
                raise InputError(f"{where}: the heading '{heading}' is gone. Put it back.")
            twice = f"the heading '{heading}' is there twice, in columns {' and '.join(map(letter, found))}"
            if len(own) > 1:
                raise InputError(f"{where}: {twice}. Keep one.")
            if len(found) > 1:
                self.draft.remark("Inputs", Remark(where, f"{twice}. Only {letter(own[0])} is read."))
            columns[heading.lower()] = own[0]
        return columns

    def _rows(self, named: list[tuple[str, int]], sheet: str, column: int) -> dict[str, int]:
        rows: dict[str, int] = {}
        for name, row in named:
            if (first := rows.setdefault(name, row)) != row and name:
                typed, where = (
                    tidy(self.saved.file.values(sheet)[row, column]),
                    self.saved.cell(sheet, row, column),
                )
                raise InputError(
                    f"{where}: the input '{typed}' is there twice, first in row {first}. Keep one."
                )
        return rows

    def _read_provenance(self, cell: Cell, basis: tuple[object, str], source: tuple[object, str]) -> None:
        word = text = ""
        with self.draft.faults.at(basis[1]):
            word = "" if is_blank(basis[0]) else match(basis[0], BASES, "basis")
        with self.draft.faults.at(source[1]):
            text = parse_text(source[0])
        self.draft.inputs.provenance[cell] = _provenance_of(word, text)

    def _table(self, name: str, known: Collection[str], most_rows: int, is_whole: IsWhole) -> RawTable:
        found = read_sheet_table(self.saved, name, known, most_rows, is_whole)
        self._understood.setdefault(found.raw.sheet or "", set()).update(found.labels)
        self._typed.setdefault(found.raw.sheet or "", set()).update(found.typed)
        return found.raw

    def _listing(self, listing: Listing) -> list[tuple[str, str, Value]]:
        entries: list[tuple[str, str, Value]] = []
        if self.saved.span(listing.name) is None:
            self.draft.warnings.append(
                f"{self.saved.path}: the list '{listing.title}' is gone, so none is run."
            )
            return entries
        with self.draft.faults.at():
            raw = self._table(
                listing.name,
                listing.headings,
                _limits.TABLE_ROWS,
                lambda cells: len(cells) >= len(listing.headings),
            )
            self.draft.remark(listing.title, *raw.remarks)
            columns = [raw.require(heading) for heading in listing.headings]
            self._take_formulas(raw, columns[2:])
            for number, cells in raw.rows:
                with self.draft.faults.at(raw.where(number)):
                    name, key, *rest = (usable(cells[column]) for column in columns)
                    if any(map(is_blank, (name, key))):
                        raise InputError(f"a cell is empty. Fill in {', '.join(listing.headings)}.")
                    entries.append((parse_text(name), parse_text(key), _loose_value(rest)))
        return entries

    def _read_settings(self) -> None:
        self.draft.inputs.settings = read_settings(self.saved, self.draft.faults)
        if span := self.saved.span(SETTINGS_NAME):
            self._understood.setdefault(span.sheet, set()).update(span.cells())

    def _note_additions(self) -> None:
        saved, added = self.saved, self.additions
        ours = saved.sheets_named(OWN)
        added.sheets += [tab.name for tab in saved.file.tabs if tab.name not in ours]
        for sheet, typed in self._typed.items():
            formulas = sorted(
                typed.intersection(saved.file.formulas(sheet)) - self._carried.get(sheet, set())
            )
            known = typed | self._understood.get(sheet, set())
            about = {
                span.top + n for n in range(3) if (span := saved.span(MODEL_NAME)) and span.sheet == sheet
            }
            stray = [
                cell
                for cell, value in sorted(saved.file.values(sheet).items())
                if cell not in known and cell != (1, 1) and cell[0] not in about and not is_blank(value)
            ]
            added.formulas += [(sheet, *cell) for cell in formulas]
            added.strays += [(sheet, *cell) for cell in stray if sheet in self._understood]


def _provenance_of(basis: str, wording: str) -> Provenance:
    """The reverse of `Provenance.wording`."""
    for edit in (Edit.VALUE, Edit.COLUMN, Edit.RANGE):
        opening, closing = edit.value.split("{}")
        if wording.startswith(opening) and wording.endswith(closing):
            return Provenance(basis, wording.removeprefix(opening).removesuffix(closing), edit)
    return Provenance(basis, wording)


def _loose_value(cells: list[object]) -> Value:
    """A scenario's value, whose input is not known until the scenario is run."""
    if not cells or is_blank(cells[0]):
        return None
    if not isinstance(cells[0], str):
        with suppress(InputError):
            return parse_number(cells[0])
    return parse_text(cells[0])
