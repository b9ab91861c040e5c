"""A user's own workbook, as analyses see it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Protocol

import numpy as np

from ntdxl._errors import Faults, InputError
from ntdxl._text import fold, shown
from ntdxl.formulas.addresses import Cell
from ntdxl.formulas.engine import Engine
from ntdxl.formulas.values import Constant, Error
from ntdxl.graph.units import Unit
from ntdxl.graph.values import Range
from ntdxl.subjects.cells.calculator import Calculated, Calculator
from ntdxl.subjects.cells.link import Link
from ntdxl.subjects.cells.quantities import Derived, cells_of
from ntdxl.subjects.cells.ratios import ratio_parts
from ntdxl.subjects.cells.strategies import HEADLINES, Strategies
from ntdxl.subjects.interface import Array, Input, Outputs, Quantity, Result, Subject, Uniforms

_MOST_UNRANGED = 15


class Workbook(Protocol):
    @property
    def engine(self) -> Engine: ...
    @property
    def random_cell(self) -> Cell | None: ...
    def cells(self, typed: str) -> list[Cell]: ...
    def label(self, cell: Cell) -> str: ...
    def formula(self, cell: Cell) -> str | None: ...
    def is_percent(self, cell: Cell) -> bool: ...
    def currency(self, cells: Sequence[Cell]) -> str: ...


class CellInputs:
    """The cells that analyses vary or follow: those of a link, and the random ones."""

    def __init__(self, book: Workbook, link: Link, calculator: Calculator) -> None:
        self._book, self._link, self._calculator = book, link, calculator
        self.cells: dict[str, Cell] = {}
        self.inputs: dict[str, Input] = {}

    def add_listed(self, cells: Sequence[Cell]) -> None:
        faults = Faults()
        for cell, value in self._calculator.values(cells).items():
            listed = self._link.inputs[cell]
            if not isinstance(value, float | None):
                faults.add(listed.where, f"{cell} holds {shown(value)}, which takes no range. Clear it.")
                continue
            unit = _unit(value or 0, listed.spread, self._book.is_percent(cell))
            self._add(cell, Input(listed.name, listed.label, value, unit, listed.spread))
        faults.raise_any()

    def add_random(self, wanted: Sequence[Cell], drawn: Sequence[Cell]) -> None:
        """`drawn` are the cells that take a distribution of ours."""
        names = {cell: name for name, cell in self.cells.items()}
        calls = self._calculator.plan(wanted, drawn, is_drawing=True).random_calls
        for cell in dict.fromkeys(call.cell for call in calls):
            known = (
                self.inputs[names[cell]] if cell in names else Input(str(cell), self._book.label(cell), None)
            )
            self._add(cell, replace(known, drawn_as=RandomCell(cell)))
        if calls:
            changes = {**self._link.changes, **self._calculator.switches}
            behind = self._calculator.engine.precedents([call.cell for call in calls], changes).constants
            for cell in names.keys() & behind:
                self._add(cell, replace(self.inputs[names[cell]], shapes_draws=True))

    def _add(self, cell: Cell, given: Input) -> None:
        self.cells[given.name], self.inputs[given.name] = cell, given


class RandomCell(Derived):
    """What a cell that calls RAND holds. An error in it counts only if it reaches a result."""

    def __init__(self, cell: Cell) -> None:
        super().__init__((cell,), lambda values: values[0])


class CellSubject(Subject):
    def __init__(self, book: Workbook, link: Link, *, is_drawn: bool) -> None:
        self._book, self.link = book, link
        self._confined: set[str] = set()
        price = [link.willingness_to_pay] if isinstance(link.willingness_to_pay, Cell) else []
        self.calculator = Calculator(
            book.engine, [*link.outputs, *price], link.changes, link.switches, link.ranged
        )
        self._refuse_unusable(price)
        self.strategies = Strategies(link, self.calculator, book.label) if link.strategies else None
        own = [self._result(name, cell) for name, cell in link.results.items()]
        compared = (
            [r for r in self.strategies.results() if r.name not in link.results] if self.strategies else []
        )
        results = {result.name: result for result in [*own, *compared]}
        parts = [cell for result in own for part in result.parts for cell in cells_of(part)]
        self._wanted = list(dict.fromkeys([*self.calculator.outputs, *parts]))
        found = CellInputs(book, link, self.calculator)
        found.add_listed([*link.ranged, *self._unranged()])
        self.cells = found.cells
        drawn = [
            self.cells[n] for n, given in found.inputs.items() if given.ends and given.spread.distribution
        ]
        if is_drawn:
            found.add_random(self._wanted, drawn)
        super().__init__(
            inputs=found.inputs,
            results=results,
            headlines=[*own, *(result for result in compared if result.name in HEADLINES)],
            comparisons=[self.strategies.comparison()] if self.strategies else [],
            currency=book.currency([strategy.cost for strategy in link.strategies]),
            numbers_per_case=max(self.calculator.plan(self.calculator.outputs, link.ranged).size // 4, 1),
        )

    def _refuse_unusable(self, price: Sequence[Cell]) -> None:
        faults, calculator = Faults(), self.calculator
        numeric = {*price, *(cell for strategy in self.link.strategies for cell in strategy[1:3])}
        for cell, value in calculator.values(calculator.outputs).items():
            if isinstance(value, Error):
                faults.add(
                    str(cell), f"it gives {value}, which begins at {value.origin or cell}. Mend that cell."
                )
            elif value is None:
                faults.add(str(cell), "it is empty. Give a cell that holds a result.")
            elif cell in numeric and not isinstance(value, float):
                faults.add(str(cell), f"it holds {shown(value)}. A comparison needs a number there.")
            elif cell in price and isinstance(value, float) and value < 0:
                faults.add(str(cell), f"it holds {shown(value)}. A willingness to pay is 0 or more.")
        faults.raise_any()

    def _result(self, name: str, cell: Cell) -> Result:
        called = f"{name} {self._book.label(cell)}"
        parts = ratio_parts(cell, called, self.calculator, self._book.formula)
        is_icer = bool(parts) and "icer" in fold(called).replace(",", " ").split()
        # Only with a gain at a cost is it sure which way round the author takes the differences.
        is_icer = is_icer and all(float(self.base_value(part)) > 0 for part in parts or ())
        unit = Unit(minimum=None, percent=self._book.is_percent(cell))
        return Result(name, name, cell, unit, parts, is_icer)

    def _unranged(self) -> list[Cell]:
        """The most influential inputs that have no range, for thresholds and the note on what is fixed."""
        link, calculator = self.link, self.calculator
        cells = [
            cell
            for cell, listed in link.inputs.items()
            if not listed.has_range and isinstance(listed.influence, float) and listed.influence > 0
            if not self._book.formula(cell) and isinstance(calculator.value(cell), float)
        ][:_MOST_UNRANGED]
        try:
            calculator.plan(self._wanted, [*link.ranged, *cells])
        except InputError:  # One feeds a held cell, which is no fault while nobody varies it.
            held = calculator.engine.precedents(calculator.plan(calculator.outputs).held, link.changes)
            cells = [cell for cell in cells if cell not in held.constants]
            try:
                calculator.plan(self._wanted, [*link.ranged, *cells])
            except InputError:
                return []
        return cells

    def evaluate(
        self,
        varied: Mapping[str, Array],
        wanted: Sequence[Quantity],
        count: int,
        uniforms: Uniforms | None = None,
    ) -> Outputs:
        cells = {cell: None for quantity in wanted for cell in cells_of(quantity)}
        try:
            found = self._calculate(list(cells), varied, count, uniforms)
        except InputError:
            if uniforms or not self._confine(list(cells), varied):
                raise
            found = self._calculate(list(cells), varied, count, uniforms)
        results = (cell for q in wanted if not isinstance(q, RandomCell) for cell in cells_of(q))
        return Outputs({q: numbers_of(q, found) for q in wanted}, failed=found.failed(dict.fromkeys(results)))

    def _is_outside(self, name: str, values: Array) -> Array:
        given = self.inputs[name]
        low, high = given.ends or (given.number, given.number)
        return np.asarray((values < low) | (values > high))

    def _calculate(
        self, cells: list[Cell], varied: Mapping[str, Array], count: int, uniforms: Uniforms | None
    ) -> Calculated:
        values, unknown = {self.cells[name]: each for name, each in varied.items()}, np.zeros(count, bool)
        if not uniforms:
            for name in self._confined.intersection(varied):
                outside = self._is_outside(name, varied[name])
                values[self.cells[name]] = np.where(outside, self.inputs[name].number, varied[name])
                unknown |= outside
        found = self.calculator.calculate(cells, values, count, uniforms)
        for numbers in found.numbers.values():
            numbers[unknown] = np.nan
        return found

    def _confine(self, cells: list[Cell], varied: Mapping[str, Array]) -> bool:
        """A search may take an input where the engine cannot follow. It then keeps to the input's range."""
        known = len(self._confined)
        for name, values in varied.items():
            far = values[self._is_outside(name, values)]
            try:
                if far.size and name not in self._confined:
                    self.calculator.calculate(cells, {self.cells[name]: far}, far.size, None)
            except InputError:
                self._confined.add(name)
        return len(self._confined) > known

    def base_value(self, quantity: Quantity) -> float | str:
        if isinstance(quantity, Derived):
            values = self.calculator.values(quantity.cells)
            return quantity.word or float(quantity.of(np.array([values[c] for c in quantity.cells], float)))
        (cell,) = cells_of(quantity)
        return as_figure(self.calculator.value(cell))

    def find(self, typed: str) -> list[str]:
        if labelled := [name for name, given in self.inputs.items() if fold(given.label) == fold(typed)]:
            return labelled
        cells = self._book.cells(typed)
        return [name for name, cell in self.cells.items() if cell in cells]

    def where(self, name: str, *, of_range: bool = False) -> str:
        listed = self.link.inputs.get(self.cells[name])
        return f"{listed.where} ({name})" if listed and listed.where else name


def numbers_of(quantity: Quantity, found: Calculated) -> Array:
    if not isinstance(quantity, Derived):
        return found.numbers[cells_of(quantity)[0]]
    with np.errstate(all="ignore"):
        values = quantity.of(np.array([found.numbers[cell] for cell in quantity.cells]))
    for cases in found.failed(filter(None, [quantity.unless_error_in])).values():
        values = np.where(cases, np.nan, values)
    return values


def as_figure(value: Constant) -> float | str:
    return float(value or 0) if isinstance(value, float | bool | None) else str(value)


def _unit(value: float, spread: Range, is_percent: bool) -> Unit:
    """A cell has no stated limits. These keep a search for thresholds to what its figures suggest.

    They never cut into its distribution.
    """
    figures = [value, *(end for end in spread[:2] if end is not None)]
    is_positive = min(figures) >= 0 and spread.distribution != "normal"
    is_share = is_positive and max(figures) <= 1 and spread.distribution not in ("gamma", "lognormal")
    return Unit("", 0 if is_positive else None, 1 if is_share else None, is_percent)
