"""A conclusion's last sentence: what would change the answer."""

from collections.abc import Sequence

import numpy as np

from ntdxl.analysis.one_way import Bar
from ntdxl.analysis.outcomes import choosing, comparison_for
from ntdxl.analysis.thresholds import Flip
from ntdxl.graph.units import Unit
from ntdxl.reporting.findings import Findings
from ntdxl.reporting.wording import amount
from ntdxl.subjects.interface import Input

_MOST_SEARCHED = 4


def what_would_change_it(findings: Findings, *, is_tied: bool) -> str:
    bars = [bar for bar in findings.tornado.bars if not bar.is_group]
    if not bars:
        return _without_ranges(findings)
    if is_tied and (breaker := next((bar for bar in bars if _has_two_choices(bar)), None)):
        return f"'{breaker.label}' would break the tie, either way, within its range."
    if findings.tornado.base.decision and not is_tied:
        return _change_of_choice(findings, bars)
    return _widest(findings, bars)


def _has_two_choices(bar: Bar) -> bool:
    return len({point.decision for point in (bar.low, bar.high) if point.decision and not point.broken}) == 2


def _change_of_choice(findings: Findings, bars: Sequence[Bar]) -> str:
    subject = findings.subject
    nearest = min(_flips(findings, bars), key=lambda found: _distance(*found), default=None)
    if nearest and _distance(*nearest) <= 1:
        to = _to_which(findings, nearest[1])
        return f"The choice changes{to} if {_condition(*nearest, subject.currency)}."
    # An input that is drawn without a range has no threshold, and yet may turn the choice.
    worth = findings.choice.evppi if findings.choice else {}
    if (driver := next(iter(worth), None)) and worth[driver] and not subject.inputs[driver].ends:
        return _without_ranges(findings)
    none = "No one input changes that within its range"
    if any(each.is_picked for each in subject.inputs.values()):
        none = "Of the inputs that have a range, none alone changes that within it"
    if nearest:
        return f"{none}; it would change if {_condition(*nearest, subject.currency)}."
    return f"{none}; '{bars[0].label}' matters most."


def _to_which(findings: Findings, flip: Flip) -> str:
    """Of two options it goes without saying."""
    comparison = comparison_for(findings.subject, findings.followed)
    options = comparison.options if comparison and len(comparison.options) > 2 else ()
    return next((f" to '{name}'" for name in options if choosing(name) == flip.decision), "")


def _flips(findings: Findings, bars: Sequence[Bar]) -> list[tuple[Input, Flip]]:
    """A choice may turn inside a range and back again, so ends that agree settle nothing."""
    usual = findings.tornado.base.decision
    names = [
        bar.inputs[0]
        for bar in bars
        if any(point.decision not in (usual, "") and not point.broken for point in (bar.low, bar.high))
    ][:_MOST_SEARCHED]
    if not names:
        ranged = {bar.inputs[0] for bar in bars}
        names = [name for name in findings.searchable[0] if name in ranged]
    return [
        (threshold.input, flip)
        for threshold in findings.thresholds_of(names)
        for flip in threshold.flips
        if not _has_other_sign(threshold.input, flip)
    ]


def _has_other_sign(given: Input, flip: Flip) -> bool:
    """As a negative cost has, which nobody can act on."""
    return all(end * flip.value < 0 or not end for end in given.ends or ()) and bool(flip.value)


def _widest(findings: Findings, bars: Sequence[Bar]) -> str:
    subject, outcome = findings.subject, findings.tornado.outcome
    is_just_named = (
        not (subject.decision or subject.comparisons) and outcome.label == findings.followed[0].label
    )
    it = "It" if is_just_named else f"'{outcome.label}'"
    if pole := next((bar for bar in bars if bar.is_unbounded), None):
        return f"{it} has no bound within the range of '{pole.label}', as what it divides by passes 0."
    if not (top := bars[0]).swing:
        return f"No input that has a range moves '{outcome.label}'."
    low, high = _told_apart(top.span, outcome.unit, subject.currency)
    return f"{it} depends most on '{top.label}', whose range alone takes it from {low} to {high}."


def _without_ranges(findings: Findings) -> str:
    """A model may draw its own inputs, and so have no tornado."""
    if driver := next(iter(findings.drawn_drivers), None):
        label = findings.subject.inputs[driver].label
        if findings.choice and findings.choice.evppi.get(driver):
            return f"Most of the doubt comes from '{label}'."
        return f"'{label}' does most to spread the results."
    if fixed := next(iter(findings.fixed_drivers), None):
        return f"No input has a range yet; '{fixed.label}' is among those that move the result most."
    return ""


def _distance(given: Input, flip: Flip) -> float:
    """From the value to the threshold, where 1 is the end of the range on that side."""
    low, high = given.ends or (given.number, given.number)
    reach = high - given.number if flip.value > given.number else given.number - low
    return abs(flip.value - given.number) / reach if reach else np.inf


def _told_apart(values: Sequence[float], unit: Unit, currency: str) -> list[str]:
    """With as many digits as it takes to tell the first from the others."""
    for digits in (3, 4, 6):
        one, *others = (amount(value, unit, currency, digits) for value in values)
        if one not in others:
            break
    return [one, *others]


def _condition(given: Input, flip: Flip, currency: str) -> str:
    # One just outside the range must not read as its end.
    passed = [end for end in given.ends or () if (flip.value - end) * (end - given.number) > 0]
    at, now, *_ = _told_apart([flip.value, given.number, *passed], given.unit, currency)
    rises = flip.value > given.number
    limit = (
        f"{at} or {'more' if rises else 'less'}"
        if given.unit.whole
        else f"{'over' if rises else 'under'} {at}"
    )
    return f"'{given.label}' is {limit} (now {now})"
