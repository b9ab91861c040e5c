"""Files of draws that belong together: row for row, and strategy for strategy."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ntdxl._errors import InputError
from ntdxl._text import fold, listed, shown
from ntdxl.sources.draws import COST_WORDS, EFFECT_WORDS, Draws, words_of

_FAR_LARGER = 10


def check_rows(files: Sequence[Draws]) -> None:
    first, *others = files
    for other in others:
        if other.values.shape[1] != first.values.shape[1]:
            raise InputError(
                f"{first.path} has {first.values.shape[1]:,} draws, but {other.path} has "
                f"{other.values.shape[1]:,}. Give the same draws in each, row for row."
            )
    numbered = [draws for draws in files if draws.numbering]
    for other in numbered[1:]:
        for ours, theirs in zip(numbered[0].numbering, other.numbering, strict=True):
            if ours != theirs:
                raise InputError(
                    f"{other.path} has the draw {shown(theirs)} where {numbered[0].path} has {shown(ours)}. "
                    "Sort the files alike, so that they match row for row."
                )


def check_order(costs: Draws, effects: Draws, warnings: list[str]) -> None:
    """With the files the wrong way round, every figure still looks plausible."""
    said = [_speaks_of(costs) == "effects", _speaks_of(effects) == "costs"]
    taken = f"{costs.path} is taken as the costs and {effects.path} as the effects"
    if all(said):
        raise InputError(f"{taken}, but their names say the reverse. Give the costs first.")
    if any(said):
        warnings.append(f"{taken}, but the names suggest otherwise. The costs must come first.")
    elif not _speaks_of(costs) and abs(effects.values).mean() > _FAR_LARGER * abs(costs.values).mean() > 0:
        warnings.append(f"{taken}, but the effects are far the larger. Check their order and their units.")


def _speaks_of(draws: Draws) -> str:
    """By the words that all its headings share, or else by the file's name."""
    for words in (set.intersection(*(set(words_of(n)) for n in draws.names)), set(words_of(draws.title))):
        if bool(words & COST_WORDS) != bool(words & EFFECT_WORDS):
            return "costs" if words & COST_WORDS else "effects"
    return ""


def pair_columns(costs: Draws, effects: Draws, warnings: list[str]) -> tuple[list[str], NDArray[np.float64]]:
    """The strategies' names, and their effects in the order of their costs."""
    if len(costs.names) != len(effects.names):
        raise InputError(
            f"{costs.path} has the strategies {listed(map(shown, costs.names), 6)}, but {effects.path} has "
            f"{listed(map(shown, effects.names), 6)}. Give each file one column for each strategy."
        )
    bare = _bare(costs.names), _bare(effects.names)
    for ours, theirs in ((costs.names, effects.names), bare):
        places = {fold(name): place for place, name in enumerate(theirs)}
        if places.keys() == set(map(fold, ours)):
            return ours, effects.values[[places[fold(name)] for name in ours]]
        if any(places.get(fold(name), place) != place for place, name in enumerate(ours)):
            raise InputError(
                f"{costs.path} and {effects.path} name their strategies differently, and in another order. "
                "Name them alike."
            )
    if len(costs.names) == 1:
        return ["The intervention"], effects.values
    pairs = listed((f"'{a}' with '{b}'" for a, b in zip(costs.names, effects.names, strict=True)), 6)
    warnings.append(f"The two files name their columns differently, so they are paired in order: {pairs}.")
    return bare[0], effects.values


def _bare(names: list[str]) -> list[str]:
    """Less the words that all have, as 'cost' in cost_A and cost_B."""
    words = [name.replace("_", " ").replace(".", " ").split() for name in names]
    shared = set.intersection(*({fold(word) for word in name} for name in words))
    bare = [" ".join(word for word in name if fold(word) not in shared).strip("()[]:- ") for name in words]
    return bare if shared and all(bare) and len(set(map(fold, bare))) == len(bare) else names
