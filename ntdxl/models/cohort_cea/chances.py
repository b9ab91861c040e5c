"""The chance of each move under one strategy, for those who escape background death.

A probability p becomes RR x (1 - (1 - p)^HR). Rates out of one state compete: each takes its share of
1 - exp(-their sum x the cycle's length), with HR on the rate and RR on the chance.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add, mul
from typing import NamedTuple

from ntdxl.economics.factors import times
from ntdxl.graph import Axis, Expr, Model, Step, by_place, copy_of, exp, where
from ntdxl.graph.expr import At, Constant
from ntdxl.models.cohort_cea.inputs import (
    cycle,
    cycles_per_year,
    state,
    stay,
    transition_changes,
    transitions,
)
from ntdxl.models.cohort_cea.structure import Move, Structure
from ntdxl.models.cohort_cea.timing import Timing
from ntdxl.parameters.scopes import Scope


class Listed(NamedTuple):
    """One block of chances, with a place along `axis` for each of its moves."""

    moves: list[Move]
    axis: Axis
    block: Step


def total(terms: Iterable[Expr]) -> Expr:
    found = list(terms)
    return reduce(add, found) if found else Constant(0)


class Chances:
    """Each chance stands in one block, by what it varies with: nothing, the cycle, or the time in state."""

    def __init__(self, m: Model, structure: Structure, timing: Timing, scope: Scope, strategy: int) -> None:
        self._model, self._structure, self._timing = m, structure, timing
        self._scope, self._strategy = scope, strategy
        self.rate_sums: dict[int, Step] = {}
        """By state, where several rates compete."""
        self.by_stay: dict[Move, Step] = {}
        self.of: dict[Move, Expr] = {}
        """The cells that hold each move's chance."""
        out_of = {row: [move for move in structure.moves if move.origin == row] for row in structure.alive}
        own = {move: chance for moves in out_of.values() for move, chance in self._chances_of(moves).items()}
        self.steady = self._list({move: c for move, c in own.items() if not c.axes})
        self.by_cycle = self._list_varying(own)
        self.rests = {row: next(move for move in moves if move.is_rest) for row, moves in out_of.items()}
        left = {
            self.rests[row]: 1 - total(others)
            if (others := [self.of[o] for o in moves if not o.is_rest])
            else Constant(1)
            for row, moves in out_of.items()
        }
        self.rests_by_cycle = self._list_varying(left)
        self.of |= {move: chance for move, chance in left.items() if not chance.axes}
        self.matrix = self._matrix()
        for move in (move for move, chance in self.of.items() if not chance.axes):
            self.of[move] = At(At(self.matrix, self.origins, move.origin), self.targets, move.target)

    def _chances_of(self, moves: Sequence[Move]) -> dict[Move, Expr]:
        rows = {move: move.row for move in moves if move.row is not None and not move.is_rest}
        rates = {
            move: times(self._scope.cell(transitions["rate"], row), self._ratio(row, "hazard ratio"))
            for move, row in rows.items()
            if self._structure.has(transitions["rate"], row)
        }
        every_rate = total(rates.values())
        if len(rates) > 1:
            every_rate = self.rate_sums[moves[0].origin] = copy_of(every_rate)
        leaving, chances = 1 - exp(-every_rate / cycles_per_year), {}
        for move, row in rows.items():
            chance = self._from_probability(row)
            if move in rates:
                share = rates[move] / every_rate * leaving if len(rates) > 1 else leaving
                is_plain = len(rates) == 1 and not self._structure.has(transitions["probability"], row)
                chance = share if is_plain else where(rates[move] > 0, share, chance)
            chances[move] = times(chance, self._ratio(row, "relative risk"))
        return chances

    def _from_probability(self, row: int) -> Expr:
        probability, ratio = (
            self._scope.cell(transitions["probability"], row),
            self._ratio(row, "hazard ratio"),
        )
        if isinstance(ratio, int) or not self._structure.has(transitions["probability"], row):
            return probability
        return where(probability < 1, 1 - (1 - probability) ** ratio, probability)

    def _ratio(self, row: int, kind: str) -> Expr | int:
        """Ratios of one kind on the same move multiply."""
        structure, factors = self._structure, []
        for change in structure.applying(structure.ratios, self._strategy, row):
            if structure.typed(transition_changes["kind"])[change.row] == kind:
                ratio, span = (
                    self._scope.cell(transition_changes["ratio"], change.row),
                    self._timing.span_of(change),
                )
                factors.append(ratio if span is None else where(span, ratio, 1))
        return reduce(mul, factors) if factors else 1

    def _list(self, chances: dict[Move, Expr]) -> Listed | None:
        if not chances:
            return None
        axis = self._model.axis("move", "Move", [self._structure.name_of(move) for move in chances])
        block = copy_of(by_place(axis, chances.values()))
        self.of |= {move: At(block, axis, place) for place, move in enumerate(chances)}
        return Listed(list(chances), axis, block)

    def _list_varying(self, chances: dict[Move, Expr]) -> Listed | None:
        by_stay = {move: copy_of(chance) for move, chance in chances.items() if stay in chance.axes}
        self.by_stay |= by_stay
        self.of |= by_stay
        return self._list({move: chance for move, chance in chances.items() if chance.axes == (cycle,)})

    def _matrix(self) -> Step:
        """A chance that varies is shown for the first cycle, and the first in its state."""
        self.origins = self._model.twin(state, "origin", "From")
        self.targets = self._model.twin(state, "target", "To")
        size = len(self._structure.states)
        cells: list[list[Expr | None]] = [[None] * size for _ in range(size)]
        for row in self._structure.dead:
            cells[row][row] = Constant(1)
        for move, chance in self.of.items():
            cells[move.origin][move.target] = reduce(Expr.first, chance.axes, chance)
        return copy_of(by_place(self.origins, [by_place(self.targets, row) for row in cells]))
