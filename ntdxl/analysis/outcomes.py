"""What sensitivity analyses follow: one number, and the decision that the model informs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ntdxl.analysis.cases import Cases
from ntdxl.graph.units import Unit, money
from ntdxl.subjects.interface import Array, Comparison, Quantity, Result, Subject


@dataclass(frozen=True)
class Outcome:
    label: str
    unit: Unit
    of: Callable[[Cases], Array]
    note: str = ""
    divisor: Quantity | None = None


def comparison_for(subject: Subject, followed: Sequence[Result]) -> Comparison | None:
    """The comparison that the first result belongs to, or else the model's first."""
    own = [c for c in subject.comparisons if followed[0].name in c.results]
    return next(iter([*own, *subject.comparisons]), None)


def followed_quantities(subject: Subject, followed: Sequence[Result]) -> list[Quantity]:
    wanted = [part for result in followed for part in (result.quantity, *result.parts)]
    comparison = comparison_for(subject, followed)
    price = [comparison.willingness_to_pay] if comparison else []
    return wanted + deciding_quantities(subject, followed) + price


def choose_outcome(subject: Subject, followed: Sequence[Result], cases: Cases) -> Outcome:
    """The first result, unless in some case it is a word and cannot be drawn."""
    comparison = comparison_for(subject, followed)
    # One that is always a word, such as a strategy's name, was never meant to be drawn.
    first = next((r for r in followed if r.ratio or np.isfinite(cases[r.quantity]).any()), followed[0])
    sound = [not error for error in cases.failed]

    def is_number(result: Result) -> bool:
        return bool(np.isfinite(cases[result.quantity][sound]).all())

    if comparison and first.name in comparison.results and first.ratio and not is_number(first):
        (cost, effect), wtp = first.ratio, comparison.willingness_to_pay
        return Outcome(
            "Net monetary benefit",
            money(),
            lambda cases: cases[wtp] * cases[effect] - cases[cost],
            f"'{first.label}' changes quadrant or is no ratio within these ranges, so net benefit is drawn "
            "instead: the health gained, valued at the willingness to pay, less the added cost.",
        )
    drawn = next(filter(is_number, followed), first)
    note = f"'{first.label}' is not a number in every case, so the next headline that is one is drawn."
    divisor = drawn.ratio[1] if drawn.ratio else None
    return Outcome(
        drawn.label, drawn.unit, lambda c: c[drawn.quantity], "" if drawn is first else note, divisor
    )


def deciding_quantities(subject: Subject, followed: Sequence[Result]) -> list[Quantity]:
    if subject.decision:
        return [subject.decision.net_gain]
    comparison = comparison_for(subject, followed)
    return [comparison.cost, comparison.effect, comparison.willingness_to_pay] if comparison else []


def choosing(option: str) -> str:
    return f"'{option}' has the largest net benefit"


def decisions(subject: Subject, cases: Cases, followed: Sequence[Result]) -> list[str]:
    """The decision in each case, in words; empty where there is none, or nothing to choose between."""
    if decision := subject.decision:
        words = {True: decision.if_positive, False: decision.otherwise}
        gains = np.nan_to_num(cases[decision.net_gain]).tolist()
        return [words[gain > 0] if gain else "" for gain in gains]
    if not (comparison := comparison_for(subject, followed)):
        return [""] * len(cases)
    benefit = cases[comparison.willingness_to_pay] * cases[comparison.effect] - cases[comparison.cost]
    known = np.ptp(benefit, axis=0) > 0
    return [
        choosing(comparison.options[best]) if is_known else ""
        for best, is_known in zip(benefit.argmax(axis=0).tolist(), known.tolist(), strict=True)
    ]
