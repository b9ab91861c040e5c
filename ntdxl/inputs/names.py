"""From what a user types, such as `diseases[Hookworm].prevalence.low`, to input cells."""

import re
from typing import NamedTuple

from ntdxl._errors import InputError
from ntdxl._text import fold, match, shown, suggestion, tidy
from ntdxl.graph import Cell, Field, Inputs, Model, Range, Table
from ntdxl.parameters.spread import ranges_in_use

EVERY = "*"
SCENARIO_WORDS = ("low", "high", "base")
_TABLE_CELL = re.compile(r"(?P<table>[^\[]+)\[(?P<row>.*)\]\s*\.(?P<column>.+)")
_SPREAD = re.compile(r"(.+)[. ](se|n)")
_RANGE_PART = re.compile(rf"(?P<name>.+)[._ ]\s*(?P<part>{'|'.join(Range._fields)})", re.IGNORECASE)


class Target(NamedTuple):
    """Some cells' values, or their low, high or distribution."""

    cells: list[Cell]
    part: str | None = None


def range_cell(cell: Cell, part: str) -> Cell:
    """The name under which the origin of a low, high or distribution is kept."""
    return cell._replace(column=f"{cell.column}.{part}" if cell.column else part)


def range_heading(spec: Field, part: str) -> str:
    return f"{spec.label}: {part}"


def find_target(model: Model, inputs: Inputs, typed: object) -> Target:
    name = tidy(typed)
    try:
        return Target(find_cells(model, inputs, name))
    except InputError:
        if found := _RANGE_PART.fullmatch(name):
            return Target(find_cells(model, inputs, found["name"]), found["part"].lower())
        raise


def find_cells(model: Model, inputs: Inputs, name: str) -> list[Cell]:
    """Cells by name or by label. A row of `*` means every row."""
    wanted = fold(name)
    for scalar in model.scalars.values():
        if wanted in (fold(scalar.spec.name), fold(scalar.spec.label)):
            return [scalar.cell]
    if model.parameters and (cell := _find_parameter(model.parameters, inputs, wanted)):
        return [cell]
    if found := _TABLE_CELL.fullmatch(name):
        table = model.tables[match(found["table"], model.tables, "table")]
        column = _find_column(table, inputs, found["column"])
        keys = inputs.tables[table.name].keys
        if found["row"].strip() == EVERY:
            return [Cell(table.name, key, column) for key in keys]
        return [Cell(table.name, match(found["row"], keys, f"row of {table.name}"), column)]
    cells = editable_cells(model, inputs)
    labelled = [cell for cell in cells if fold(model.label_of(cell)) == wanted]
    if len(labelled) == 1:
        return labelled
    if wanted in map(fold, model.results):
        raise InputError(f"{shown(name)} is a result. `ntdxl models {model.name}` lists the inputs.")
    bare = inputs.tables[model.parameters.name].keys if model.parameters else ()
    hint = suggestion(name, [*bare, *map(str, cells)])
    if not hint.startswith("Did"):
        hint = suggestion(name, map(model.label_of, cells))
    if not hint.startswith("Did"):
        hint = f"`ntdxl models {model.name}` lists them."
    raise InputError(f"{shown(name)} is not an input of {model.name}. {hint}")


def _find_parameter(table: Table, inputs: Inputs, wanted: str) -> Cell | None:
    """By its bare name; `hr.se` and `hr.n` are its standard error and sample size."""
    keys = {fold(key): key for key in inputs.tables[table.name].keys}
    if wanted in keys:
        return Cell(table.name, keys[wanted], "value")
    if (found := _SPREAD.fullmatch(wanted)) and found[1] in keys:
        return Cell(table.name, keys[found[1]], f"value_{found[2]}")
    return None


def _find_column(table: Table, inputs: Inputs, typed: str) -> str:
    for spec in table.fields:
        if fold(typed) == fold(spec.label):
            return spec.name
    return match(
        typed.replace(".", " ") if table.grid is None else typed,
        inputs.tables[table.name].columns,
        f"column of {table.name}",
    )


def editable_cells(model: Model, inputs: Inputs) -> list[Cell]:
    """Every scalar, and every cell of a table but its keys; bulk data is left out."""
    cells = [scalar.cell for scalar in model.scalars.values()]
    for table in model.tables.values():
        values = inputs.tables[table.name]
        if not table.bulk:
            columns = list(values.columns)[table.key_columns :]
            cells += [Cell(table.name, key, column) for column in columns for key in values.keys]
    return cells


def whole_share_sets(model: Model, inputs: Inputs) -> list[list[Cell]]:
    """Sets of shares that must sum to exactly one."""
    return [cells for shares in model.share_sets if not shares.remainder for cells in shares.sets(inputs)]


def shared_cells(model: Model, inputs: Inputs) -> set[Cell]:
    """Shares that cannot all be low or all be high."""
    return {cell for cells in whole_share_sets(model, inputs) for cell in cells}


def usable_ranges(inputs: Inputs) -> dict[Cell, tuple[float, float]]:
    """Low and high of each input that has a range with its value inside."""
    return {
        cell: (float(low), float(high))
        for cell, (low, high, _) in ranges_in_use(inputs).items()
        if low is not None and high is not None and low < high and low <= inputs.number(cell) <= high
    }
