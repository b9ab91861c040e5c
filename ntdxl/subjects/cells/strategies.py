"""A comparison of strategies whose costs and effects are cells, with results named as cohort-cea's are."""

from collections.abc import Callable, Iterator
from math import floor, log10
from typing import cast

import numpy as np

from ntdxl.economics.icers import FRONTIER, difference, icer, icer_rows
from ntdxl.formulas.addresses import Cell
from ntdxl.graph.units import NUMBER, Unit, money
from ntdxl.subjects.cells.calculator import Calculator
from ntdxl.subjects.cells.link import LOSSES, Link
from ntdxl.subjects.cells.quantities import Derived
from ntdxl.subjects.interface import Array, Comparison, Result
from ntdxl.subjects.measures import measure_in

HEADLINES = ("added_net_benefit", "compared_strategy", "added_cost", "health_gain", "icer", "best_strategy")
_MONEY = money(minimum=None)


class Strategies:
    """The base case's costs and effects must be numbers."""

    def __init__(self, link: Link, calculator: Calculator, label: Callable[[Cell], str]) -> None:
        self._link, self._count = link, len(link.strategies)
        self.names = [strategy.name for strategy in link.strategies]
        self._cells = (*(s.cost for s in link.strategies), *(s.effect for s in link.strategies))
        values = calculator.values(self._cells)
        self._base = np.array([values[cell] or 0.0 for cell in self._cells], float)
        given = link.willingness_to_pay
        if isinstance(given, Cell):
            self.price = cast(float, calculator.value(given))
        else:
            self.price = (link.assumed_price or self._round_price()) if given is None else given
        self._price_cells = (given,) if isinstance(given, Cell) else ()
        labels = [label(strategy.effect) for strategy in link.strategies]
        self._measure = measure_in(labels, are_losses=link.effects_are == LOSSES)

    def _costs(self, values: Array) -> Array:
        return values[: self._count]

    def _gains(self, values: Array) -> Array:
        """Losses count as what is averted, against the first strategy."""
        effects = values[self._count : 2 * self._count]
        return effects[0] - effects if self._link.effects_are == LOSSES else effects

    def _prices(self, values: Array) -> Array:
        return values[-1] if self._price_cells else np.full(values.shape[1:], self.price)

    def _derived(self, of: Callable[[Array], Array], word: str | None = None) -> Derived:
        return Derived((*self._cells, *self._price_cells), of, word)

    def _round_price(self) -> float:
        """The next round figure above the frontier's lowest ICER, where the choice is most in doubt."""
        rows = icer_rows(self._costs(self._base), self._gains(self._base), self.names)
        icers = [row.icer for row in rows if row.status == FRONTIER and row.icer]
        costs, gains = np.ptp(self._costs(self._base)), np.ptp(self._gains(self._base))
        scale = min(icers) if icers else float(costs / gains) if costs and gains else 0.5
        return next(p for n in (1, 2, 5, 10, 20) if (p := n * 10.0 ** floor(log10(scale))) > scale)

    def comparison(self) -> Comparison:
        cost, gain, price = map(self._derived, (self._costs, self._gains, self._prices))
        effects = self._derived(lambda values: values[self._count : 2 * self._count])
        losses = effects if self._link.effects_are == LOSSES else None
        return Comparison(
            "strategies", "Strategies", self.names, cost, gain, price, self._measure, ["icer"], losses=losses
        )

    def results(self) -> Iterator[Result]:
        """The one compared with the first is the best of the others in the base case."""
        benefit = self.price * self._gains(self._base) - self._costs(self._base)
        other = 1 + int(benefit[1:].argmax())
        best = other if difference(benefit[other], benefit[0]) > 0 else 0

        def added_cost(values: Array) -> Array:
            return np.asarray(difference(self._costs(values)[other], self._costs(values)[0]))

        def gain(values: Array) -> Array:
            return np.asarray(difference(self._gains(values)[other], self._gains(values)[0]))

        def ratio(values: Array) -> Array:
            top, bottom = added_cost(values), gain(values)
            return top / np.where((top > 0) & (bottom > 0), bottom, np.nan)

        def word(text: str) -> Derived:
            return self._derived(lambda values: np.full(values.shape[1:], np.nan), text)

        against = f"{self.names[other]} against {self.names[0]}"
        parts = self._derived(added_cost), self._derived(gain)
        shown = icer(float(added_cost(self._base)), float(gain(self._base)))
        net = self._derived(lambda values: self._prices(values) * gain(values) - added_cost(values))
        yield Result("added_net_benefit", f"Net benefit: {against}", net, _MONEY)
        yield Result("compared_strategy", "Strategy compared with the first", word(self.names[other]))
        yield Result("added_cost", "Added cost", parts[0], _MONEY)
        yield Result("health_gain", self._measure.title, parts[1], Unit(self._measure.plural, None))
        per_gain = money(f"per {self._measure.per}", None)
        quantity = self._derived(ratio, shown if isinstance(shown, str) else None)
        yield Result("icer", f"ICER: {against}", quantity, per_gain, parts, is_icer=True)
        yield Result("best_strategy", "Best strategy", word(self.names[best]))
        for name, cost, effect, _ in self._link.strategies:
            yield Result(f"cost[{name}]", f"Cost: {name}", cost, _MONEY)
            yield Result(f"effect[{name}]", f"Effect: {name}", effect, NUMBER)
