"""What is shown and analysed: headlines, tables, charts, scenarios, tests and CHEERS answers."""

from collections.abc import Mapping

from ntdxl.graph import Breakdown, Chart, Comparison, DrawTable, Expectation, Stack, Statistic, Step
from ntdxl.graph.expr import Constant, lift
from ntdxl.graph.units import DALYS_AVERTED
from ntdxl.models.leprosy_pep.equations import pep, routine
from ntdxl.models.leprosy_pep.inputs import (
    ASSUMPTIONS,
    DALYS,
    arm,
    cost_per_contact,
    g2d_share,
    g2d_weight,
    m,
    upper_willingness_to_pay,
    willingness_to_pay,
)
from ntdxl.models.leprosy_pep.sheets import (
    NAMES,
    added_contacts,
    all_averted,
    averted,
    averted_so_far,
    cases_averted,
    cost,
    cost_per_case_averted,
    counted,
    icers,
    mean_years_left,
    own_averted,
    own_icer,
    pep_cases,
    routine_cases,
    span_icers,
    worth_it,
    year_weight,
    yearly_cost,
)

m.answer = lambda results: (
    (
        "The verdict on prophylaxis, or its cost for each DALY averted, is {icer_all_prevented}"
        if any(isinstance(results[icer.name], str) for icer in icers)
        else "Prophylaxis costs {icer_all_prevented} for each DALY averted"
    )
    + " if it prevents all grade 1 disability, "
    "{icer_pb_prevented} if only in PB cases, and {icer_none_prevented} if it prevents none."
)
m.headlines += [*icers, own_icer, cost_per_case_averted, cost, cases_averted]
m.breakdowns += [
    Breakdown("by_horizon", "ICER by time horizon", span_icers, on_summary=True),
    Breakdown("by_year", "Cases and cost by year", [routine_cases, pep_cases, yearly_cost]),
    Breakdown("dalys_averted", "DALYs averted so far", averted_so_far),
]
CASES_TITLE, COST_TITLE = "New cases per 100,000", "{money} per 100,000"
m.charts += [
    Chart("line", "New cases found each year", [routine_cases, pep_cases], CASES_TITLE),
    Chart("line", "DALYs averted so far, discounted", averted_so_far, DALYS.text),
    Chart("column", "Added cost each year", [yearly_cost], COST_TITLE, on_summary=False),
]
m.comparisons += [
    Comparison(
        name,
        title,
        arm,
        Stack(arm, [0, cost]),
        Stack(arm, [0, effect]),
        price,
        DALYS_AVERTED,
        [effect, icer],
        covers=Constant(100_000),
    )
    for name, title, effect, icer, price in zip(
        [*NAMES, "own_assumption"],
        [*(f"Assumption {label}" for label in ASSUMPTIONS), "Your own assumption"],
        [*averted, own_averted],
        [*icers, own_icer],
        (willingness_to_pay, willingness_to_pay, upper_willingness_to_pay, willingness_to_pay),
        strict=True,
    )
]


def with_intervals(steps: Mapping[str, Step]) -> dict[str, Statistic]:
    parts = {"mean": None, "2.5%": 0.025, "97.5%": 0.975}
    return {
        f"{name}: {part}": Statistic(step, at) for name, step in steps.items() for part, at in parts.items()
    }


m.draw_tables += [
    DrawTable(
        "icers_by_horizon",
        "ICER by time horizon, {money} per DALY averted",
        {step.label: Statistic(step) for step in span_icers},
        note="With the next table, this is the paper's Table 2.",
    ),
    DrawTable(
        "probability_by_horizon",
        "Probability of being cost-effective, by time horizon",
        {step.label: Statistic(step) for step in worth_it.values()},
        note="The thresholds are the two values of willingness to pay on the Inputs sheet.",
    ),
    DrawTable(
        "cost_by_year", "Added cost each year", with_intervals({"Cost": yearly_cost}), "line", COST_TITLE
    ),
    DrawTable(
        "cases_by_year",
        "New cases found each year",
        with_intervals({"Routine": routine_cases, "Programme": pep_cases}),
        "line",
        CASES_TITLE,
    ),
    DrawTable(
        "dalys_by_year",
        "DALYs averted so far, discounted",
        with_intervals({f"Assumption {number}": step for number, step in enumerate(averted_so_far, start=1)}),
        "line",
        DALYS.text,
    ),
]

m.scenarios = {
    "No discounting": {"discount_rate": 0},
    "Disability discounted": {"disability_years": "discounted"},
    "Cheap contacts": {"cost_per_contact": "low"},
    "Dear contacts": {"cost_per_contact": "high"},
}
m.groups = {"Disability weights": ["g1d_weight", "g2d_weight"]}
m.expectations += [
    Expectation(
        "No disability weight gives no gain", {"g1d_weight": 0, "g2d_weight": 0}, all_averted, lift(0)
    ),
    Expectation(
        "Preventing no G1D gains only what fewer cases give",
        {"pb_prevented": 0, "mb_prevented": 0},
        own_averted,
        (year_weight * (routine.dalys - pep.dalys)).sum(),
    ),
    Expectation(
        "Preventing all G1D leaves only G2D",
        {},
        (year_weight * routine.dalys).sum() - all_averted,
        (year_weight * pep_cases).sum() * g2d_share * g2d_weight * mean_years_left,
    ),
    Expectation(
        "No discounting gives the plain sum",
        {"discount_rate": 0},
        cost,
        (counted * added_contacts).sum() * cost_per_contact,
    ),
    Expectation("People are conserved", {"pb_g1d_share": 1}, pep.g2d + pep.mb_g1d + pep.pb_g1d, pep_cases),
]

m.reporting = {
    "Study population": "Everyone in a district where leprosy is endemic. Results are per 100,000 people.",
    "Comparators": "Screening of patients' contacts, with single-dose rifampicin for those without leprosy, "
    "against routine control alone.",
    "Perspective": "The health system. Treatment that is saved is not counted.",
    "Time horizon": "{horizon} years from {first_year}. What the programme does from {programme_start} "
    "until then counts in the first year.",
    "Discount rate": "{discount_rate} a year, for costs and DALYs. "
    "A case's DALYs count from the year it is found, with its later years {disability_years}.",
    "Selection of outcomes": "DALYs from grade 1 and grade 2 disability, and new cases.",
    "Measurement of outcomes": "New cases and contacts come from paired runs of a transmission model, "
    "on the sheet Runs.",
    "Valuation of outcomes": "Disability weights of {g1d_weight} and {g2d_weight} for the rest of life. "
    "No deaths are counted.",
    "Rationale and description of model": "Simulated cases are graded by disability, under three assumptions "
    "about how much grade 1 disability the programme prevents.",
}
