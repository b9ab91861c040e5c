"""Any xlsx or xlsm file's sheets, names and settings, read within limits."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from ntdxl import _limits
from ntdxl._errors import InputError
from ntdxl._input_files import SAVE_AS, read_bytes
from ntdxl.xlsx.addresses import Position, Span
from ntdxl.xlsx.number_formats import BUILT_IN, to_date, to_duration
from ntdxl.xlsx.parts import Parts, is_on, namespace, relation_id
from ntdxl.xlsx.unusable import Unusable
from ntdxl.xlsx.worksheet import (
    CellError,
    SavedFormula,
    Shared,
    Worksheet,
    no_collection,
    read_worksheet,
    rich_text,
    unescaped,
)

Cells = dict[Position, Any]
"""Filled cells by row and column, counted from 1."""

_CHUNK = 2**16
_SHORTEST_CELL = len("<c/>")
_REFERENCE = re.compile(r"(?:'((?:[^']|'')+)'|([^'!]+))!(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?)")
_PREFIX = re.compile(rb"<(\w+:)worksheet\b")


_UNSAVED = Unusable("its formula has no saved result. Open the file in Excel or LibreOffice and save it.")


class Tab(NamedTuple):
    name: str
    part: str
    has_cells: bool
    """Not so a chart sheet."""
    hidden: bool


class DefinedName(NamedTuple):
    name: str
    sheet: str | None
    """Its scope. None is the whole workbook."""
    text: str
    hidden: bool


class SavedTable(NamedTuple):
    name: str
    span: Span
    """With its header and totals."""
    columns: list[str]
    header_rows: int
    total_rows: int


class Iteration(NamedTuple):
    rounds: int
    change: float


class _FormulaTexts(Mapping[Position, str]):
    """Each is spelled out only when it is asked for."""

    def __init__(self, formulas: Mapping[Position, SavedFormula]) -> None:
        self._formulas = formulas

    def __getitem__(self, cell: Position) -> str:
        return f"={self._formulas[cell].text_at(*cell)}"

    def __contains__(self, cell: object) -> bool:
        return cell in self._formulas

    def __iter__(self) -> Iterator[Position]:
        return iter(self._formulas)

    def __len__(self) -> int:
        return len(self._formulas)


class XlsxFile:
    """Sheets are parsed when first asked for."""

    def __init__(self, path: Path, content: bytes | None = None) -> None:
        self.path = path
        self.parts = Parts(path, read_bytes(path) if content is None else content)
        self._worksheets: dict[str, Worksheet] = {}
        self._values: dict[str, Cells] = {}
        with self.parts.reading():
            self.workbook_part = self.parts.related("", "officeDocument")[0]
            self._root = self.parts.xml(self.workbook_part)
            self._ns = namespace(self._root)
            if self._root.tag != f"{self._ns}workbook":
                raise InputError(f"{path} is an Office document, but not a workbook. {SAVE_AS}")
            self.tabs = self._read_tabs()
            self.defined_names = self._read_names()
            self.iteration = self._read_iteration()
        self.date1904 = is_on(self._root.find(f"{self._ns}workbookPr"), "date1904")
        self._sheet_parts = {tab.name: tab.part for tab in self.tabs if tab.has_cells}
        self.sheets = list(self._sheet_parts)
        self.hidden = {tab.name for tab in self.tabs if tab.hidden}
        self.names = {name.name.lower(): name.text for name in self.defined_names if name.sheet is None}

    def sheet(self, name: str) -> Worksheet:
        """A sheet as it was saved."""
        if name not in self._worksheets:
            self._refuse_too_many([name], f"{self.path}, sheet {name}: it")
            with self.parts.reading():
                chunks = self.parts.chunks(self._sheet_parts[name], _CHUNK)
                self._worksheets[name] = read_worksheet(name, chunks, self._shared)
            if self._saves_zero_for_unknown():
                _forget_zeros(self._worksheets[name])
        return self._worksheets[name]

    def all_sheets(self) -> list[Worksheet]:
        """The limit on cells then holds for the sheets together."""
        if len(self._worksheets) < len(self.sheets):
            self._refuse_too_many(self.sheets, str(self.path))
        return [self.sheet(name) for name in self.sheets]

    def formulas(self, sheet: str) -> Mapping[Position, str]:
        """The text of each formula on a sheet, with its `=`."""
        return _FormulaTexts(self.sheet(sheet).formulas)

    def values(self, sheet: str) -> Cells:
        """A sheet's values as a person reads them: with whole numbers, dates, and errors as `Unusable`."""
        if sheet not in self._values:
            saved = self.sheet(sheet)
            self._refuse_too_wide(saved)
            values: Cells = {cell: self._as_read(saved, cell) for cell in saved.values}
            values |= {cell: _UNSAVED for cell in saved.formulas if cell not in values}
            self._values[sheet] = values
        return self._values[sheet]

    def value(self, sheet: str, row: int, column: int) -> object:
        """One of `values`; None for an empty cell."""
        saved, cell = self.sheet(sheet), (row, column)
        if cell in saved.values:
            return self._as_read(saved, cell)
        return _UNSAVED if cell in saved.formulas else None

    def span(self, name: str) -> Span | None:
        """The cells of a workbook's defined name; None if it is missing or its cells were deleted."""
        found = _REFERENCE.fullmatch(self.names.get(name.lower(), ""))
        sheet = found and (found[2] or found[1].replace("''", "'"))
        return Span.parse(sheet, found[3]) if found and sheet and sheet in self._sheet_parts else None

    @cached_property
    def tables(self) -> list[SavedTable]:
        with self.parts.reading():
            return [
                _table(sheet, self.parts.xml(table))
                for sheet, part in self._sheet_parts.items()
                for table in self.parts.related(part, "table")
            ]

    @cached_property
    def links(self) -> list[str]:
        """The other files that formulas read. A formula calls the first `[1]`."""
        relations, targets = self.parts.relations(self.workbook_part), []
        with self.parts.reading():
            for reference in self._root.iter(f"{self._ns}externalReference"):
                link = relations.get(relation_id(reference))
                files = sorted(self.parts.relations(link.target).items()) if link else []
                targets.append(unquote(files[0][1].target) if files else "")
        return targets

    def _read_tabs(self) -> list[Tab]:
        relations, tabs = self.parts.relations(self.workbook_part), []
        for sheet in self._root.iterfind(f"{self._ns}sheets/{self._ns}sheet"):
            kind, part, _ = relations.get(relation_id(sheet), ("", "", False))
            hidden = sheet.get("state", "visible") != "visible"
            tabs.append(Tab(unescaped(sheet.attrib["name"]), part, kind == "worksheet", hidden))
        return tabs

    def _read_names(self) -> list[DefinedName]:
        scopes = {None: None} | {str(index): tab.name for index, tab in enumerate(self.tabs)}
        listed = [
            DefinedName(
                unescaped(name.attrib["name"]),
                scopes[name.get("localSheetId")],
                unescaped(name.text or "").removeprefix("="),
                is_on(name, "hidden"),
            )
            for name in self._root.iterfind(f"{self._ns}definedNames/{self._ns}definedName")
            if name.get("localSheetId") in scopes
        ]
        # LibreOffice repeats every name for each of Excel's scenarios. The first is the real one.
        firsts: dict[object, DefinedName] = {}
        for name in listed:
            firsts.setdefault((name.sheet, name.name.lower()), name)
        return list(firsts.values())

    def _read_iteration(self) -> Iteration | None:
        settings = self._root.find(f"{self._ns}calcPr")
        if settings is None or not is_on(settings, "iterate"):
            return None
        return Iteration(int(settings.get("iterateCount", 100)), float(settings.get("iterateDelta", 0.001)))

    def _saves_zero_for_unknown(self) -> bool:
        """XlsxWriter, which pandas uses, calculates nothing. It poses as the first build of Excel 2007."""
        poses = self._root.find(f"{self._ns}fileVersion[@rupBuild='4505']") is not None
        return poses and is_on(self._root.find(f"{self._ns}calcPr"), "fullCalcOnLoad")

    @cached_property
    def _shared(self) -> Shared:
        shared = Shared([], {}, self.date1904)
        for part in self.parts.related(self.workbook_part, "sharedStrings"):
            with no_collection():
                items = self.parts.xml(part)
                ns = namespace(items)
                shared.strings.extend(rich_text(item, ns) for item in items)
        for part in self.parts.related(self.workbook_part, "styles"):
            shared.formats.update(_number_formats(self.parts.xml(part)))
        return shared

    def _as_read(self, sheet: Worksheet, cell: Position) -> object:
        value = sheet.values[cell]
        if isinstance(value, CellError):
            return Unusable(f"it shows the error {value}. Mend its formula or type a value.")
        if not isinstance(value, float):
            return value
        if cell in sheet.formats and (shown := sheet.shown_as(cell)) in ("date", "duration"):
            try:
                return to_date(value, self.date1904) if shown == "date" else to_duration(value)
            except OverflowError:
                return Unusable(f"it holds {value:g}, but is formatted as a date. Format it as a number.")
        return int(value) if value.is_integer() and abs(value) < 1e16 else value

    def _refuse_too_many(self, sheets: list[str], subject: str) -> None:
        """Counts the cells' tags, which takes a hundredth of the time that parsing them would."""
        parts, count = [self._sheet_parts[sheet] for sheet in sheets], 0
        if sum(map(self.parts.size, parts)) <= _limits.CELLS_READ * _SHORTEST_CELL:
            return
        for part in parts:
            prefix = b""
            for chunk in self.parts.chunks(part, 2**22):
                prefix = found[1] if (found := _PREFIX.search(chunk, 0, 2000)) else prefix
                count += sum(chunk.count(b"<%bc%b" % (prefix, end)) for end in (b" ", b">", b"/"))
                if count > _limits.CELLS_READ:
                    raise _too_many_cells(subject)

    def _refuse_too_wide(self, sheet: Worksheet) -> None:
        """Readers of tables fill each row out from column A, so empty cells count for them."""
        last_columns = dict(sheet.values.keys())
        if sum(last_columns.values()) > _limits.CELLS_READ:
            raise _too_many_cells(f"{self.path}, sheet {sheet.name}: it")


def _forget_zeros(sheet: Worksheet) -> None:
    zeros = [cell for cell, value in sheet.values.items() if type(value) is float and not value]
    for cell in zeros:
        if cell in sheet.formulas or any(block.holds(*cell) for block in sheet.blocks):
            del sheet.values[cell]


def _too_many_cells(subject: str) -> InputError:
    return InputError(
        f"{subject} has more than the limit of {_limits.CELLS_READ:,} cells. "
        "Delete the rows and columns not needed."
    )


def _number_formats(styles: Element) -> dict[str | None, str]:
    ns = namespace(styles)
    own = styles.iterfind(f"{ns}numFmts/{ns}numFmt")
    codes = BUILT_IN | {int(code.attrib["numFmtId"]): code.get("formatCode", "") for code in own}
    return {
        str(number): code
        for number, style in enumerate(styles.iterfind(f"{ns}cellXfs/{ns}xf"))
        if (code := codes.get(int(style.get("numFmtId", 0)), "General")).lower() != "general"
    }


def _table(sheet: str, table: Element) -> SavedTable:
    columns = table.iter(f"{namespace(table)}tableColumn")
    return SavedTable(
        unescaped(table.get("displayName") or table.attrib["name"]),
        Span.parse(sheet, table.attrib["ref"]),
        [unescaped(column.attrib["name"]) for column in columns],
        int(table.get("headerRowCount", 1)),
        int(table.get("totalsRowCount", 0)),
    )
