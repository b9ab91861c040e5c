"""Which columns of draws are strategies. A macro's rows often have increments and counters beside them."""

import re
from dataclasses import replace

import numpy as np

from ntdxl._errors import InputError
from ntdxl._text import fold, listed, shown
from ntdxl.sources.draws import Draws, words_of
from ntdxl.sources.total_names import Says, name_says

_INCREMENT = {"incremental", "increment", "incr", "difference", "diff", "delta", "δ", "∆"}
_MAYBE_INCREMENT = {"inc", "added", "extra", "additional", "averted", "gained", "gain", "saving", "vs"}
_WORKED_OUT = re.compile(r"\b(icer|i?n[mh]b|inb|net (monetary |health )?benefit|wtp|willingness)\b")
_ROWS_LOOKED_AT = 200
_ROUNDED, _CLOSE = 0.3, 0.05
"""How far a column may miss a difference, as a share of its spread: if its name is sure, and if not."""


def strategies_only(costs: Draws, effects: Draws, warnings: list[str]) -> tuple[Draws, Draws]:
    theirs = dict(zip(map(fold, effects.names), effects.values, strict=True))
    labels = [
        name
        for name, column in zip(costs.names, costs.values, strict=True)
        if column.any() and np.array_equal(column, theirs.get(fold(name), ()))
    ]
    if len(labels) == len(costs.names) or np.array_equal(costs.values, effects.values):
        raise InputError(f"{costs.path} and {effects.path} hold the same numbers. Give each its own file.")
    if labels:
        named = listed(map(shown, labels), 6)
        warnings.append(
            f"Columns that are the same in both files are no strategies, and are left out: {named}."
        )
    costs, effects = (_without_increments(_without(draws, labels), warnings) for draws in (costs, effects))
    return costs, effects


def are_increments(costs: Draws) -> bool:
    """Whether every column is against a comparator that has none."""
    are_named_so = all((_INCREMENT | {"inc", "vs"}) & set(words_of(name)) for name in costs.names)
    return len(costs.names) == 1 or (are_named_so and bool(costs.values.any(axis=1).all()))


def _without(draws: Draws, names: list[str]) -> Draws:
    kept = [place for place, name in enumerate(draws.names) if fold(name) not in set(map(fold, names))]
    if not kept:
        raise InputError(f"{draws.path} has no column of its own. Give it one for each strategy.")
    return replace(draws, names=[draws.names[place] for place in kept], values=draws.values[kept])


def _without_increments(draws: Draws, warnings: list[str]) -> Draws:
    words = [set(words_of(name)) for name in draws.names]
    shared, left_out = set.intersection(*words), []
    is_filled = [bool(column.any()) for column in draws.values]
    is_worked_out = [_names_a_result(name) for name in draws.names]
    for place, name in enumerate(draws.names):
        is_sure, is_likely = (bool((words[place] - shared) & kind) for kind in (_INCREMENT, _MAYBE_INCREMENT))
        # If A = B - C then C = B - A, so without a telling name only the last of the three is in doubt.
        others = range(len(words) if is_sure or is_likely else place)
        miss, pair = _nearest_difference(draws, place, [n for n in others if is_sure or is_filled[n]])
        if (is_sure and miss < _ROUNDED) or (is_likely and miss < _CLOSE):
            warnings.append(f"{draws.path}: {shown(name)} is the difference of {pair}, and is left out.")
            left_out.append(name)
        elif (is_worked_out[place] and not all(is_worked_out)) or (is_sure and all(is_filled)):
            raise InputError(
                f"{draws.path}: the column {shown(name)} seems to be worked out from the strategies. "
                "Delete it; or, if it is a strategy, give it another name."
            )
        elif miss < _CLOSE:
            warnings.append(
                f"{draws.path}: {shown(name)} equals the difference of {pair}, but is taken as a strategy. "
                "If it is none, the results are wrong: delete the column."
            )
    return _without(draws, left_out)


def _names_a_result(name: str) -> bool:
    return bool(_WORKED_OUT.search(" ".join(words_of(name)))) or name_says(name) in (Says.TOTAL, Says.AVERAGE)


def _nearest_difference(draws: Draws, place: int, among: list[int]) -> tuple[float, str]:
    """Of two other columns: by how much of its spread this one misses it, and their names."""
    values, others = draws.values[:, :_ROWS_LOOKED_AT], [n for n in among if n != place]
    if len(others) < 2 or not (spread := values[place].std()):
        return np.inf, ""
    misses = np.sqrt(((values[others, None] - values[None, others] - values[place]) ** 2).mean(axis=2))
    np.fill_diagonal(misses, np.inf)
    first, second = (shown(draws.names[others[n]]) for n in divmod(int(misses.argmin()), len(others)))
    return float(misses.min() / spread), f"{first} and {second}"
