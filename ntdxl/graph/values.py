"""The values of a model's inputs, with their ranges, sources and scenarios."""

from __future__ import annotations

import hashlib
from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from math import nan
from typing import NamedTuple, TypeGuard

from ntdxl.graph.kernels import Groups

Value = float | str | None

BASES = ("published", "derived", "back-solved", "assumed", "user")
DISTRIBUTIONS = ("beta", "gamma", "lognormal", "normal", "uniform", "triangular", "pert", "dirichlet")
KEY_JOINER = " > "


class TypedFormula(float):
    """A number that was typed as a formula. One of names has its value once the inputs are checked."""

    text: str
    has_names: bool

    def __new__(cls, text: str, number: float = nan, has_names: bool = True) -> TypedFormula:
        formula = super().__new__(cls, number)
        formula.text, formula.has_names = text, has_names
        return formula

    def __getnewargs__(self) -> tuple[str, float, bool]:  # type: ignore[override]
        return self.text, float(self), self.has_names

    def __repr__(self) -> str:
        return self.text

    def __str__(self) -> str:
        return str(float(self))


def is_live(value: object) -> TypeGuard[TypedFormula]:
    """Whether it follows parameters, and so is not varied itself."""
    return isinstance(value, TypedFormula) and value.has_names


def can_vary(value: Value) -> bool:
    """A number or a blank can; a word such as `rest`, or a formula of parameters, cannot."""
    return not (isinstance(value, str) or is_live(value))


def as_typed(value: Value) -> Value:
    """What gives this value when it is typed in again."""
    if isinstance(value, TypedFormula):
        return value.text if value.has_names else float(value)
    return value


class Cell(NamedTuple):
    """A scalar input, or one cell of an input table."""

    name: str
    row: str | None = None
    column: str | None = None

    def __str__(self) -> str:
        if self.column is None:
            return self.name
        row = "" if self.row is None else f"[{self.row}]"
        return f"{self.name}{row}.{self.column}"


class Range(NamedTuple):
    """Low and high for one-way analysis; with a distribution, for Monte Carlo too."""

    low: float | None = None
    high: float | None = None
    distribution: str | None = None


class Edit(Enum):
    """What a user has changed since a source was given, with the words that a sheet has for it.

    Workbooks in use hold these words, so they must not change.
    """

    NONE = "{}"
    RANGE = "{}. The range is the user's"
    VALUE = "Changed by the user. Before: {}"
    COLUMN = "Changed by the user, in whole or in part. Before: {}"


@dataclass(frozen=True)
class Provenance:
    basis: str
    source: str
    """Once the value is changed, this describes the one that it replaced."""
    edit: Edit = Edit.NONE

    @property
    def is_changed(self) -> bool:
        return self.edit in (Edit.VALUE, Edit.COLUMN)

    @property
    def wording(self) -> str:
        """What a sheet's Source cell says."""
        return self.edit.value.format(self.source)


def published(source: str) -> Provenance:
    """Printed in the source."""
    return Provenance("published", source)


def derived(source: str) -> Provenance:
    """Computed from printed figures."""
    return Provenance("derived", source)


def back_solved(source: str) -> Provenance:
    """Chosen so that a printed result comes out."""
    return Provenance("back-solved", source)


def assumed(source: str) -> Provenance:
    return Provenance("assumed", source)


@dataclass(frozen=True)
class TableValues:
    """A table by column. The columns named in `across` make up its grid, if it has one."""

    keys: tuple[str, ...]
    columns: dict[str, tuple[Value, ...]]
    across: tuple[str, ...] = ()

    @cached_property
    def _rows(self) -> dict[str | None, int]:
        return dict(zip(reversed(self.keys), reversed(range(len(self.keys))), strict=True))

    @cached_property
    def groupings(self) -> dict[Hashable, Groups]:
        """Its rows by some of its columns. They are kept here, as every scenario would sort them again."""
        return {}

    @property
    def has_twin_rows(self) -> bool:
        return len(self._rows) < len(self.keys)

    def row_of(self, key: str | None) -> int:
        return self._rows[key]

    def with_value(self, row: str, column: str, value: Value) -> TableValues:
        cells = list(self.columns[column])
        cells[self.keys.index(row)] = value
        return replace(self, columns={**self.columns, column: tuple(cells)})


@dataclass(frozen=True)
class Setting:
    """A cell that says how to analyse the inputs, such as the number of draws."""

    value: float | str
    where: str = field(default="", repr=False, compare=False)


@dataclass
class Inputs:
    """All that a user can fill in. `origins` says where each came from, for messages."""

    scalars: dict[str, Value] = field(default_factory=dict)
    tables: dict[str, TableValues] = field(default_factory=dict)
    ranges: dict[Cell, Range] = field(default_factory=dict)
    provenance: dict[Cell, Provenance] = field(default_factory=dict)
    scenarios: dict[str, dict[str, Value]] = field(default_factory=dict)
    groups: dict[str, list[str]] = field(default_factory=dict)
    authors_text: dict[int, str] = field(default_factory=dict)
    """What the author typed on the Report sheet, by CHEERS item."""
    settings: dict[str, Setting] = field(default_factory=dict)
    remarks: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """How a table was read, where that was not plain; by the table's title."""
    origins: dict[Cell, str] = field(default_factory=dict)

    def copy(self) -> Inputs:
        return Inputs(**{name: dict(part) for name, part in vars(self).items()})

    def __getitem__(self, cell: Cell) -> Value:
        if cell.row is None or cell.column is None:
            return self.scalars[cell.name]
        table = self.tables[cell.name]
        return table.columns[cell.column][table.row_of(cell.row)]

    def __setitem__(self, cell: Cell, value: Value) -> None:
        if cell.row is None or cell.column is None:
            self.scalars[cell.name] = value
        else:
            self.tables[cell.name] = self.tables[cell.name].with_value(cell.row, cell.column, value)

    def number(self, cell: Cell | str) -> float:
        """A numeric input; a blank counts as 0, as it does in a spreadsheet."""
        value = self[Cell(cell) if isinstance(cell, str) else cell]
        return float(value) if isinstance(value, float | int) else 0.0

    def where(self, cell: Cell) -> str:
        """The cell's name, after the place that the user must go to mend it."""
        origin = self.origins.get(cell) or self.origins.get(Cell(cell.name))
        return f"{origin} ({cell})" if origin else str(cell)

    def cited(self, cell: Cell) -> tuple[str | None, str | None]:
        """The Basis and Source cells of an input, for a sheet."""
        found = self.provenance.get(cell, Provenance("", ""))
        return found.basis or None, found.wording or None

    def fingerprint(self) -> str:
        content = [part for name, part in vars(self).items() if name != "origins"]
        return hashlib.sha256(repr(content).encode()).hexdigest()
