"""What a model's builder reads its numbers through, as any of them may be a formula."""

from collections.abc import Collection, Mapping, Sequence
from itertools import count

from ntdxl._errors import Faults, InputError
from ntdxl._text import fold, listed, match, shown, tidy
from ntdxl.graph import Cell, Column, Expr, Inputs, Model, Scalar, Step, Unit, copy_of
from ntdxl.graph.expr import Constant
from ntdxl.graph.values import can_vary
from ntdxl.parameters import CHANGES, CORRELATIONS, LOOKUPS, PARAMETERS
from ntdxl.parameters.definitions import Definitions, names_of
from ntdxl.parameters.language import raises_a_minus
from ntdxl.parameters.scopes import Scope

_MOST_NAMED = 12
_ANY_SIZE = Unit(minimum=None, number_format="General")


class Numbers:
    """A parameter that differs by strategy or over time becomes a step, in the section then being written."""

    def __init__(self, model: Model, inputs: Inputs, variables: Collection[str]) -> None:
        self.inputs, self._model = inputs, model
        self._names = names = Definitions(model, inputs, variables)
        self._typed = Scope(model, inputs, names)
        self.base = self._typed
        """The numbers before any strategy changes them."""
        changes = inputs.tables.get(CHANGES)
        self._changes = [Cell(CHANGES, key, "value") for key in changes.keys] if changes else []
        self._changed = {self._parameter_of(cell) for cell in self._changes}
        self._used = self._find_used()
        self._cases = 0
        self._replaced = set(self._changed)
        """The parameters whose usual value no strategy so far has used."""
        for name in names.lookups:
            self._refuse_varying(names.lookup_cells(name, "value"))
        self._refuse_varying([cell for cell, _ in names.formulas if _is_of_spread(cell)])
        if not variables:
            self._lay_groundwork()

    def fixed(self, leaf: Scalar | Column) -> Expr:
        """An input that must be the same under every strategy and at all times."""
        cells = [cell for cell, part in self._names.formulas if cell._replace(row=None) == leaf.cell]
        self._refuse_varying(cells)
        return self._typed.scalar(leaf) if isinstance(leaf, Scalar) else self._typed.column(leaf)

    def uses(self, variable: str) -> bool:
        return variable in self._used

    def set_variables(self, shown_as: Mapping[str, Step], values: Mapping[str, Expr]) -> None:
        """`shown_as` holds a scalar step of each variable's own name, for formulas on the input sheets."""
        self._typed.differing |= shown_as
        self._lay_groundwork()
        self.base = Scope(self._model, self.inputs, self._names, self._typed)
        self.base.differing |= values
        self._follow(self.base, {}, "")

    def check_strategies(self, known: Sequence[str]) -> None:
        """For a model whose strategies are not the rows of a table."""
        faults = Faults()
        for cell in self._changes:
            named = cell._replace(column="strategy")
            with faults.at(self.inputs.where(named)):
                match(self.inputs[named], known, "strategy")
        faults.raise_any()

    def under(self, strategy: str, included: Sequence[str] = ()) -> Scope:
        """The numbers after the changes of the strategies that it includes, and then its own."""
        changes: dict[str, list[Cell]] = {}
        for owner in (*included, strategy):
            for cell in self._changes:
                if _is_same(self.inputs[cell._replace(column="strategy")], owner):
                    changes.setdefault(self._parameter_of(cell), []).append(cell)
        for name, cells in changes.items():
            is_settled = _is_same(self.inputs[cells[-1]._replace(column="strategy")], strategy)
            is_settled = is_settled and name not in self._names.names_read(cells[-1])
            if not is_settled and any(name not in self._names.names_read(cell) for cell in cells[1:]):
                raise InputError(
                    f"{self.inputs.where(cells[1])}: {shown(strategy)} includes two strategies that each set "
                    f"'{name}'. Give it a row of its own in {CHANGES}, with the value that it takes."
                )
        self._cases += 1
        self._replaced &= {
            name
            for name, cells in changes.items()
            if any(name not in self._names.names_read(cell) for cell in cells)
        }
        scope = Scope(self._model, self.inputs, self._names, self.base, strategy)
        self._follow(scope, changes, strategy)
        return scope

    def finish(self) -> None:
        """Work out the formulas that no step reads, and report what is amiss with the names."""
        m, names = self._model, self._names
        done = {(worked.cell, worked.part) for worked in m.worked if worked.case is None}
        for cell, part in names.formulas:
            if (cell, part) not in done:
                self._typed.work_out(cell, part)
        names.refuse_taken([name for name, step in m.steps.items() if not step.axes])
        m.built_on += [m.tables[PARAMETERS]["name"], m.tables[LOOKUPS]["name"], m.tables[LOOKUPS]["from"]]
        if CHANGES in m.tables:
            m.built_on += [m.tables[CHANGES]["strategy"], m.tables[CHANGES]["parameter"]]
        varying = {*names.variables, *self._changed}
        for name in names.order:
            if not varying.isdisjoint(names.reads.get(name, ())):
                varying.add(name)
        m.varying_names += sorted(varying)
        self._caution_on_ranges()
        if signed := [
            str(cell) for (cell, _), formula in names.formulas.items() if raises_a_minus(formula.text)
        ]:
            m.caution(
                "minus_before_power",
                "A minus sign is raised to a power",
                Constant(1),
                f"Excel takes -a^b for (-a)^b, as in {listed(signed, _MOST_NAMED)}. "
                "If you mean -(a^b), type that.",
            )
        spelled = {name: str(cell.row) for name, cell in names.parameters.items()}
        unused = [spelled.get(n, n) for n in (*names.parameters, *names.lookups) if n not in self._used]
        if unused:
            m.caution(
                "unused_parameters",
                "Some parameters are not used",
                Constant(1),
                f"Nothing in the model uses these parameters: {listed(unused, _MOST_NAMED)}. "
                "Use each in a formula, or delete it.",
            )

    def _caution_on_ranges(self) -> None:
        inputs, spread = self.inputs, list(self.inputs.ranges)
        spread += [
            cell
            for cell in self._names.parameters.values()
            if any(inputs[cell._replace(column=column)] for column in ("value_se", "value_n"))
        ]
        if idle := [str(cell) for cell in dict.fromkeys(spread) if not can_vary(inputs[cell])]:
            self._model.caution(
                "unused_ranges",
                "Some ranges are not used",
                Constant(1),
                f"These follow other inputs, so their own ranges are not used: {listed(idle, _MOST_NAMED)}. "
                "Clear those ranges, and give them to the parameters.",
            )
        replaced = {self._names.parameters[name] for name in self._replaced}
        if lost := [str(cell.row) for cell in dict.fromkeys(spread) if cell in replaced]:
            self._model.caution(
                "replaced_ranges",
                "Every strategy replaces a parameter that has a range",
                Constant(1),
                f"Every strategy has its own value of these, so their ranges are not used: "
                f"{listed(lost, _MOST_NAMED)}. Give the ranges to their rows of {CHANGES}.",
            )

    def _parameter_of(self, change: Cell) -> str:
        return tidy(self.inputs[change._replace(column="parameter")]).lower()

    def _find_used(self) -> set[str]:
        names, used = self._names, set[str]()
        for (cell, part), formula in names.formulas.items():
            if part or _is_of_spread(cell) or cell.name not in (PARAMETERS, CHANGES, LOOKUPS):
                used.update(names_of(formula))
        while True:
            changes = [cell for cell in self._changes if self._parameter_of(cell) in used]
            more = names.under([*used, *(name for cell in changes for name in names.names_read(cell))])
            if more == used:
                return used
            used = more

    def _refuse_varying(self, cells: Sequence[Cell]) -> None:
        faults, names = Faults(), self._names
        for cell in cells:
            changed = set() if _is_of_spread(cell) else self._changed
            if varying := sorted(names.under(names.names_read(cell)) & {*changed, *names.variables}):
                faults.add(
                    self.inputs.where(cell),
                    f"the formula {shown(names.formulas[cell, None].text)} rests on '{varying[0]}', which "
                    "differs by strategy or over time, and this input cannot. Take that out of it.",
                )
        faults.raise_any()

    def _lay_groundwork(self) -> None:
        """In order, so that a long chain of parameters is never followed all at once."""
        names = self._names
        chained = [name for name in names.order if name in names.cells and names.reads[name]]
        self._model.groundwork += map(self._typed.named, chained)

    def _follow(self, scope: Scope, changes: Mapping[str, Sequence[Cell]], strategy: str) -> None:
        """Carry what differs in a scope through every parameter that rests on it."""
        names, m = self._names, self._model
        reads = dict(names.reads)
        for name, cells in changes.items():
            reads[name] += tuple(n for cell in cells for n in names.names_read(cell) if n != name)
        found: list[str] = []
        for name in names.in_order(reads, strategy) if changes else names.order:
            if name not in names.cells or name not in self._used:
                continue
            if not scope.differing.keys().isdisjoint(names.reads[name]):
                scope.differing[name] = scope.work_out(names.cells[name])
            for cell in changes.get(name, ()):
                scope.differing[name] = scope.cell(m.tables[CHANGES]["value"], self._changes.index(cell))
            if name in scope.differing:
                scope.differing[name] = copy_of(scope.differing[name])
                found.append(str(names.cells[name].row or name))
        # Scalars first, and then those over the same axes together, so that they share a table.
        for label in sorted(found, key=lambda n: [axis.rank for axis in scope.differing[n.lower()].axes]):
            stem = label.lower() if label.isascii() else "parameter"
            taken = {*m.steps, *names.cells, *names.lookups}
            free = next(name for n in count(self._cases) if (name := f"{stem}_in_{n}") not in taken)
            m.step(free, label, scope.differing[label.lower()], _ANY_SIZE)
        steps = [scope.differing[label.lower()] for label in found]
        m.groundwork += [step for step in steps if len(step.axes) < 2]


def _is_of_spread(cell: Cell) -> bool:
    return cell.name == CORRELATIONS or (cell.name == PARAMETERS and cell.column != "value")


def _is_same(typed: object, strategy: str) -> bool:
    return fold(tidy(typed)) == fold(strategy)
