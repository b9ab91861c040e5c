"""numpy's reading of links and rankings. Every array here has a row for each place, and draws across."""

from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from ntdxl.graph.axes import Axis
from ntdxl.graph.expr import Apply, Expr
from ntdxl.graph.kernels import Array
from ntdxl.graph.links import Linked, OverRun

_NUMBERS_AT_ONCE = 60_000  # So that a block's arithmetic stays in the processor's cache.
_TAKE_TRUTHS = {"multiply", "logical_and", "logical_or", "logical_not"}


class Runs:
    """A link's runs, for the inputs at hand."""

    def __init__(self, runs: Sequence[range]) -> None:
        self.starts = np.array([run.start for run in runs], np.intp)
        self.lengths = np.array([len(run) for run in runs], np.intp)

    def blocks(self, draws: int) -> Iterator[tuple[Array, Array]]:
        """Some places whose runs are of one length, and the members of those runs."""
        for length in np.unique(self.lengths).tolist():
            places = np.flatnonzero(self.lengths == length)
            step = max(_NUMBERS_AT_ONCE // (length * draws), 1)
            for start in range(0, len(places), step):
                some = places[start : start + step]
                yield some, self.starts[some] + np.arange(length)[:, None]


def picked(values: Array, places: Array) -> Array:
    return values if len(values) == 1 else values[places]


def over_run(node: OverRun, runs: Runs, value: Callable[[Expr], Array]) -> Array:
    member, terms = node.link.member, node.operands[0]
    given = {
        end: np.atleast_2d(value(end.operands[0] if member in end.axes else end))
        for end in _ends(terms, member)
    }
    draws = max(values.shape[-1] for values in given.values())
    result = np.empty((len(runs.starts), draws))
    for places, members in runs.blocks(draws):
        parts = {
            end: picked(values, members if isinstance(end, Linked) and member in end.axes else places)
            for end, values in given.items()
        }
        block = np.broadcast_to(_worked_out(terms, parts), (*members.shape, draws))
        result[places] = getattr(np, node.function)(block, axis=0)
    return result


# Nested in `over_run`, these would refer to themselves, and hold its arrays until Python looks for garbage.
def _ends(term: Expr, member: Axis) -> Iterator[Expr]:
    if isinstance(term, Apply) and member in term.axes:
        for operand in term.operands:
            yield from _ends(operand, member)
    else:
        yield term


def _worked_out(term: Expr, parts: Mapping[Expr, Array]) -> Array:
    if term in parts:
        return parts[term]
    assert isinstance(term, Apply)
    operands = [_worked_out(operand, parts) for operand in term.operands]
    if term.function not in _TAKE_TRUTHS:
        operands = [operand.astype(float, copy=False) for operand in operands]
    found: Array = getattr(np, term.function)(*operands)
    return found


def place_in(ascending: Array, sought: Array) -> Array:
    """`sought` may have any shape, with draws last."""
    if ascending.shape[-1] == 1:
        found = np.searchsorted(ascending.ravel(), sought, side="right")
        return np.where(found > 0, found, np.nan)
    draws = max(ascending.shape[-1], sought.shape[-1])
    lists, wanted = (
        np.broadcast_to(part.reshape(-1, part.shape[-1]), (part[..., 0].size, draws)).T
        for part in (ascending, sought)
    )
    places = np.array(
        [np.searchsorted(*pair, side="right") for pair in zip(lists, wanted, strict=True)], float
    )
    return np.where(places > 0, places, np.nan).T.reshape(*sought.shape[:-1], draws)


def admit(rows: int, parts: Sequence[Array]) -> Array:
    """Each round admits the longest stretch that fits, and then drops what no longer can."""
    shape = (rows, max(part.shape[-1] for part in parts))
    size, limit, wanted, after = (np.broadcast_to(part, shape) for part in parts)
    after = np.nan_to_num(after).astype(np.intp)
    # Row 0 stands for the place 0, on which any item may count.
    possible = np.concatenate([np.ones((1, shape[1]), bool), wanted != 0])
    waiting, left, live = possible[1:].copy(), limit[0].copy(), np.arange(rows)
    while len(live := live[waiting[live].any(axis=1)]):
        sizes, needs, still = size[live], after[live], waiting[live]
        dropped = still & ~(sizes <= left)
        while True:
            possible[live + 1] &= ~dropped
            still &= ~dropped
            dropped = still & ~np.take_along_axis(possible, needs, axis=0)
            if not dropped.any():
                break
        taken = still & (np.cumsum(np.where(still, sizes, 0), axis=0) <= left)
        left -= np.where(taken, sizes, 0).sum(axis=0)
        waiting[live] = still & ~taken
    return possible[1:].astype(float)
