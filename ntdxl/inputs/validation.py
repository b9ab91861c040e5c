"""Faults that show only when the inputs are seen together."""

from collections.abc import Iterator

import numpy as np

from ntdxl import _limits
from ntdxl._errors import Faults, placed
from ntdxl._text import outside_range, shown, tidy
from ntdxl.graph import Axis, Cell, Column, Evaluation, Inputs, Model, Step
from ntdxl.graph.inputs import Leaf
from ntdxl.graph.outputs import Rule
from ntdxl.graph.values import as_typed, can_vary
from ntdxl.inputs.names import range_cell
from ntdxl.parameters.spread import ranges_in_use, standard_errors

_MOST_CELLS_NAMED = 4


def find_faults(evaluation: Evaluation, broken: set[str], faults: Faults) -> None:
    """Add to `faults`. Nothing that reads a `broken` input is tried, as it would mislead."""
    model, inputs = evaluation.model, evaluation.inputs
    for cell, fault in _range_faults(model, inputs, broken):
        faults.add(inputs.where(cell), fault)
    sizing = {*model.tables, *(name for name, s in model.scalars.items() if s.sets_size)}
    sound = broken.isdisjoint(sizing)
    if sound:
        for validator in model.validators:
            for cell, fault in validator(inputs):
                faults.add(inputs.where(cell), fault)
                sound = False
    if sound:
        cells = evaluation.formula_cells
        if cells > _limits.FORMULA_CELLS:
            faults.add(
                model.name,
                f"these inputs need {cells:,} formulas, past the limit of "
                f"{_limits.FORMULA_CELLS:,}. Use fewer rows, years or cycles.",
            )
            return
    unusable = [leaf for leaf in model.leaves() if leaf.cell.name in broken]
    for rule in model.rules:
        can_try = sound or not any(node.axes for node in rule.holds.reach)
        if rule.mend and can_try and rule.holds.reach.isdisjoint(unusable):
            faults.found += _breaches(rule, evaluation)
    if not faults.found:
        _find_incalculable(evaluation, faults)


def _range_faults(model: Model, inputs: Inputs, broken: set[str]) -> Iterator[tuple[Cell, str]]:
    with_errors = standard_errors(inputs)
    for cell, (low, high, _) in inputs.ranges.items():
        if cell.name in broken or not can_vary(inputs[cell]) or (cell in with_errors and low is high is None):
            continue
        if not model.takes_range(model.leaf(cell)):
            yield cell, "this input cannot take a range. Clear its low, high and distribution."
        elif low is None or high is None:
            missing = "low" if low is None else "high"
            yield (range_cell(cell, missing), "it is empty. Give a low and a high, or clear the range.")
        elif low > high:
            fault = f"the low, {shown(low)}, is above the high, {shown(high)}. Swap them."
            yield range_cell(cell, "low"), fault


def _breaches(rule: Rule, evaluation: Evaluation) -> Iterator[str]:
    inputs, axes = evaluation.inputs, rule.holds.axes
    broken = evaluation[rule.holds] != 1
    for index in np.argwhere(broken)[:20] if broken.any() else ():
        at = {axis: tidy(evaluation.labels(axis)[i]) for axis, i in zip(axes, index, strict=True)}
        cells = [cell for leaf in rule.inputs for cell in _cells_of(leaf, at, inputs)]
        cells.sort(key=lambda cell: inputs[cell] is None)
        named = [f"{inputs.where(c)} is {shown(as_typed(inputs[c]) or 0)}" for c in cells[:_MOST_CELLS_NAMED]]
        named += [f"'{step.label}' is {shown(evaluation.scalar(step))}" for step in rule.shows]
        scope = f" ({', '.join(at.values())})" if at else ""
        places = "; ".join(named) + ("; ..." if len(cells) > _MOST_CELLS_NAMED else "")
        yield placed(places, f"this breaks the rule '{rule.label}'{scope}. {rule.mend}")


def _cells_of(leaf: Leaf, at: dict[Axis, str], inputs: Inputs) -> list[Cell]:
    """The cells of an input that bear on one cell of a rule."""
    if not isinstance(leaf, Column):
        return [Cell(leaf.spec.name)]
    table, values = leaf.table, inputs.tables[leaf.table.name]
    rows = [at[table.axis]] if table.axis in at else list(values.keys)
    link = next((f for f in table.fields if f.refers_to and f.refers_to.axis in at), None)
    if link and link.refers_to and table.axis not in at:
        linked = zip(values.keys, values.columns[link.name], strict=True)
        rows = [key for key, target in linked if target == at[link.refers_to.axis]]
    columns = [leaf.spec.name]
    if leaf.across:
        columns = [at[leaf.across]] if leaf.across in at else list(values.across)
    return [Cell(table.name, row, column) for row in rows for column in columns]


def _find_incalculable(evaluation: Evaluation, faults: Faults) -> None:
    with np.errstate(all="ignore"):
        values = {s: evaluation.value(s) for s in evaluation.model.steps.values() if all(evaluation.shape(s))}
    for step, value in values.items():
        if value.dtype == object:
            value = np.array([cell for cell in value.flat if not isinstance(cell, str)], float)
        if not np.isfinite(value).all():
            faults.add(
                evaluation.model.name,
                f"'{step.label}' cannot be calculated, as it divides by zero or grows too large. "
                f"Check the inputs it rests on: {', '.join(_inputs_under(step, evaluation))}.",
            )
            return


def _inputs_under(step: Step, evaluation: Evaluation) -> list[str]:
    leaves = [leaf for leaf in evaluation.model.leaves() if leaf in step.reach and leaf.spec.unit]
    zeros = [leaf for leaf in leaves if evaluation[leaf].size and not evaluation[leaf].any()]
    return [evaluation.inputs.where(leaf.cell) for leaf in zeros or leaves]


def stray_value_warnings(inputs: Inputs) -> list[str]:
    warnings = []
    for cell, (low, high, _) in ranges_in_use(inputs).items():
        if low is None or high is None:
            continue
        where, ends = inputs.where(cell), f"{shown(low)} to {shown(high)}"
        if inputs[cell] is None:
            warnings.append(f"{where}: it is empty, yet has the range {ends}. Type its value, or clear that.")
        elif not low <= inputs.number(cell) <= high:
            warnings.append(outside_range(where, inputs.number(cell), low, high))
    return warnings
