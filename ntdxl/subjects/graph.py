"""A model of ours, as analyses see it. Its quantities are the nodes of its graph."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from math import isclose
from typing import cast

import numpy as np

from ntdxl.graph import Cell, Column, Evaluation, Expr, Inputs, Range, Scalar, Step
from ntdxl.graph.expr import walk
from ntdxl.graph.typed import Entered
from ntdxl.graph.units import NUMBER, ROUNDING
from ntdxl.graph.values import Value, as_typed, can_vary
from ntdxl.graph.variation import Variation
from ntdxl.inputs.names import find_cells, range_cell
from ntdxl.parameters import CHANGES, PARAMETERS
from ntdxl.parameters.spread import correlations, ranges_in_use, standard_errors
from ntdxl.subjects.interface import (
    Array,
    Comparison,
    Decision,
    Input,
    Outputs,
    Quantity,
    Result,
    ShareSet,
    Subject,
    Uniforms,
)


class GraphSubject(Subject):
    def __init__(self, base: Evaluation) -> None:
        self.base, model = base, base.model
        found = dict(_inputs(base))
        self.cells = {str(cell): cell for cell in found}
        results = {name: result_of(step) for name, step in model.results.items()}
        for step, word in model.named_by.items():
            results[step.name] = replace(results[step.name], label=f"{step.label} ({base.scalar(word)})")
        super().__init__(
            inputs={given.name: given for given in found.values()},
            results=results,
            headlines=[results[step.name] for step in model.headlines],
            comparisons=[
                Comparison(
                    c.name,
                    c.title,
                    [str(label) for label in base.labels(c.options)],
                    c.cost,
                    c.effect,
                    c.willingness_to_pay,
                    c.measure,
                    [step.name for step in c.results],
                    c.covers,
                )
                for c in model.comparisons
            ],
            decision=Decision(**vars(model.decision)) if model.decision else None,
            share_sets=[
                ShareSet([str(cell) for cell in cells], shares.remainder)
                for shares in model.share_sets
                for cells in shares.sets(base.inputs)
            ],
            correlations={(str(a), str(b)): value for (a, b), value in correlations(base.inputs).items()},
            groups=base.inputs.groups,
            currency=str(base.inputs.scalars["currency"]),
            numbers_per_case=base.formula_cells,
        )
        self.answer = model.answer(self.base_results()) if callable(model.answer) else model.answer

    def evaluate(
        self,
        varied: Mapping[str, Array],
        wanted: Sequence[Quantity],
        count: int,
        uniforms: Uniforms | None = None,
    ) -> Outputs:
        variation = Variation(self.base, {self.cells[name]: values for name, values in varied.items()})

        def cases(node: Expr) -> Array:
            return np.broadcast_to(variation.cases(node), (*self.base.shape(node), count))

        values = {quantity: cases(cast(Expr, quantity)) for quantity in wanted}
        holds = {rule.label: cases(rule.holds) for rule in self.base.model.rules}
        broken = {label: (v != 1).any(axis=tuple(range(v.ndim - 1))) for label, v in holds.items()}
        failed: dict[str, Array] = {}
        for cell, node in self._formulas:
            value, unit = cases(node).reshape(-1, count), self.base.model.leaf(cell).spec.unit or NUMBER
            least, most = (value[0], value[0]) if len(value) == 1 else (value.min(0), value.max(0))
            outside = (least < unit.bounds[0] - ROUNDING) | (most > unit.bounds[1] + ROUNDING)
            for found, label, applies in (
                (broken, f"The formula of {cell} gives {unit.demand()}", outside),
                (failed, f"an error in the formula of {cell}", np.isnan(least)),
            ):
                if applies.any():
                    found[label] = applies | found.get(label, False)
        return Outputs(values, broken, failed)

    @cached_property
    def _formulas(self) -> list[tuple[Cell, Expr]]:
        """The user's formulas that the results rest on. A parameter's shows in the cells that use it."""
        model = self.base.model
        used = set(walk(model.results.values())) if model.worked else set()
        kept = {node.operands[0]: node for node in used if isinstance(node, Entered)}
        return [
            (worked.cell, kept.get(worked.value, worked.value))
            for worked in model.worked
            if worked.value in used and worked.cell.name not in (PARAMETERS, CHANGES)
        ]

    def base_value(self, quantity: Quantity) -> float | str:
        return self.base.scalar(cast(Expr, quantity))

    def feeds(self, name: str, quantity: Quantity) -> bool:
        return self.base.model.leaf(self.cells[name]) in cast(Expr, quantity).reach

    def find(self, typed: str) -> list[str]:
        return [str(cell) for cell in find_cells(self.base.model, self.base.inputs, typed)]

    def where(self, name: str, *, of_range: bool = False) -> str:
        cell, inputs = self.cells[name], self.base.inputs
        origins = [inputs.origins.get(range_cell(cell, part)) for part in ("distribution", "low", "high")]
        origin = next(filter(None, origins), None)
        return f"{origin} ({cell})" if origin and of_range else inputs.where(cell)


def result_of(step: Step) -> Result:
    parts = (step.ratio.numerator, step.ratio.denominator) if step.ratio else None
    return Result(step.name, step.label, step, step.unit, parts, step.is_icer)


def _inputs(base: Evaluation) -> Iterator[tuple[Cell, Input]]:
    """Each number that can take a range or is picked at random, in the order of the sheets."""
    model, inputs, defaults = base.model, base.inputs, base.model.defaults()
    ranges, errors, unused = ranges_in_use(inputs), standard_errors(inputs), set(model.unused)
    for leaf in model.leaves():
        among = leaf.drawn_from if isinstance(leaf, Scalar) else None
        if among is None and not model.takes_range(leaf):
            continue
        provenance, shipped = inputs.provenance.get(leaf.cell), _values(leaf, defaults)
        picks = () if among is None else sorted(set(_numbers(among, inputs)))
        for cell, value in _values(leaf, inputs).items():
            if cell in unused:
                continue
            spread = ranges.get(cell, Range())
            given = Input(
                str(cell),
                _with_meaning(model.label_of(cell), cell, inputs),
                value,
                leaf.spec.unit or NUMBER,
                spread,
                basis=provenance.basis if provenance else "",
                column=leaf.spec.label
                if isinstance(leaf, Column) and leaf.table is not model.parameters
                else "",
                standard_error=errors.get(cell),
                has_default_value=cell in shipped and isclose(value or 0, shipped[cell] or 0),
                has_default_range=spread == defaults.ranges.get(cell),
                drawn_from=picks,
            )
            yield cell, given


def _with_meaning(label: str, cell: Cell, inputs: Inputs) -> str:
    """A parameter's name alone tells the reader of a Summary little."""
    if (cell.name, cell.column) != (PARAMETERS, "value"):
        return label
    meaning = inputs[Cell(PARAMETERS, cell.row, "meaning")]
    return f"{meaning} ({label})" if meaning else label


def _values(leaf: Scalar | Column, inputs: Inputs) -> dict[Cell, float | None]:
    found: dict[Cell, Value]
    if isinstance(leaf, Scalar):
        found = {leaf.cell: inputs[leaf.cell]}
    else:
        table = inputs.tables[leaf.table.name]
        cells = (Cell(leaf.table.name, key, leaf.spec.name) for key in table.keys)
        found = dict(zip(cells, table.columns[leaf.spec.name], strict=True))
    return {cell: cast(float | None, as_typed(value)) for cell, value in found.items() if can_vary(value)}


def _numbers(column: Column, inputs: Inputs) -> Sequence[float]:
    return cast(Sequence[float], inputs.tables[column.table.name].columns[column.spec.name])
