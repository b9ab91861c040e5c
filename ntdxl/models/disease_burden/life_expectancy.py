"""The years left at each row's age at death: its own, or the life table's on a straight line."""

from typing import NamedTuple

from ntdxl._text import tidy
from ntdxl.graph import Axis, Expr, Model, Pick, Step, Unit, maximum, units
from ntdxl.graph.ranking import place_in
from ntdxl.models.disease_burden import rows
from ntdxl.models.disease_burden.inputs import conditions, life_table
from ntdxl.models.disease_burden.rows import ROW, in_rows
from ntdxl.parameters.numbers import Numbers


class Curve(NamedTuple):
    """One sex's lines of the life table, and the conditions that read them."""

    line: Axis
    age: Step
    years_left: Step
    slope: Step
    starts_at_birth: bool
    readers: set[int]

    def line_at(self, age: Expr) -> Expr:
        # A draw may fall below a table that starts late. It breaks a rule, but must still give a number.
        return place_in(self.age, age if self.starts_at_birth else maximum(age, self.age.first(self.line)))

    def years_at(self, age: Expr, line: Expr) -> Expr:
        start, years_left, slope = (s.take(self.line, line) for s in (self.age, self.years_left, self.slope))
        return years_left + (age - start) * slope

    def covers(self, age: Expr) -> Expr:
        return (age >= self.age.first(self.line)) & (age <= self.age.last(self.line))


def write_curves(m: Model, numbers: Numbers) -> list[Curve]:
    table, curves = numbers.inputs.tables[life_table.name].columns, list[Curve]()
    for n, (sex, readers) in enumerate(rows.life_table_readers(numbers.inputs).items(), start=1):
        lines = rows.life_table_lines(numbers.inputs)[sex]
        m.section(f"Life table: {tidy(table['sex'][lines[0]]) or 'both sexes'}")
        line = m.axis(f"line_{n}", "Line", [str(number + 1) for number in range(len(lines))])
        ages, years = (
            Pick(column, life_table.axis, line, lines)
            for column in (life_table["age"], numbers.fixed(life_table["life_expectancy"]))
        )
        age = m.step(f"line_age_{n}", "Age", ages, units.YEARS)
        years_left = m.step(f"line_years_{n}", "Years left", years, units.YEARS)
        rise, run = (_to_next(step, line, len(lines)) for step in (years_left, age))
        slopes = in_rows(line, {rise / run: range(len(lines) - 1)})
        slope = m.step(f"line_slope_{n}", "Slope to the next line", slopes, Unit("a year of age", None))
        curves.append(Curve(line, age, years_left, slope, table["age"][lines[0]] == 0, readers))
    return curves


def _to_next(values: Step, line: Axis, count: int) -> Expr:
    return Pick(values, line, line, [*range(1, count), count - 1]) - values


def write_years_left(m: Model, numbers: Numbers, curves: list[Curve], age: Step | None) -> Step:
    own = numbers.fixed(conditions["life_expectancy"])
    parts = {own: rows.filled(numbers.inputs, "life_expectancy")}
    if curves and age is not None:
        found = in_rows(ROW, {curve.line_at(age): curve.readers for curve in curves})
        line = m.step("life_table_line", "Line of the life table", found, units.PLACE)
        parts |= {curve.years_at(age, line): curve.readers for curve in curves}
    return m.step("years_left", "Years left", in_rows(ROW, parts), units.YEARS)
