"""Array operations behind the evaluator, with a spreadsheet's conventions."""

from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ntdxl.graph.axes import Axis

Array = NDArray[Any]
_NEUTRAL = {"add": 0, "subtract": 0, "multiply": 1, "divide": 1, "power": 1}


def array(cells: Sequence[float | str]) -> Array:
    return np.array(cells, object if any(isinstance(cell, str) for cell in cells) else float)


def numeric(value: Array) -> Array:
    """Words become NaN."""
    if value.dtype != object:
        return value
    if set(map(type, value.ravel().tolist())) == {str}:
        return np.full(value.shape, np.nan)
    cells = [np.nan if isinstance(cell, str) else cell for cell in value.flat]
    return np.array(cells, float).reshape(value.shape)


def align(value: Array, axes: tuple[Axis, ...], target: tuple[Axis, ...], leading: int = 0) -> Array:
    """Give `value` a dimension of length 1 for each axis of `target` that it lacks."""
    return value if axes == target else value[_inserting(axes, target, leading)]


@lru_cache(maxsize=4096)
def _inserting(axes: tuple[Axis, ...], target: tuple[Axis, ...], leading: int) -> tuple[Any, ...]:
    return (slice(None),) * leading + tuple(slice(None) if a in axes else None for a in target)


def collapse(value: Array) -> Array:
    """Shrink each dimension along which nothing changes, so that draws do not multiply it."""
    for dimension, length in enumerate(value.shape):
        # Two cells mostly settle it, and far sooner than all of them.
        back = (length - 1) * prod(value.shape[dimension + 1 :])
        if length > 1 and (not value.size or value.item(-1) == value.item(-1 - back)):
            first = value[(slice(None),) * dimension + (slice(0, 1),)]
            if (value == first).all():
                value = first
    return value


def apply(function: str, operands: Sequence[Array], spare: Sequence[Array] = ()) -> Array:
    """The result may overwrite a `spare` operand. If it owns its data, nothing else holds it."""
    if len(operands) == 2:
        left, right = operands
        neutral = _NEUTRAL.get(function)
        if right.size == 1 and right.item() == neutral:
            return left.view()
        if function in ("add", "multiply") and left.size == 1 and left.item() == neutral:
            return right.view()
        if function == "power" and not right.all():
            # Excel has no value for 0^0.
            return np.where((left == 0) & (right == 0), np.nan, left**right)
    # Fresh memory costs more than the arithmetic that fills it.
    out = None
    if spare:
        shape = np.broadcast(*operands).shape
        out = next((array for array in spare if array.shape == shape), None)
    value: Array = getattr(np, function)(*operands, out=out)
    return value.astype(float) if value.dtype == bool else value


def sum_product(factors: Sequence[Array], over: Sequence[int], sizes: Sequence[int]) -> Array:
    """Sum a product over some dimensions without building the product."""
    every = list(range(factors[0].ndim))
    kept = [dimension for dimension in every if dimension not in over]
    arguments: list[Any] = [part for factor in factors for part in (factor, every)]
    total: Array = np.einsum(*arguments, kept)
    repeats = prod(
        size
        for dimension, size in zip(over, sizes, strict=True)
        if all(factor.shape[dimension] == 1 for factor in factors)
    )
    return total if repeats == 1 else total * repeats


def shift(value: Array, first: Array, dimension: int) -> Array:
    value, first = np.broadcast_arrays(value, first)
    before = (slice(None),) * dimension
    parts = [first[(*before, slice(0, 1))], value[(*before, slice(0, -1))]]
    return np.concatenate(parts, axis=dimension)


def take(value: Array, place: Array, missing: float = np.nan) -> Array:
    """Pick along the first dimension by places counted from 1."""
    if not len(value):
        return np.zeros_like(place)
    exists = (place >= 1) & (place < len(value) + 1)
    index = np.where(exists, place, 1).astype(np.intp) - 1
    if index.shape[-1] == 1:
        # The same place in every draw: copy whole runs of draws at a time.
        picked: Array = value[(index[..., 0], *_grids(value.shape[1:-1]))]
    else:
        picked = np.take_along_axis(value, index[None], axis=0)[0]
    return picked if exists.all() else np.where(exists, picked, missing)


@lru_cache(maxsize=256)
def _grids(shape: tuple[int, ...]) -> tuple[Array, ...]:
    return np.ix_(*map(range, shape))


def largest(value: Array, k: Array, so_far: int | None) -> Array:
    """The k-th largest along the first dimension; `so_far` is where the result has that axis."""
    if so_far is None:
        return take(-np.sort(-value, axis=0), k, missing=0)
    ks = np.moveaxis(k, so_far, 0)
    parts = [
        largest(value[: end + 1], np.expand_dims(ks[min(end, len(ks) - 1)], so_far), None)
        for end in range(len(value))
    ]
    return np.concatenate(parts, axis=so_far)


def _coded(key: Array) -> tuple[Array, Array]:
    """A column's distinct values in order, and each row's place among them."""
    if key.dtype != object:
        return np.unique(key, return_inverse=True)
    # numpy sorts text slowly.
    words = key.tolist()
    places = {word: place for place, word in enumerate(sorted(set(words)))}
    return np.array(list(places), object), np.fromiter(map(places.get, words), np.intp, len(words))


class Groups:
    """The rows of a long table, grouped by its key columns."""

    def __init__(self, keys: Sequence[Array]) -> None:
        self._levels, codes = zip(*map(_coded, keys), strict=True)
        self._shape = tuple(len(levels) for levels in self._levels)
        self._group_of_row = np.ravel_multi_index(codes, self._shape)

    def sums(self, values: Array | None, wanted: Sequence[Array]) -> Array:
        """`values` has a row for each of the table's, and draws across."""
        groups, rows = prod(self._shape), self._group_of_row
        if values is None or values.shape[-1] == 1:
            totals: Array = np.bincount(rows, None if values is None else values[:, 0], groups)[:, None]
        else:
            totals = np.zeros((groups, values.shape[-1]))
            for group, row in zip(rows.tolist(), values, strict=True):
                totals[group] += row
        places, exists = [], np.ones(1, bool)
        for levels, want in zip(self._levels, wanted, strict=True):
            places.append(np.minimum(np.searchsorted(levels, want), len(levels) - 1))
            exists = exists & (levels[places[-1]] == want)
        return np.where(exists, totals.reshape(*self._shape, -1)[(*places, np.arange(totals.shape[-1]))], 0.0)
