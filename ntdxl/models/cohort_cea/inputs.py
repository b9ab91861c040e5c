"""The inputs, with their defaults and sources, and the axes."""

from collections.abc import Sequence
from functools import partial
from math import ceil

from ntdxl import _limits
from ntdxl.graph import Field, Inputs, Model, Shares, Table, Uncertain, Unit, assumed, money, units
from ntdxl.graph.units import ROUNDING
from ntdxl.parameters.tables import ParameterTables

m = Model(
    "cohort-cea",
    question="Which strategy is best value for a cohort that moves between health states?",
    title="Lymphoedema care: an illustration to replace with your own model",
    place="An imaginary district",
    price_year=2024,
)
MADE_UP = assumed("Illustrative")
CHANCE, RATE = Unit("a cycle", 0, 1), Unit("a person-year", 0, 1000)
CYCLE = Unit("cycle", 1, _limits.CYCLES, whole=True)
MOST_YEARS, MOST_CHANGES = 1000, 200
REST, TRAPEZOID = "rest", "trapezoid"
number = partial(Field, provenance=MADE_UP, formulas=True)

m.heading("Time")
cycles = m.number("cycles", "Number of cycles", 25, Unit("cycles", 1, _limits.CYCLES, whole=True), MADE_UP)
cycles_per_year = m.number(
    "cycles_per_year",
    "Cycles in a year (12 is monthly; 0.2 is five-yearly)",
    1,
    Unit("a year", 0.01, 366),
    MADE_UP,
)
start_age = m.number("start_age", "Age at the start", 45, units.AGE, MADE_UP, formulas=True)
counting = m.choice(
    "counting",
    "When people are counted. 'start': before anyone moves. 'end': after. 'half-cycle': the mean, "
    "discounted from mid-cycle. 'trapezoid': the mean, discounted from each end",
    ["half-cycle", "start", "end", TRAPEZOID],
    assumed("Costs and health are discounted from the same moment"),
)
cost_discount_rate = m.number(
    "cost_discount_rate",
    "Discount rate for costs",
    0.03,
    units.DISCOUNT_RATE,
    MADE_UP,
    (0, 0.06, None),
    formulas=True,
)
effect_discount_rate = m.number(
    "effect_discount_rate",
    "Discount rate for health",
    0.03,
    units.DISCOUNT_RATE,
    MADE_UP,
    (0, 0.06, None),
    formulas=True,
)
longest_time_in_state = m.number(
    "longest_time_in_state",
    "Where time_in_state stops (blank for never)",
    None,
    Unit("cycles", 1, _limits.CYCLES, whole=True),
    MADE_UP,
)

m.heading("The decision")
measure = m.choice(
    "measure",
    "Measure of health: DALYs use the disability weights, QALYs the utilities",
    ["DALYs", "QALYs"],
    MADE_UP,
)
willingness_to_pay = m.number(
    "willingness_to_pay", "Willingness to pay", 500, money("a unit of health"), MADE_UP, formulas=True
)
compared_row = m.number(
    "compared_row",
    "Strategy that the headline figures compare with the first (blank for the last)",
    None,
    Unit("row of strategies", 1, _limits.STRATEGIES, whole=True),
    MADE_UP,
)

cycle = m.sized_axis("cycle", "Cycle", lambda inputs: range(1, int(inputs.number("cycles")) + 1), [cycles])


def years_run(inputs: Inputs) -> int:
    return ceil(inputs.number("cycles") / inputs.number("cycles_per_year") - ROUNDING)


year = m.sized_axis("year", "Year", lambda inputs: range(1, years_run(inputs) + 1), [cycles_per_year])


def _times_in_state(inputs: Inputs) -> Sequence[int]:
    """Whoever starts in a state and never leaves is in it for one more cycle as the last one closes."""
    longest = int(inputs.number("cycles")) + 1
    return range(1, min(int(inputs.number("longest_time_in_state")) or longest, longest) + 1)


stay = m.sized_axis("stay", "Time in state", _times_in_state, [longest_time_in_state])

WEIGHTS = [
    number("disability_weight", "Disability weight", units.WEIGHT, optional=True, ranged=True),
    number("utility", "Utility", Unit("1 = full health", None, 1), optional=True, ranged=True),
]
_LIVING = [
    ("Mild", 600, (10, 6, 15), (0.04, 0.02, 0.07), 0.96),
    ("Moderate", 300, (25, 15, 37), (0.11, 0.07, 0.16), 0.89),
    ("Severe", 100, (60, 36, 90), (0.25, 0.17, 0.34), 0.75),
]
states = m.table(
    Table(
        "states",
        "States",
        [
            Field("state", "State"),
            Field("kind", "Alive or dead", options=("alive", "dead")),
            number("start", "People at the start", units.PEOPLE),
            number("cost", "Cost", money("a cycle"), ranged=True),
            *WEIGHTS,
            number("mortality_ratio", "Mortality ratio", Unit("ratio", 0, 1000), optional=True),
            number("new_people", "New people", Unit("people a cycle", counts_people=True), optional=True),
        ],
        [
            *(
                (name, "alive", n, Uncertain(*cost, "gamma"), Uncertain(*weight, "beta"), u, None, None)
                for name, n, cost, weight, u in _LIVING
            ),
            ("Dead", "dead", 0, 0, None, None, None, None),
        ],
        note="Costs are for one person; a dead state's is paid once for each death. Fill in disability "
        "weights for DALYs, or utilities for QALYs. A mortality ratio multiplies the life table's rate. "
        "New people join as each cycle closes.",
        sheet="Base model",
        fewest_rows=2,
        most_rows=_limits.STATES,
        defines_model=True,
    )
)
transitions = m.table(
    Table(
        "transitions",
        "Transitions",
        [
            Field("from", "From", refers_to=states),
            Field("to", "To", refers_to=states),
            number("probability", "Probability", CHANCE, optional=True, ranged=True, words=(REST,)),
            number("rate", "Rate", RATE, optional=True, ranged=True),
            number("cost", "Cost", money("a move", None), optional=True),
            number("effect", "Effect", Unit("added by a move", None), optional=True),
        ],
        [
            ("Mild", "Moderate", Uncertain(0.06, 0.04, 0.085, "beta"), None, None, None),
            ("Moderate", "Mild", Uncertain(0.02, 0.01, 0.033, "beta"), None, None, None),
            ("Moderate", "Severe", Uncertain(0.05, 0.03, 0.075, "beta"), None, None, None),
            ("Severe", "Dead", None, Uncertain(0.005, 0.002, 0.009, "gamma"), None, None),
        ],
        note="Give a probability for one cycle or a rate for one year, not both. Whoever does not move "
        "stays, unless a row has the probability rest. Only rates follow a change in the cycle's length. "
        "A move's cost and effect count once, as its cycle closes; "
        "the effect is in the unit of the measure.",
        key_columns=2,
        sheet="Base model",
        defines_model=True,
    )
)
life_table = m.table(
    Table(
        "life_table",
        "Life table",
        [
            Field("age", "Age", units.AGE),
            number("death_rate", "Background death rate", RATE),
            number("life_expectancy", "Life expectancy", Unit("years", 0, 120), optional=True),
        ],
        [(40, 0.005, 33), (50, 0.01, 24.5), (60, 0.023, 16.5), (70, 0.055, 10), (80, 0.17, 6)],
        note="Optional; youngest first. A death rate holds up to the next age, and its deaths go to the "
        "last dead state. With DALYs, a death by a transition loses the life expectancy at that age; a "
        "background death loses none, but for those that a mortality ratio adds.",
        sheet="Base model",
        fewest_rows=0,
        most_rows=121,
    )
)
strategies = m.table(
    Table(
        "strategies",
        "Strategies",
        [
            Field("strategy", "Strategy"),
            number("start_cost", "One-off cost at the start", money("a person"), optional=True, ranged=True),
            number("yearly_cost", "Fixed cost in all", money("a year"), optional=True),
        ],
        [
            ("Usual care", 0, None),
            ("Self-care", Uncertain(30, 20, 42, "gamma"), None),
            ("Self-care and clinic", Uncertain(15, 10, 21, "gamma"), None),
        ],
        note="The first is the comparator. Each is the base model with its changes from the tables below.",
        sheet="Strategies",
        fewest_rows=2,
        most_rows=_limits.STRATEGIES,
        rows_are_options=True,
    )
)
includes = m.table(
    Table(
        "includes",
        "Strategies that include others",
        [
            Field("strategy", "Strategy", refers_to=strategies),
            Field("included", "Includes", refers_to=strategies),
        ],
        [("Self-care and clinic", "Self-care")],
        note="Optional. The strategy also has the other's costs and changes, with the same "
        "Monte Carlo draws.",
        key_columns=2,
        sheet="Strategies",
        fewest_rows=0,
    )
)


def change_table(
    name: str, title: str, fields: list[Field], rows: list[list[str | float | Uncertain | None]], note: str
) -> Table:
    """A table whose rows each change one strategy over a span of cycles."""
    owner = [Field("change", "Change"), Field("strategy", "Strategy", refers_to=strategies)]
    span = [
        number("first_cycle", "First cycle", CYCLE, optional=True),
        number("last_cycle", "Last cycle", CYCLE, optional=True),
    ]
    note = f"Optional. {note} Blank cycles mean from the first, or to the last."
    return m.table(
        Table(
            name,
            title,
            [*owner, *fields, *span],
            rows,
            note,
            sheet="Strategies",
            fewest_rows=0,
            most_rows=MOST_CHANGES,
        )
    )


transition_changes = change_table(
    "transition_changes",
    "Changes to transitions",
    [
        Field("from", "From", refers_to=states, optional=True),
        Field("to", "To", refers_to=states, optional=True),
        Field("kind", "Kind", options=("relative risk", "hazard ratio")),
        number("ratio", "Ratio", Unit("ratio", 0, 1000), ranged=True),
    ],
    [
        [
            "Slower to moderate",
            "Self-care",
            *("Mild", "Moderate", "relative risk", Uncertain(0.6, 0.42, 0.83, "lognormal"), None, None),
        ],
        [
            "Slower to severe",
            "Self-care",
            *("Moderate", "Severe", "relative risk", Uncertain(0.7, 0.5, 0.95, "lognormal"), None, None),
        ],
        [
            "Fewer fatal attacks",
            "Self-care and clinic",
            *("Severe", "Dead", "hazard ratio", Uncertain(0.5, 0.3, 0.8, "lognormal"), None, None),
        ],
    ],
    "A blank From or To means any state. Ratios on the same transition multiply.",
)
IN_STATE = Field("state", "State", refers_to=states, optional=True)
added_costs = change_table(
    "added_costs",
    "Added costs",
    [IN_STATE, number("cost", "Cost", money("a cycle", None), ranged=True)],
    [
        ["Soap and towels", "Self-care", None, Uncertain(8, 5, 12, "gamma"), None, None],
        ["Home visits", "Self-care", None, Uncertain(12, 8, 17, "gamma"), 1, 2],
        ["Clinic visits", "Self-care and clinic", "Severe", Uncertain(40, 25, 59, "gamma"), None, None],
    ],
    "For one person, on top of the state's cost; a saving is negative. A blank State means all the living.",
)
weight_changes = change_table(
    "weight_changes",
    "Other weights",
    [IN_STATE, *WEIGHTS],
    [["Fewer attacks", "Self-care and clinic", "Severe", Uncertain(0.2, 0.13, 0.28, "beta"), 0.8, 2, None]],
    "The weight takes the place of the state's own. A blank State means all the living.",
)

parameters = ParameterTables(m, MADE_UP, strategies=strategies, variables=["cycle", "age", "time_in_state"])

state, strategy, band = states.axis, strategies.axis, life_table.axis
m.share_sets.append(Shares(transitions["probability"], by=transitions["from"], remainder=True))
