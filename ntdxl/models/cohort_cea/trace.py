"""The people in each state under one strategy. A cell is people x the chance to survive x the chance to move.

Background deaths come first in a cycle, and go to the last dead state. New people join as it closes.
A state in which anything depends on the time in state also has a tunnel: its people, by that time.
"""

from collections.abc import Collection, Sequence
from functools import reduce
from typing import NamedTuple

from ntdxl.economics.factors import times
from ntdxl.graph import Axis, Expr, Gather, Model, Pick, Step, Terms, by_place, copy_of, exp, stock, term
from ntdxl.graph.expr import At
from ntdxl.graph.steps import Stock
from ntdxl.models.cohort_cea.chances import Chances, total
from ntdxl.models.cohort_cea.inputs import cycle, state, states, stay
from ntdxl.models.cohort_cea.structure import Move, Structure
from ntdxl.models.cohort_cea.timing import LifeTable
from ntdxl.parameters.scopes import Scope


class Survival:
    """The chance to escape background death in each cycle."""

    def __init__(self, structure: Structure, life: LifeTable | None, scope: Scope) -> None:
        column = states["mortality_ratio"]
        rows = [row for row in structure.alive if structure.has_ratios and structure.has(column, row)]
        self.ratios = {row: scope.cell(column, row) for row in rows}
        self.by_stay: dict[int, Step] = {}
        self.by_state: Step | None = None
        self.chance: Expr | int = life.surviving if life and structure.has_background else 1
        if life and self.ratios:
            own = {row: exp(-life.hazard * ratio) for row, ratio in self.ratios.items()}
            self.by_stay = {row: copy_of(chance) for row, chance in own.items() if stay in chance.axes}
            cells = [
                1 if row in structure.dead or row in self.by_stay else own.get(row, life.surviving)
                for row in range(len(structure.states))
            ]
            self.chance = self.by_state = copy_of(by_place(state, cells))

    def of(self, row: int) -> Expr | int:
        if row in self.by_stay:
            return self.by_stay[row]
        return self.chance if self.by_state is None else At(self.by_state, state, row)


class Tunnel(NamedTuple):
    start: Step
    opening: Stock


class Trace:
    def __init__(
        self,
        m: Model,
        structure: Structure,
        scope: Scope,
        chances: Chances,
        survival: Survival,
        with_tunnels: Collection[int],
    ) -> None:
        """`with_tunnels` are the states that need one for their costs or effects."""
        self._structure, self._chances, self.survival = structure, chances, survival
        rows = range(len(structure.states))
        self.start = copy_of(by_place(state, [scope.cell(states["start"], row, along=()) for row in rows]))
        self.people = self.start.sum()
        self.alive = copy_of(states["kind"].equals("alive"))
        self.joining = {
            row: scope.cell(states["new_people"], row, along=[cycle])
            for row in structure.filled(states["new_people"])
            if row in structure.alive
        }
        self.opening = stock(self.start, along=cycle)
        self.tunnels: dict[int, Tunnel] = {}
        for row in sorted({*with_tunnels, *survival.by_stay, *(move.origin for move in chances.by_stay)}):
            start = copy_of(by_place(stay, [At(self.start, state, row)]))
            self.tunnels[row] = Tunnel(start, stock(start, along=cycle))

        self._flows = self._all_flows(m)
        self.background_deaths = self._background_deaths() if structure.has_background else None
        parts = [Terms(self.opening, state, [row if row in structure.dead else None for row in rows])]
        parts += [Terms(people, axis, [move.target for move in moves]) for people, axis, moves in self._flows]
        parts += [term(people, row) for row, people in self.joining.items()]
        if self.background_deaths is not None:
            parts.append(term(self.background_deaths, structure.dead[-1]))
        self.closing = copy_of(Gather(state, parts))
        self.opening.carry(self.closing)
        self.tunnel_closings = {row: self._close_tunnel(row) for row in self.tunnels}

    def flow(self, move: Move, each: Expr | int = 1) -> Expr:
        """The people who make a move in each cycle, times an amount for `each`."""
        factors = [self.survival.of(move.origin), self._chances.of[move], each]
        by_stay = [factor for factor in factors if isinstance(factor, Expr) and stay in factor.axes]
        people: Expr = At(self.opening, state, move.origin)
        if by_stay:
            people = _product(self.tunnels[move.origin].opening, by_stay).sum(stay)
        return _product(people, [factor for factor in factors if all(factor is not f for f in by_stay)])

    def dying(self) -> list[Expr]:
        """Background deaths among those whose mortality ratio depends on the time in state."""
        by_stay = self.survival.by_stay
        return [(self.tunnels[row].opening * (1 - chance)).sum(stay) for row, chance in by_stay.items()]

    def _all_flows(self, m: Model) -> list[tuple[Expr, Axis | None, Sequence[Move]]]:
        chances, survivors = self._chances, times(self.opening, self.survival.chance)
        apart = [
            move for move in chances.of if move in chances.by_stay or move.origin in self.survival.by_stay
        ]
        flows: list[tuple[Expr, Axis | None, Sequence[Move]]] = []
        # Those that vary are kept apart, so that the others are not worked out again for each cycle.
        for axes in ((), (cycle,)):
            moves = [move for move, chance in chances.of.items() if chance.axes == axes and move not in apart]
            if moves := sorted(moves, key=lambda move: move[1:3]):
                axis = m.axis("link", "Move", range(len(moves)))
                people = Pick(survivors, state, axis, [move.origin for move in moves])
                flows.append((people * by_place(axis, [chances.of[move] for move in moves]), axis, moves))
        return flows + [(self.flow(move), None, [move]) for move in apart]

    def _background_deaths(self) -> Step:
        if self.survival.by_state is None:
            return copy_of((self.opening * self.alive).sum(state) * (1 - self.survival.chance))
        return copy_of(total([(self.opening * (1 - self.survival.by_state)).sum(state), *self.dying()]))

    def _close_tunnel(self, row: int) -> Step:
        opening, last = self.tunnels[row].opening, len(stay.labels(self._structure.inputs)) - 1
        parts = [
            Terms(people, axis, [0 if move.target == row != move.origin else None for move in moves])
            for people, axis, moves in self._flows
        ]
        parts += [term(self.joining[row], 0)] if row in self.joining else []
        for move, chance in self._chances.of.items():
            if move.origin == move.target == row:
                staying = _product(opening, [self.survival.of(row), chance])
                parts.append(Terms(staying, stay, [min(place + 1, last) for place in range(last + 1)]))
        closing = copy_of(Gather(stay, parts), over=[cycle])
        opening.carry(closing)
        return closing


def _product(first: Expr, factors: Sequence[Expr | int]) -> Expr:
    product: Expr = reduce(times, factors, first)
    return product
