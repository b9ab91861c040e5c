"""The numbers of a model as they stand in one case: as the input sheets show them, or under a strategy."""

from __future__ import annotations

from collections.abc import Collection

from ntdxl._errors import InputError
from ntdxl._text import shown
from ntdxl.graph import Axis, Cell, Column, Expr, Inputs, Model, Scalar
from ntdxl.graph.expr import At, Constant
from ntdxl.graph.selection import Gather, Terms, term
from ntdxl.graph.typed import Entered, Worked
from ntdxl.graph.values import TypedFormula, is_live
from ntdxl.parameters import LOOKUPS
from ntdxl.parameters.definitions import Definitions, names_of
from ntdxl.parameters.language import checked


class Scope:
    """What a formula comes to here is its own cell, unless it reads a name that differs here."""

    def __init__(
        self, model: Model, inputs: Inputs, names: Definitions, outer: Scope | None = None, case: str = ""
    ) -> None:
        self._model, self._inputs, self._names, self._outer, self._case = model, inputs, names, outer, case
        self.differing: dict[str, Expr] = {}
        self._cells: dict[Cell, Expr] = {}

    def scalar(self, leaf: Scalar) -> Expr:
        return self.named(leaf.spec.name)

    def cell(self, column: Column, row: int, along: Collection[Axis] | None = None) -> Expr:
        """One cell, counted from 0; a blank or a word is 0. It may vary `along` those axes alone."""
        table = self._inputs.tables[column.table.name]
        if not isinstance(table.columns[column.spec.name][row], float):
            return Constant(0)
        cell = column.cell._replace(row=table.keys[row])
        value = self._at(cell, row)
        if along is not None and (others := [axis for axis in value.axes if axis not in along]):
            raise InputError(
                f"{self._inputs.where(cell)}: the formula {shown(self._names.formulas[cell, None].text)} "
                f"varies by {others[0].title.lower()}, and this input cannot. Take that out of it."
            )
        return value

    def column(self, column: Column) -> Expr:
        """A whole column; a blank or a word is 0. If it is more than the input's cells, name it as a step."""
        values, axis = self._inputs.tables[column.table.name].columns[column.spec.name], column.table.axis
        own = {row: self.cell(column, row) for row, value in enumerate(values) if is_live(value)}
        words = {row for row, value in enumerate(values) if isinstance(value, str)}
        if not own and not words:
            return column
        rows = [None if row in own or row in words else row for row in range(len(values))]
        whole = Gather(axis, [Terms(column, axis, rows), *(term(value, row) for row, value in own.items())])
        is_as_typed = not words and all(
            value is self._typed().cell(column, row) for row, value in own.items()
        )
        return Entered(column, whole) if is_as_typed else whole

    def named(self, name: str) -> Expr:
        if name in self.differing:
            return self.differing[name]
        return self._outer.named(name) if self._outer else self._at(self._names.cells[name], name=name)

    def work_out(self, cell: Cell, part: str | None = None) -> Expr:
        """The formula in a cell, from the names as they stand here."""
        from ntdxl.parameters.arithmetic import Bands, expression

        def meaning(name: str) -> Expr | Bands:
            if name not in self._names.lookups:
                return self.named(name)
            cells = self._names.lookup_cells(name, "from")
            values = self._model.tables[LOOKUPS]["value"]
            return Bands(
                name,
                [self._inputs.number(start) for start in cells],
                [self._typed().cell(values, row) for row in self._names.lookups[name]],
            )

        try:
            value = expression(checked(self._names.formulas[cell, part].text), meaning)
        except InputError as error:
            raise InputError(f"{self._inputs.where(cell)}: {error}") from None
        self._model.worked.append(Worked(cell, part, value, self._case if self._outer else None))
        return value

    def _typed(self) -> Scope:
        return self._outer._typed() if self._outer else self

    def _at(self, cell: Cell, row: int | None = None, name: str | None = None) -> Expr:
        formula: TypedFormula | None = self._names.formulas.get((cell, None))
        if self._outer and self.differing.keys().isdisjoint(names_of(formula)):
            return self._outer._at(cell, row)
        if cell not in self._cells:
            self._cells[cell] = self.work_out(cell) if self._outer else self._entered(cell, row, name)
        return self._cells[cell]

    def _entered(self, cell: Cell, row: int | None, name: str | None) -> Expr:
        leaf, has_formula = self._model.leaf(cell), (cell, None) in self._names.formulas
        if isinstance(leaf, Scalar):
            return Entered(leaf, self.work_out(cell)) if has_formula else leaf
        if row is None:
            row = self._inputs.tables[cell.name].keys.index(cell.row)
        value = self.work_out(cell) if has_formula else At(leaf, leaf.table.axis, row)
        return Entered(leaf, value, row, cell.row if name else None)
