"""The links between input tables: rows that name another table's, and grids that follow an axis."""

import re
from dataclasses import replace
from difflib import get_close_matches

from ntdxl._errors import Faults, InputError
from ntdxl._text import fold, listed, match, shown, tidy
from ntdxl.graph import Cell, Inputs, Model, Table
from ntdxl.graph.values import TableValues, Value

_MOST_OFFERED = 4


def outdated_tables(model: Model, inputs: Inputs, replaced: set[str]) -> list[str]:
    """One fault for each replaced table that tables which were left as they were no longer fit."""
    outdated: dict[str, list[str]] = {}
    for table in model.tables.values():
        if table.name not in replaced:
            for parent in replaced.intersection(_unfitted_parents(model, table, inputs)):
                outdated.setdefault(parent, []).append(table.name)
    return [
        f"{inputs.where(Cell(parent))}: it has other rows than before, so these tables no longer fit it: "
        f"{', '.join(tables)}. Give those too, or keep the rows' names."
        for parent, tables in sorted(outdated.items())
    ]


def _unfitted_parents(model: Model, table: Table, inputs: Inputs) -> set[str]:
    values, unfitted = inputs.tables[table.name], set()
    for name, parent in model.tables.items():
        known = set(map(fold, inputs.tables[name].keys))
        named = [
            cell for spec in table.fields if spec.refers_to is parent for cell in values.columns[spec.name]
        ]
        if (
            any(cell is not None and fold(tidy(cell)) not in known for cell in named)
            or (table.rows_of is parent and set(map(fold, values.keys)) != known)
            or (table.across is parent.axis and not parent.rows_of and set(map(fold, values.across)) != known)
        ):
            unfitted.add(name)
    return unfitted


def link_table(table: Table, inputs: Inputs) -> None:
    """Spell references as their tables do, and put rows and grid columns in their order."""
    faults, values = Faults(), inputs.tables[table.name]
    columns = _with_names_moved(table, inputs)
    for spec in table.fields:
        parent = spec.refers_to or (table.rows_of if spec in table.key_fields else None)
        if parent:
            known, cells = inputs.tables[parent.name].keys, list(columns[spec.name])
            for index, key in enumerate(values.keys):
                with faults.at(inputs.where(Cell(table.name, key, spec.name))):
                    if cells[index] is not None and parent.is_standard:
                        cells[index] = _standard_row(tidy(cells[index]), parent, inputs)
                    elif cells[index] is not None:
                        cells[index] = match(cells[index], known, f"row of {parent.name}")
            columns[spec.name] = tuple(cells)
    where = inputs.where(Cell(table.name))
    if table.across and not table.owns_headings:
        wanted, found = [tidy(label) for label in table.across.labels(inputs)], {}
        for heading in values.across:
            with faults.at(where):
                found[match(heading, wanted, table.across.title.lower())] = columns.pop(heading)
        columns |= {heading: found[heading] for heading in wanted if heading in found}
        if missing := [shown(heading) for heading in wanted if heading not in found]:
            faults.add(where, _missing("column", missing))
        values = replace(values, across=tuple(wanted))
    faults.raise_any()

    keys = values.keys if columns == values.columns else table.keys_of(columns)
    for old, new in zip(values.keys, keys, strict=True) if keys is not values.keys else ():
        if old != new:
            _rename_row(inputs, table.name, old, new)
    if table.rows_of:
        wanted_keys = inputs.tables[table.rows_of.name].keys
        if missing := [shown(key) for key in wanted_keys if key not in keys]:
            raise InputError(f"{where}: {_missing('row', missing, f' of {table.rows_of.name}')}")
        order = [keys.index(key) for key in wanted_keys]
        columns = {name: tuple(cells[i] for i in order) for name, cells in columns.items()}
        keys = wanted_keys
    linked, before = TableValues(keys, columns, values.across), inputs.tables[table.name]
    if linked == before and list(columns) == list(before.columns):
        linked = before  # With all that has been worked out from it.
    if linked.has_twin_rows:
        raise InputError(f"{where}: two rows have the same name. Rename one.")
    inputs.tables[table.name] = linked


def _standard_row(typed: str, table: Table, inputs: Inputs) -> str:
    """Published names put their words in an odd order, so 'Severe anemia' is 'Anemia, severe'."""
    values = inputs.tables[table.name]
    if typed in values.keys:
        return typed
    same = [key for key in values.keys if _words(key) == _words(typed)]
    if len(same) == 1:
        return same[0]
    texts = [values.columns[spec.name] for spec in table.fields if spec.unit is None]
    described = [_words(" ".join(map(tidy, row))) for row in zip(*texts, strict=True)]
    shared = [sum(bool(get_close_matches(w, words, 1, 0.8)) for w in _words(typed)) for words in described]
    nearest = [key for key, count in zip(values.keys, shared, strict=True) if 0 < count == max(shared)]
    hint = f"Did you mean {' or '.join(map(repr, nearest))}? " if 0 < len(nearest) <= _MOST_OFFERED else ""
    raise InputError(
        f"{shown(typed)} is not in the table {table.name}. {hint}Choose a row of the sheet "
        f"'{table.sheet}', or give a number or a formula, which starts with =."
    )


def _words(text: str) -> list[str]:
    return sorted(re.findall(r"\w+", fold(text)))


def _with_names_moved(table: Table, inputs: Inputs) -> dict[str, tuple[Value, ...]]:
    """A name that was typed in place of a number goes to the column for such names."""
    values = inputs.tables[table.name]
    columns = dict(values.columns)
    for spec in table.fields:
        if spec.named_in:
            numbers, names = list(columns[spec.name]), list(columns[spec.named_in])
            for index, key in enumerate(values.keys):
                if isinstance(numbers[index], str):
                    numbers[index], names[index] = None, numbers[index]
                    if origin := inputs.origins.get(Cell(table.name, key, spec.name)):
                        inputs.origins[Cell(table.name, key, spec.named_in)] = origin
            columns |= {spec.name: tuple(numbers), spec.named_in: tuple(names)}
    return columns


def _missing(what: str, names: list[str], of: str = "") -> str:
    if len(names) == 1:
        return f"the {what} {names[0]}{of} is missing. Add it."
    return f"the {what}s {listed(names, 8)}{of} are missing. Add them."


def _rename_row(inputs: Inputs, table: str, old: str, new: str) -> None:
    def renamed(cell: Cell) -> Cell:
        return cell._replace(row=new) if cell[:2] == (table, old) else cell

    inputs.ranges = {renamed(cell): spread for cell, spread in inputs.ranges.items()}
    inputs.origins = {renamed(cell): origin for cell, origin in inputs.origins.items()}
