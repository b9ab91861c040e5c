"""Live checks and cautions. One on a blank cell is written only while some row has that blank."""

from functools import reduce
from operator import or_

from ntdxl._errors import InputError
from ntdxl.graph import Expectation, Expr, Model
from ntdxl.graph.expr import Constant, Filled
from ntdxl.models.disease_burden.inputs import age_weighting, approach, conditions, discount_rate, population
from ntdxl.models.disease_burden.life_expectancy import Curve
from ntdxl.models.disease_burden.rows import ROW, filled, in_rows, is_in_use
from ntdxl.parameters.numbers import Numbers


def write(m: Model, numbers: Numbers, curves: list[Curve]) -> None:
    if numbers.uses(population.spec.name) and numbers.inputs[population.cell] is None:
        raise InputError(
            f"{numbers.inputs.where(population.cell)}: it is empty, and a formula uses it. Type it."
        )
    m.section("Checks")
    _write_needs(m, numbers)
    if curves:
        _write_ages_covered(m, numbers, curves)
    _write_cautions(m, numbers)
    _add_expectations(m)


def _write_needs(m: Model, numbers: Numbers) -> None:
    inputs = numbers.inputs

    def need(name: str, label: str, amounts: list[str], columns: list[str], mend: str) -> None:
        """A row needs one of `columns`, unless one of its `amounts` is 0."""
        if filled(inputs, amounts[0]) - filled(inputs, *columns):
            excuses = [m.steps[f"row_{amount}"].equals(0) for amount in amounts]
            holds = reduce(or_, [*excuses, *(Filled(conditions[column]) for column in columns)])
            m.rule(name, label, holds, [conditions[amounts[0]]], mend)

    # A table of costs or deaths alone may count cases without weighing them.
    if filled(inputs, "weight", "health_state", "duration") or not filled(inputs, "deaths", "cost"):
        mend = "Type the row's weight, or the name of its health state. Type 0 if it disables nobody."
        need("cases_have_weight", "Cases have a weight", ["cases"], ["weight", "health_state"], mend)
    disabling = ["cases", "weight"]
    if "row_duration" in m.steps:
        mend = "Type the row's duration in years. If the cases are existing ones, set approach to prevalence."
        need("cases_have_duration", "New cases have a duration", disabling, ["duration"], mend)
    mend = "Type the row's age_at_death, or the years then left as its life_expectancy."
    need("deaths_have_age", "Deaths have an age", ["deaths"], ["age_at_death", "life_expectancy"], mend)
    if "row_age" in m.steps:
        mend = "Type the row's age, at onset, or set age_weighting to 0."
        need("weighted_cases_have_age", "Age-weighted cases have an age", disabling, ["age"], mend)
    if is_in_use(inputs, age_weighting):
        mend = "Type the row's age_at_death, or set age_weighting to 0."
        need(
            "weighted_deaths_have_age", "Age-weighted deaths have an age", ["deaths"], ["age_at_death"], mend
        )


def _write_ages_covered(m: Model, numbers: Numbers, curves: list[Curve]) -> None:
    age, count = m.steps["row_age_at_death"], len(numbers.inputs.tables[conditions.name].keys)
    holds = {curve.covers(age): curve.readers for curve in curves}
    holds[Constant(1)] = set(range(count)).difference(*holds.values())
    m.rule(
        "ages_in_life_table",
        "Ages at death lie within the life table",
        in_rows(ROW, holds),
        [conditions["age_at_death"]],
        "Mend the age, add a row for it to life_table, or type this row's life_expectancy.",
    )


def _write_cautions(m: Model, numbers: Numbers) -> None:
    inputs, results = numbers.inputs, m.results
    m.section("Cautions")
    if "row_deaths" in m.steps:
        people = numbers.fixed(population)
        m.caution(
            "more_deaths_than_people",
            "There are more deaths than people",
            (people > 0) & (results["total_deaths"] > people),
            "There are more deaths than people. Give the population in full, not in thousands.",
        )
    if "row_cases" in m.steps and "row_weight" not in m.steps:
        m.caution(
            "no_weights",
            "The cases have no weights",
            results["total_cases"] > 0,
            "The cases have no weights, so the DALYs leave out the years lived with disability.",
        )
    if inputs[approach.cell] != "prevalence" or "row_weight" not in m.steps:
        return
    if filled(inputs, "duration"):
        m.caution(
            "durations_unused",
            "The durations are not used",
            Constant(1),
            "By prevalence each case counts for one whole year, and the durations are not used. If the cases "
            "are new ones or short episodes, set approach to incidence.",
        )
    if settings := [numbers.fixed(s) for s in (discount_rate, age_weighting) if is_in_use(inputs, s)]:
        m.caution(
            "only_deaths_valued",
            "Disability is neither discounted nor weighted by age",
            reduce(or_, [setting > 0 for setting in settings]),
            "By prevalence, years lived with disability are cases × weight. Discounting and age weights "
            "apply only to the years of life lost.",
        )


def _add_expectations(m: Model) -> None:
    def product(one: str, other: str) -> Expr:
        return (m.steps[one] * m.steps[other]).sum() if other in m.steps else Constant(0)

    dalys, plain = m.results["dalys"], {"discount_rate": 0, "age_weighting": 0}
    m.expectations += [
        Expectation(
            "No cases and no deaths give no burden",
            {"conditions[*].cases": 0, "conditions[*].deaths": 0},
            dalys + m.results["total_cost"],
            Constant(0),
        ),
        Expectation(
            "By prevalence, YLD are cases × weight",
            {"approach": "prevalence"},
            m.results["yld"],
            product("row_cases", "row_weight"),
        ),
        Expectation(
            "Undiscounted and unweighted, YLL are deaths × years left",
            plain,
            m.results["yll"],
            product("row_deaths", "years_left"),
        ),
    ]
