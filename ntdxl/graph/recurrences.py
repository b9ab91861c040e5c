"""Stocks that are worked out together, one turn at a time."""

from functools import lru_cache

import numpy as np

from ntdxl.graph.expr import At, Expr, Largest, Previous, Reduce, Rename, Running, Take
from ntdxl.graph.kernels import Array
from ntdxl.graph.steps import Stock


@lru_cache(maxsize=64)
def coupled_with(stock: Stock) -> list[Stock]:
    """The stock, and those that both feed it and are fed by it."""
    stocks = [node for node in stock.reach if isinstance(node, Stock) and stock in node.reach]
    names = " and ".join(sorted(one.name for one in stocks))
    if any(other.axis is not stock.axis for other in stocks):
        raise TypeError(f"The stocks {names} feed one another, so they must run along one axis.")
    if any(stock in node.reach and _looks_along(node, stock) for node in stock.reach):
        raise TypeError(
            f"What is carried in {names} may read only the current {stock.axis.name} of a stock. "
            "Keep an earlier value, or a running total, in a stock of its own."
        )
    return stocks


def _looks_along(node: Expr, stock: Stock) -> bool:
    if isinstance(node, At | Largest | Previous | Running | Take):
        return node.axis is stock.axis
    if isinstance(node, Reduce):
        return stock.axis in node.over
    return isinstance(node, Rename) and stock.axis in (node.old, node.new)


class Trace:
    """A stock's value as each turn opens, and as the last one closes."""

    def __init__(self, stock: Stock, opening: Array, turns: int) -> None:
        self._before = (slice(None),) * stock.axes.index(stock.axis)
        self._values = np.repeat(opening, turns + 1, axis=len(self._before))

    def close(self, turn: int, state: Array) -> None:
        # A later turn may be the first that differs between draws, or along another axis.
        if (shape := np.broadcast(self._values, state).shape) != self._values.shape:
            so_far, self._values = self._part(0, turn + 1), np.empty(shape)
            self._part(0, turn + 1)[...] = so_far
        self._part(turn + 1, turn + 2)[...] = state

    @property
    def openings(self) -> Array:
        return self._part(0, -1)

    @property
    def closings(self) -> Array:
        return self._part(1, None)

    def _part(self, start: int, stop: int | None) -> Array:
        return self._values[(*self._before, slice(start, stop))]
