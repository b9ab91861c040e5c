"""The value at which one input, moved by itself, changes the decision."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ntdxl.analysis.cases import Case, Cases
from ntdxl.analysis.outcomes import deciding_quantities, decisions
from ntdxl.subjects.interface import Input, Result, Subject

_FARTHEST = 100
"""An input with no upper bound is followed to this many times its size."""
_FIRST_STEPS, _LATER_STEPS, _ROUNDS, _MOST_EDGES = 24, 15, 8, 3
_STEPS_IN_RANGE = 8
_MOST_NUMBERS = 400_000_000


class Flip(NamedTuple):
    value: float
    decision: str


class Threshold(NamedTuple):
    input: Input
    searched: list[float]
    """The lowest and highest values tried at which the model's rules hold."""
    flips: list[Flip]
    """The nearest on each side of the value."""


class _Search:
    """One side of an input's value. The decision at a value is empty where there is none to rely on."""

    def __init__(self, given: Input, side: int, usual: str) -> None:
        self.given, self._usual = given, usual
        self.tried = {given.number: usual}
        self.tries = self._new(_first_tries(given, side))

    def _new(self, values: Iterable[float]) -> list[float]:
        rounded = (float(round(value)) if self.given.unit.whole else value for value in values)
        return [value for value in dict.fromkeys(rounded) if value not in self.tried]

    def _path(self) -> list[Flip]:
        """The values tried, going outwards as far as the first at which the decision changes."""
        path, start = [], self.given.number
        for value in sorted(self.tried, key=lambda value: abs(value - start)):
            path.append(Flip(value, self.tried[value]))
            if self.tried[value] not in (self._usual, ""):
                break
        return path

    def narrow(self) -> None:
        """Look closer at each step that changes the decision, or that starts or ends a broken rule."""
        path = self._path()
        steps = [(a, b) for a, b in pairwise(path) if a.decision != b.decision]
        self.tried = dict([path[0], *chain.from_iterable(steps), path[-1]])  # The rest tell no more.
        between = (
            np.linspace(a.value, b.value, _LATER_STEPS + 2)[1:-1].tolist() for a, b in steps[:_MOST_EDGES]
        )
        self.tries = self._new(chain.from_iterable(between))

    @property
    def flip(self) -> Flip | None:
        last = self._path()[-1]
        return last if last.decision not in (self._usual, "") else None

    @property
    def farthest(self) -> float:
        return [step.value for step in self._path() if step.decision == self._usual][-1]


def worth_searching(
    subject: Subject, ranged: Sequence[str], followed: Sequence[Result]
) -> tuple[list[str], int]:
    """The `ranged` inputs, then those in no table; and how many more there is no time for."""
    deciding = deciding_quantities(subject, followed)
    alone = [name for name, given in subject.inputs.items() if not (given.column or given.is_picked)]
    names = [
        name
        for name in dict.fromkeys([*ranged, *alone])
        if subject.inputs[name].value is not None and any(subject.feeds(name, q) for q in deciding)
    ]
    affordable = max(_MOST_NUMBERS // (subject.numbers_per_case * 2 * _FIRST_STEPS), 10)
    return names[:affordable], len(names[affordable:])


def find_thresholds(subject: Subject, inputs: Sequence[Input], followed: Sequence[Result]) -> list[Threshold]:
    (usual,) = _decisions(subject, [{}], followed)
    pairs = [[_Search(given, side, usual) for side in (0, 1)] for given in inputs]
    for _ in range(1 + _ROUNDS):
        searches = [search for pair in pairs for search in pair if search.tries]
        changes = [{search.given.name: value} for search in searches for value in search.tries]
        found = iter(_decisions(subject, changes, followed) if changes else ())
        for search in searches:
            search.tried.update(zip(search.tries, found, strict=False))
            search.narrow()
    return [
        Threshold(pair[0].given, [s.farthest for s in pair], [flip for s in pair if (flip := s.flip)])
        for pair in pairs
    ]


def _decisions(subject: Subject, changes: Sequence[Case], followed: Sequence[Result]) -> list[str]:
    cases = Cases(subject, changes, deciding_quantities(subject, followed))
    found = zip(decisions(subject, cases, followed), cases.broken, strict=True)
    return ["" if broken else decision for decision, broken in found]


def _first_tries(given: Input, side: int) -> list[float]:
    value, (low, high) = given.number, given.ends or (given.number, given.number)
    end = given.unit.bounds[side]
    if not np.isfinite(end):
        end = np.sign(end) * _FARTHEST * (max(abs(low), abs(high)) or 1)
    # Steps grow with distance, so that a flip close by is not jumped over.
    widening = value + (end - value) * np.linspace(0, 1, _FIRST_STEPS + 1)[1:-1] ** 2.5
    # The tornado shows the decision at the end of the range, and the two must agree.
    in_range = np.linspace(value, (low, high)[side], _STEPS_IN_RANGE + 1)[1:]
    return [*widening.tolist(), float(end), *in_range.tolist()]
