"""A saved workbook whose formulas are to be calculated, with its cells as a user names them."""

import re
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from ntdxl._errors import InputError
from ntdxl._input_files import read_bytes
from ntdxl._text import shown, suggestion
from ntdxl.formulas.addresses import Cell
from ntdxl.formulas.engine import Engine, Update
from ntdxl.workbook.own.labels import label_beside
from ntdxl.workbook.read.formula_book import engine_of
from ntdxl.xlsx.addresses import Span, sheet_as_excel
from ntdxl.xlsx.number_formats import currency_of
from ntdxl.xlsx.reading import XlsxFile
from ntdxl.xlsx.worksheet import no_collection

_LABELLED_MULTIPLE = re.compile(
    r"(?<!per )\b(thousands?|millions?|billions?)\b|[$£€'(] ?000s?\b|[$£€] ?(k|mn?|bn)\b", re.IGNORECASE
)
# A comma after the last digit only scales what is shown.
_SHOWN_MULTIPLE = re.compile(r'[0#][\\" ]+(k|mn?|bn|thousand|million|billion)\b', re.IGNORECASE)

_RANDOM = re.compile(r"\bRAND(BETWEEN)?\(", re.IGNORECASE)


class OwnFile:
    def __init__(self, path: Path, content: bytes | None = None) -> None:
        self.path, self.content = path, read_bytes(path) if content is None else content
        self.file = XlsxFile(path, self.content)
        self.suffix = ".xlsm" if path.suffix.lower() == ".xlsm" else ".xlsx"

    @cached_property
    def engine(self) -> Engine:
        with no_collection():
            return engine_of(self.file)

    @cached_property
    def recalculated(self) -> Update:
        """With nothing changed."""
        return self.engine.updated({})

    @cached_property
    def random_cell(self) -> Cell | None:
        """The first that calls RAND, if any does."""
        formulas = ((s.name, f) for s in self.file.all_sheets() for f in dict.fromkeys(s.formulas.values()))
        return next((Cell(name, f.row, f.column) for name, f in formulas if _RANDOM.search(f.text)), None)

    def cells(self, typed: str) -> list[Cell]:
        """Shells and spreadsheets eat the quotes around a sheet's name, so they may be missing."""
        parts, sheets = [], {name.casefold(): name for name in self.file.sheets}
        whole = typed.strip().removeprefix("=")
        is_one = whole.count("!") == 1 and whole.rpartition("!")[0].strip("'").casefold() in sheets
        for part in [whole] if is_one or "'" in whole else whole.split(","):
            sheet, _, local = part.strip().rpartition("!")
            known = sheets.get(sheet.casefold()) or sheets.get(sheet.removesuffix("'").casefold())
            if sheet and not known and "!" not in sheet:
                known = sheets.get(sheet[1:-1].replace("''", "'").casefold())
                if not known and "," not in sheet:
                    hint = suggestion(sheet.strip("'"), self.file.sheets)
                    raise InputError(f"{self.path} has no sheet {shown(sheet.strip(chr(39)))}. {hint}")
            parts.append(f"{sheet_as_excel(known)}!{local}" if known else part)
        # In Sheet!B3,B5 the second cell is on the first one's sheet.
        first = parts[0].rpartition("!")[0] if whole.count("!") == 1 else ""
        sheet_of_first = sheets.get(first.strip("'").replace("''", "'").casefold())
        return self.engine.cells(",".join(parts), sheet_of_first)

    def cell(self, typed: str) -> Cell:
        first, *others = self.cells(typed)
        if others:
            raise InputError(f"{shown(typed)} is {1 + len(others):,} cells. Give one.")
        return first

    def label(self, cell: Cell) -> str:
        if not cell.row:
            return cell.sheet
        return label_beside(self.file.sheet(cell.sheet), cell[1:]) or self._names.get(cell) or str(cell)

    def name_of(self, cell: Cell, typed: str) -> str:
        """The defined name, if that is what the user typed, and else the address."""
        spelled = {name.name.lower(): name.name for name in self.file.defined_names if name.sheet is None}
        name = spelled.get(typed.strip().removeprefix("=").lower())
        return name if name and self.cells(name) == [cell] else str(cell)

    @cached_property
    def _names(self) -> dict[Cell, str]:
        spans = {name.name: self.file.span(name.name) for name in self.file.defined_names}
        return {Cell(*span[:3]): name for name, span in spans.items() if span and span.size == 1}

    def formula(self, cell: Cell) -> str | None:
        found = self.file.sheet(cell.sheet).formulas.get(cell[1:]) if cell.row else None
        return found.text_at(*cell[1:]) if found else None

    def number_format(self, cell: Cell) -> str:
        return self.file.sheet(cell.sheet).formats.get(cell[1:], "General") if cell.row else "General"

    def is_percent(self, cell: Cell) -> bool:
        return bool(cell.row) and self.file.sheet(cell.sheet).shown_as(cell[1:]) == "percent"

    def currency(self, cells: Sequence[Cell]) -> str:
        """The one that the formats of all these cells show, if there is one and they count in ones."""
        found = {
            "" if self.is_in_multiples(cell) else currency_of(self.number_format(cell)) for cell in cells
        }
        return found.pop() if len(found) == 1 else ""

    def is_in_multiples(self, cell: Cell) -> bool:
        """Whether its label or its format says that 1 stands for a thousand or more."""
        return bool(
            _LABELLED_MULTIPLE.search(self.label(cell)) or _SHOWN_MULTIPLE.search(self.number_format(cell))
        )

    def where(self, cell: Cell) -> str:
        return f"{self.path}, {cell}"


def pointer(cell: Cell) -> str:
    """A formula that follows the cell when rows are inserted."""
    return str(Span.cell(*cell)) if cell.row else cell.sheet
