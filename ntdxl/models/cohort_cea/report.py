"""What is shown and analysed beyond the comparison: tables, charts, scenarios, tests and CHEERS answers."""

from collections.abc import Sequence
from typing import NamedTuple

from ntdxl.graph import Breakdown, Chart, Expectation, Expr, Model, Step, by_place, copy_of
from ntdxl.graph.values import Value
from ntdxl.models._comparison import Compared
from ntdxl.models.cohort_cea.checks import everyone
from ntdxl.models.cohort_cea.equations import Arm
from ntdxl.models.cohort_cea.inputs import cycle, cycles, cycles_per_year, m, state, strategy, transitions
from ntdxl.models.cohort_cea.structure import Structure
from ntdxl.parameters import CHANGES

NO_DISCOUNTING = {"cost_discount_rate": 0, "effect_discount_rate": 0}
m.scenarios = {
    "No discounting": NO_DISCOUNTING,
    "Counted at the start": {"counting": "start"},
    "Counted at the end": {"counting": "end"},
}
m.groups = {
    "Both discount rates": ["cost_discount_rate", "effect_discount_rate"],
    "Costs of all states": ["states[*].cost"],
}
m.reporting = {
    "Study population": "A cohort, which starts in the states on the Base model sheet.",
    "Comparators": "The strategies on the Strategies sheet; the first is the comparator.",
    "Time horizon": "{cycles} cycles, at {cycles_per_year} a year.",
    "Discount rate": "{cost_discount_rate} a year for costs and {effect_discount_rate} for health.",
    "Selection of outcomes": "{measure}, and life-years.",
    "Valuation of outcomes": "A weight for each state, and {willingness_to_pay} for each unit of {measure}.",
    "Rationale and description of model": "A Markov cohort model, with people counted by the rule "
    "'{counting}'. Each strategy is a set of changes to one base model.",
}


class Totals(NamedTuple):
    cost: Step
    life_years: Step
    compared: Compared


def add_report(
    built: Model, structure: Structure, arms: Sequence[Arm], totals: Totals, year_cost: Step
) -> None:
    opening = unshown("opening", by_place(strategy, [arm.trace.opening for arm in arms]))
    closing = unshown("closing", by_place(strategy, [arm.trace.closing for arm in arms]))
    built.breakdowns += [
        Breakdown("trace", "People in each state", [opening, closing]),
        Breakdown("budget", "Undiscounted cost by year", [year_cost]),
    ]
    built.charts.append(Chart("line", "Undiscounted cost in each year", [year_cost], "{money}"))
    built.charts += [
        Chart("line", f"People as each cycle closes: {name}", [arm.trace.closing], "People", on_summary=False)
        for name, arm in zip(structure.strategies, arms, strict=True)
    ]
    people = by_place(strategy, map(everyone, arms))
    built.expectations += [
        Expectation("No discounting gives the plain sum", NO_DISCOUNTING, totals.cost.sum(), year_cost.sum()),
        Expectation("People are conserved", {}, closing.last(cycle).sum(state), people),
        *_tests_of_no_effect(structure, totals),
    ]
    if not arms[0].trace.joining and not any(
        move.is_rest and structure.is_fatal(move) for move in structure.moves
    ):
        no_deaths = {
            str(structure.cell(transitions[column], move.row)): 0
            for move in structure.moves
            for column in ("probability", "rate")
            if move.row is not None
            and structure.is_fatal(move)
            and structure.has(transitions[column], move.row)
        }
        built.expectations.append(
            Expectation(
                "With no deaths everyone lives to the end",
                no_deaths | {"life_table[*].death_rate": 0},
                totals.life_years,
                people * cycles / cycles_per_year,
            )
        )


def unshown(name: str, values: Expr) -> Step:
    """A column of a table of results that has no block of its own in the workbook."""
    step = copy_of(values)
    step.name = name
    return step


def _tests_of_no_effect(structure: Structure, totals: Totals) -> list[Expectation]:
    """What a change to a parameter does cannot be undone from outside."""
    if structure.inputs.tables[CHANGES].keys:
        return []
    life_years, health = totals.life_years, totals.compared.health
    no_effect: dict[str, Value] = {"transition_changes[*].ratio": 1}
    no_weights = {f"{table}[*].{structure.weight}": 0 for table in ("states", "weight_changes")}
    return [
        Expectation("No effect gives the same life-years", no_effect, life_years.max(), life_years.min()),
        Expectation("No effect gives no gain", no_effect | no_weights, health.max(), health.min()),
    ]
