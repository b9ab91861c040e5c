"""Building a general model for its inputs, and giving each formula in them its value."""

from dataclasses import replace
from typing import cast

import numpy as np

from ntdxl import _limits
from ntdxl._errors import Faults
from ntdxl._text import shown, tidy
from ntdxl.graph import Evaluation, Inputs, Model, TypedFormula
from ntdxl.graph.typed import Worked
from ntdxl.graph.units import NUMBER, ROUNDING
from ntdxl.inputs.names import range_cell
from ntdxl.parameters.spread import spread_faults


def built_evaluation(model: Model, inputs: Inputs, broken: set[str], faults: Faults) -> Evaluation:
    """Raises the `faults` so far if the model cannot be built."""
    if model.builder is None:
        return Evaluation(model, inputs)
    found = Faults()
    if not broken:
        for validator in model.validators:
            for cell, fault in validator(inputs):
                found.add(inputs.where(cell), fault)
    if not (broken or found.found):
        with found.at():
            evaluation = Evaluation(model, inputs)
            if evaluation.formula_cells > _limits.FORMULA_CELLS:
                return evaluation  # `find_faults` refuses it.
            _check_formulas(evaluation)
            _store_values(evaluation)
            if model.parameters:
                spread_faults(inputs, found)
    faults.found += found.found
    if broken or found.found:
        faults.raise_any()
    return evaluation


def _formula(inputs: Inputs, worked: Worked) -> TypedFormula:
    found = getattr(inputs.ranges[worked.cell], worked.part) if worked.part else inputs[worked.cell]
    return cast(TypedFormula, found)


def _check_formulas(evaluation: Evaluation) -> None:
    """A formula that reads a faulty one is not named, since mending the first may mend it."""
    inputs, faults, faulty = evaluation.inputs, Faults(), dict[object, Worked]()
    for worked in evaluation.model.worked:
        unit, value = evaluation.model.leaf(worked.cell).spec.unit or NUMBER, evaluation[worked.value]
        low, high = unit.bounds
        wrong = ~np.isfinite(value) | (value < low - ROUNDING) | (value > high + ROUNDING)
        if unit.whole:
            wrong |= value != np.rint(value)
        if not wrong.any() or (worked.cell, worked.part) in faulty:
            continue
        is_knock_on = any(other.value in worked.value.reach for other in faulty.values())
        faulty[worked.cell, worked.part] = worked
        if is_knock_on:
            continue
        index = tuple(np.argwhere(wrong)[0])
        at = [
            f"{axis.title.lower()} {tidy(evaluation.labels(axis)[place])}"
            for axis, place in zip(worked.value.axes, index, strict=True)
        ]
        case = f" ({', '.join(cases)})" if (cases := [*filter(None, [worked.case]), *at]) else ""
        if np.isfinite(value[index]):
            fault = f"gives {shown(float(value[index]))}{case}. Make it {unit.demand()}."
        else:
            fault = (
                f"has no value{case}. Look for a division by 0, the logarithm or root of a number "
                "that has none, 0^0, or a look-up below its first row."
            )
        cell = range_cell(worked.cell, worked.part) if worked.part else worked.cell
        faults.add(inputs.where(cell), f"the formula {shown(_formula(inputs, worked).text)} {fault}")
    faults.raise_any()


def _store_values(evaluation: Evaluation) -> None:
    """Each formula takes the value that its cell shows. The graph never reads these."""
    inputs, columns = evaluation.inputs, dict[tuple[str, str], dict[str, TypedFormula]]()
    for worked in evaluation.model.worked:
        if worked.case is None:
            cell, formula = worked.cell, _formula(inputs, worked)
            formula = TypedFormula(formula.text, float(evaluation.scalar(worked.value)))
            if worked.part:
                inputs.ranges[cell] = inputs.ranges[cell]._replace(**{worked.part: formula})  # type: ignore[arg-type]
            elif cell.row and cell.column:
                columns.setdefault((cell.name, cell.column), {})[cell.row] = formula
            else:
                inputs[cell] = formula
    for (name, column), formulas in columns.items():
        table = inputs.tables[name]
        cells = tuple(map(formulas.get, table.keys, table.columns[column]))
        inputs.tables[name] = replace(table, columns={**table.columns, column: cells})
