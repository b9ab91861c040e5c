"""From a Book to the bytes of an xlsx file.

openpyxl makes the package: styles, charts, validation and names. It cannot save a value with a
formula, so the cells are written apart and spliced into its empty sheets.
"""

import datetime
import io
import re
import zipfile
from collections.abc import Mapping
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.formatting.rule import FormulaRule, Rule
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.cell_range import MultiCellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.pagebreak import Break
from openpyxl.writer.excel import ExcelWriter

from ntdxl.graph import Field
from ntdxl.xlsx import styles
from ntdxl.xlsx.addresses import Span, letter
from ntdxl.xlsx.canvas import DEFAULT_WIDTH, Book, Sheet
from ntdxl.xlsx.cell_xml import CellWriter, with_chart_values, xml_number
from ntdxl.xlsx.charts import draw
from ntdxl.xlsx.paging import Paging, paginate
from ntdxl.xlsx.rounding import rounding_rules
from ntdxl.xlsx.seals import seals_of

_FIXED_DATE = datetime.datetime(2000, 1, 1)  # So that the same inputs give the same bytes.
_FIRST_RULE_FORMAT = 300  # Past the numbers of the cells' own formats.
_EMPTY_SHEET = re.compile(rb"<sheetData\s*/>|<sheetData>\s*</sheetData>")
_DIMENSION = re.compile(rb'<dimension ref="[^"]*"')
_FONT, _FONT_PART = re.compile(rb"<font>(.*?)</font>"), re.compile(rb"<(\w+)[^>]*/>")
_FONT_ORDER = (
    b"b i strike condense extend outline shadow u vertAlign sz color name family charset scheme".split()
)


def to_bytes(book: Book) -> bytes:
    return zipped(to_parts(book))


def zipped(parts: Mapping[str, bytes], level: int = 3) -> bytes:
    finished = io.BytesIO()
    with zipfile.ZipFile(finished, "w") as target:
        for name, content in parts.items():
            target.writestr(_entry(name), content, compresslevel=level)
    return finished.getvalue()


def to_parts(book: Book) -> dict[str, bytes]:
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    workbook.properties.creator, workbook.properties.title = "ntdxl", book.title[:250]
    workbook.properties.created = workbook.properties.modified = _FIXED_DATE
    pagings = {name: paginate(sheet) for name, sheet in book.sheets.items()}
    for name, sheet in book.sheets.items():
        worksheet = workbook.create_sheet(name)
        _set_up(worksheet, sheet)
        _set_up_printing(worksheet, sheet, pagings[name])
    seals = [seal for sheet in book.sheets.values() if sheet.sealed for seal in seals_of(sheet)]
    for name, span in [*book.names.items(), *seals]:
        workbook.defined_names[name] = DefinedName(name, attr_text=str(span))
    cells, parts = CellWriter(workbook), {}
    for number, sheet in enumerate(book.sheets.values(), start=1):
        paging = pagings[sheet.name]
        extent = f'<dimension ref="A1:{letter(paging.last_column)}{max(sheet.cells)}"'.encode()
        parts[f"xl/worksheets/sheet{number}.xml"] = extent, cells.sheet_data(sheet, paging)
    skeleton = _Parts()
    _WriterInMemory(workbook, skeleton).write_data()  # type: ignore[arg-type]
    for name, content in skeleton.items():
        if name in parts:
            (extent, data), (before, after) = parts[name], _EMPTY_SHEET.split(content)
            skeleton[name] = _DIMENSION.sub(extent, before) + data + after
        elif name.startswith("xl/charts/"):
            skeleton[name] = with_chart_values(content, book)
    skeleton["xl/styles.xml"] = _FONT.sub(_in_schema_order, skeleton["xl/styles.xml"])
    return skeleton


def _in_schema_order(font: re.Match[bytes]) -> bytes:
    """The Open XML SDK, and so perhaps a strict reader, objects to the order that openpyxl writes."""
    parts = sorted(_FONT_PART.finditer(font[1]), key=lambda part: _FONT_ORDER.index(part[1]))
    return b"<font>%b</font>" % b"".join(part[0] for part in parts)


class _Parts(dict[str, bytes]):
    """Stands in for the zip file that openpyxl writes to."""

    def writestr(self, name: str, content: str | bytes) -> None:
        self[name] = content.encode() if isinstance(content, str) else content

    def namelist(self) -> list[str]:
        return list(self)


class _WriterInMemory(ExcelWriter):
    """openpyxl's own puts each sheet through a temporary file, which is slow and can fill a disk."""

    def write_worksheet(self, ws: Any) -> None:
        ws._drawing = SpreadsheetDrawing()
        ws._drawing.charts = ws._charts
        links = ws._hyperlinks
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        ws._hyperlinks = links  # The writer clears them, to gather them from cells.
        writer.write()
        ws._rels = writer._rels
        self._archive.writestr(ws.path[1:], writer.read())  # type: ignore[attr-defined]
        self.manifest.append(ws)


def _entry(name: str) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name, _FIXED_DATE.timetuple()[:6])
    entry.compress_type, entry.create_system = zipfile.ZIP_DEFLATED, 0
    return entry


def _set_up(worksheet: Any, sheet: Sheet) -> None:
    """Everything about a sheet but its cells."""
    worksheet.sheet_view.showGridLines = False
    worksheet.sheet_format.defaultColWidth = DEFAULT_WIDTH
    worksheet.freeze_panes = sheet.freeze
    for column, width in sheet.widths.items():
        worksheet.column_dimensions[letter(column)].width = width
    # All at once, since adding one compares it with all the others.
    worksheet.merged_cells = MultiCellRange(" ".join(span.local.replace("$", "") for span in sheet.merges))
    for spec, spans in sheet.validations.items():
        cells = " ".join(span.local.replace("$", "") for span in spans)
        worksheet.add_data_validation(_validation(spec, cells))
    for span, condition in sheet.alerts:
        rule = FormulaRule([condition], font=styles.ALERT_FONT, fill=styles.ALERT_FILL)
        worksheet.conditional_formatting.add(span.local.replace("$", ""), rule)
    if sheet.rounded:
        _keep_rounded(worksheet, sheet.rounded)
    for (row, column), target in sheet.links.items():
        worksheet._hyperlinks.append(Hyperlink(f"{letter(column)}{row}", target=target))
    for plot in sheet.plots:
        worksheet.add_chart(draw(plot, sheet))


def _keep_rounded(worksheet: Any, spans: list[Span]) -> None:
    """A rule for each size. One format with conditions holds only two, and can lose a minus sign."""
    # Programs differ on which cell a rule is spelled for. With the title in A1 among them, all agree.
    cells = " ".join(["A1", *(span.local.replace("$", "") for span in spans)])
    for number, (condition, shape) in enumerate(rounding_rules("A1"), start=_FIRST_RULE_FORMAT):
        look = DifferentialStyle(numFmt=NumberFormat(number, shape))
        worksheet.conditional_formatting.add(
            cells, Rule("expression", formula=[condition], stopIfTrue=True, dxf=look)
        )


def _set_up_printing(worksheet: Any, sheet: Sheet, paging: Paging) -> None:
    worksheet.sheet_properties.pageSetUpPr.fitToPage = True
    setup, margins = worksheet.page_setup, worksheet.page_margins
    setup.orientation = "landscape" if paging.landscape else "portrait"
    setup.paperSize = worksheet.PAPERSIZE_A4
    setup.fitToWidth, setup.fitToHeight = paging.pages_wide, int(sheet.one_page)
    margins.left = margins.right = margins.top = 0.5
    margins.bottom, margins.footer = 0.7, 0.3
    worksheet.oddFooter.left.text, worksheet.oddFooter.right.text = "&A", "Page &P of &N"
    if paging.pages_wide > 1:
        worksheet.print_title_cols = f"A:{letter(paging.label_columns)}"
    if paging.repeated_row:
        worksheet.print_title_rows = f"{paging.repeated_row}:{paging.repeated_row}"
    if sheet.print_rows:
        worksheet.print_area = f"A1:{letter(paging.last_column)}{sheet.print_rows}"
    for row in paging.breaks:
        worksheet.row_breaks.append(Break(id=row))


def _validation(spec: Field, cells: str) -> DataValidation:
    rule = DataValidation(sqref=cells, showErrorMessage=True, allow_blank=spec.optional)
    rule.errorTitle, unit = "This value is not allowed", spec.unit
    if spec.refers_to:
        rule.type, rule.formula1 = "list", key_list_name(spec.refers_to.name)
        rule.error = f"Choose a row of the table '{spec.refers_to.title}'."
    elif unit is None:
        rule.type, rule.formula1 = "list", '"' + ",".join(spec.options) + '"'
        rule.error = f"Choose one of: {', '.join(spec.options)}."
    elif spec.formulas or spec.words:
        # A formula of a new parameter shows an error until the next run, and must be let in.
        cell, (low, high) = cells.split()[0].partition(":")[0].replace("$", ""), unit.bounds
        tests = [
            f"{cell}{sign}{xml_number(end)}" for sign, end in ((">=", low), ("<=", high)) if abs(end) < 1e18
        ]
        tests += [f"{cell}=INT({cell})"] * unit.whole
        words = "".join(f',{cell}="{word}"' for word in spec.words)
        number = f"IF(ISNUMBER({cell}),AND({','.join(tests) or 'TRUE'}),OR(FALSE{words}))"
        rule.type, rule.formula1 = "custom", f"IF(_xlfn.ISFORMULA({cell}),TRUE,{number})"
        rule.error = f"Type {', '.join([unit.demand(), *spec.words])} or a formula."
    else:
        rule.type, rule.operator = "whole" if unit.whole else "decimal", "between"
        rule.formula1 = xml_number(-1e18 if unit.minimum is None else unit.minimum)
        rule.formula2 = xml_number(1e18 if unit.maximum is None else unit.maximum)
        rule.error = f"Type {unit.demand()}."
    return rule


def key_list_name(table: str) -> str:
    """The defined name of a table's row names, which drop-down lists offer."""
    return f"ntdxl_rows_{table}"
