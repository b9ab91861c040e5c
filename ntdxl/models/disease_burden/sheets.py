"""The calculation sheets. A block is written only where some row or setting needs it.

YLD = cases × weight × duration, or cases × weight by prevalence. YLL = deaths × years left.
Discounting and age weights change what the duration and the years left count for.
"""

from ntdxl.economics.dalys import valued_years, yld, yll
from ntdxl.graph import Cell, Expr, Gather, Model, Scalar, Step, Terms, Unit, money, term, units
from ntdxl.models.disease_burden import checks, report
from ntdxl.models.disease_burden.inputs import (
    age_weighting,
    approach,
    conditions,
    discount_rate,
    health_states,
    population,
)
from ntdxl.models.disease_burden.life_expectancy import Curve, write_curves, write_years_left
from ntdxl.models.disease_burden.rows import BY_ROW, ROW, filled, is_in_use
from ntdxl.parameters.numbers import Numbers

_PER_PEOPLE = 100_000


def build(m: Model, numbers: Numbers) -> None:
    sheet = _ByRow(m, numbers)
    m.sheet(BY_ROW)
    sheet.write_disability()
    curves = sheet.write_deaths()
    sheet.write_sums()
    m.sheet("Totals")
    _write_totals(m, numbers)
    report.describe(m, numbers)
    checks.write(m, numbers, curves)


class _ByRow:
    def __init__(self, m: Model, numbers: Numbers) -> None:
        self.m, self.numbers, self.inputs = m, numbers, numbers.inputs
        self.rate, self.age_weighting = self._setting(discount_rate), self._setting(age_weighting)
        self.is_age_weighted = is_in_use(self.inputs, age_weighting)

    def _setting(self, setting: Scalar) -> Expr | float:
        """One that is off stays out of the formulas, so turning it on needs new ones."""
        if is_in_use(self.inputs, setting):
            return self.numbers.fixed(setting)
        self.m.built_on.append(setting)
        return 0

    def _column(self, name: str) -> Step:
        """An input again, so that each row can be followed from left to right."""
        spec = conditions[name].spec
        return self.m.step(
            f"row_{name}", spec.label, self.numbers.fixed(conditions[name]), spec.unit or Unit()
        )

    def write_disability(self) -> None:
        m, inputs = self.m, self.inputs
        named = {row: str(state) for row, state in enumerate(self._typed("health_state")) if state}
        unnamed = set(inputs.tables[health_states.name].keys) - set(named.values())
        m.unused += [Cell(health_states.name, state, "weight") for state in unnamed]
        if not filled(inputs, "cases"):
            return
        is_disabling = bool(filled(inputs, "weight", "health_state"))
        m.section("Years lived with disability (YLD)" if is_disabling else "Cases")
        cases = self._column("cases")
        if not is_disabling:
            return
        weight = m.step("row_weight", "Weight", self._weights(named), units.WEIGHT)
        years: Expr | float = 1
        if inputs[approach.cell] == "incidence":
            duration = self._column("duration")
            years = self._counted("ill", duration, self._column("age") if self.is_age_weighted else None)
        m.step("row_yld", "YLD", yld(cases, weight, years), units.YEARS)

    def _typed(self, column: str) -> tuple[object, ...]:
        return self.inputs.tables[conditions.name].columns[column]

    def _weights(self, named: dict[int, str]) -> Expr:
        own, states = self.numbers.fixed(conditions["weight"]), self.inputs.tables[health_states.name].keys
        if not named:
            return own
        picked = [
            term(self.numbers.base.cell(health_states["weight"], states.index(state)), row)
            for row, state in named.items()
        ]
        others = [None if row in named else row for row in range(len(self._typed("weight")))]
        return Gather(ROW, [Terms(own, ROW, others), *picked])

    def write_deaths(self) -> list[Curve]:
        m = self.m
        if not filled(self.inputs, "deaths"):
            return []
        m.sheet("Life table lines")
        curves = write_curves(m, self.numbers)
        m.sheet(BY_ROW)
        m.section("Years of life lost (YLL)")
        deaths = self._column("deaths")
        age = self._column("age_at_death") if curves or self.is_age_weighted else None
        years_left = write_years_left(m, self.numbers, curves, age)
        m.step("row_yll", "YLL", yll(deaths, self._counted("lost", years_left, age)), units.YEARS)
        return curves

    def _counted(self, name: str, years: Step, age: Step | None) -> Expr:
        """What the years count for, with a column for each stage."""
        m, valued = self.m, valued_years(years, self.rate, age, self.age_weighting)
        if valued.discounted is not years:
            m.step(f"{name}_discounted", "Discounted years", valued.discounted, units.YEARS)
        if self.is_age_weighted:
            m.step(f"{name}_weighted", "Years at full age weights", valued.weighted, units.YEARS)
            m.step(f"{name}_counted", "Years counted", valued.counted, units.YEARS)
        counted: Expr = valued.counted
        return counted

    def write_sums(self) -> None:
        m, has_costs = self.m, bool(filled(self.inputs, "cost") and filled(self.inputs, "cases"))
        m.section("DALYs and costs" if has_costs else "DALYs")
        m.step("row_dalys", "DALYs", _sum_of(m, "row_yld", "row_yll"), units.DALYS, over=[ROW])
        if has_costs:
            each = self._column("cost")
            m.step("row_total_cost", "Cost of all cases", m.steps["row_cases"] * each, money())


def _sum_of(m: Model, *names: str) -> Expr | float:
    parts: list[Expr] = [m.steps[name] for name in names if name in m.steps]
    return sum(parts[1:], start=parts[0]) if parts else 0


def _write_totals(m: Model, numbers: Numbers) -> None:
    def total(name: str, label: str, column: str, unit: Unit) -> Step:
        return m.result(name, label, m.steps[column].sum() if column in m.steps else 0, unit)

    m.section("All rows")
    total("total_cases", "Cases", "row_cases", units.PEOPLE)
    total("total_deaths", "Deaths", "row_deaths", units.PEOPLE)
    lived = total("yld", "Years lived with disability (YLD)", "row_yld", units.YEARS)
    lost = total("yll", "Years of life lost (YLL)", "row_yll", units.YEARS)
    dalys = m.result("dalys", "DALYs", lived + lost, units.DALYS)
    people = numbers.fixed(population)
    m.ratio(
        "dalys_per_100000",
        "DALYs per 100,000 people",
        dalys * _PER_PEOPLE,
        people,
        units.DALYS,
        "No population",
    )
    total("total_cost", "Total cost", "row_total_cost", money())
