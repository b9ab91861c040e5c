"""What each name in the formulas stands for, and the faults that can be seen before any is worked out."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from graphlib import CycleError, TopologicalSorter

from ntdxl._errors import Faults, InputError
from ntdxl._text import shown, suggestion
from ntdxl.graph import Cell, Inputs, Model
from ntdxl.graph.values import TypedFormula, Value, is_live
from ntdxl.parameters import LOOKUPS, PARAMETERS
from ntdxl.parameters.language import names_in
from ntdxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, column_number

_NAME = re.compile(r"[^\W\d_]\w{0,99}")
_ADDRESS = re.compile(r"([a-z]{1,3})(\d+)")
_ROW_AND_COLUMN = re.compile(r"(r\d*)?(c\d*)?")


def names_of(value: Value) -> tuple[str, ...]:
    return names_in(value.text) if isinstance(value, TypedFormula) and value.has_names else ()


class Definitions:
    """Names are kept in small letters. Making one raises every fault in them."""

    def __init__(self, model: Model, inputs: Inputs, variables: Collection[str]) -> None:
        self._model, self._inputs, self.variables = model, inputs, variables
        self.settings = {name: scalar.cell for name, scalar in model.scalars.items() if scalar.spec.unit}
        self.parameters = {k.lower(): Cell(PARAMETERS, k, "value") for k in inputs.tables[PARAMETERS].keys}
        self.cells = self.settings | self.parameters
        self.lookups: dict[str, list[int]] = {}
        """The rows of each."""
        for row, name in enumerate(inputs.tables[LOOKUPS].columns["name"]):
            self.lookups.setdefault(str(name).lower(), []).append(row)
        self.formulas = dict(formulas_in(inputs))
        """By cell, and by the part of its range where that holds one."""
        self._faults = Faults()
        self.refuse_taken([*model.scalars, *model.tables, *variables])
        self._check_lookups()
        self._check_formulas()
        self._faults.raise_any()
        self.reads = {name: self.names_read(cell) for name, cell in self.cells.items()}
        self.reads |= {name: self._read_by_lookup(name) for name in self.lookups}
        self.order = self.in_order(self.reads)

    def names_read(self, cell: Cell) -> tuple[str, ...]:
        return names_of(self.formulas.get((cell, None)))

    def lookup_cells(self, name: str, column: str) -> list[Cell]:
        keys = self._inputs.tables[LOOKUPS].keys
        return [Cell(LOOKUPS, keys[row], column) for row in self.lookups[name]]

    def _read_by_lookup(self, name: str) -> tuple[str, ...]:
        return tuple(read for cell in self.lookup_cells(name, "value") for read in self.names_read(cell))

    def in_order(self, reads: Mapping[str, Iterable[str]], strategy: str = "") -> list[str]:
        """Each name after those that it reads."""
        try:
            return list(TopologicalSorter(reads).static_order())
        except CycleError as error:
            circle = error.args[1][::-1]
            cell = self.cells.get(circle[0]) or self.lookup_cells(circle[0], "value")[0]
            under = f" under {shown(strategy)}" if strategy else ""
            raise InputError(
                f"{self._inputs.where(cell)}: formulas go in a circle{under}: {' uses '.join(circle)}. "
                "Give one of them a number."
            ) from None

    def under(self, names: Iterable[str]) -> set[str]:
        """These names, and all that they rest on."""
        found, pending = set[str](), list(names)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                pending += self.reads.get(name, ())
        return found

    def refuse_taken(self, taken: Collection[str]) -> None:
        """A workbook has one list of names, for the model's and the user's."""
        own = [(name, cell._replace(column="name")) for name, cell in self.parameters.items()]
        own += [(name, self.lookup_cells(name, "name")[0]) for name in self.lookups]
        for name, cell in own:
            is_twice = cell.name == LOOKUPS and name in self.parameters
            if fault := self._fault_in(str(self._inputs[cell]), is_twice or name in taken):
                self._faults.add(self._inputs.where(cell), fault)
        self._faults.raise_any()

    def _fault_in(self, typed: str, is_taken: bool) -> str | None:
        name = typed.lower()
        if not _NAME.fullmatch(name):
            plain = re.sub(r"\W+", "_", typed[:60]).strip("_")
            return (
                f"{shown(typed)} cannot be a name. Start with a letter, and go on with letters, "
                f"digits and _, as in {plain if _NAME.fullmatch(plain) else 'p_' + plain}."
            )
        address = _ADDRESS.fullmatch(name)
        if address and column_number(address[1].upper()) <= LAST_COLUMN and 0 < int(address[2]) <= LAST_ROW:
            return f"Excel takes '{typed}' for a cell. Rename it, as in {address[1]}_{address[2]}."
        if _ROW_AND_COLUMN.fullmatch(name):
            return f"Excel takes '{typed}' for a row or a column. Rename it, as in {typed}_value."
        if name in self.settings or name in self.variables:
            return f"the model has '{name}' already, and formulas may use it. Delete this row, or rename it."
        if is_taken or name in ("true", "false") or name.startswith("ntdxl_"):
            return f"the workbook uses the name '{typed}' for something else. Rename it, as in my_{typed}."
        return None

    def _check_lookups(self) -> None:
        for name, rows in self.lookups.items():
            cells = self.lookup_cells(name, "from")
            for n, cell in enumerate(cells[1:], start=1):
                if rows[n] != rows[n - 1] + 1 or self._inputs.number(cell) < self._inputs.number(
                    cells[n - 1]
                ):
                    fault = f"the rows of '{name}' must stand together, lowest first. Sort them."
                    self._faults.add(self._inputs.where(cell), fault)

    def _check_formulas(self) -> None:
        known = dict.fromkeys([*self.parameters, *self.lookups, *self.variables, *self.settings])
        for (cell, _), formula in self.formulas.items():
            for name in names_of(formula):
                if name not in known:
                    hint = suggestion(name, known)
                    self._faults.add(
                        self._inputs.where(cell),
                        f"the formula {shown(formula.text)} uses '{name}', which is no parameter. "
                        + (hint if hint.startswith("Did") else f"Add it to the table {PARAMETERS}."),
                    )


def formulas_in(inputs: Inputs) -> Iterator[tuple[tuple[Cell, str | None], TypedFormula]]:
    found: list[tuple[Cell, str | None, Value]] = [(Cell(n), None, v) for n, v in inputs.scalars.items()]
    for name, table in inputs.tables.items():
        for column, values in table.columns.items():
            rows = zip(table.keys, values, strict=True)
            found += [(Cell(name, key, column), None, value) for key, value in rows if is_live(value)]
    for cell, spread in inputs.ranges.items():
        found += [(cell, "low", spread.low), (cell, "high", spread.high)]
    return (((cell, part), value) for cell, part, value in found if is_live(value))
