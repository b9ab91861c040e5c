"""From a table as typed to an input table."""

from dataclasses import dataclass, field, replace

from ntdxl._errors import Faults, InputError
from ntdxl._text import fold, is_blank, listed, shown, tidy
from ntdxl.graph import Cell, Field, Range, Table
from ntdxl.graph.values import TableValues, Value
from ntdxl.inputs.names import range_cell, range_heading
from ntdxl.inputs.odd_rows import data_rows, is_total_column
from ntdxl.inputs.parsing import parse_value, with_range_part
from ntdxl.sources.numbers import parse_number
from ntdxl.sources.tables import RawTable, Remark, Row


@dataclass
class ParsedTable:
    values: TableValues
    ranges: dict[Cell, Range] = field(default_factory=dict)
    ranged_columns: set[str] = field(default_factory=set)
    origins: dict[Cell, str] = field(default_factory=dict)
    remarks: list[Remark] = field(default_factory=list)


def known_headings(table: Table) -> list[str]:
    return [heading for spec in table.fields for heading in (spec.name, spec.label)]


def _spellings(spec: Field, part: str = "") -> list[str]:
    """Of a column's heading, or that of a part of its range. Beside `value`, that word may be left out."""
    if not part:
        return [spec.name, spec.label, spec.name.removeprefix("value_")]
    joined = [f"{name}{joint}{part}" for name in (spec.name, spec.label) for joint in " ."]
    return [range_heading(spec, part), *joined, *([part] if spec.name == "value" else [])]


def parse_table(table: Table, raw: RawTable) -> ParsedTable:
    if not raw.rows and table.fewest_rows:
        raise InputError(
            f"{raw.source}: the table {table.name} is empty. Give it at least {_rows(table.fewest_rows)}."
        )
    if not raw.rows and not raw.header:
        raw = replace(raw, header=[spec.name for spec in table.fields])
    places, range_places, spare = _find_columns(table, raw)
    faults = Faults()
    across = _grid_columns(table, raw, spare, faults) if table.grid else {}
    _refuse_standard_errors(table, raw, spare, faults)
    faults.raise_any()
    raw = data_rows(table, raw, {name: p for name, p in places.items() if p is not None} | across, faults)
    if not faults.found and not table.fewest_rows <= len(raw.rows) <= table.most_rows:
        faults.add(
            raw.where(raw.header_row),
            f"{table.name} has {_rows(len(raw.rows))}. "
            f"Give it from {table.fewest_rows} to the limit of {table.most_rows:,}.",
        )

    columns: dict[str, tuple[Value, ...]] = {}
    for name, place in {**places, **across}.items():
        spec, cells = table.leaf(name).spec, list[Value]()
        for row in raw.rows:
            try:
                cells.append(spec.if_absent if place is None else _parse_cell(spec, raw, row, place))
            except InputError as error:
                named = [at for key in table.key_fields if (at := places[key.name]) is not None]
                label = " ".join(filter(None, (tidy(row[1][at]) for at in named)))
                faults.add(f"{raw.where(row[0], place)} ({table.name}[{label}].{name})", str(error))
        columns[name] = tuple(cells)
    faults.raise_any()

    parsed = ParsedTable(TableValues(table.keys_of(columns), columns, tuple(across)))
    parsed.remarks = raw.remarks + _on_unused(table, raw, [p for p in spare if p not in across.values()])
    parsed.ranged_columns = {name for name, _ in range_places}
    parsed.origins[Cell(table.name)] = raw.where(raw.header_row)
    first_seen: dict[str, int] = {}
    for key, (number, typed) in zip(parsed.values.keys, raw.rows, strict=True):
        earlier = first_seen.setdefault(key if table.bulk else fold(key), number)
        if earlier != number:
            faults.add(raw.where(number), f"'{key}' repeats row {earlier}. Rename or delete one.")
        if table.bulk:
            continue
        for name, place in {**places, **across}.items():
            parsed.origins[Cell(table.name, key, name)] = raw.where(number, place)
        for (name, part), place in range_places.items():
            cell = Cell(table.name, key, name)
            parsed.origins[range_cell(cell, part)] = raw.where(number, place)
            with faults.at(f"{raw.where(number, place)} ({cell}.{part})"):
                spread = parsed.ranges.get(cell, Range())
                parsed.ranges[cell] = with_range_part(
                    spread, table[name].spec, part, typed[place], raw.marks[place]
                )
    faults.raise_any()
    return parsed


def formula_places(table: Table, raw: RawTable) -> list[int]:
    """The columns in which a formula is kept as one."""
    if not raw.rows or not any(spec.formulas for spec in table.fields):
        return []
    places, range_places, _ = _find_columns(table, raw)
    found = [
        *places.items(),
        *((name, p) for (name, part), p in range_places.items() if part != "distribution"),
    ]
    return [place for name, place in found if place is not None and table[name].spec.formulas]


def is_whole_row(table: Table, cells: dict[str, object]) -> bool:
    """Whether some cells, by their headings, hold all that a row needs."""
    typed = {fold(heading): cell for heading, cell in cells.items()}
    try:
        for spec in table.fields:
            parse_value(spec, typed.get(fold(spec.label), typed.get(fold(spec.name))))
    except InputError:
        return False
    return len(cells) > 1


def _rows(count: int) -> str:
    return "1 row" if count == 1 else f"{count:,} rows"


def _parse_cell(spec: Field, raw: RawTable, row: Row, place: int) -> Value:
    value = parse_value(spec, row[1][place], raw.marks[place])
    if value and spec.unit and spec.unit.maximum is None:
        raw.refuse_shared_amount(row[0], place)
    return value


def _on_unused(table: Table, raw: RawTable, places: list[int]) -> list[Remark]:
    if not places:
        return []
    headings = listed((shown(raw.header[place]) for place in places), 8)
    if len(places) == 1:
        text = f"the column {headings} is not one of {table.name}'s, and is left out."
    else:
        text = f"the columns {headings} are not among {table.name}'s, and are left out."
    return [Remark(raw.where(raw.header_row), text)]


def _refuse_standard_errors(table: Table, raw: RawTable, places: list[int], faults: Faults) -> None:
    """To leave out such a column would lose the uncertainty that it gives."""
    headings = {fold(f"{spec.name} {end}") for spec in table.fields if spec.formulas for end in ("se", "n")}
    for place in places:
        if fold(raw.header[place]) in headings and not all(is_blank(row[1][place]) for row in raw.rows):
            faults.add(
                raw.where(raw.header_row, place),
                "only the table parameters takes a standard error or a sample size. Name the number there, "
                "and type =its_name here; or give a low and a high.",
            )


def _find_columns(
    table: Table, raw: RawTable
) -> tuple[dict[str, int | None], dict[tuple[str, str], int], list[int]]:
    faults = Faults()
    places: dict[str, int | None] = {}
    range_places: dict[tuple[str, str], int] = {}
    for spec in table.fields:
        with faults.at():
            places[spec.name] = raw.only(*_spellings(spec))
        if spec.unit is None or table.bulk:
            continue
        for part in Range._fields:
            if (place := raw.only(*_spellings(spec, part))) is not None:
                range_places[spec.name, part] = place
    faults.raise_any()
    used = {*places.values(), *range_places.values()}
    spare = [place for place in range(len(raw.header)) if place not in used]
    needed = [spec.name for spec in table.fields if not (spec.optional or spec.if_absent)]
    if missing := [name for name in needed if places[name] is None]:
        raise raw.lacks(missing, [raw.header[place] for place in spare])
    return places, range_places, spare


def _grid_columns(table: Table, raw: RawTable, places: list[int], faults: Faults) -> dict[str, int]:
    if len(places) > 1:
        places = [place for place in places if not is_total_column(raw.header[place])]
    if not table.owns_headings:
        return {raw.header[place]: place for place in places}
    numbered: dict[float, int] = {}
    for place in places:
        with faults.at(f"{raw.where(raw.header_row, place)} (a heading of {table.name})"):
            if numbered.setdefault(parse_number(raw.header[place]), place) != place:
                raise InputError(f"'{raw.header[place]}' is there twice. Keep one.")
    if not places:
        faults.add(raw.where(raw.header_row), f"{table.name} has no columns of numbers. Add one.")
    return {tidy(number): place for number, place in sorted(numbered.items())}
