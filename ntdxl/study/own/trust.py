"""Whether a workbook's results can be trusted, and what its reader must be told."""

import re
from collections.abc import Collection, Iterator

import numpy as np

from ntdxl._errors import InputError
from ntdxl._text import listed, shown
from ntdxl.analysis.cases import Cases
from ntdxl.formulas.addresses import Cell
from ntdxl.formulas.engine import Difference
from ntdxl.reporting.findings import Findings
from ntdxl.subjects.cells.calculator import Calculator
from ntdxl.subjects.cells.link import Link
from ntdxl.subjects.cells.subject import CellSubject
from ntdxl.subjects.interface import Array
from ntdxl.workbook.own.file import OwnFile

_MOST_NAMED = 4
_LIKELY_SLIP = 20
"""Times the saved value. A slip between shares and per cent is 100 times what was meant."""
_FAR_IN_QUARTILE_RANGES, _SHARE_OF_VARIANCE = 25, 0.1
_LOSS = re.compile(
    r"\b(DALYs?|YLDs?|YLLs?|deaths|burden)\b(?!.*(avert|avoid|prevent|saved|gain))", re.IGNORECASE
)


def compare_with_saved(own: OwnFile, outputs: Collection[Cell]) -> list[str]:
    """Stops if a result differs from its saved value. Gives notes on what could not be compared."""
    check = own.engine.check(outputs)
    if any(difference.cell in outputs for difference in check.differ):
        raise InputError(
            f"{own.path}, {_told(check.differ[0])} The results differ from their saved values too, so "
            "nothing was run. Recalculate the workbook in Excel (Ctrl+Alt+F9), save it, and try again. If "
            "they still differ, ntdxl cannot calculate that formula as Excel does."
        )
    notes = [f"{_told(first)} The results agree all the same." for first in check.differ[:1]]
    if any(own.engine.has_formula(cell) and own.engine.saved(cell) is None for cell in outputs):
        notes.append(
            "The file has no saved values for its results, so ntdxl's could not be compared with Excel's. "
            "Open it in Excel, save it, and run it again."
        )
    return notes


def _told(difference: Difference) -> str:
    cell, saved, calculated = difference
    return f"{cell}: the saved value is {shown(saved)}, but its formula gives {shown(calculated)}."


def base_case_notes(calculator: Calculator) -> Iterator[str]:
    if random := calculator.random_in_base:
        cells, mend = (
            listed(random, 2),
            "If the model has a switch, turn it off, and name it with --draw-switch or on the Link sheet.",
        )
        if calculator.at_medians:
            yield (
                f"The base case is itself one random draw, as the results read RAND in {cells}. No saved "
                "draw fits this run, so each RAND is taken at its median, 0.5, outside the Monte Carlo "
                f"run. {mend}"
            )
        else:
            yield (
                "The base case is itself one random draw: the one that was saved, as the results read RAND "
                f"in {cells}. It is not the model's expected value. {mend}"
            )
    held = {
        cell: hold
        for cell, hold in calculator.plan(calculator.outputs).held.items()
        if hold.reason != "random"
    }
    if held:
        named = listed((f"{cell} ({hold.detail})" for cell, hold in held.items()), _MOST_NAMED)
        yield f"These cells are held at their saved values, and nothing that is varied feeds them: {named}."


def link_notes(own: OwnFile, link: Link, calculator: Calculator, *, is_drawn: bool) -> Iterator[str]:
    """On options and rows that have no effect."""
    engine, outputs = own.engine, calculator.outputs
    if link.changes or (is_drawn and (link.switches or link.ranged)):
        read = engine.precedents(outputs, {**link.changes, **link.switches})
        in_draws = {*read.constants, *read.formulas}
        if unread := [cell for cell in link.changes if cell not in in_draws]:
            base = engine.precedents(outputs, link.changes) if link.switches else read
            if unread := [cell for cell in unread if cell not in base.constants]:
                yield f"No result reads {listed(unread, _MOST_NAMED)}, so setting that changes nothing."
        if is_drawn and (idle := [cell for cell in link.switches if cell not in in_draws]):
            yield f"No result reads the draw switch {listed(idle, _MOST_NAMED)}, so it changes nothing."
        drawn = [
            cell for cell in link.ranged if link.inputs[cell].spread.distribution and cell not in in_draws
        ]
        if is_drawn and link.switches and drawn:
            named = listed(drawn, _MOST_NAMED)
            yield f"With the draw switches on, no result reads {named}, so its distribution moves nothing."
    if overwritten := [cell for cell in link.changes if engine.has_formula(cell)]:
        yield f"A value takes the place of the formula in {listed(overwritten, _MOST_NAMED)}."


def scale_notes(own: OwnFile, link: Link) -> Iterator[str]:
    """On 20 given for 20%, or the reverse. A cell states no limits, so neither can be refused."""
    given = [(cell, "it is set to", value) for cell, value in link.changes.items()]
    given += [(cell, "its high is", link.inputs[cell].spread.high) for cell in link.ranged]
    for cell, what, new in given:
        old = own.engine.saved(cell)
        if isinstance(old, float) and isinstance(new, float):
            is_percent = own.is_percent(cell)
            if mend := _mend_of_scale(old, new, is_percent):
                was, now = (f"{shown(100 * x)}%" if is_percent else shown(x) for x in (old, new))
                yield f"{cell} ('{own.label(cell)}') was saved as {was}, and {what} {now}. {mend}"


def _mend_of_scale(old: float, new: float, is_percent: bool) -> str:
    if is_percent:
        lacks_sign = abs(old) <= 1 < abs(new) and abs(new) > 2 * abs(old)
    elif 0 < new < 1 < old <= 100 and old >= _LIKELY_SLIP * new:
        return f"If it counts in per cent, type {shown(100 * new)} with no % sign."
    else:
        lacks_sign = 0 < old < 1 < new <= 100 and new >= _LIKELY_SLIP * old
    return f"If you mean {shown(new)}%, type it with the % sign." if lacks_sign else ""


def range_notes(subject: CellSubject) -> Iterator[str]:
    """A macro may paste values between an input and the results, and that cannot be seen."""
    ranges, outputs = subject.ranges(), subject.calculator.outputs
    if not ranges:
        return
    cases = Cases(subject, [{}, *({name: end} for name, ends in ranges.items() for end in ends)], outputs)
    values = np.array([cases[cell] for cell in outputs])
    is_still = np.isclose(values[:, 1:], values[:, :1], rtol=1e-12, atol=0, equal_nan=True).all(axis=0)
    for name, ends in zip(ranges, is_still.reshape(-1, 2), strict=True):
        if ends.all():
            yield (
                f"{name} ('{subject.inputs[name].label}') has a range, but moves no result. A switch may "
                "pass it by, or a macro may have pasted values between it and the results."
            )


def comparison_notes(own: OwnFile, subject: CellSubject) -> Iterator[str]:
    link = subject.link
    if subject.strategies and link.willingness_to_pay is None:
        yield (
            f"No willingness to pay was given, so {shown(subject.strategies.price)} is assumed: a round "
            "figure near the model's own ICER, and no real threshold. The best strategy, the net benefit, "
            "EVPI and EVPPI all turn on it. Give yours with --wtp, or on the Link sheet."
        )
    cells = (cell for strategy in link.strategies for cell in (strategy.cost, strategy.effect))
    if scaled := next(filter(own.is_in_multiples, cells), None):
        yield (
            f"{scaled} seems to count in thousands or millions, and its number is taken as it stands. Unless "
            "the willingness to pay is on the same scale, the choice is wrong."
        )
    labels = [own.label(strategy.effect) for strategy in link.strategies]
    if link.effects_are is None and (label := next(filter(_LOSS.search, labels), None)):
        yield (
            f"More effect is counted as better, but {shown(label)} reads like a loss. If less is better, add "
            "--effects-are losses, or choose that on the Link sheet."
        )


def draw_notes(own: OwnFile, findings: Findings) -> Iterator[str]:
    is_reached = any(given.drawn_as is not None for given in findings.subject.inputs.values())
    if findings.draws and not is_reached and own.random_cell:
        yield (
            f"The model has random cells of its own, such as {own.random_cell}, but the draws do not reach "
            "them. To use them, name the model's switch with --draw-switch, or on the Link sheet."
        )


def ratio_notes(link: Link, findings: Findings) -> Iterator[str]:
    """On results whose draws are those of a ratio with a bottom near zero."""
    if not (simulation := findings.simulation):
        return
    for result in (findings.subject.results[name] for name in link.results):
        last = simulation.values[result.parts[-1]]
        last = last[np.isfinite(last)]
        if not result.ratio and _has_wild_draws(last):
            yield (
                f"A few draws of '{result.label}' lie very far out, as when a ratio's bottom comes near "
                "zero. Its mean is taken draw by draw, and cannot be trusted. If it is an ICER, give its "
                "top and bottom cells of their own, or compare the strategies (--costs and --effects)."
            )
        elif result.ratio and not result.is_icer and (last > 0).any() and (last < 0).any():
            yield (
                f"The bottom of the ratio '{result.label}' changes sign between draws, so its interval "
                "mixes gains with losses. Its mean is the ratio of the means. For an ICER, compare the "
                "strategies, on the Link sheet or with --costs and --effects."
            )


def _has_wild_draws(draws: Array) -> bool:
    if not draws.size:
        return False
    low, middle, high = np.quantile(draws, [0.25, 0.5, 0.75])
    apart = np.abs(draws - middle)
    is_far = high - low > 1e-9 * abs(middle) and apart.max() > _FAR_IN_QUARTILE_RANGES * (high - low)
    return bool(is_far and _SHARE_OF_VARIANCE * ((apart / apart.max()) ** 2).sum() < 1)


def changes_note(link: Link) -> str:
    told = (f"{cell} = {shown(new)}" for cell, new in link.changes.items())
    return f"Set for this run: {listed(told, 12)}."
