"""Which formulas of a sheet are kept as formulas, and which are read by the number saved with them."""

from collections.abc import Callable

from ntdxl._errors import InputError
from ntdxl.graph import Inputs, Model
from ntdxl.parameters.language import names_in
from ntdxl.parameters.reading import reads_other_cells
from ntdxl.sources.tables import RawTable, Remark
from ntdxl.xlsx.addresses import Position
from ntdxl.xlsx.unusable import Unusable

Keeps = Callable[[str, object], bool]
"""From a cell's formula and its saved value."""


def is_kept(formula: str, saved: object) -> bool:
    """In a workbook of ours. What is kept is then checked, and may be refused."""
    return isinstance(saved, Unusable) or not reads_other_cells(formula)


def take_formulas(raw: RawTable, places: list[int], keeps: Keeps = is_kept) -> set[Position]:
    """Put formulas in place of their saved values, and give the cells."""
    formulas, taken = raw.file.formulas(raw.sheet) if raw.file and raw.sheet and places else {}, set()
    for number, cells in raw.rows:
        for place in places:
            position = number, raw.column_numbers[place]
            if position in formulas and keeps(formulas[position], cells[place]):
                cells[place] = formulas[position]
                taken.add(position)
    return taken


def take_file_formulas(raw: RawTable, places: list[int], model: Model, inputs: Inputs) -> None:
    """A table's own file may work a number out in any way, and by names that are its own."""
    if not (raw.file and model.parameters):
        return
    # The table may be that of the parameters itself.
    parameters = [*inputs.tables[model.parameters.name].keys, *(cells[0] for _, cells in raw.rows)]
    own = set(raw.file.names) - {str(name).lower() for name in parameters}
    left: list[str] = []

    def keeps(formula: str, saved: object) -> bool:
        try:
            kept = own.isdisjoint(names_in(formula))
        except InputError:
            kept = False
        left.extend([formula] * (not kept))
        return kept or isinstance(saved, Unusable)

    take_formulas(raw, places, keeps)
    if left:
        text = f"formulas of more than parameters, such as {left[0][:40]}, are read by their saved values."
        raw.remarks.append(Remark(raw.source, text))
