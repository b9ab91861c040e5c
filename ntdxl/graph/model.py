"""A model: the one definition from which numbers, formulas and analyses all come."""

from __future__ import annotations

import copy
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence

from ntdxl.graph.axes import Axis
from ntdxl.graph.declarations import Declarations
from ntdxl.graph.expr import Expr, Operand, lift, where
from ntdxl.graph.inputs import Column, Leaf, Scalar, Shares
from ntdxl.graph.naming import Names
from ntdxl.graph.outputs import (
    NAMES,
    Breakdown,
    Caution,
    Chart,
    Comparison,
    Decision,
    DrawTable,
    Expectation,
    Figure,
    Rule,
)
from ntdxl.graph.plans import Allocation, Printout, Schedule
from ntdxl.graph.steps import Across, Place, Ratio, Step, Stock, stock
from ntdxl.graph.trees import Drawing
from ntdxl.graph.typed import Worked
from ntdxl.graph.units import MONEY, NUMBER, YES, Unit
from ntdxl.graph.values import Cell, Inputs, assumed, published

Validator = Callable[[Inputs], Iterable[tuple[Cell, str]]]
SHARE_TOLERANCE = 0.005 + 1e-9


class Model(Declarations):
    """Build one with the methods below, and append what it shows to its lists."""

    def __init__(
        self,
        name: str,
        *,
        question: str,
        title: str,
        place: str,
        price_year: int,
        currency: str = "US$",
        citation: str = "",
    ) -> None:
        self.steps: dict[str, Step] = {}
        origin = published("The paper") if citation else assumed("Illustrative")
        super().__init__(name, title, place, currency, price_year, origin)
        self.question, self.citation = question, citation
        self.results: dict[str, Step] = {}
        self.headlines: list[Step] = []
        """The Summary's figures. The first is the one that sensitivity analyses follow."""
        self.named_by: dict[Step, Step] = {}
        """For a result whose label leaves open what it is of, the result that says so in a word."""
        self.answer: str | Callable[[Mapping[str, float | str]], str] = ""
        """The Summary's opening words, or a function from the results to them. {name} stands for a
        result or an input, rounded and with its currency. A comparison needs none."""
        self.breakdowns: list[Breakdown] = []
        self.schedules: list[Schedule] = []
        self.printouts: list[Printout] = []
        self.drawings: list[Drawing] = []
        self.allocation: Allocation | None = None
        self.charts: list[Chart] = []
        self.rules: list[Rule] = []
        self.cautions: list[Caution] = []
        self.validators: list[Validator] = []
        """Checks of a table's structure that no formula can make; they run before the rules."""
        self.share_sets: list[Shares] = []
        self.expectations: list[Expectation] = []
        self.figures: list[Figure] = []
        self.remarks: list[str] = []
        """Paragraphs for the Published sheet."""
        self.comparisons: list[Comparison] = []
        self.decision: Decision | None = None
        self.draw_tables: list[DrawTable] = []
        self.reporting: dict[str, str] = {}
        """Answers to CHEERS 2022 items by topic. {name} stands for an input's value."""
        self.nesting: Sequence[Axis] = ()
        """Axes from a block's outer rows to its columns, where not the order they were made."""
        self.form_for: Callable[[Collection[str]], Model] = lambda _: self
        """Where a model has forms with other inputs: the one that has inputs of these names."""
        self.builder: Callable[[Model, Inputs], None] | None = None
        """Adds the steps, results, charts and rules for some inputs, to a copy of the model."""
        self.built_on: list[Leaf] = []
        """Inputs that decide which formulas are written. A live check asks for a new run if one changes."""
        self.built_on_blanks: list[Leaf] = []
        """Those of which it matters only which cells are blank."""
        self.varying_names: list[str] = []
        """Those that differ by strategy or over time, so that a new formula of one needs a new run."""
        self.unused: list[Cell] = []
        """Cells of a list of standards that nothing reads. Analyses and the Report leave them out."""
        self.worked: list[Worked] = []
        self.groundwork: list[Expr] = []
        """A long chain of scalars, first to last, so that evaluating it never recurses far."""
        self._declared = self
        self._built_for: Inputs | None = None
        self._place = Place("Calculations", "")
        self._names = Names()

    def _is_taken(self, name: str) -> bool:
        return name in self.steps or super()._is_taken(name)

    # Calculations

    def sheet(self, title: str) -> None:
        """Put the steps that follow on this calculation sheet."""
        self._place = Place(title, "")

    def section(self, title: str) -> None:
        self._place = Place(self._place.sheet, title)

    def step(
        self,
        name: str,
        label: str,
        formula: Operand,
        unit: Unit = NUMBER,
        *,
        across: Across = "auto",
        over: Sequence[Axis] = (),
    ) -> Step:
        """Name a quantity, and give it a block of cells, which every formula built on it then reads.

        `over` repeats it along axes that its formula lacks.
        """
        self._claim(name)
        if isinstance(formula, Step) and not formula.name:
            step = formula
            step.name, step.label, step.unit, step.place, step.across = name, label, unit, self._place, across
        else:
            step = Step(name, label, lift(formula), unit, self._place, across, over)
        self._names.add(step)
        self.steps[name] = step
        return step

    def stock(
        self, name: str, label: str, opening: Operand, unit: Unit, *, along: Axis, over: Sequence[Axis] = ()
    ) -> Stock:
        """Start and name a recurrence; close it with `carry`."""
        started = stock(opening, along=along, over=over)
        self.step(name, label, started, unit)
        return started

    def result(self, name: str, label: str, formula: Operand, unit: Unit) -> Step:
        """A scalar step that is reported by name. Its name is public for good."""
        return self.report(self.step(name, label, formula, unit))

    def report(self, step: Step) -> Step:
        if step.axes:
            raise TypeError(f"The result {step.name} must be a scalar; use a Breakdown.")
        self.results[step.name] = step
        return step

    def ratio(self, name: str, label: str, top: Expr, bottom: Expr, unit: Unit, if_zero: str) -> Step:
        """`top / bottom`, or the word `if_zero`. A scalar one is a result."""
        step = self.step(name, label, where(bottom.equals(0), if_zero, top / bottom), unit)
        step.ratio = Ratio(self._names[top], self._names[bottom], is_icer=False)
        return step if step.axes else self.report(step)

    def icer(self, name: str, label: str, cost: Expr, effect: Expr, unit: Unit) -> Step:
        """Added cost over added health, or a word where that ratio would mislead."""
        gains = where(cost > 0, cost / effect, "Dominant")
        loses = where(cost >= 0, "Dominated", "Cheaper but worse")
        formula = where(effect > 0, gains, where(effect < 0, loses, "No effect"))
        step = self.step(name, label, formula, unit)
        step.ratio = Ratio(self._names[cost], self._names[effect], is_icer=True)
        return step if step.axes else self.report(step)

    def rule(
        self,
        name: str,
        label: str,
        holds: Expr,
        inputs: Sequence[Leaf] = (),
        mend: str = "",
        shows: Sequence[Step] = (),
    ) -> None:
        """A live check. With `inputs` and a `mend`, input that breaks it is refused."""
        step = self.step(name, f"Check: {label[0].lower()}{label[1:]}", holds, YES)
        self.rules.append(Rule(label, step, inputs, mend, shows))

    def shares(self, name: str, label: str, members: tuple[Scalar, ...] | Column) -> None:
        """Declare inputs that sum to one, with the rule that says so."""
        self.share_sets.append(Shares(members))
        if isinstance(members, Column):
            total, inputs = members.sum(), list[Leaf]([members])
        else:
            total, inputs = sum(members[1:], start=lift(members[0])), list(members)
        holds = abs(total - 1) <= SHARE_TOLERANCE
        self.rule(name, f"{label} sum to 100%", holds, inputs, "Change them so that they do.")

    def identity(self, name: str, label: str, one: Expr, other: Operand) -> None:
        """A live check that two ways to one quantity agree."""
        self.rule(name, label, abs(one - other) <= 1e-9 * (1 + abs(one)))

    def caution(self, name: str, label: str, applies: Expr, text: str) -> None:
        """While `applies`, `text` is a line on Summary, a warning, and a note in the JSON.

        Say what is amiss and what to choose instead. If `applies` runs along an axis, {names} in the
        text stands for the rows where it holds.
        """
        if len(applies.axes) != (NAMES in text):
            raise TypeError(f"The caution {name} must be a scalar, or have one axis and {NAMES} in its text.")
        step = self.step(name, f"Caution: {label[0].lower()}{label[1:]}", applies, YES)
        self.cautions.append(Caution(name, step, text))

    # Reading a finished model

    def built_for(self, inputs: Inputs) -> Model:
        """The model whose graph fits these inputs. Its inputs, and the names of its results, never differ."""
        if self.builder is None or inputs is self._built_for:
            return self
        built = copy.copy(self._declared)
        for name, part in vars(self._declared).items():
            if isinstance(part, list | dict):
                setattr(built, name, part.copy())
        built._names, built._built_for, built.form_for = Names(), inputs, lambda _: built
        self.builder(built, inputs)
        return built

    @property
    def inputs_built_for(self) -> Inputs:
        return self._built_for or self._defaults

    def defaults(self) -> Inputs:
        return super().defaults() if self._declared is self else self._declared.defaults()


def spell_money(text: str, inputs: Inputs) -> str:
    """A unit or title, with the study's currency and price year filled in."""
    return text.replace(MONEY, f"{inputs.scalars['currency']} ({inputs.number('price_year'):.0f})")
