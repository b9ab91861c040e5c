"""A Markov cohort model, for one strategy: the base model with its changes, and those of its parts.

1. `chances` gives the chance of each move, and `trace` the people in each state.
2. People are counted as a cycle opens, as it closes, or half of each, and are discounted from then.
3. Costs and weights are summed over the people counted.
4. What comes with a move, a death or a new person counts once, and is discounted from the cycle's close.
5. With DALYs, a death that the life table alone would not give loses the life expectancy at that age.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from ntdxl.graph import Axis, Column, Expr, Model, Step, by_place, copy_of, where
from ntdxl.graph.expr import At
from ntdxl.models.cohort_cea.chances import Chances, total
from ntdxl.models.cohort_cea.structure import Move, Structure
from ntdxl.models.cohort_cea.timing import Discounting, LifeTable, Timing
from ntdxl.models.cohort_cea.trace import Survival, Trace
from ntdxl.parameters.scopes import Scope

from ntdxl.models.cohort_cea.inputs import (  # isort: skip
    added_costs, cycle, cycles_per_year, state, states, stay, strategies, transitions, weight_changes,
)  # fmt: skip


class Amounts:
    """For one person in each state, or on each move. One that depends on the time in state stands apart."""

    def __init__(self, axis: Axis, amounts: Mapping[int, Expr]) -> None:
        self.by_stay = {place: copy_of(amount) for place, amount in amounts.items() if stay in amount.axes}
        others = [None if n in self.by_stay else amounts.get(n) for n in range(max(amounts, default=-1) + 1)]
        self.block = copy_of(by_place(axis, others))


class Shared(NamedTuple):
    structure: Structure
    timing: Timing
    life: LifeTable | None
    survival: Survival
    """Before any strategy changes a mortality ratio."""


class Arm:
    """All the equations of one strategy."""

    def __init__(self, m: Model, shared: Shared, scope: Scope, strategy: int) -> None:
        self._structure = structure = shared.structure
        self._timing, self.scope, self._strategy = shared.timing, scope, strategy
        self.chances = Chances(m, structure, shared.timing, scope, strategy)
        self.costs = Amounts(state, {row: self._state_cost(row) for row in structure.alive})
        self.weights = Amounts(state, {row: self._weight(row) for row in structure.alive})
        self.counted_moves = [move for move in structure.moves if self._is_counted(move)]
        self.move = m.axis("move", "Move", [structure.name_of(move) for move in self.counted_moves])
        self.move_costs, self.move_effects = (self._on_moves(transitions[c]) for c in ("cost", "effect"))

        survival = Survival(structure, shared.life, scope)
        survival = shared.survival if survival.ratios == shared.survival.ratios else survival
        on_moves = [place for each in (self.move_costs, self.move_effects) if each for place in each.by_stay]
        tunnels = [
            *self.costs.by_stay,
            *self.weights.by_stay,
            *(self.counted_moves[n].origin for n in on_moves),
        ]
        self.trace = trace = Trace(m, structure, scope, self.chances, survival, tunnels)
        self.flows = copy_of(by_place(self.move, map(trace.flow, self.counted_moves)))

        self.living = self._counted(lambda people, _: (people * trace.alive).sum(state))
        self.life_years = self.living.sum() / cycles_per_year
        self._add_costs()
        self._add_effects(shared.life)

    # For one person

    def _state_cost(self, row: int) -> Expr:
        terms = [self.scope.cell(states["cost"], row)]
        for change in self._structure.applying(self._structure.costs, self._strategy, row):
            cost, span = self.scope.cell(added_costs["cost"], change.row), self._timing.span_of(change)
            terms.append(cost if span is None else cost * span)
        return total(terms)

    def _weight(self, row: int) -> Expr:
        structure = self._structure
        weight = self.scope.cell(states[structure.weight], row)
        for change in structure.applying(structure.weights, self._strategy, row):
            other, span = (
                self.scope.cell(weight_changes[structure.weight], change.row),
                self._timing.span_of(change),
            )
            weight = other if span is None else where(span, other, weight)
        return weight

    def _is_counted(self, move: Move) -> bool:
        structure = self._structure
        is_valued = any(structure.has(transitions[column], move.row) for column in ("cost", "effect"))
        return is_valued or (structure.in_dalys and structure.is_fatal(move))

    def _on_moves(self, column: Column) -> Amounts | None:
        rows = {place: move.row for place, move in enumerate(self.counted_moves) if move.row is not None}
        amounts = {
            n: self.scope.cell(column, row) for n, row in rows.items() if self._structure.has(column, row)
        }
        return Amounts(self.move, amounts) if amounts else None

    def _of_parts(self, column: Column, along: list[Axis]) -> list[Expr]:
        rows = [row for row in self._structure.parts[self._strategy] if self._structure.has(column, row)]
        return [self.scope.cell(column, row, along) for row in rows]

    # For the cohort

    def _ends(self, value: Callable[[Expr, Mapping[int, Expr]], Expr]) -> tuple[Expr, Expr]:
        """`value` takes the people by state, and those in each tunnel."""
        trace = self.trace
        openings = {row: tunnel.opening for row, tunnel in trace.tunnels.items()}
        return value(trace.opening, openings), value(trace.closing, trace.tunnel_closings)

    def _mean(self, opening: Expr, closing: Expr) -> Expr:
        if self._structure.is_trapezoid:
            return (opening + closing) / 2
        return (1 - self._timing.end_share) * opening + self._timing.end_share * closing

    def _counted(self, value: Callable[[Expr, Mapping[int, Expr]], Expr]) -> Step:
        return copy_of(self._mean(*self._ends(value)))

    def _in_states(self, amounts: Amounts) -> tuple[Expr, Expr]:
        def value(people: Expr, tunnels: Mapping[int, Expr]) -> Expr:
            by_stay = [(tunnels[row] * amount).sum(stay) for row, amount in amounts.by_stay.items()]
            return total([(people * amounts.block).sum(state), *by_stay])

        return self._ends(value)

    def _with_moves(self, amounts: Amounts | None) -> list[Expr]:
        if amounts is None:
            return []
        by_stay = [
            self.trace.flow(self.counted_moves[place], each) for place, each in amounts.by_stay.items()
        ]
        return [(self.flows * amounts.block).sum(self.move), *by_stay]

    def _discounted(self, counted: Expr, ends: tuple[Expr, Expr], weights: Discounting) -> Expr:
        if self._structure.is_trapezoid:
            return (ends[0] * weights.opening + ends[1] * weights.closing) / 2
        return counted * weights.counted

    def _add_costs(self) -> None:
        structure, trace, weights = self._structure, self.trace, self._timing.costs
        each = total(self._of_parts(strategies["start_cost"], []))
        self.one_off_cost = copy_of(trace.people * each)
        ends = self._in_states(self.costs)
        self.state_cost = copy_of(self._mean(*ends))
        undiscounted, discounted = [self.state_cost], [self._discounted(self.state_cost, ends, weights)]

        self.fixed_cost: Step | None = None
        if yearly := self._of_parts(strategies["yearly_cost"], [cycle]):
            self.fixed_cost = fixed = copy_of(total(yearly) / cycles_per_year, over=[cycle])
            undiscounted.append(fixed)
            discounted.append(self._discounted(fixed, (fixed, fixed), weights))

        once = self._with_moves(self.move_costs)
        self.death_costs: Amounts | None = None
        if structure.costly_deaths:
            costs = {row: self.scope.cell(states["cost"], row, along=[cycle]) for row in structure.dead}
            self.death_costs = Amounts(state, costs)
            once.append(((trace.closing - trace.opening) * self.death_costs.block).sum(state))
        once += [total(trace.joining.values()) * each] if trace.joining else []
        self.event_cost = copy_of(total(once), over=[cycle]) if once else None
        if self.event_cost is not None:
            undiscounted.append(self.event_cost)
            discounted.append(self.event_cost * weights.closing)
        self.cycle_cost, self.discounted_cost = total(undiscounted), copy_of(total(discounted))
        self.total_cost = copy_of(self.one_off_cost + self.discounted_cost.sum())

    def _add_effects(self, life: LifeTable | None) -> None:
        structure, trace, weights = self._structure, self.trace, self._timing.health
        opening, closing = self._in_states(self.weights)
        self.state_effect = copy_of(self._mean(opening, closing) / cycles_per_year)
        ends = opening / cycles_per_year, closing / cycles_per_year
        discounted = [self._discounted(self.state_effect, ends, weights)]
        once = self._with_moves(self.move_effects)
        self.event_effect = copy_of(total(once)) if once else None
        if self.event_effect is not None:
            discounted.append(self.event_effect * weights.closing)
        self.discounted_effect = copy_of(total(discounted))
        self.weighted_years = copy_of(self.discounted_effect.sum())

        self.lost: Step | None = None
        self.years_lost: Step | None = None
        if life and structure.loses_years:
            fatal = [n for n, move in enumerate(self.counted_moves) if structure.is_fatal(move)]
            deaths: list[Expr] = [At(self.flows, self.move, place) for place in fatal]
            if structure.has_ratios and trace.background_deaths is not None:
                usual = (trace.opening * trace.alive).sum(state) * (1 - life.surviving)
                deaths.append(trace.background_deaths - usual)
            self.lost = copy_of(total(deaths) * life.death_loss)
            self.years_lost = copy_of(self.lost.sum())
