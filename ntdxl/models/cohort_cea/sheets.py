"""The calculation sheets, in order: time, each strategy, totals and the comparison, and the budget."""

from collections.abc import Sequence
from dataclasses import replace

from ntdxl.graph import (
    Expr,
    Gather,
    Model,
    Scalar,
    Step,
    Terms,
    Unit,
    by_place,
    floor,
    minimum,
    money,
    term,
    units,
)
from ntdxl.graph.expr import At
from ntdxl.graph.steps import side_by_side
from ntdxl.graph.units import PLACE, WORDS, YES
from ntdxl.models._comparison import compare
from ntdxl.models.cohort_cea.checks import add_checks, everyone
from ntdxl.models.cohort_cea.equations import Arm, Shared
from ntdxl.models.cohort_cea.report import Totals, add_report, unshown
from ntdxl.models.cohort_cea.strategy_sheets import CHANCE, StrategySheet, sheet_name
from ntdxl.models.cohort_cea.structure import Structure, watch_structure
from ntdxl.models.cohort_cea.timing import LifeTable, Timing
from ntdxl.models.cohort_cea.trace import Survival
from ntdxl.parameters.numbers import Numbers

from ntdxl.models.cohort_cea.inputs import (  # isort: skip
    added_costs, compared_row, cycle, cycles, cycles_per_year, states, stay, strategy,
    transition_changes, transitions, weight_changes, willingness_to_pay, year,
)  # fmt: skip

_WEIGHT, _HAZARD = Unit("weight", number_format="0.0000"), Unit("rate x years", number_format="0.00000")


def build(m: Model, numbers: Numbers) -> None:
    structure = Structure(numbers.inputs)
    watch_structure(m, structure)
    price, per = willingness_to_pay, money(f"per {structure.measure.per}")
    m.scalars[price.spec.name] = Scalar(
        replace(price.spec, unit=per), price.default, price.spread, price.heading
    )
    shared, arms = _write_time(m, numbers, structure), []
    for row, name in enumerate(structure.strategies):
        m.sheet(sheet_name("Trace", row + 1, name))
        m.section("Chances" + ", for those who escape background death" * structure.has_background)
        m.step(f"arm{row + 1}_name", "Strategy", At(m.labels(strategy), strategy, row), WORDS)
        scope = numbers.under(name, [structure.strategies[part] for part in structure.parts[row][:-1]])
        arms.append(Arm(m, shared, scope, row))
        StrategySheet(m, shared, arms[-1], row + 1).write()
    totals = _write_totals(m, numbers, structure, arms)
    year_cost = _write_budget(m, numbers, arms)
    add_checks(m, numbers, shared, arms, totals.compared)
    add_report(m, structure, arms, totals, year_cost)


def _write_time(m: Model, numbers: Numbers, structure: Structure) -> Shared:
    timing = Timing(m, numbers, structure)
    life = LifeTable(numbers, timing) if structure.has_life_table else None
    m.sheet("Time")
    m.section("What a formula on the input sheets shows: the first cycle")
    shown_as = {
        "cycle": m.step("cycle", "cycle", 1, PLACE),
        "age": m.step("age", "age", timing.start_age, units.AGE),
        "time_in_state": m.step("time_in_state", "time_in_state", 1, PLACE),
    }
    for table in (transition_changes, added_costs, weight_changes):
        for end in ("first_cycle", "last_cycle"):
            numbers.fixed(table[end])

    m.section("Each cycle")
    if not structure.is_trapezoid:
        m.step("end_share", "Share counted at the close", timing.end_share)
    paid_once = (
        structure.costly_deaths
        or structure.filled(transitions["cost"])
        or structure.filled(states["new_people"])
    )
    for weights, name, has_events in (
        (timing.costs, "costs", paid_once),
        (timing.health, "health", structure.filled(transitions["effect"])),
    ):
        if not structure.is_trapezoid:
            m.step(f"{name}_factor", f"Discounting of {name}", weights.counted, _WEIGHT)
        if structure.is_trapezoid or has_events:
            m.step(f"{name}_closing", f"Discounting of {name} at the close", weights.closing, _WEIGHT)
    if life or numbers.uses("age"):
        m.step("opening_age", "Age as it opens", timing.age, units.AGE)
    changes = {
        (c.table.name, c.row): c.name for c in (*structure.ratios, *structure.costs, *structure.weights)
    }
    for (table_name, row), span in timing.spans.items():
        m.step(f"{table_name}{row}_applies", f"{changes[table_name, row]}: applies", span, YES)
    if life:
        _write_life_table(m, structure, life)

    m.section("Parameters that change over time")
    numbers.set_variables(
        shown_as, {"cycle": timing.number, "age": timing.age, "time_in_state": m.labels(stay)}
    )
    survival = Survival(structure, life, numbers.base)
    m.section("Mortality ratios")
    if survival.by_state is not None:
        m.step("survival", "Chance to escape background death", survival.by_state, CHANCE)
    for row, chance in survival.by_stay.items():
        m.step(f"state{row}_survival", f"Chance to survive: {structure.states[row]}", chance, CHANCE)
    side_by_side([step for step in m.steps.values() if cycle in step.axes and stay not in step.axes])
    return Shared(structure, timing, life, survival)


def _write_life_table(m: Model, structure: Structure, life: LifeTable) -> None:
    """The columns by cycle go on with the table that is being written."""
    by_cycle, by_age = [], []
    if structure.has_background:
        by_cycle += [
            ("closing_row", "Life table's row at the close", life.closing_row, PLACE),
            ("summed_at_close", "Death rate summed to the close", life.at_close, _HAZARD),
            (
                "surviving",
                "Chance to escape background death",
                life.surviving,
                Unit("", number_format="0.00000"),
            ),
        ]
        by_age += [
            ("years_before", "Years since the row above", life.years_before, units.YEARS),
            ("rate_added", "Death rate over those years", life.added, _HAZARD),
            ("rate_summed", "Death rate summed to this age", life.summed, _HAZARD),
        ]
    if structure.loses_years:
        by_cycle += [
            ("middle_row", "Life table's row at mid-cycle", life.middle_row, PLACE),
            ("years_left", "Life expectancy at mid-cycle", life.years_left, units.YEARS),
            ("death_loss", "Discounted years lost by a death", life.death_loss, units.YEARS),
        ]
        by_age += [
            ("expectancy", "Life expectancy", life.own_expectancy, units.YEARS),
            ("expectancy_slope", "Its change with each year of age", life.slope, Unit("years", None)),
        ]
    for entry in by_cycle:
        m.step(*entry)
    m.section("The life table")
    for entry in by_age:
        m.step(*entry)
    if structure.has_background:
        m.step("start_row", "Row at the start", life.start_row, PLACE)
        m.step("summed_at_start", "Death rate summed to the start", life.at_start, _HAZARD)
    if structure.loses_years:
        m.step("continuous_rate", "Discount rate for health, as a continuous one", life.continuous_rate)


def _write_totals(m: Model, numbers: Numbers, structure: Structure, arms: Sequence[Arm]) -> Totals:
    measure = structure.measure
    health = Unit(measure.plural, None)
    m.sheet("Totals")
    m.section("By strategy")
    m.result("people", "People in the cohort", arms[0].trace.start.sum(), units.PEOPLE)
    cost = m.step("total_cost", "Cost", by_place(strategy, [arm.total_cost for arm in arms]), money())
    effect = by_place(strategy, [arm.weighted_years for arm in arms])
    lost = by_place(strategy, [arm.years_lost for arm in arms])
    years_lost = unshown("years_lost", lost)
    if structure.loses_years:
        effect = m.step("weighted_years", "Years lived with disability", effect, health)
        years_lost = m.step("years_lost", "Years of life lost", lost, health)
        effect = effect + years_lost
    effect = m.step("total_effect", measure.plural, effect, health)
    lives = by_place(strategy, [arm.life_years for arm in arms])
    life_years = m.step("life_years", "Life-years, undiscounted", lives, units.YEARS)
    price = numbers.fixed(willingness_to_pay)
    compared = compare(
        m,
        cost,
        effect,
        measure,
        price,
        compared_row=compared_row,
        people=everyone(arms[0]),
        more_totals=[years_lost, life_years],
    )
    return Totals(cost, life_years, compared)


def _write_budget(m: Model, numbers: Numbers, arms: Sequence[Arm]) -> Step:
    m.sheet("Totals")
    m.section("Budget: undiscounted cost, with the one-off cost in year 1")
    by_cycle = by_place(strategy, [arm.cycle_cost for arm in arms])
    one_off = by_place(strategy, [arm.one_off_cost for arm in arms])
    if numbers.inputs.number(cycles_per_year.cell) == 1:
        years = range(len(year.labels(numbers.inputs)))
        by_year: Expr = Gather(year, [term(one_off, 0), Terms(by_cycle, cycle, years)])
        return m.step("year_cost", "Cost in each year", by_year, money())
    # A cycle that spans years is spread evenly over them.
    cycle_cost = m.step("cycle_cost", "Cost in each cycle", by_cycle, money())
    so_far = m.step("cost_so_far", "Cost up to each cycle's end", cycle_cost.running_sum(cycle), money())
    side_by_side([cycle_cost, so_far])
    done = m.step(
        "cycles_done", "Cycles done by the year's end", minimum(m.labels(year) * cycles_per_year, cycles)
    )
    current = m.step("current_cycle", "Cycle then running", minimum(floor(done) + 1, cycles), PLACE)
    spent = one_off + so_far.take(cycle, current) - (current - done) * cycle_cost.take(cycle, current)
    spent = m.step("spent", "Cost up to each year's end", spent, money())
    return m.step("year_cost", "Cost in each year", spent - spent.previous(year), money())
