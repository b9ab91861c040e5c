"""Expressions: the arithmetic of a model, which numpy evaluates and the workbook writer spells."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from ntdxl.graph.axes import Axis, Label, in_order

Operand: TypeAlias = "Expr | float | str"

_UFUNCS = {
    "add", "subtract", "multiply", "divide", "power", "negative", "absolute", "floor", "exp",
    "log", "minimum", "maximum", "less", "less_equal", "greater", "greater_equal", "equal",
    "not_equal", "logical_and", "logical_or", "logical_not",
}  # fmt: skip


class Expr:
    """A quantity over some axes. Truth values count as 1 and 0."""

    def __init__(self, operands: Sequence[Expr] = (), axes: Iterable[Axis] = ()) -> None:
        self.operands = tuple(operands)
        self.axes = in_order(axes)

    @cached_property
    def reach(self) -> frozenset[Expr]:
        """This node and all that it is built from. Ask only once the model is complete."""
        reached, newest = {self}, {self}
        while newest := {operand for node in newest for operand in node.operands} - reached:
            reached |= newest
        return frozenset(reached)

    def __add__(self, other: Operand) -> Expr:
        return Apply("add", self, other)

    def __radd__(self, other: Operand) -> Expr:
        return Apply("add", other, self)

    def __sub__(self, other: Operand) -> Expr:
        return Apply("subtract", self, other)

    def __rsub__(self, other: Operand) -> Expr:
        return Apply("subtract", other, self)

    def __mul__(self, other: Operand) -> Expr:
        return Apply("multiply", self, other)

    def __rmul__(self, other: Operand) -> Expr:
        return Apply("multiply", other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return Apply("divide", self, other)

    def __rtruediv__(self, other: Operand) -> Expr:
        return Apply("divide", other, self)

    def __pow__(self, other: Operand) -> Expr:
        return Apply("power", self, other)

    def __rpow__(self, other: Operand) -> Expr:
        return Apply("power", other, self)

    def __neg__(self) -> Expr:
        return Apply("negative", self)

    def __abs__(self) -> Expr:
        return Apply("absolute", self)

    def __lt__(self, other: Operand) -> Expr:
        return Apply("less", self, other)

    def __le__(self, other: Operand) -> Expr:
        return Apply("less_equal", self, other)

    def __gt__(self, other: Operand) -> Expr:
        return Apply("greater", self, other)

    def __ge__(self, other: Operand) -> Expr:
        return Apply("greater_equal", self, other)

    def __and__(self, other: Operand) -> Expr:
        return Apply("logical_and", self, other)

    def __or__(self, other: Operand) -> Expr:
        return Apply("logical_or", self, other)

    def __invert__(self) -> Expr:
        return Apply("logical_not", self)

    def __bool__(self) -> bool:
        raise TypeError("An expression has no truth value yet: use where(), & and |.")

    def __array_ufunc__(self, ufunc: Any, method: str, *operands: Operand) -> Any:
        if method != "__call__" or ufunc.__name__ not in _UFUNCS:
            return NotImplemented
        return Apply(ufunc.__name__, *operands)

    def equals(self, other: Operand) -> Expr:
        """`==` keeps its Python meaning, so that nodes can be keys."""
        return Apply("equal", self, other)

    def sum(self, *axes: Axis) -> Expr:
        """The sum over these axes, or over all."""
        return Reduce("sum", self, axes or self.axes)

    def max(self, *axes: Axis) -> Expr:
        return Reduce("max", self, axes or self.axes)

    def min(self, *axes: Axis) -> Expr:
        return Reduce("min", self, axes or self.axes)

    def running_sum(self, axis: Axis) -> Expr:
        return Running("sum", self, axis)

    def running_max(self, axis: Axis) -> Expr:
        return Running("max", self, axis)

    def largest(self, axis: Axis, k: Operand, *, so_far: bool = False) -> Expr:
        """The k-th largest along `axis`, or up to each place on it; 0 when there are fewer."""
        return Largest(self, axis, lift(k), so_far)

    def take(self, axis: Axis, place: Operand) -> Expr:
        """The value at a place along `axis`, counted from 1. The place must exist."""
        return Take(self, axis, lift(place))

    def previous(self, axis: Axis, first: Operand = 0) -> Expr:
        """The value one place back along `axis`, and `first` at its start."""
        return Previous(self, axis, lift(first))

    def at(self, axis: Axis, label: Label) -> Expr:
        """The value at one label of an axis that has fixed labels."""
        return At(self, axis, axis.fixed.index(label))

    def first(self, axis: Axis) -> Expr:
        return At(self, axis, 0)

    def last(self, axis: Axis) -> Expr:
        return At(self, axis, -1)

    def held(self) -> Expr:
        """The same values, which stay at the base case's in draws and one-way analysis."""
        return Held(self)

    def along(self, axis: Axis, twin: Axis) -> Expr:
        """The same values, laid along a twin of `axis`; for tables of pairs."""
        return Rename(self, axis, twin)


def lift(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else Constant(operand)


def walk(roots: Iterable[Expr]) -> Iterator[Expr]:
    """Each node under `roots`, once."""
    seen: set[Expr] = set()
    pending = list(roots)
    while pending:
        node = pending.pop()
        if node not in seen:
            seen.add(node)
            pending.extend(node.operands)
            yield node


def _axes_of(nodes: Iterable[Expr]) -> list[Axis]:
    return [axis for node in nodes for axis in node.axes]


def _without(node: Expr, *axes: Axis) -> list[Axis]:
    if not set(axes) <= set(node.axes):
        raise TypeError(f"An expression over {node.axes} does not run along {axes}.")
    return [axis for axis in node.axes if axis not in axes]


class Constant(Expr):
    def __init__(self, value: float | str) -> None:
        super().__init__()
        self.value = value if isinstance(value, str) else float(value)


class Position(Expr):
    """1, 2, 3, ... along an axis."""

    def __init__(self, axis: Axis) -> None:
        super().__init__(axes=[axis])


class Labels(Expr):
    """An axis's labels: text, or numbers such as years."""

    def __init__(self, axis: Axis) -> None:
        super().__init__(axes=[axis])


class Filled(Expr):
    """Whether an input, or each cell of a table's column, is typed in; elsewhere a blank passes for 0."""

    def __init__(self, column: Expr) -> None:
        super().__init__([column], column.axes)


class Held(Expr):
    def __init__(self, operand: Expr) -> None:
        super().__init__([operand], operand.axes)


class Apply(Expr):
    """A function of each cell: one of numpy's ufuncs by name, or `where`."""

    def __init__(self, function: str, *operands: Operand) -> None:
        nodes = [lift(operand) for operand in operands]
        super().__init__(nodes, _axes_of(nodes))
        self.function = function


class Reduce(Expr):
    def __init__(self, function: str, operand: Expr, over: Sequence[Axis]) -> None:
        super().__init__([operand], _without(operand, *over))
        self.function, self.over = function, in_order(over)


class Running(Expr):
    def __init__(self, function: str, operand: Expr, axis: Axis) -> None:
        super().__init__([operand], [*_without(operand, axis), axis])
        self.function, self.axis = function, axis


class Largest(Expr):
    def __init__(self, operand: Expr, axis: Axis, k: Expr, so_far: bool) -> None:
        kept = [*_without(operand, axis), *k.axes, *([axis] if so_far else [])]
        super().__init__([operand, k], kept)
        self.axis, self.so_far = axis, so_far


class Take(Expr):
    def __init__(self, operand: Expr, axis: Axis, place: Expr) -> None:
        super().__init__([operand, place], [*_without(operand, axis), *place.axes])
        self.axis = axis


class Previous(Expr):
    def __init__(self, operand: Expr, axis: Axis, first: Expr) -> None:
        super().__init__([operand, first], [*_without(operand, axis), axis, *first.axes])
        self.axis = axis


class At(Expr):
    def __init__(self, operand: Expr, axis: Axis, index: int) -> None:
        super().__init__([operand], _without(operand, axis))
        self.axis, self.index = axis, index


class Rename(Expr):
    def __init__(self, operand: Expr, old: Axis, new: Axis) -> None:
        if new in operand.axes or (old.twin_of or old) is not (new.twin_of or new):
            raise TypeError(f"{new} is not a free twin of {old}.")
        super().__init__([operand], [*_without(operand, old), new])
        self.old, self.new = old, new


class Stack(Expr):
    """One expression for each label of a fixed axis."""

    def __init__(self, axis: Axis, parts: Sequence[Operand]) -> None:
        nodes = [lift(part) for part in parts]
        if len(nodes) != len(axis.fixed) or axis in _axes_of(nodes):
            raise TypeError(f"{axis} needs one part for each of its fixed labels.")
        super().__init__(nodes, [axis, *_axes_of(nodes)])
        self.axis = axis


class SumWhere(Expr):
    """SUMIFS on a long table: the sum of a column over rows whose keys match.

    With no `values` it counts the rows. Keys are numbers or fixed choices, never a user's
    text, in which a spreadsheet would read wildcards.
    """

    def __init__(self, values: Expr | None, *matches: tuple[Expr, Operand]) -> None:
        self.values = values
        self.keys = [key for key, _ in matches]
        wanted = [lift(wanted) for _, wanted in matches]
        columns = self.keys if values is None else [values, *self.keys]
        super().__init__([*columns, *wanted], _axes_of(wanted))

    @property
    def wanted(self) -> tuple[Expr, ...]:
        return self.operands[-len(self.keys) :]


def where(condition: Expr, then: Operand, otherwise: Operand) -> Expr:
    """IF. A branch may be a word, which is for showing: nothing may calculate with it."""
    return Apply("where", condition, then, otherwise)


def minimum(one: Operand, other: Operand) -> Expr:
    return Apply("minimum", one, other)


def maximum(one: Operand, other: Operand) -> Expr:
    return Apply("maximum", one, other)


def exp(power: Operand) -> Expr:
    return Apply("exp", power)


def log(number: Operand) -> Expr:
    return Apply("log", number)


def floor(number: Operand) -> Expr:
    return Apply("floor", number)
