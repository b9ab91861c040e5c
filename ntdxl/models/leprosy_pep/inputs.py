"""The inputs, with their defaults and sources, and the axes."""

from importlib.resources import files
from sys import intern

from ntdxl import _limits
from ntdxl.graph import Field, Inputs, Model, Table, Unit, assumed, derived, money, published, share, units
from ntdxl.graph.values import Value

m = Model(
    "leprosy-pep",
    question="Is it cost-effective to screen leprosy patients' contacts and give them rifampicin?",
    title="Cost-effectiveness of leprosy post-exposure prophylaxis",
    place="Dadra and Nagar Haveli, India",
    price_year=2017,
    citation="Tiwari A, Blok DJ, Arif M, Richardus JH (2020). Leprosy post-exposure prophylaxis in the "
    "Indian health system: a cost-effectiveness analysis. PLoS Neglected Tropical Diseases 14: e0008521.",
)
METHODS = published("Tiwari 2020, Methods")
SIMULATED = assumed(
    "Made by 'ntdxl simulate leprosy --runs 500 --seed 1', with 343,709 people in 2011 in each run. "
    "These are not the paper's runs, which are not public"
)
RATE, COST, DALYS = Unit("per 100,000 people"), money("per 100,000 people"), Unit("DALYs per 100,000", None)
PER_DALY = money("per DALY averted")
ARMS = ("routine", "pep")

m.heading("The programme")
cost_per_contact = m.number(
    "cost_per_contact",
    "Cost of tracing, screening and rifampicin",
    2.9,
    money("a contact"),
    published("Tiwari 2020, Methods, which gives no price year or distribution; 2017 is its year for GDP"),
    (2.5, 3.7, "lognormal"),
)
programme_start = m.number(
    "programme_start", "First year of the programme", 2015, units.CALENDAR_YEAR, METHODS
)

m.heading("Disability (PB is paucibacillary, MB multibacillary; G1D and G2D are grades 1 and 2)")
RANGE_ASSUMED = published("Tiwari 2020, Methods; the range is assumed")
g2d_share = m.number(
    "g2d_share",
    "Cases with G2D, taken from MB",
    0.036,
    share("of all cases"),
    RANGE_ASSUMED,
    (0.02, 0.048, None),
)
pb_g1d_share = m.number(
    "pb_g1d_share", "PB cases with G1D", 0.5, share("of PB cases"), RANGE_ASSUMED, (0.25, 0.75, None)
)
g1d_weight = m.number(
    "g1d_weight", "Disability weight of G1D", 0.011, units.WEIGHT, RANGE_ASSUMED, (0.0055, 0.022, None)
)
g2d_weight = m.number(
    "g2d_weight", "Disability weight of G2D", 0.067, units.WEIGHT, RANGE_ASSUMED, (0.0335, 0.134, None)
)

m.heading("Your own assumption, beside the paper's three")
REALISTIC = assumed("The paper's Discussion offers 50% as more realistic than all")
pb_prevented = m.number("pb_prevented", "G1D prevented in PB cases", 0.5, share("of G1D"), REALISTIC)
mb_prevented = m.number("mb_prevented", "G1D prevented in MB cases", 0.5, share("of G1D"), REALISTIC)

m.heading("Time and thresholds")
first_year = m.number("first_year", "First year of the horizon", 2016, units.CALENDAR_YEAR, METHODS)
horizon = m.number("horizon", "Time horizon", 25, Unit("years", 1, 200, whole=True), METHODS)
discount_rate = m.number(
    "discount_rate", "Discount rate", 0.03, units.DISCOUNT_RATE, RANGE_ASSUMED, (0, 0.06, None)
)
disability_years = m.choice(
    "disability_years",
    "A case's later years with disability",
    ["undiscounted", "discounted"],
    published(
        "Tiwari 2020, Methods, counts them all in the year that the case is found. 'discounted' discounts "
        "each from when it is lived"
    ),
)
willingness_to_pay = m.number(
    "willingness_to_pay", "Willingness to pay", 2000, PER_DALY, published("Tiwari 2020: India's GDP a head")
)
upper_willingness_to_pay = m.number(
    "upper_willingness_to_pay",
    "Upper willingness to pay",
    6000,
    PER_DALY,
    published("Tiwari 2020: three times India's GDP a head"),
)

ages = m.table(
    Table(
        "ages",
        "New cases by age",
        [
            Field("age_group", "Age group"),
            Field(
                "cases",
                "Cases",
                Unit("count or per cent"),
                assumed("The paper does not print them; its S1 Table has 20.7% children"),
            ),
            Field(
                "years_left",
                "Remaining life expectancy",
                Unit("years", 0, 120),
                derived("UN World Population Prospects 2024, death rates for India, 2010-2015"),
            ),
        ],
        [("0–4", 1, 69.2), ("5–14", 20, 62.1), ("15–44", 60, 43.4), ("45–59", 13, 24.1), ("60+", 6, 11.6)],
        note="Only the proportions between the groups' cases count.",
    )
)


def shipped_runs() -> list[tuple[Value, ...]]:
    text = files(__package__).joinpath("runs.csv").read_text(encoding="ascii")
    rows = (line.split(",") for line in text.splitlines()[1:])
    return [(float(r), float(y), intern(a), float(pb), float(mb), float(c)) for r, y, a, pb, mb, c in rows]


runs = m.table(
    Table(
        "runs",
        "Runs of a transmission model",
        [
            Field("run", "Run", Unit("", 1, whole=True, number_format="0")),
            Field("year", "Year", units.CALENDAR_YEAR),
            Field("arm", "Arm", options=ARMS),
            Field("pb", "New PB cases", RATE, SIMULATED),
            Field("mb", "New MB cases", RATE, SIMULATED),
            Field("contacts", "Contacts given rifampicin", RATE, SIMULATED),
        ],
        shipped_runs,
        note="Every run has one row for each year in each arm. To use your own: ntdxl run --table runs=FILE.",
        key_columns=3,
        sheet="Runs",
        fewest_rows=2,
        most_rows=_limits.DATA_ROWS,
        bulk=True,
    )
)
m.heading("The transmission model")
run = m.pick(
    "run",
    "One run to show (blank for the mean of all)",
    runs["run"],
    published("Tiwari 2020 uses the mean. Each Monte Carlo draw takes one whole run, with both its arms"),
)


def years_of_runs(inputs: Inputs) -> range:
    years = [int(float(year or 0)) for year in set(inputs.tables["runs"].columns["year"])]
    return range(min(years), max(years) + 1)


def every_fifth_year(inputs: Inputs) -> list[int]:
    last = int(inputs.number("horizon"))
    return [*range(5, last, 5), last]


ASSUMPTIONS = {  # The shares of G1D prevented in PB and in MB.
    "1. All G1D prevented": (1, 1),
    "2. G1D prevented in PB only": (1, 0),
    "3. No disability prevented": (0, 0),
}
year = m.sized_axis("year", "Year", years_of_runs)
span = m.sized_axis("years", "Horizon in years", every_fifth_year, set_by=[horizon])
arm = m.axis("arm", "Arm", ["Routine", "Programme"])
assumption = m.axis("assumption", "Assumption", list(ASSUMPTIONS))
