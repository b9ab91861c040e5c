"""The inputs, with a made-up example."""

from ntdxl.graph import Field, Model, Table, TypedFormula, Uncertain, Unit, assumed, money, published, units
from ntdxl.graph.inputs import DefaultRow
from ntdxl.models.disease_burden import standards
from ntdxl.parameters.tables import ParameterTables

m = Model(
    "disease-burden",
    question="How many DALYs does a disease cause, in whom, and at what cost?",
    title="The burden of two neglected diseases",
    place="A made-up province",
    price_year=2024,
)
MADE_UP = assumed("An illustration")
AS_GBD = assumed("None, as in the Global Burden of Disease study since 2010")
SPAN = Unit("years", 0, 120)

m.heading("Method")
approach = m.choice(
    "approach",
    "Years lived with disability are counted by",
    ["incidence", "prevalence"],
    assumed("incidence: new cases × weight × duration. prevalence: existing cases × weight"),
)
discount_rate = m.number(
    "discount_rate", "Discount rate, continuous", 0, units.DISCOUNT_RATE, AS_GBD, formulas=True
)
age_weighting = m.number(
    "age_weighting", "Age weighting: 0 is none, 1 is full", 0, units.WEIGHT, AS_GBD, formulas=True
)
population = m.number(
    "population", "Population", None, units.people(1), assumed("For DALYs per 100,000"), formulas=True
)

health_states = Table(
    "health_states",
    "Disability weights",
    [
        Field("health_state", "Health state"),
        Field("weight", "Weight", units.WEIGHT, published(standards.WEIGHTS_SOURCE), formulas=True),
        Field("used_for", "Used for", optional=True),
    ],
    standards.HEALTH_STATES,
    "Only those that the conditions name are used. Each is drawn once, however many rows name it.",
    sheet="Disability weights",
    fewest_rows=0,
    rows_are_options=True,
    is_standard=True,
)


def _number(name: str, label: str, unit: Unit, named_in: str | None = None) -> Field:
    return Field(name, label, unit, MADE_UP, optional=True, formulas=True, named_in=named_in)


def _kala_azar(sex: str, group: str, reported: int, age: float) -> DefaultRow:
    cases, deaths = (TypedFormula(f"={reported}/share_reported{by}") for by in ("", "*fatality"))
    state = "Infectious disease, acute episode, severe"
    return "Kala-azar", sex, group, cases, state, None, 0.25, age, deaths, age, None, 180


def _filariasis(condition: str, sex: str, cases: Uncertain, state: str, years: float) -> DefaultRow:
    return condition, sex, "15+", cases, state, None, years, 35, None, None, None, 260


_LYMPHOEDEMA = "Lymphatic filariasis, symptomatic"
conditions = m.table(
    Table(
        "conditions",
        "Conditions",
        [
            Field("condition", "Condition", if_absent="The disease"),
            Field("sex", "Sex", optional=True),
            Field("group", "Group", optional=True),
            _number("cases", "Cases", units.PEOPLE),
            Field("health_state", "Health state", refers_to=health_states, optional=True),
            _number("weight", "Weight", units.WEIGHT, named_in="health_state"),
            _number("duration", "Duration", SPAN),
            _number("age", "Age at onset", units.AGE),
            _number("deaths", "Deaths", units.PEOPLE),
            _number("age_at_death", "Age at death", units.AGE),
            _number("life_expectancy", "Life expectancy", SPAN),
            _number("cost", "Cost", money("a case")),
        ],
        [
            _kala_azar("Male", "0-14", 210, 8),
            _kala_azar("Female", "0-14", 150, 8),
            _kala_azar("Male", "15+", 190, 32),
            _kala_azar("Female", "15+", 120, 32),
            _filariasis("Lymphoedema", "Male", Uncertain(250, 170, 350, "gamma"), _LYMPHOEDEMA, 32),
            _filariasis("Lymphoedema", "Female", Uncertain(450, 310, 620, "gamma"), _LYMPHOEDEMA, 36),
            _filariasis("Hydrocele", "Male", Uncertain(800, 540, 1100, "gamma"), "Epididymo-orchitis", 20),
        ],
        "A row has cases, deaths or both. Cases need a health state or a weight of your own. Deaths need an "
        "age at death, for the life table, or the years then left. Leave blank what you do not need. For a "
        "range, use a parameter, or add columns such as Deaths: low, Deaths: high and Deaths: distribution.",
        key_columns=3,
        sheet="Conditions",
        defines_model=True,
        counts_by_keys=True,
    )
)

parameter_tables = ParameterTables(
    m,
    MADE_UP,
    examples={
        "parameters": [
            ("share_reported", Uncertain(0.5, 0.35, 0.65, "beta"), None, None, "Kala-azar that is reported"),
            ("fatality", Uncertain(0.08, 0.04, 0.13, "beta"), None, None, "Kala-azar that ends in death"),
        ]
    },
)

life_table = m.table(
    Table(
        "life_table",
        "Life table",
        [
            Field("age", "Age", units.AGE),
            Field("sex", "Sex", optional=True),
            Field(
                "life_expectancy",
                "Life expectancy",
                SPAN,
                published(standards.LIFE_TABLE_SOURCE),
                formulas=True,
            ),
        ],
        standards.LIFE_TABLE,
        "The years left at each exact age, joined by straight lines. Rows with no sex serve any sex that "
        "has none of its own.",
        key_columns=2,
        sheet="Life table",
        fewest_rows=0,
        is_standard=True,
    )
)
m.table(health_states)

m.built_on += [approach, life_table["age"], life_table["sex"], health_states["health_state"]]
for column in conditions.columns.values():
    (m.built_on_blanks if column.spec.unit else m.built_on).append(column)

m.scenarios = {
    "3% discounting": {"discount_rate": 0.03},
    "3% discounting and age weights": {"discount_rate": 0.03, "age_weighting": 1},
}
