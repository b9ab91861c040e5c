"""The inputs, with their defaults and sources, and the axes."""

from ntdxl.graph import (
    Field,
    Grid,
    Inputs,
    Model,
    Provenance,
    Table,
    Uncertain,
    Unit,
    derived,
    money,
    published,
    share,
    units,
)

m = Model(
    "lymphoedema-care",
    question="What does a limb-care programme save people with lymphoedema over their lives?",
    title="Costs and benefits of community lymphoedema care",
    place="Khurda District, Odisha, India",
    price_year=2008,
    citation="Stillwaggon E, Sawers L, Rout J, Addiss D, Fox L (2016). Economic costs and benefits "
    "of a community-based lymphedema management program for lymphatic filariasis in Odisha State, "
    "India. American Journal of Tropical Medicine and Hygiene 95(4): 877-884.",
)
TABLE_1, TABLE_2, TABLE_3 = (published(f"Stillwaggon 2016, Table {n}") for n in (1, 2, 3))
METHODS = published("Stillwaggon 2016, Methods")
SUPPLEMENT = published("Stillwaggon 2016, Table 1; range from its supplement; any distribution is assumed")


def with_assumed_range(where_printed: str) -> Provenance:
    return published(f"Stillwaggon 2016, {where_printed}; the range, 20% either way, is assumed")


m.heading("Work (ADLA is an acute attack: acute dermatolymphangioadenitis)")
daily_wage = m.number(
    "daily_wage", "Daily wage", 1.31, money("a day"), with_assumed_range("Table 1"), (1.05, 1.57, "gamma")
)
work_days = m.number("work_days", "Working days", 289, units.DAYS_A_YEAR, TABLE_1)
adla_days = m.number("adla_days", "Days lost to an ADLA episode", 4, units.DAYS, SUPPLEMENT, (3, 8.6, "pert"))
working_age = m.number(
    "working_age",
    "Age from which a cohort works, by its first age",
    18,
    units.AGE,
    derived("Stillwaggon 2016, Table 4, which counts lost work from the cohort 18–22"),
)

m.heading("Patients' spending on care")
chronic_cost = m.number(
    "chronic_cost",
    "Care for lymphoedema",
    10.96,
    money("a year"),
    with_assumed_range("Table 1"),
    (8.77, 13.15, "gamma"),
)
adla_cost = m.number(
    "adla_cost",
    "Care for an ADLA episode",
    2.04,
    money("an episode"),
    with_assumed_range("Table 1"),
    (1.63, 2.45, "gamma"),
)

m.heading("The programme")
adla_reduction = m.number(
    "adla_reduction",
    "Fall in ADLA episodes",
    1 / 3,
    share("of episodes"),
    with_assumed_range("Methods"),
    (0.27, 0.4, "beta"),
)
programme_cost = m.number(
    "programme_cost",
    "Programme cost for each person",
    12.5,
    money("a person"),
    published("Stillwaggon 2016, Results"),
    (10, 12.5, None),
)

m.heading("Time")
discount_rate = m.number("discount_rate", "Discount rate", 0.03, units.DISCOUNT_RATE, TABLE_1)
wage_growth = m.number(
    "wage_growth", "Real growth of wages", 0.04, units.GROWTH_RATE, SUPPLEMENT, (0.029, 0.05, "pert")
)
medical_cost_growth = m.number(
    "medical_cost_growth",
    "Real growth of the cost of care",
    0.04,
    units.GROWTH_RATE,
    SUPPLEMENT,
    (0.029, 0.05, "pert"),
)
band_years = m.number("band_years", "Width of an age cohort", 5, Unit("years", 1, 50, whole=True), METHODS)
headcount = m.choice(
    "headcount",
    "Head-count of a cohort as it ages without care",
    ["own", "older"],
    published(
        "'own' is the paper's method as written. 'older' gives each cohort the head-count of the "
        "older one whose place it takes; see the Published sheet"
    ),
)

EPISODE_COUNTS = range(4)
stages = m.table(
    Table(
        "stages",
        "Stages of lymphoedema",
        [
            Field("stage", "Stage"),
            Field("work_lost", "Work lost", share("of work"), SUPPLEMENT, ranged=True),
            *(
                Field(f"episodes_{n}", f"{n} ADLA a year", share("of patients"), TABLE_3)
                for n in EPISODE_COUNTS
            ),
        ],
        [
            ("Stage 1", 0, 0.171, 0.687, 0.078, 0.064),
            ("Stage 2", Uncertain(0, 0, 0.10), 0.161, 0.714, 0.072, 0.052),
            ("Stage 3", Uncertain(0.2, 0.2, 0.25), 0.152, 0.694, 0.092, 0.063),
            ("Stage 4", 0.5, 0.142, 0.685, 0.096, 0.077),
            ("Stage 5", 1, 0.157, 0.587, 0.123, 0.133),
            ("Stage 6", 1, 0.108, 0.621, 0.128, 0.143),
            ("Stage 7", 1, 0.126, 0.571, 0.151, 0.151),
        ],
        note="A new stage also needs a column of the same name in the table of cohorts.",
    )
)
CENSUS = [  # First age, people, and per cent at each stage.
    (8, 74, 86.5, 6.8, 6.8, 0.0, 0.0, 0.0, 0.0),
    (13, 137, 78.8, 15.3, 2.9, 2.2, 0.0, 0.7, 0.0),
    (18, 267, 70.4, 18.0, 8.6, 2.6, 0.0, 0.0, 0.4),
    (23, 443, 61.9, 24.6, 9.5, 2.9, 0.2, 0.9, 0.0),
    (28, 866, 56.8, 24.0, 15.1, 2.2, 0.7, 0.9, 0.2),
    (33, 1158, 47.8, 30.3, 16.4, 3.7, 0.7, 0.5, 0.6),
    (38, 1845, 43.0, 29.7, 19.1, 5.0, 1.2, 1.0, 1.0),
    (43, 1789, 40.9, 29.2, 21.0, 5.5, 1.7, 1.2, 0.6),
    (48, 2257, 38.0, 29.2, 23.4, 6.0, 1.7, 1.0, 0.8),
    (53, 1723, 34.5, 28.1, 25.2, 8.9, 1.7, 0.8, 0.8),
    (58, 2441, 31.0, 30.1, 25.8, 8.6, 2.5, 1.4, 0.6),
    (63, 1400, 29.3, 31.2, 25.8, 9.1, 2.0, 1.9, 0.7),
    (68, 1453, 29.9, 28.4, 26.8, 10.1, 2.3, 1.7, 0.8),
]
cohorts = m.table(
    Table(
        "cohorts",
        "People by age and stage",
        [
            Field("cohort", "Cohort"),
            Field("first_age", "First age", units.AGE, TABLE_2),
            Field("people", "People", units.PEOPLE, TABLE_2),
        ],
        [
            (f"{age}–{age + 4}", age, people, *(round(p / 100, 3) for p in mix))
            for age, people, *mix in CENSUS
        ],
        note="Youngest first, with no gaps. People leave the model after the last cohort's ages.",
        grid=Grid(Field("stage_share", "Share at each stage", share("of the cohort"), TABLE_2), stages.axis),
        most_rows=120,
    )
)
stage, cohort = stages.axis, cohorts.axis
people, stage_share = cohorts["people"], cohorts["stage_share"]


def cohort_count(inputs: Inputs) -> int:
    return len(inputs.tables["cohorts"].keys)


period = m.sized_axis("period", "Period", lambda inputs: range(1, cohort_count(inputs) + 1))
year = m.sized_axis(
    "year",
    "Year",
    lambda inputs: range(cohort_count(inputs) * int(inputs.number("band_years"))),
    set_by=[band_years],
)
m.nesting = [year, cohort, period, stage]
kind = m.axis("kind", "Kind of cost", ["Earnings lost", "Spending on care"])
