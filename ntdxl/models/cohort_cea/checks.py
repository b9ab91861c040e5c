"""The rules that the numbers must keep, and cautions on what does nothing or may mislead."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_, or_

from ntdxl.economics.factors import times
from ntdxl.graph import Expr, Model, Table, by_place
from ntdxl.graph.expr import At, Constant
from ntdxl.graph.units import PEOPLE, ROUNDING
from ntdxl.models._comparison import Compared
from ntdxl.models.cohort_cea.chances import total
from ntdxl.models.cohort_cea.equations import Arm, Shared
from ntdxl.models.cohort_cea.structure import Change, Structure
from ntdxl.parameters.numbers import Numbers

from ntdxl.models.cohort_cea.inputs import (  # isort: skip
    TRAPEZOID, added_costs, band, counting, cycle, cycles, life_table, measure, start_age, state, states,
    strategy, transition_changes, transitions, weight_changes,
)  # fmt: skip

_REBUILD = "Use ntdxl run, which writes the formulas for it."
_MOST_PLACES = 20
"""Past this many, a change is taken to act on somebody."""


def add_checks(m: Model, numbers: Numbers, shared: Shared, arms: Sequence[Arm], compared: Compared) -> None:
    m.sheet("Tests")
    m.section("For the Checks sheet")
    _check_settings(m, shared, arms)
    _check_people(m, arms)
    _check_chances(m, shared, arms)
    for changes in (shared.structure.ratios, shared.structure.costs, shared.structure.weights):
        if changes:
            _check_changes(m, shared, arms, changes)
    _add_cautions(m, numbers, shared.structure, arms)
    is_same = compared.extra_cost.equals(0) & compared.gain.equals(0) & (m.position(strategy) > 1)
    text = "These strategies give just the cost and health of the first: {names}. Check their changes."
    m.caution("same_as_first", "Same as the first", is_same, text)


def _check_settings(m: Model, shared: Shared, arms: Sequence[Arm]) -> None:
    structure, life = shared.structure, shared.life
    if not structure.is_trapezoid:
        m.rule(
            "counting_fits",
            "The formulas fit the way of counting",
            ~counting.equals(TRAPEZOID),
            [counting],
            _REBUILD,
        )
    if structure.dead:

        def are_empty(*columns: str) -> Expr:
            cells = [
                arm.scope.cell(states[c], row) for arm in arms for row in structure.dead for c in columns
            ]
            return reduce(and_, (_everywhere(cell.equals(0)) for cell in dict.fromkeys(cells)))

        label, inputs = "A dead state has no people at the start and no weight", ["start", structure.weight]
        m.rule("dead_are_empty", label, are_empty(*inputs), [states[c] for c in inputs], "Make them 0.")
        if not structure.costly_deaths:
            m.rule(
                "deaths_are_free",
                "The formulas fit the cost of a death",
                are_empty("cost"),
                [states["cost"]],
                _REBUILD,
            )
    if life is None:
        return
    covers = life_table["age"].first(band) <= shared.timing.start_age
    label = "The life table starts at or before the cohort's age"
    m.rule("ages_cover", label, covers, [start_age], "Add younger ages to life_table.")
    m.caution(
        "rates_per_thousand",
        "Death rates above 1",
        (life.rates.first(band) > 1) | ((life.rates > 1).sum() > 1),  # The last may close the table.
        "life_table has death rates above 1 a person-year. If they are per 1,000, divide them by 1,000.",
    )
    if not structure.dead:
        label, mend = (
            "Background deaths have a dead state to go to",
            "Add a dead state, or make the death rates 0.",
        )
        m.rule("deaths_have_a_state", label, life.rates.sum().equals(0), [life_table["death_rate"]], mend)
    if structure.loses_years:
        label = "Years of life lost have a life expectancy at every age"
        mend = "Fill in life_expectancy in each row of life_table, or use QALYs."
        m.rule("expectancy_given", label, life.own_expectancy.min() > 0, [measure], mend)


def _everywhere(holds: Expr) -> Expr:
    return holds.min() > 0 if holds.axes else holds


def everyone(arm: Arm) -> Expr:
    """The people at the start, and all who join."""
    joining = [people.sum() if people.axes else people * cycles for people in arm.trace.joining.values()]
    return total([arm.trace.people, *joining])


def _check_people(m: Model, arms: Sequence[Arm]) -> None:
    people = m.step(
        "all_people", "People, with any who join", by_place(strategy, map(everyone, arms)), PEOPLE
    )
    at_the_end = by_place(strategy, [arm.trace.closing.last(cycle).sum() for arm in arms])
    m.identity("people_conserved", "People are conserved", people, at_the_end)
    m.rule("has_people", "The cohort has people", people > 0, [states["start"]], "Put people in a state.")
    m.caution(
        "other_people",
        "Other number of people",
        abs(people - people.first(strategy)) > 1e-6 * people,
        "These strategies have another number of people than the first, so their totals cannot be "
        "compared with it: {names}. Make the people at the start add up to the same.",
    )


def _check_chances(m: Model, shared: Shared, arms: Sequence[Arm]) -> None:
    structure = shared.structure
    rows = range(len(structure.states))
    probability, rate = transitions["probability"], transitions["rate"]

    def fitting(arm: Arm) -> Expr:
        left = {row: arm.chances.of[move] for row, move in arm.chances.rests.items()}
        least = {row: chance.min() if chance.axes else chance for row, chance in left.items()}
        return by_place(state, [least[row] >= -ROUNDING if row in least else 1 for row in rows])

    m.rule(
        "chances_fit",
        "The chances out of a state sum to at most 1",
        by_place(strategy, map(fitting, arms)),
        [probability, rate, transition_changes["ratio"]],
        "Lower them, or give all that state's transitions as rates and its changes as hazard ratios.",
    )
    if both := set(structure.filled(probability)) & set(structure.filled(rate)):
        products = [
            [arm.scope.cell(probability, row) * arm.scope.cell(rate, row) for arm in arms]
            if row in both
            else []
            for row in range(len(structure.typed(rate)))
        ]
        holds = [reduce(and_, (_everywhere(p.equals(0)) for p in row)) if row else 1 for row in products]
        m.rule(
            "probability_or_rate",
            "A transition has a probability or a rate, not both",
            by_place(transitions.axis, holds),
            [probability, rate],
            "Type one, and leave the other blank.",
        )

    def one_weight(number: int, row: int) -> Expr | int:
        spans = [shared.timing.span_of(c) for c in structure.applying(structure.weights, number, row)]
        given = total(Constant(1) if span is None else span for span in spans)
        return _everywhere(given <= 1) if len(spans) > 1 else 1

    tests = [[one_weight(number, row) for row in rows] for number in range(len(arms))]
    if any(isinstance(test, Expr) for row in tests for test in row):
        m.rule(
            "one_weight",
            "A state has at most one other weight at a time",
            by_place(strategy, [by_place(state, row) for row in tests]),
            [weight_changes["change"]],
            "Change the cycles in weight_changes so that they do not overlap.",
        )


def _check_changes(m: Model, shared: Shared, arms: Sequence[Arm], changes: Sequence[Change]) -> None:
    table: Table = changes[0].table
    ends = [shared.timing.ends_of(change) for change in changes]
    in_order = [1 if first is None or last is None else first <= last for first, last in ends]
    if any(isinstance(test, Expr) for test in in_order):
        label, inputs = (
            f"{table.title} do not end before they start",
            [table["first_cycle"], table["last_cycle"]],
        )
        m.rule(f"{table.name}_in_order", label, by_place(table.axis, in_order), inputs, "Swap them.")
    reasons = [list(_reasons_to_be_idle(shared, arms[change.owner], change)) for change in changes]
    neutral = {
        transition_changes: "has a ratio of 1, or acts on moves that nobody makes",
        added_costs: "costs 0, or is for a state that nobody reaches",
        weight_changes: "repeats the state's own weight, or is for a state that nobody reaches",
    }
    m.caution(
        f"idle_{table.name}",
        "Does nothing",
        by_place(table.axis, [reduce(or_, found) if found else None for found in reasons]),
        f"These rows of {table.name} do nothing: {{names}}. "
        f"Each starts after the last cycle, {neutral[table]}.",
    )


def _reasons_to_be_idle(shared: Shared, arm: Arm, change: Change) -> Iterator[Expr]:
    structure, scope, trace = shared.structure, arm.scope, arm.trace
    if (first := shared.timing.ends_of(change)[0]) is not None:
        yield first > cycles
    if len(change.places) > _MOST_PLACES:
        return

    def reached(row: int) -> Expr:
        return At(trace.start, state, row) + At(trace.closing, state, row).sum()

    if change.table is transition_changes:
        neutral, people = [scope.cell(transition_changes["ratio"], change.row).equals(1)], []
        for row, origin, *_ in (move for move in structure.moves if move.row in change.places):
            columns = [transitions[c] for c in ("probability", "rate") if structure.has(transitions[c], row)]
            chance = total(scope.cell(column, row or 0) for column in columns)
            people.append(times(reached(origin), 1 if chance.axes else chance))
    elif change.table is added_costs:
        neutral, people = (
            [scope.cell(added_costs["cost"], change.row).equals(0)],
            list(map(reached, change.places)),
        )
    else:
        other = scope.cell(weight_changes[structure.weight], change.row)
        neutral = [other.equals(scope.cell(states[structure.weight], row)) for row in change.places]
        people = list(map(reached, change.places))
    if not any(test.axes for test in neutral):
        yield reduce(and_, neutral)
    yield total(people).equals(0)


def _add_cautions(m: Model, numbers: Numbers, structure: Structure, arms: Sequence[Arm]) -> None:
    if arms[0].trace.joining and (len(structure.typed(life_table["age"])) > 1 or numbers.uses("age")):
        text = "New people take the age that the cohort has reached when they join, not its starting age."
        m.caution("new_people_age", "New people have the cohort's age", Constant(1), text)
    if not structure.has_background:
        return
    passing: dict[int, Expr] = {}
    for move in structure.moves:
        chance, cost = arms[0].chances.of[move], arms[0].scope.cell(states["cost"], move.origin)
        if (
            structure.is_fatal(move)
            and structure.has(transitions["probability"], move.row)
            and not (chance.axes or cost.axes)
        ):
            passing[move.origin] = (chance >= 1) & (cost > 0)
    if passing:
        m.caution(
            "state_of_dying",
            "Missed by background deaths",
            by_place(state, map(passing.get, range(len(structure.states)))),
            "Background deaths do not pass through {names}, and so do not pay its cost. For a cost of "
            "every death, type it as the dead state's cost.",
        )
