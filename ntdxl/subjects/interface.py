"""All that an analysis may know of a model: many cases in, many results out."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from numpy.typing import NDArray

from ntdxl._text import match
from ntdxl.graph.units import EFFECT_GAINED, NUMBER, Measure, Unit
from ntdxl.graph.values import Range

DOUBTFUL_BASES = ("back-solved", "assumed")

Array = NDArray[Any]
Quantity = Hashable
"""The model's own handle on something that it calculates. An analysis only hands it back."""
Uniforms = Callable[[str], Array]
"""From the name of a random stream to its next number, from 0 to 1, for each case."""


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    value: float | None
    """None is a blank, which counts as 0."""
    unit: Unit = NUMBER
    spread: Range = field(default_factory=Range)
    basis: str = ""
    standard_error: float | None = None
    """If given, its distribution is fitted by moments, and its low and high serve one-way analysis alone."""
    column: str = ""
    """The heading of its column, if it is a cell of a table."""
    has_default_value: bool = False
    has_default_range: bool = False
    """A range that came with the model is no fault of the user's."""
    drawn_from: Sequence[float] = ()
    """Draws pick one of these, such as the number of a simulated run."""
    drawn_as: Quantity | None = None
    """The model draws it by itself, and this holds its draws. It is never varied from outside."""
    shapes_draws: bool = False
    """What the model draws by itself rests on it, as on a distribution's mean."""

    @property
    def number(self) -> float:
        return float(self.value or 0)

    @property
    def is_picked(self) -> bool:
        """Whether its draws come from elsewhere than a range."""
        return bool(self.drawn_from) or self.drawn_as is not None

    @property
    def ends(self) -> tuple[float, float] | None:
        """Its low and high, if it has a range with its value inside."""
        low, high = self.spread.low, self.spread.high
        if low is None or high is None or not (low < high and low <= self.number <= high):
            return None
        return low, high


@dataclass(frozen=True)
class Result:
    name: str
    label: str
    quantity: Quantity
    unit: Unit = NUMBER
    ratio: tuple[Quantity, Quantity] | None = None
    """Its top and bottom, so that its mean over the draws is a ratio of means."""
    is_icer: bool = False

    @property
    def parts(self) -> tuple[Quantity, ...]:
        return self.ratio or (self.quantity,)


@dataclass(frozen=True)
class Comparison:
    """Options, each with a cost and a health gain. The first is the comparator."""

    name: str
    title: str
    options: Sequence[str]
    cost: Quantity
    effect: Quantity
    willingness_to_pay: Quantity
    measure: Measure | None = EFFECT_GAINED
    """None where costs alone are compared."""
    results: Sequence[str] = ()
    """Those in its terms. The willingness to pay applies to their ICERs, and to no other."""
    covers: Quantity | None = None
    """The people whose costs and effects these are, if not one."""
    losses: Quantity | None = None
    """Each option's effect as the model counts it, where less is better, as with DALYs."""

    @property
    def effect_title(self) -> str:
        return (self.measure or EFFECT_GAINED).title


class Decision(NamedTuple):
    """A choice that turns on the sign of one quantity."""

    net_gain: Quantity
    if_positive: str
    otherwise: str


class ShareSet(NamedTuple):
    """Inputs that sum to one; with `remainder`, to at most one."""

    members: Sequence[str]
    remainder: bool = False


class Outputs(NamedTuple):
    values: Mapping[Quantity, Array]
    """With the case as the last axis, and NaN for a word or an error."""
    broken: Mapping[str, Array] = {}
    """For each of the model's rules, which cases break it."""
    failed: Mapping[str, Array] = {}
    """For each error and the place where it began, which cases end in it."""


@dataclass(kw_only=True)
class Subject(ABC):
    """A model with its inputs filled in. Only `evaluate` must be written."""

    inputs: Mapping[str, Input]
    results: Mapping[str, Result]
    headlines: Sequence[Result]
    """The first is the one that analyses follow."""
    comparisons: Sequence[Comparison] = ()
    decision: Decision | None = None
    share_sets: Sequence[ShareSet] = ()
    correlations: Mapping[tuple[str, str], float] = field(default_factory=dict)
    """Between pairs of inputs that have distributions. Their matrix must be positive definite."""
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """Inputs that move together in the tornado, by names that `find` takes."""
    currency: str = ""
    answer: str = ""
    """The model's own words for its base case, with {name} for a result's or an input's figure."""
    numbers_per_case: int = 1
    """About how many numbers one case takes, which sets how many are evaluated at once."""

    @abstractmethod
    def evaluate(
        self,
        varied: Mapping[str, Array],
        wanted: Sequence[Quantity],
        count: int,
        uniforms: Uniforms | None = None,
    ) -> Outputs:
        """`count` cases, in which each varied input has a value and the others stay put.

        `uniforms` is given for Monte Carlo draws alone, for a model that draws by itself too.
        """

    def base_value(self, quantity: Quantity) -> float | str:
        """A single figure of the base case, which may be a word."""
        return float(self.evaluate({}, [quantity], 1).values[quantity].item())

    def feeds(self, name: str, quantity: Quantity) -> bool:
        """False only where the input certainly has no bearing on the quantity."""
        return True

    def find(self, typed: str) -> list[str]:
        """The inputs that a user means by a name."""
        return [match(typed, self.inputs, "input")]

    def where(self, name: str, *, of_range: bool = False) -> str:
        """An input's name, with the place where the user typed it or its range."""
        return name

    def ranges(self) -> dict[str, tuple[float, float]]:
        return {name: ends for name, found in self.inputs.items() if (ends := found.ends)}

    def base_results(self) -> dict[str, float | str]:
        return {name: self.base_value(result.quantity) for name, result in self.results.items()}
