"""numpy's reading of the graph.

A node's value has one dimension for each of its axes, then one for draws. Draws come last so
that numpy's inner loops are long. A dimension along which nothing changes has length 1.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from math import prod
from typing import Any, cast

import numpy as np

from ntdxl.graph import kernels, ranking_kernels
from ntdxl.graph.axes import Axis, Label
from ntdxl.graph.expr import (
    Apply,
    At,
    Constant,
    Expr,
    Filled,
    Held,
    Labels,
    Largest,
    Position,
    Previous,
    Reduce,
    Rename,
    Running,
    Stack,
    SumWhere,
    Take,
)
from ntdxl.graph.inputs import Column, Scalar
from ntdxl.graph.kernels import Array, align
from ntdxl.graph.links import Link, Linked, OverRun
from ntdxl.graph.model import Model
from ntdxl.graph.ranking import Admitted, PlaceIn, Smallest, Tally
from ntdxl.graph.recurrences import Trace, coupled_with
from ntdxl.graph.selection import Gather, Pick
from ntdxl.graph.steps import Step, Stock
from ntdxl.graph.trees import Chained, Combined
from ntdxl.graph.typed import Called, Entered
from ntdxl.graph.values import Inputs, can_vary


class Evaluation:
    """The value of any node for one set of inputs, worked out when first asked for."""

    keeps_words = True

    def __init__(self, model: Model, inputs: Inputs, *, part_of: Evaluation | None = None) -> None:
        """One that is `part_of` another has the same rows, and shares what is known of them."""
        self.model, self.inputs = model.built_for(inputs), inputs
        self._values: dict[Expr, Array] = {}
        self._labels: dict[Axis, list[Label]] = part_of._labels if part_of else {}
        self._shapes: dict[tuple[Axis, ...], tuple[int, ...]] = part_of._shapes if part_of else {}
        self._groups: dict[Hashable, kernels.Groups] = part_of._groups if part_of else {}
        self._runs: dict[Link, ranking_kernels.Runs] = part_of._runs if part_of else {}
        if type(self) is Evaluation:
            self._lay_groundwork()

    def _lay_groundwork(self) -> None:
        with np.errstate(all="ignore"):
            for node in self.model.groundwork:
                self.value(node)

    def labels(self, axis: Axis) -> list[Label]:
        if axis not in self._labels:
            self._labels[axis] = list(axis.labels(self.inputs))
        return self._labels[axis]

    def runs(self, link: Link) -> ranking_kernels.Runs:
        if link not in self._runs:
            self._runs[link] = ranking_kernels.Runs(link.runs(self.inputs))
        return self._runs[link]

    def size(self, axis: Axis) -> int:
        return len(self.labels(axis))

    def shape(self, node: Expr) -> tuple[int, ...]:
        if node.axes not in self._shapes:
            self._shapes[node.axes] = tuple(map(self.size, node.axes))
        return self._shapes[node.axes]

    @property
    def formula_cells(self) -> int:
        return sum(prod(self.shape(step)) for step in self.model.steps.values())

    def __getitem__(self, node: Expr) -> Array:
        """The node's values, with one dimension for each of its axes."""
        with np.errstate(all="ignore"):
            return np.broadcast_to(self.value(node)[..., 0], self.shape(node))

    def scalar(self, node: Expr) -> float | str:
        with np.errstate(all="ignore"):
            value = (self[node] if node.axes else self.value(node)).item()
        return value if isinstance(value, str) else float(value)

    def value(self, node: Expr) -> Array:
        if node not in self._values:
            self._values[node] = kernels.collapse(self._compute(node))
        return self._values[node]

    def _operand(self, operand: Expr, node: Expr) -> Array:
        return align(self.value(operand), operand.axes, node.axes)

    def _spread(self, node: Expr, *axes: Axis) -> Array:
        """The node's value at full length along `axes`."""
        value = self.value(node)
        shape = [self.size(a) if a in axes else n for a, n in zip(node.axes, value.shape, strict=False)]
        full = (*shape, value.shape[-1])
        return value if full == value.shape else np.broadcast_to(value, full)

    def _compute(self, node: Expr) -> Array:
        match node:
            case Called():
                return np.asarray(
                    node.calculate(*(self._operand(operand, node) for operand in node.operands))
                )
            case Apply():
                return self._apply(node)
            case Stock():
                return self._recur(node)
            case Pick():
                return node.picked(self._spread(node.operands[0], node.source_axis))
            case Gather():
                parts = [self.value(operand) for operand in node.operands]
                return node.summed(parts, self.size(node.axis))
            case Combined():
                return node.combined(self._spread(node.operands[0], node.source_axis))
            case Chained():
                return node.chained(*(self._spread(operand, node.axis) for operand in node.operands))
            case Tally():
                return np.cumsum(self._spread(node.parts[0], *node.axes), axis=0)
            case Admitted():
                parts = [self._operand(part, node) for part in node.parts]
                return ranking_kernels.admit(self.size(node.axes[0]), parts)
            case Step() | Held() | Entered():
                return self._operand(node.operands[0], node)
            case Linked():
                return ranking_kernels.picked(self.value(node.operands[0]), self.runs(node.link).starts)
            case OverRun():
                return ranking_kernels.over_run(node, self.runs(node.link), self.value)
            case Constant():
                return kernels.array([node.value])
            case Scalar() | Column():
                return self._input(node)
            case Filled(operands=[Column(across=None) as column]):
                return np.array(self._filled(column), float)[:, None]
            case Filled(operands=[Scalar() as scalar]):
                return np.array([self._is_given(scalar)], float)
            case Position():
                return np.arange(1.0, self.size(node.axes[0]) + 1)[:, None]
            case Labels():
                return kernels.array(self.labels(node.axes[0]))[:, None]
            case Reduce():
                return self._reduce(node)
            case SumWhere():
                return self._sum_where(node)
            case Stack():
                layers = np.broadcast_arrays(*(self._operand(p, node) for p in node.operands))
                return np.concatenate(layers, axis=node.axes.index(node.axis))
            case Rename():
                source = node.operands[0]
                renamed = [node.new if axis is node.old else axis for axis in source.axes]
                return self.value(source).transpose(*map(renamed.index, node.axes), -1)
            case At() | Running() | Previous() | Take() | Largest():
                return self._along_axis(node)
        raise TypeError(f"Cannot evaluate {node!r}.")

    def _input(self, leaf: Scalar | Column) -> Array:
        if isinstance(leaf, Scalar):
            cells: Sequence[Any] = [self.inputs.scalars[leaf.spec.name]]
        elif leaf.across:
            table = self.inputs.tables[leaf.table.name]
            cells = [cell for name in table.across for cell in table.columns[name]]
        else:
            cells = self.inputs.tables[leaf.table.name].columns[leaf.spec.name]
        if leaf.spec.formulas or leaf.spec.words:
            # No model may take such a cell for a plain number.
            cells = [cell if can_vary(cell) else np.nan for cell in cells]
        value = np.fromiter(cells, float if leaf.spec.unit else object, len(cells))
        if np.isnan(value).any() if leaf.spec.unit else None in cells:  # numpy takes None for NaN.
            value[[cell is None for cell in cells]] = 0.0 if leaf.spec.unit else ""
        if isinstance(leaf, Column) and leaf.across:
            value = value.reshape(self.size(leaf.across), -1)
            return (value if leaf.axes[0] is leaf.across else value.T)[..., None]
        return value.reshape(*self.shape(leaf), 1)

    def _filled(self, column: Column) -> list[bool]:
        return [cell is not None for cell in self.inputs.tables[column.table.name].columns[column.spec.name]]

    def _is_given(self, scalar: Scalar) -> bool:
        return self.inputs[scalar.cell] is not None

    def _apply(self, node: Apply) -> Array:
        if node.function != "where":
            values = [self._operand(operand, node) for operand in node.operands]
            spare = [v for o, v in zip(node.operands, values, strict=True) if self._is_spare(o, v)]
            return kernels.apply(node.function, values, spare)
        condition = self._operand(node.operands[0], node)
        branches = node.operands[1:]
        if condition.size == 1:
            branches = (branches[0] if condition.item() else branches[1],)
        values = [self._operand(branch, node) for branch in branches]
        if not self.keeps_words:
            values = [kernels.numeric(value) for value in values]
        return values[0] if len(values) == 1 else np.where(condition, *values)

    def _is_spare(self, node: Expr, value: Array) -> bool:
        """Whether nothing will read this value again. Here every value is kept."""
        return False

    def _reduce(self, node: Reduce) -> Array:
        source = node.operands[0]
        over = tuple(source.axes.index(axis) for axis in node.over)
        sizes = [self.size(axis) for axis in node.over]
        if 0 in sizes:
            return np.zeros((1,) * (len(node.axes) + 1))
        if node.function != "sum":
            extreme: Array = getattr(np, node.function)(self.value(source), axis=over)
            return extreme
        is_product = isinstance(source, Apply) and source.function == "multiply"
        factors = source.operands if is_product else (source,)
        return kernels.sum_product([self._operand(f, source) for f in factors], over, sizes)

    def _along_axis(self, node: At | Running | Previous | Take | Largest) -> Array:
        source = node.operands[0]
        value, dimension = self._spread(source, node.axis), source.axes.index(node.axis)
        match node:
            case At():
                return value[(slice(None),) * dimension + (node.index,)]
            case Running():
                ufunc = np.add if node.function == "sum" else np.maximum
                return ufunc.accumulate(value, axis=dimension)
            case Previous():
                first = self._operand(node.operands[1], node)
                value = align(value, source.axes, node.axes)
                return kernels.shift(value, first, node.axes.index(node.axis))
        # Put the axis that is looked along first, and line the rest up with the result.
        others = tuple(axis for axis in source.axes if axis is not node.axis)
        order = (dimension, *range(dimension), *range(dimension + 1, value.ndim))
        value = align(value.transpose(order), others, node.axes, leading=1)
        place = self._operand(node.operands[1], node)
        if isinstance(node, PlaceIn):
            return ranking_kernels.place_in(value, place)
        if isinstance(node, Take):
            return kernels.take(np.sort(value, axis=0) if isinstance(node, Smallest) else value, place)
        so_far = node.axes.index(node.axis) if node.so_far else None
        return kernels.largest(value, place, so_far)

    def _sum_where(self, node: SumWhere) -> Array:
        values = None if node.values is None else self._spread(node.values, *node.values.axes)
        return self._grouped(node.keys).sums(values, [self._operand(w, node) for w in node.wanted])

    def _grouped(self, keys: Sequence[Expr]) -> kernels.Groups:
        known, names = self._groups, cast(Hashable, tuple(keys))
        if len(columns := [key for key in keys if isinstance(key, Column)]) == len(keys):
            known = self.inputs.tables[columns[0].table.name].groupings
            names = tuple(column.spec.name for column in columns)
        if names not in known:
            known[names] = kernels.Groups([self[key] for key in keys])
        return known[names]

    def _recur(self, stock: Stock) -> Array:
        stocks, length = coupled_with(stock), self.size(stock.axis)
        turn = _Turn(self, stock)
        states = {one: turn.value(one) for one in stocks}
        traces = {one: Trace(one, states[one], length) for one in stocks}
        for index in range(length):
            states = turn.closing(index, states)
            for one, state in states.items():
                traces[one].close(index, state)
        for one, trace in traces.items():
            self._values[one] = trace.openings
            if (closing := one.operands[1]).axes == one.axes:
                # What closes one turn opens the next, so it need not be worked out again.
                self._values.setdefault(closing, trace.closings)
        return traces[stock].openings


class _Turn(Evaluation):
    """One turn of a stock and those coupled with it: every node is cut down to one place along its axis."""

    def __init__(self, whole: Evaluation, stock: Stock) -> None:
        super().__init__(whole.model, whole.inputs, part_of=whole)
        self._whole, self._stock, self._index = whole, stock, 0
        self._outside: dict[Expr, Array] = {}

    def closing(self, index: int, openings: Mapping[Stock, Array]) -> dict[Stock, Array]:
        self._index, self._values = index, dict(openings.items())
        return {stock: self._operand(stock.operands[1], stock) for stock in openings}

    def _recur(self, stock: Stock) -> Array:
        """Only the first turn is not given its stocks."""
        return self._operand(stock.formula, stock)

    def value(self, node: Expr) -> Array:
        if node in self._values:
            return self._values[node]
        if self._stock in node.reach:
            self._values[node] = self._compute(node)
            return self._values[node]
        if node not in self._outside:
            self._outside[node] = self._whole.value(node)
        value = self._outside[node]
        if self._stock.axis not in node.axes:
            return value
        dimension = node.axes.index(self._stock.axis)
        if value.shape[dimension] == 1:
            return value
        return value[(slice(None),) * dimension + (slice(self._index, self._index + 1),)]
