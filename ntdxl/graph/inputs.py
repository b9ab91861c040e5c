"""Declarations of inputs: scalars, choices and tables. Each is a leaf of the graph."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from ntdxl import _limits
from ntdxl._text import fold, tidy
from ntdxl.graph.axes import Axis
from ntdxl.graph.expr import Expr, Operand
from ntdxl.graph.units import Unit
from ntdxl.graph.values import (
    KEY_JOINER,
    Cell,
    Inputs,
    Provenance,
    Range,
    TableValues,
    TypedFormula,
    Value,
    can_vary,
)


@dataclass(frozen=True)
class Field:
    """What one input, or one column of a table, may hold. With no unit it is text."""

    name: str
    label: str
    unit: Unit | None = None
    provenance: Provenance | None = None
    options: tuple[str, ...] = ()
    refers_to: Table | None = None
    """The text names a row of this table."""
    optional: bool = False
    """A blank is allowed, and counts as 0 or as empty text."""
    ranged: bool = False
    """The sheet has columns for low, high and distribution even while they are empty."""
    formulas: bool = False
    """A number may be a formula of parameters. The model then reads it through `parameters.Numbers`."""
    words: tuple[str, ...] = ()
    """What may be typed in place of a number, such as `rest`."""
    named_in: str | None = None
    """A name may be typed in place of the number. It is moved to this column of the table."""
    if_absent: str | None = None
    """What each row holds where a file leaves the column out."""


class Uncertain(NamedTuple):
    """A default table cell that has a range."""

    value: float
    low: float
    high: float
    distribution: str | None = None


DefaultRow = Sequence[Value | Uncertain]


class Leaf(Expr):
    def __init__(self, spec: Field, axes: Iterable[Axis] = ()) -> None:
        super().__init__(axes=axes)
        self.spec = spec

    def equals(self, other: Operand) -> Expr:
        if self.spec.options and isinstance(other, str) and other not in self.spec.options:
            raise TypeError(f"{other!r} is not an option of {self.spec.name}.")
        return super().equals(other)


class Scalar(Leaf):
    def __init__(self, spec: Field, default: Value, spread: Range | None, heading: str) -> None:
        super().__init__(spec)
        self.default, self.spread, self.heading = default, spread, heading
        self.cell = Cell(spec.name)
        self.sets_size = False
        self.drawn_from: Column | None = None


class Column(Leaf):
    """A column of a table, or its whole grid when `across` is given."""

    def __init__(self, table: Table, spec: Field, across: Axis | None = None) -> None:
        super().__init__(spec, [table.axis, across] if across else [table.axis])
        self.table, self.across = table, across
        self.cell = Cell(table.name, None, spec.name)


@dataclass(frozen=True)
class Grid:
    """Columns that run along an axis, after a table's ordinary columns.

    `axis` is another table's axis, or else the name and title of a new axis whose labels are
    the numbers that the user types as headings, such as years.
    """

    spec: Field
    axis: Axis | tuple[str, str]
    headings: Sequence[float] = ()


@dataclass(eq=False)
class Table:
    """An input table of any length. Its first `key_columns` columns name each row."""

    name: str
    title: str
    fields: Sequence[Field]
    rows: Sequence[DefaultRow] | Callable[[], Sequence[DefaultRow]]
    note: str = ""
    key_columns: int = 1
    grid: Grid | None = None
    rows_of: Table | None = None
    """It has one row for each row of that table, and shares its axis."""
    sheet: str = "Input tables"
    fewest_rows: int = 1
    most_rows: int = _limits.TABLE_ROWS
    bulk: bool = False
    """Data too long to edit by cell: no ranges, and changes are noticed by checksum."""
    defines_model: bool = False
    """A user who gives all such tables has a model of their own, and the rest of the example goes."""
    rows_are_options: bool = False
    """Its rows are never added up, so one that equals the sum of others is no total."""
    keys_may_repeat: bool = False
    """Rows with the same name are told apart by a number, as in 'Well > Ill (2)'."""
    counts_by_keys: bool = False
    """Its keys divide people up, as by sex and age, so one row may take in others."""
    is_standard: bool = False
    """Its defaults are published standards, which stay when the example goes."""
    columns: dict[str, Column] = field(init=False)

    def __post_init__(self) -> None:
        title = KEY_JOINER.join(spec.label for spec in self.key_fields)
        self.axis: Axis = (
            self.rows_of.axis
            if self.rows_of
            else Axis(self.name, title, lambda inputs: inputs.tables[self.name].keys)
        )
        self.columns = {spec.name: Column(self, spec) for spec in self.fields}
        self.across: Axis | None = None
        if self.grid:
            axis = self.grid.axis
            self.across = axis if isinstance(axis, Axis) else Axis(*axis, self._numeric_headings)
            self.columns[self.grid.spec.name] = Column(self, self.grid.spec, self.across)

    def __getitem__(self, column: str) -> Column:
        return self.columns[column]

    @property
    def key_fields(self) -> Sequence[Field]:
        return self.fields[: self.key_columns]

    @property
    def owns_headings(self) -> bool:
        return self.grid is not None and not isinstance(self.grid.axis, Axis)

    def _numeric_headings(self, inputs: Inputs) -> list[float]:
        return [float(heading) for heading in inputs.tables[self.name].across]

    def leaf(self, column: str) -> Column:
        """The leaf that holds a column of values; a grid's columns all share one."""
        if self.grid and column not in self.columns:
            return self.columns[self.grid.spec.name]
        return self.columns[column]

    def keys_of(self, columns: Mapping[str, Sequence[Value]]) -> tuple[str, ...]:
        parts = [map(cache(tidy), columns[spec.name]) for spec in self.key_fields]
        keys = [KEY_JOINER.join(filter(None, row)) for row in zip(*parts, strict=True)]
        if self.keys_may_repeat:
            seen = Counter[str]()
            for index, key in enumerate(keys):
                seen[fold(key)] += 1
                keys[index] += f" ({seen[fold(key)]})" * (seen[fold(key)] > 1)
        return tuple(keys)

    def fill_defaults(self, inputs: Inputs) -> None:
        rows = self.rows() if callable(self.rows) else self.rows
        across: tuple[str, ...] = ()
        if self.grid and self.across:
            headings = self.grid.headings if self.owns_headings else self.across.labels(inputs)
            across = tuple(map(tidy, headings))
        names = [*(spec.name for spec in self.fields), *across]
        cells = dict(zip(names, zip(*rows, strict=True) if rows else [()] * len(names), strict=True))
        # A column may be very long, and most hold nothing to convert.
        mixed = {name: column for name, column in cells.items() if set(map(type, column)) - {float, str}}
        columns = cells | {name: tuple(map(plain_value, column)) for name, column in mixed.items()}
        keys = self.keys_of(columns)
        inputs.tables[self.name] = TableValues(keys, columns, across)
        for name, column in mixed.items():
            for key, cell in zip(keys, column, strict=True):
                if isinstance(cell, Uncertain):
                    spread = Range(float(cell.low), float(cell.high), cell.distribution)
                    inputs.ranges[Cell(self.name, key, name)] = spread
        for leaf in self.columns.values():
            if leaf.spec.provenance:
                inputs.provenance[leaf.cell] = leaf.spec.provenance


def plain_value(cell: Value | Uncertain) -> Value:
    if isinstance(cell, Uncertain):
        return float(cell.value)
    return cell if cell is None or isinstance(cell, str | TypedFormula) else float(cell)


@dataclass(frozen=True)
class Shares:
    """Inputs that sum to one, and so are varied together.

    With `by`, the rows that agree in that column form a set. With `remainder`, a set sums to
    at most one, and what is left over is not an input.
    """

    members: tuple[Scalar | Cell, ...] | Column
    by: Column | None = None
    remainder: bool = False

    def sets(self, inputs: Inputs) -> list[list[Cell]]:
        if not isinstance(self.members, Column):
            return [[member if isinstance(member, Cell) else member.cell for member in self.members]]
        name, table = self.members.table.name, inputs.tables[self.members.table.name]
        sets: dict[Value, list[Cell]] = {}
        for index, key in enumerate(table.keys):
            if not can_vary(table.columns[self.members.spec.name][index]):
                continue
            group = table.columns[self.by.spec.name][index] if self.by is not None else None
            sets.setdefault(group, []).append(Cell(name, key, self.members.spec.name))
        return list(sets.values())
