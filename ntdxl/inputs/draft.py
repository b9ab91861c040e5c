"""Inputs being changed. Every way in goes through a Draft, which gathers all the faults."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ntdxl._errors import Faults, InputError
from ntdxl._text import fold, listed, match
from ntdxl.graph import Cell, Evaluation, Inputs, Model, Range
from ntdxl.graph.values import Value
from ntdxl.inputs import examples, validation
from ntdxl.inputs.building import built_evaluation
from ntdxl.inputs.links import link_table, outdated_tables
from ntdxl.inputs.names import EVERY, SCENARIO_WORDS, find_target, range_cell, shared_cells, usable_ranges
from ntdxl.inputs.parsing import parse_value, with_range_part
from ntdxl.inputs.provenance import (
    cite_table,
    disown,
    own_up_to_changes,
    ranges_that_stay,
    relabelled_cost_warnings,
)
from ntdxl.sources.numbers import DecimalMark

if TYPE_CHECKING:  # The readers of tables are imported when a table is given. Most runs have none.
    from ntdxl.sources.tables import RawTable, Remark


class Draft:
    def __init__(self, model: Model, inputs: Inputs | None = None) -> None:
        """With no `inputs`, it starts from the defaults, which give way to a user's own model."""
        self.model = model
        self.inputs = model.defaults() if inputs is None else inputs.copy()
        self.faults = Faults()
        self.warnings: list[str] = []
        self._broken: set[str] = set()
        self._holds_example = inputs is None
        self._given = examples.Given()

    def copy(self) -> Draft:
        """Of one that was read from a workbook, with its faults and warnings."""
        other = Draft(self.model, self.inputs)
        other.faults.found, other.warnings = list(self.faults.found), list(self.warnings)
        other._broken = set(self._broken)
        return other

    @contextmanager
    def editing(self, name: str, where: str = "") -> Iterator[None]:
        """A fault in here is recorded, and rules that read the input `name` are not tried."""
        before = len(self.faults.found)
        with self.faults.at(where):
            yield
        if len(self.faults.found) > before:
            self._broken.add(name)

    def put(
        self, cell: Cell, raw: object, origin: str, part: str | None = None, mark: DecimalMark = None
    ) -> None:
        """Fill one cell, or a part of its range, as typed."""
        spec, named = self.model.leaf(cell).spec, range_cell(cell, part) if part else cell
        self.inputs.origins[named] = origin
        (self._given.ranges if part else self._given.values).add(cell)
        with self.editing(cell.name, self.inputs.where(named)):
            if part is None:
                self.inputs[cell] = parse_value(spec, raw, mark)
            else:
                spread = self.inputs.ranges.get(cell, Range())
                self.inputs.ranges[cell] = with_range_part(spread, spec, part, raw, mark)

    def change(self, name: object, raw: object, origin: str, mark: DecimalMark = None) -> None:
        """Change an input, named as a user would, and note that its source no longer holds."""
        with self.faults.at(origin):
            cells, part = find_target(self.model, self.inputs, name)
            for cell in cells:
                table = self.model.tables.get(cell.name)
                if table and self.model.leaf(cell).spec in table.key_fields:
                    raise InputError(f"{cell} names its row. Change it in the table itself.")
                before = self.inputs[cell]
                self.put(cell, raw, origin, part, mark)
                if self.inputs[cell] != before:
                    disown(self.inputs, self.model.leaf(cell), before)

    def change_all(self, changes: Mapping[str, Value], origin: str) -> None:
        """A scenario's changes: values, or low, high or base. `*` is every input with a range."""
        base, ranges = self.inputs.copy(), usable_ranges(self.inputs)
        for name, raw in changes.items():
            word = fold(raw) if isinstance(raw, str) else None
            if word not in SCENARIO_WORDS:
                self.change(name, raw, origin)
                continue
            with self.faults.at(origin):
                if name == EVERY:
                    shared = shared_cells(self.model, base)
                    cells = [cell for cell in ranges if cell not in shared]
                else:
                    cells = find_target(self.model, base, name).cells
                if word != "base" and not any(cell in ranges for cell in cells):
                    raise InputError(
                        f"{name} has no range, or its value lies outside it. Set its low and high."
                    )
                for cell in cells:
                    before, self.inputs[cell] = self.inputs[cell], base[cell]
                    if word != "base" and cell in ranges:
                        self.inputs[cell] = ranges[cell][word == "high"]
                    if self.inputs[cell] != before:
                        disown(self.inputs, self.model.leaf(cell), before)

    def use_scenario(self, typed: str) -> str:
        with self.faults.at("--scenario"):
            name = match(typed, self.inputs.scenarios, "scenario")
            self.change_all(self.inputs.scenarios[name], f"Scenario '{name}'")
            self._given.scenarios.append(name)
            return name
        return typed

    def load_table(self, typed: str, given: object) -> None:
        """Replace a table with a file's, or with one that Python gives."""
        from ntdxl.inputs.formulas import take_file_formulas
        from ntdxl.inputs.tables import formula_places, known_headings
        from ntdxl.sources.frames import frame_table
        from ntdxl.sources.tables import read_table

        with self.faults.at():
            table = self.model.tables[match(typed, self.model.tables, "table")]
            with self.editing(table.name):
                if table.name in self._given.tables:
                    self.warnings.append(f"The table {table.name} is given twice. Only the last is used.")
                self._given.tables.add(table.name)
                if isinstance(given, str | os.PathLike):
                    raw = read_table(Path(given), known_headings(table), table.most_rows)
                    take_file_formulas(raw, formula_places(table, raw), self.model, self.inputs)
                    self.put_table(table.name, raw, f"From the file {Path(given).name}")
                else:
                    self.put_table(table.name, frame_table(f"inputs['{typed}']", given, table.most_rows))

    def keep_ranges(self, names: Iterable[str]) -> None:
        """A user who asks for an input to be varied wants its range, even if that is the example's."""
        for name in names:
            with suppress(InputError):
                self._given.ranges.update(find_target(self.model, self.inputs, name).cells)

    def put_table(self, name: str, raw: RawTable, source: str | None = None) -> None:
        """Replace a table. `source` is for the columns that it changes."""
        from ntdxl.inputs.tables import parse_table
        from ntdxl.sources.tables import Remark

        table, inputs = self.model.tables[name], self.inputs
        self._given.tables.add(name)
        with self.editing(name):
            parsed = parse_table(table, raw)
            staying = ranges_that_stay(self.model, inputs, name, parsed.values)
            kept = {cell: staying[cell] for cell in staying if cell.column not in parsed.ranged_columns}
            before, inputs.tables[name] = inputs.tables[name], parsed.values
            others = {cell: spread for cell, spread in inputs.ranges.items() if cell.name != name}
            inputs.ranges = others | kept | parsed.ranges
            self._given.ranges |= {*kept, *parsed.ranges}
            inputs.origins |= parsed.origins
            self.warnings += raw.file_warnings
            inputs.remarks.pop(table.title, None)
            self.remark(table.title, *parsed.remarks)
            if source:
                cite_table(table, inputs, before, source, {cell.column for cell in kept})
            if kept and parsed.values != before:
                rows = listed(dict.fromkeys(cell.row for cell in kept), 6)
                text = f"it gives no ranges, so these rows keep the ones that they had: {rows}."
                self.remark(table.title, Remark(raw.source, text))

    def mark_as_source(self) -> None:
        """What has been put in so far is a workbook's own; any table given from now on replaces one."""
        self._given = examples.Given()

    def remark(self, subject: str, *remarks: Remark) -> None:
        """A warning that also goes into the workbook."""
        for remark in remarks:
            self.warnings.append(str(remark))
            self.inputs.remarks[subject] = (*self.inputs.remarks.get(subject, ()), remark.text)

    def finish(self) -> Evaluation:
        """Check everything, and give the evaluation of the finished inputs."""
        evaluation = self.unchecked()
        validation.find_faults(evaluation, self._broken, self.faults)
        self.faults.raise_any()
        own_up_to_changes(self.model, self.inputs)
        self.warnings += validation.stray_value_warnings(self.inputs)
        self.warnings += relabelled_cost_warnings(self.model, self.inputs)
        self.warnings += examples.example_warnings(self.model, self.inputs)
        return evaluation

    def unchecked(self) -> Evaluation:
        """For inputs known to be sound. A check works out every step, and this only those asked for."""
        if self._holds_example and examples.defines_model(self.model, self._given):
            self._holds_example = False
            self.warnings += examples.drop_example(self.model, self.inputs, self._given)
        examples.adopt_settings(self.model, self.inputs, self._given)
        self._link_tables()
        self._order_ranges()
        return built_evaluation(self.model, self.inputs, self._broken, self.faults)

    def _link_tables(self) -> None:
        """A table that is broken, or no longer fits, makes every link to it look broken too."""
        tables, replaced = self.model.tables, self._given.tables
        can_tell = replaced and self._broken.isdisjoint(tables)
        if can_tell and (outdated := outdated_tables(self.model, self.inputs, replaced)):
            self.faults.found += outdated
            self._broken |= replaced
        for table in tables.values():
            if self._broken.isdisjoint(tables):
                with self.editing(table.name):
                    link_table(table, self.inputs)

    def _order_ranges(self) -> None:
        """Put ranges in the order of the sheets, so that results do not depend on the way in."""
        leaves = {leaf: index for index, leaf in enumerate(self.model.leaves())}

        def place(cell: Cell) -> tuple[int, int]:
            row = self.inputs.tables[cell.name].row_of(cell.row) if cell.row else 0
            return leaves[self.model.leaf(cell)], row

        ranges = self.inputs.ranges
        self.inputs.ranges = {c: ranges[c] for c in sorted(ranges, key=place) if ranges[c] != Range()}


def evaluate(model: Model, inputs: Inputs | None, changes: Mapping[str, Value], origin: str) -> Evaluation:
    """The model under some changes, with every check made."""
    draft = Draft(model, inputs)
    draft.change_all(changes, origin)
    return draft.finish()
