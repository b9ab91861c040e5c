"""One input or group at a time at its low and its high; all at once; and two against each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ntdxl._errors import Faults, InputError
from ntdxl._text import listed, shown
from ntdxl.analysis.cases import Case, Cases, whole_share_sets
from ntdxl.analysis.outcomes import Outcome, choose_outcome, decisions, followed_quantities
from ntdxl.subjects.interface import Input, Result, Subject

_STEPS_EACH_SIDE = 3
_MANY_CASES = 1_000


class Point(NamedTuple):
    """One case: the outcome, the decision, any rule that it breaks, and any error that it ends in."""

    outcome: float | None
    decision: str
    broken: str
    failed: str
    divisor: float = 1.0
    """The outcome's bottom, if it is a ratio."""


@dataclass(frozen=True)
class Bar:
    label: str
    inputs: list[str]
    is_group: bool
    low: Point
    high: Point
    base: Point

    @property
    def span(self) -> tuple[float, float]:
        """It takes in the base case, since both ends may lie on one side of that."""
        values = [point.outcome for point in (self.low, self.base, self.high) if point.outcome is not None]
        return min(values, default=0.0), max(values, default=0.0)

    @property
    def swing(self) -> float:
        return self.span[1] - self.span[0]

    @property
    def is_unbounded(self) -> bool:
        """A ratio's bottom changes sign, so between the ends lie values far beyond both."""
        return any(end.divisor * self.base.divisor < 0 for end in (self.low, self.high))


@dataclass(frozen=True)
class TwoWay:
    down: Input
    across: Input
    down_values: list[float]
    across_values: list[float]
    outcome: Outcome
    points: list[list[Point]]


@dataclass(frozen=True)
class Tornado:
    outcome: Outcome
    base: Point
    bars: list[Bar]
    """Widest first."""
    everything: Bar
    notes: list[str]


def tornado(subject: Subject, followed: Sequence[Result]) -> Tornado:
    ranges, notes = subject.ranges(), list[str]()
    shared = {name for members in whole_share_sets(subject) for name in members}
    moves = [(subject.inputs[name].label, [name], False) for name in ranges]
    moves += [(label, names, True) for label, names in _groups(subject, notes).items()]
    moves.append(("Every input together", [name for name in ranges if name not in shared], True))
    cases: list[Case] = [{}]
    cases += [{name: ranges[name][end] for name in names} for _, names, _ in moves for end in (0, 1)]
    outcome, (base, *points) = _run(subject, cases, followed)
    *bars, everything = [Bar(*move, points[2 * n], points[2 * n + 1], base) for n, move in enumerate(moves)]
    if poles := [shown(bar.label) for bar in bars if bar.is_unbounded]:
        notes.append(
            f"'{outcome.label}' divides by a figure that passes 0 within the range of {listed(poles, 4)}. "
            "It has no bound there, and the bar shows only its two ends."
        )
    return Tornado(outcome, base, sorted(bars, key=lambda bar: -bar.swing), everything, notes)


def _groups(subject: Subject, notes: list[str]) -> dict[str, list[str]]:
    ranges, groups = subject.ranges(), {}
    for label, members in subject.groups.items():
        names = []
        for member in members:
            try:
                names += [name for name in subject.find(member) if name in ranges]
            except InputError as error:
                notes.append(f"Group '{label}' leaves out {member}: {error}")
        if names:
            groups[label] = names
        else:
            notes.append(f"Group '{label}' is left out, as none of its inputs has a range around its value.")
    return groups


def _run(
    subject: Subject, changes: Sequence[Case], followed: Sequence[Result]
) -> tuple[Outcome, list[Point]]:
    # The other results only stand in for the first, and over thousands of cases they take a while.
    tried = followed[:1] if len(changes) > _MANY_CASES else followed
    cases = Cases(subject, changes, followed_quantities(subject, tried))
    if len(tried) < len(followed) and not np.isfinite(cases[followed[0].quantity]).all():
        cases = Cases(subject, changes, followed_quantities(subject, followed))
    outcome = choose_outcome(subject, followed, cases)
    values = [value if np.isfinite(value) else None for value in outcome.of(cases).tolist()]
    divisors = [1.0] * len(values) if outcome.divisor is None else cases[outcome.divisor].tolist()
    chosen = decisions(subject, cases, followed)
    return outcome, list(map(Point, values, chosen, cases.broken, cases.failed, divisors))


def find_pair(subject: Subject, typed: Sequence[str], where: str) -> list[str]:
    """The two inputs that a user names for the grid."""
    faults, ranges, names = Faults(), subject.ranges(), list[str]()
    for name in typed:
        with faults.at(where):
            found = subject.find(name)
            if len(typed) != 2 or len(found) != 1 or found[0] not in ranges or found[0] in names:
                raise InputError(f"'{name}' will not do. Name two different inputs, each with a range.")
            names += found
    faults.raise_any()
    return names


def two_way(subject: Subject, down: str, across: str, followed: Sequence[Result]) -> TwoWay:
    rows, columns = (_grid_values(subject.inputs[name]) for name in (down, across))
    cases = [{down: row, across: column} for row in rows for column in columns]
    outcome, points = _run(subject, cases, followed)
    grid = [points[start : start + len(columns)] for start in range(0, len(points), len(columns))]
    return TwoWay(subject.inputs[down], subject.inputs[across], rows, columns, outcome, grid)


def _grid_values(given: Input) -> list[float]:
    """From the low through the value to the high."""
    steps = np.linspace(given.number, given.ends or (), _STEPS_EACH_SIDE + 1).ravel()
    return sorted(set((np.rint(steps) if given.unit.whole else steps).tolist()))
