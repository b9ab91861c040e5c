"""What a user says of their workbook, on its Link sheet or by options: its results and its uncertainty."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ntdxl.formulas.addresses import Cell
from ntdxl.formulas.engine import Replacement
from ntdxl.formulas.values import Constant
from ntdxl.graph.values import Range, Setting

GAINS, LOSSES = "gains", "losses"
OWN_MONEY = "money"


class Strategy(NamedTuple):
    name: str
    cost: Cell
    effect: Cell
    named_in: Cell | None = None


@dataclass(frozen=True)
class Listed:
    """An input. Its name is its address, or the defined name by which the user gave it."""

    name: str
    label: str
    spread: Range = field(default_factory=Range)
    influence: float | str | None = None
    """How far a nudge moves the results, or why that is not known."""
    where: str = field(default="", compare=False)
    """The place of its range, for messages."""
    row: int | None = None
    """On the Link sheet as it was read."""
    computed: dict[str, Cell] = field(default_factory=dict)
    """The Link sheet's cell for each end of its range that is a formula."""

    @property
    def has_range(self) -> bool:
        return self.spread != Range() or bool(self.computed)


@dataclass
class Link:
    results: dict[str, Cell] = field(default_factory=dict)
    strategies: list[Strategy] = field(default_factory=list)
    willingness_to_pay: float | Cell | None = None
    effects_are: str | None = None
    inputs: dict[Cell, Listed] = field(default_factory=dict)
    switches: dict[Cell, Constant | Replacement] = field(default_factory=dict)
    """What cells hold during the draws alone."""
    settings: dict[str, Setting] = field(default_factory=dict)
    changes: dict[Cell, Constant] = field(default_factory=dict, compare=False)
    """What cells hold in the base case. These go into the cells, and not on the sheet."""
    spelled: dict[Cell, str] = field(default_factory=dict, compare=False)
    """The name by which each change was given."""
    assumed_price: float | None = field(default=None, compare=False)
    """The willingness to pay to assume if none is given, where several runs must assume the same."""

    def name_of(self, cell: Cell) -> str:
        return self.inputs[cell].name if cell in self.inputs else self.spelled.get(cell, str(cell))

    def changes_by_name(self) -> dict[str, Constant]:
        return {self.name_of(cell): value for cell, value in self.changes.items()}

    def as_typed(self) -> "Link":
        """Without the values of the ranges that are formulas."""
        inputs = {
            cell: replace(each, spread=each.spread._replace(**dict.fromkeys(each.computed)))
            for cell, each in self.inputs.items()
        }
        return replace(self, inputs=inputs)

    @property
    def outputs(self) -> list[Cell]:
        """The cells that the user asks for."""
        compared = [cell for strategy in self.strategies for cell in (strategy.cost, strategy.effect)]
        return list(dict.fromkeys([*self.results.values(), *compared]))

    @property
    def ranged(self) -> list[Cell]:
        return [cell for cell, listed in self.inputs.items() if listed.has_range]
