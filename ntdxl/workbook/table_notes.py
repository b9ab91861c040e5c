"""Notes on how a table was read, which a workbook hands on to the next that is made from it.

The file that they speak of is gone by then. Each note's cell has a name that says which rows and
figures it was written for.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ntdxl._text import is_blank
from ntdxl.graph import Inputs, Model, Table
from ntdxl.graph.values import as_typed
from ntdxl.inputs.notes import titled
from ntdxl.workbook.file_format import NOTE_MARK

if TYPE_CHECKING:
    from ntdxl.workbook.read.saved import SavedWorkbook

_EDITED = "(before the table was edited) "


def note_names(model: Model, inputs: Inputs) -> dict[str, str]:
    """The name for each note's cell, by the note's text."""
    return {
        titled(table.title, remark): f"{_of_rows(table, inputs)}{_of_figures(table, inputs)}_{number}"
        for table in model.tables.values()
        for number, remark in enumerate(inputs.remarks.get(table.title, ()))
    }


def carry_notes(saved: SavedWorkbook, inputs: Inputs) -> None:
    """A note goes when its table has other rows, or the user clears it."""
    for table in saved.model.tables.values():
        found = inputs.remarks.get(table.title, ())
        older = [
            _EDITED + plain if is_edited else text
            for text, is_edited in _saved_notes(saved, table, inputs)
            if (plain := text.removeprefix(_EDITED)) not in found
        ]
        if older:
            inputs.remarks[table.title] = (*found, *older)


def _saved_notes(saved: SavedWorkbook, table: Table, inputs: Inputs) -> Iterator[tuple[str, bool]]:
    rows = _of_rows(table, inputs)
    cells = sorted(
        (span, name) for name in saved.file.names if name.startswith(rows) and (span := saved.span(name))
    )
    for _, name in cells:
        if not is_blank(text := saved.value(name)):
            is_edited = not name.startswith(rows + _of_figures(table, inputs))
            yield str(text).removeprefix(titled(table.title, "")), is_edited


def _of_rows(table: Table, inputs: Inputs) -> str:
    return f"{NOTE_MARK}{table.name}_{_digest(sorted(inputs.tables[table.name].keys))}_"


def _of_figures(table: Table, inputs: Inputs) -> str:
    """To 12 digits, since a spreadsheet does not save them all."""
    typed = (
        as_typed(cell) for _, cells in sorted(inputs.tables[table.name].columns.items()) for cell in cells
    )
    return _digest([f"{cell:.12g}" if isinstance(cell, float) else str(cell or "") for cell in typed])


def _digest(texts: list[str]) -> str:
    return hashlib.sha256(ascii(texts).encode()).hexdigest()[:8]
