"""The inputs that an answer rests on, flagged where they are assumed, back-solved or held fixed."""

from typing import NamedTuple

from ntdxl.graph.units import money
from ntdxl.reporting.findings import Findings
from ntdxl.reporting.wording import amount
from ntdxl.subjects.interface import DOUBTFUL_BASES, Input

_MOST_OF_A_KIND = 3


class Driver(NamedTuple):
    label: str
    span: tuple[float, float] | None
    """Of the tornado's outcome, across the input's range."""
    note: str


def drivers(findings: Findings) -> list[Driver]:
    """The widest bars, what the model draws by itself, and then what matters but has no range."""
    inputs, found = findings.subject.inputs, []
    for bar in [bar for bar in findings.tornado.bars if bar.swing and not bar.is_group][:_MOST_OF_A_KIND]:
        given = inputs[bar.inputs[0]]
        is_undrawn = findings.draws and not given.spread.distribution
        remarks = ["held fixed in the draws"] if is_undrawn else []
        remarks += ["it has no bound within this range"] if bar.is_unbounded else []
        found.append(Driver(bar.label, None if bar.is_unbounded else bar.span, _note(given, *remarks)))
    if any(given.drawn_as is not None for given in inputs.values()):
        found += [
            Driver(inputs[name].label, None, _note(inputs[name], _worth_knowing(findings, name)))
            for name in findings.drawn_drivers[:_MOST_OF_A_KIND]
            if inputs[name].drawn_as is not None
        ]
    for fixed in [fixed for fixed in findings.fixed_drivers if not fixed.has_range][:_MOST_OF_A_KIND]:
        given = fixed.inputs[0]
        remark = "the model's own draws use it" if given.shapes_draws else "held fixed: it has no range"
        found.append(Driver(fixed.label, None, _note(given, remark)))
    return found


def _worth_knowing(findings: Findings, name: str) -> str:
    if findings.choice and (worth := findings.choice.evppi.get(name)):
        return f"knowing it would be worth {amount(worth, money(), findings.subject.currency)}"
    return "it spreads the draws"


def _note(given: Input, *remarks: str) -> str:
    note = "; ".join(filter(None, [given.basis if given.basis in DOUBTFUL_BASES else "", *remarks]))
    return note[:1].upper() + note[1:]
