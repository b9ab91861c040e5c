"""Each quantity's name, label and unit, in the order of the sheets."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from ntdxl import _limits
from ntdxl._errors import InputError
from ntdxl._text import fold, tidy
from ntdxl.graph import Cell, Expr, Gather, Model, Pick, Step, Unit, money, term, units
from ntdxl.graph.trees import Combined
from ntdxl.graph.units import Measure
from ntdxl.graph.values import KEY_JOINER
from ntdxl.models.decision_tree.equations import RollBack
from ntdxl.models.decision_tree.inputs import counts
from ntdxl.parameters.scopes import Scope

CHANCE = Unit("", 0, 1, number_format="0.00000")
_MOST_OUTCOMES = 8


class Amount(NamedTuple):
    """The cost, or the effect, of a person."""

    name: str
    label: str
    own: Step
    expected: Step


class Paths(NamedTuple):
    routes: Sequence[Sequence[int]]
    is_whole: bool
    """If not, each route is only the last branch of some paths."""
    labels: list[str]
    probability: Step
    amounts: list[Step]
    people: Step


def roll_back(m: Model, eq: RollBack, measure: Measure | None) -> list[Amount]:
    m.section(
        "Each strategy's branches. Expected = its own + probability × expected, for each branch after it"
    )
    m.step("typed_probability", "Probability as typed", eq.typed, CHANCE)
    m.step("node_sum", "Sum at its node", eq.node_sum, CHANCE)
    label = "Probabilities out of each node sum to 1 without scaling"
    mend = "Roll-back shows which node's do not. Change them on the Branches sheet, or type rest for one."
    m.rule(
        "sums_to_one", "Probabilities out of each node sum to 1 without scaling", eq.sums_to_one, mend=mend
    )
    m.step("branch_probability", "Probability", eq.probability, CHANCE)
    kinds = [("cost", "Cost", eq.cost, replace(money("a person", None), number_format="#,##0.000"))]
    if measure:
        label = measure.plural[0].upper() + measure.plural[1:]
        kinds.append(("effect", label, eq.effect, Unit("a person", None, number_format="#,##0.00000")))
    amounts = []
    for name, label, values, unit in kinds:
        own = m.step(f"branch_{name}", label, values, unit)
        expected = m.step(f"expected_{name}", f"{label}, expected", eq.expected(own), unit)
        amounts.append(Amount(name, label, own, expected))
    m.step("at_node", "Chance of reaching its node", eq.at_node, CHANCE)
    m.step("branch_taken", "Chance of taking it", eq.taken, CHANCE)
    return amounts


def paths(m: Model, eq: RollBack, amounts: Sequence[Amount], people: Expr) -> Paths:
    rows, whole = eq.rows, eq.rows.paths()
    m.sheet("Paths")
    if whole:
        labels = [KEY_JOINER.join(map(rows.name, path))[: _limits.TEXT_LENGTH] for path in whole]
        axis = m.axis("path", "Path", labels)
        chance: Expr = Combined(eq.probability, axis, whole, "*")
        totals: list[Expr] = [Combined(amount.own, axis, whole) for amount in amounts]
        m.section("Each path: the product of its probabilities, and the sum of its amounts")
    else:
        labels = [f"{rows.strategy(end)} ... {rows.label(end)}" for end in rows.ends]
        axis = m.axis("path", "Last branch", labels)
        chance, totals = Pick(eq.taken, eq.axis, axis, rows.ends), []
        m.section("Added up from the start. Where paths have met, times the chance of reaching the node")
        for amount in amounts:
            working, so_far = eq.so_far(amount.own)
            m.step(f"{amount.name}_so_far", f"{amount.label} so far", working, amount.own.unit)
            totals.append(Pick(so_far, eq.axis, axis, rows.ends))
        m.section("Each end, with the mean of the paths that lead to it")
    probability = m.step("path_probability", "Probability", chance, replace(CHANCE, number_format="0.000000"))
    steps = [
        m.step(f"path_{amount.name}", amount.label, total, amount.own.unit)
        for amount, total in zip(amounts, totals, strict=True)
    ]
    on_path = m.step("path_people", "People", probability * people, units.PEOPLE)
    return Paths(whole or [[end] for end in rows.ends], bool(whole), labels, probability, steps, on_path)


def other_outcomes(m: Model, eq: RollBack, scopes: Sequence[Scope]) -> dict[str, Step]:
    """Each outcome of the table `counts`, rolled back."""
    rows, inputs = eq.rows, eq.rows.tree.inputs
    table = inputs.tables[counts.name]
    outcomes: dict[str, list[int]] = {}
    for row, outcome in enumerate(table.columns["outcome"]):
        outcomes.setdefault(fold(tidy(outcome)), []).append(row)
    if len(outcomes) > _MOST_OUTCOMES:
        where = inputs.where(Cell(counts.name))
        raise InputError(f"{where}: it names {len(outcomes)} outcomes. Keep to {_MOST_OUTCOMES}.")
    nodes = [rows.tree.find(Cell(counts.name, key, "node")) for key in table.keys]
    labels = [str(table.columns["outcome"][members[0]]) for members in outcomes.values()]

    m.sheet("Outcomes")
    m.section("What each branch adds to the other outcomes, for a person who takes it")
    added = []
    for number, (label, members) in enumerate(zip(labels, outcomes.values(), strict=True)):
        by_node: dict[str, list[int]] = {}
        for row in members:
            by_node.setdefault(nodes[row], []).append(row)
        terms = [
            term(1 if table.columns["amount"][row] is None else scopes[s].cell(counts["amount"], row), place)
            for place, (s, branch) in enumerate(rows.rows)
            for row in by_node.get(rows.tree.targets[branch], ())
        ]
        added.append(m.step(_free(m, f"branch_outcome_{number + 1}"), label, Gather(eq.axis, terms)))
    unit = Unit("a person", None, number_format="#,##0.00000")
    return {
        own.label: m.step(_free(m, f"expected_{own.name}"), f"{own.label}, expected", eq.expected(own), unit)
        for own in added
    }


def total_name(m: Model, outcome: str) -> str:
    words = re.findall("[a-z0-9]+", fold(outcome).removeprefix("total ")[:60])
    return _free(m, "_".join(["total", *(words or ["outcome"])]))


def _free(m: Model, name: str) -> str:
    return next(free for n in count(1) if (free := name + f"_{n}" * (n > 1)) not in m.steps)
