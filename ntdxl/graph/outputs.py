"""What a model says of its results: what to show, to check, and to set beside the paper."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ntdxl.graph.axes import Axis
from ntdxl.graph.expr import Expr
from ntdxl.graph.inputs import Leaf
from ntdxl.graph.steps import Step
from ntdxl.graph.units import NUMBER, Measure, Unit
from ntdxl.graph.values import Value

ChartKind = Literal["column", "stacked column", "bar", "stacked bar", "line", "points", "curve"]
Changes = Mapping[str, Value]
"""Input names, as `--set` takes them, to values or to the words low, high and base."""
NAMES = "{names}"
"""Stands in a caution's text for the rows to which it applies."""
MOST_NAMED = 20
"""Along a longer axis a caution names the first row, and counts the rest."""


@dataclass(frozen=True)
class Breakdown:
    """A table of results: steps over the same axes side by side, or one step over two."""

    name: str
    title: str
    steps: Sequence[Step]
    on_summary: bool = False
    total: bool | Sequence[Step] = False
    leads: bool = False
    """On the Summary it stands above the headline figures, as an ICER table does."""
    first_names_rows: bool = False
    """On the Summary its first step stands in place of the axis's labels, which only number the rows."""


@dataclass(frozen=True)
class Chart:
    """Steps over one axis, or one step with a series for each of its columns.

    A step over three axes gives a chart for each label of the outer one. `points` plots the
    second step against the first, and `curve` joins them up. `categories` replaces the axis's own labels.
    """

    kind: ChartKind
    title: str
    steps: Sequence[Step]
    value_title: str
    on_summary: bool = True
    categories: Step | None = None
    marked: tuple[str, Step, Step] | None = None
    """One more point on a curve: its name, and how far across and up it lies."""


@dataclass(frozen=True)
class Rule:
    """Must hold in every cell. With a `mend` it limits the inputs; without, it is an identity."""

    label: str
    holds: Step
    inputs: Sequence[Leaf] = ()
    mend: str = ""
    shows: Sequence[Step] = ()
    """Single figures that a refusal quotes."""


@dataclass(frozen=True)
class Caution:
    """What a reader must know while `applies` is 1 in any cell. It refuses nothing."""

    name: str
    applies: Step
    text: str


@dataclass(frozen=True)
class Expectation:
    """A black-box test: under `changes`, `actual` equals `expected`."""

    label: str
    changes: Changes
    actual: Expr
    expected: Expr


@dataclass(frozen=True)
class Statistic:
    """The mean, or a quantile such as 0.975, of a step over the Monte Carlo draws."""

    step: Step
    quantile: float | None = None


@dataclass(frozen=True)
class DrawTable:
    """Statistics of steps over the same axes, by heading, for the PSA sheet."""

    name: str
    title: str
    columns: Mapping[str, Statistic]
    chart: ChartKind | None = None
    value_title: str = ""
    note: str = ""

    @classmethod
    def by_strategy(cls, step: Step) -> DrawTable:
        """The mean and the 95% interval of a step that runs along the strategies."""
        columns = {"Mean": Statistic(step), "2.5%": Statistic(step, 0.025), "97.5%": Statistic(step, 0.975)}
        return cls(f"{step.name}_draws", f"{step.label} by strategy", columns)


@dataclass(frozen=True)
class Figure:
    """A figure that the paper prints, and the model's counterpart under `changes`.

    With `relative`, both are the change from the base case. A Statistic, which must be a
    scalar, is filled in by a run with draws.
    """

    label: str
    paper: float | str
    model: Expr | Statistic
    reason: str = ""
    changes: Changes = field(default_factory=dict)
    relative: bool = False
    unit: Unit = NUMBER
    heading: str = ""


@dataclass(frozen=True)
class Comparison:
    """Options with a cost and a health gain each. The first is the comparator."""

    name: str
    title: str
    options: Axis
    cost: Expr
    effect: Expr
    willingness_to_pay: Expr
    measure: Measure | None
    """None where costs alone are compared."""
    results: Sequence[Step]
    """Those in its terms. The willingness to pay applies to their ICERs, and to no other."""
    covers: Expr | None = None
    """The people whose costs and effects these are, if not one."""


@dataclass(frozen=True)
class Decision:
    """A choice that turns on the sign of one quantity."""

    net_gain: Expr
    if_positive: str
    otherwise: str
