"""What all strategies share: when people are counted, discounting, and the life table."""

from functools import cached_property

from ntdxl.economics.dalys import yll
from ntdxl.economics.factors import discount_factor
from ntdxl.graph import Expr, Model, Pick, Step, copy_of, exp, log, maximum, where
from ntdxl.graph.ranking import PlaceIn
from ntdxl.models.cohort_cea.structure import Change, Structure
from ntdxl.parameters.numbers import Numbers

from ntdxl.models.cohort_cea.inputs import (  # isort: skip
    band, cost_discount_rate, counting, cycle, cycles_per_year, effect_discount_rate, life_table, start_age,
)  # fmt: skip


class Discounting:
    """The weight of what is counted in each cycle, of what happens as it closes, and as it opens."""

    def __init__(self, rate: Expr, moment: Expr, number: Expr) -> None:
        self.rate = rate
        self.counted = copy_of(discount_factor(rate, moment))
        self.closing = copy_of(discount_factor(rate, number / cycles_per_year))
        self.opening = self.closing.previous(cycle, 1)


class Timing:
    def __init__(self, m: Model, numbers: Numbers, structure: Structure) -> None:
        self._numbers, self._structure = numbers, structure
        self.number = m.labels(cycle)
        self.start_age = numbers.fixed(start_age)
        self.age = copy_of(self.start_age + (self.number - 1) / cycles_per_year)
        self.end_share = copy_of(where(counting.equals("start"), 0, where(counting.equals("end"), 1, 0.5)))
        moment = (self.number - 1 + self.end_share) / cycles_per_year
        self.costs = Discounting(numbers.fixed(cost_discount_rate), moment, self.number)
        self.health = Discounting(numbers.fixed(effect_discount_rate), moment, self.number)

    def ends_of(self, change: Change) -> tuple[Expr | None, Expr | None]:
        """Its first and last cycle, where they are given."""
        first, last = (
            self._numbers.base.cell(column, change.row) if self._structure.has(column, change.row) else None
            for column in (change.table["first_cycle"], change.table["last_cycle"])
        )
        return first, last

    @cached_property
    def spans(self) -> dict[tuple[str, int], Step]:
        """By table and row: whether a change that does not last the whole run applies in each cycle."""
        structure, found = self._structure, {}
        for change in (*structure.ratios, *structure.costs, *structure.weights):
            first, last = self.ends_of(change)
            tests = [
                *([self.number >= first] if first is not None else []),
                *([self.number <= last] if last is not None else []),
            ]
            if tests:
                found[change.table.name, change.row] = copy_of(tests[0] & tests[1] if tests[1:] else tests[0])
        return found

    def span_of(self, change: Change) -> Step | None:
        return self.spans.get((change.table.name, change.row))


class LifeTable:
    """A cycle's hazard is the death rate summed over the ages that it spans, however many rows they cross."""

    def __init__(self, numbers: Numbers, timing: Timing) -> None:
        self._ages, self.rates = life_table["age"], numbers.fixed(life_table["death_rate"])
        self.expectancy = numbers.fixed(life_table["life_expectancy"])
        self.years_before = copy_of(self._ages - self._ages.previous(band, self._ages))
        self.added = copy_of(self.years_before * self.rates.previous(band))
        self.summed = copy_of(self.added.running_sum(band))

        closing_age = timing.age + 1 / cycles_per_year
        self.start_row, self.closing_row = self._row(timing.start_age), self._row(closing_age)
        self.at_start = self._summed_to(timing.start_age, self.start_row)
        self.at_close = self._summed_to(closing_age, self.closing_row)
        self.hazard = self.at_close - self.at_close.previous(cycle, self.at_start)
        self.surviving = copy_of(exp(-self.hazard))

        # Life expectancy follows straight lines between the table's ages, and is level after the last.
        middle_age = timing.age + 0.5 / cycles_per_year
        self.middle_row = row = self._row(middle_age)
        rows = band.labels(numbers.inputs)
        later = [min(place + 1, len(rows) - 1) for place in range(len(rows))]
        rise, run = (Pick(values, band, band, later) - values for values in (self.expectancy, self._ages))
        self.slope = copy_of(where(run > 0, rise / run, 0))
        past = middle_age - self._ages.take(band, row)
        self.own_expectancy = copy_of(self.expectancy)
        self.years_left = copy_of(self.own_expectancy.take(band, row) + self.slope.take(band, row) * past)
        rate, middle = timing.health.rate, (timing.number - 0.5) / cycles_per_year
        self.continuous_rate = copy_of(log(1 + rate))  # The same discounting, as `yll` takes it.
        self.death_loss = copy_of(
            discount_factor(rate, middle) * yll(1, self.years_left, rate=self.continuous_rate)
        )

    def _row(self, age: Expr) -> Step:
        return copy_of(PlaceIn(self._ages, band, maximum(age, self._ages.first(band))))

    def _summed_to(self, age: Expr, row: Expr) -> Step:
        since = age - self._ages.take(band, row)
        return copy_of(self.summed.take(band, row) + self.rates.take(band, row) * since)
