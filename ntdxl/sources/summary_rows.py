"""Rows of means or totals, which a macro often keeps just above or below its draws."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

_FEWEST_DRAWS, _MOST_ROWS, _ROWS_LOOKED_AT = 20, 6, 200
_BY_CHANCE = 1e-5
"""How rarely a true draw may be mistaken for such a row."""

Array = NDArray[np.float64]


def find_summary_row(values: Array) -> tuple[int, str] | None:
    """Its place among the rows, and what it is. `values` are by column, and then by row."""
    values = values[np.ptp(values, axis=1) > 0]
    if values.shape[1] < _FEWEST_DRAWS or not len(values):
        return None
    grain = np.array([np.median([_last_place(x) for x in column[:_ROWS_LOOKED_AT]]) for column in values])
    for block, draws in _splits(values):
        spread = draws.std(axis=1, ddof=1)
        if not spread.any():
            continue
        # Where the draws are rounded too, one of them may match; then the SD must stand beside it.
        chance = float((grain / np.maximum(spread, grain)).prod())
        has_sd = any(_matches(values[:, row], spread, spread / draws.shape[1]) for row in block)
        for name, summary in (("mean", draws.mean(axis=1)), ("total", draws.sum(axis=1))):
            for row in block:
                is_sure = chance ** (1 + has_sd) < _BY_CHANCE or _is_exact(values[:, row], summary, spread)
                if is_sure and _matches(values[:, row], summary, grain / 4 + 1e-7 * spread):
                    return row, name
    return None


def _splits(values: Array) -> Iterator[tuple[range, Array]]:
    count = values.shape[1]
    for extra in range(1, _MOST_ROWS + 1):
        yield range(extra), values[:, extra:]
        yield range(count - extra, count), values[:, :-extra]


def _is_exact(row: Array, summary: Array, spread: Array) -> bool:
    return bool((abs(row - summary) <= 1e-7 * spread).all())


def _matches(row: Array, summary: Array, slack: Array) -> bool:
    """To as many places as the row shows."""
    return bool((abs(row - summary) <= np.array([_last_place(x) for x in row]) / 2 + slack).all())


def _last_place(number: float) -> float:
    """
    >>> [_last_place(x) for x in (1.25, 400.0)]
    [0.01, 1.0]
    """
    return float(10.0 ** min(int(Decimal(repr(float(number))).normalize().as_tuple().exponent), 0))
