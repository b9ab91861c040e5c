"""Small workbooks of a user's own, and reading what a run adds to them."""

import openpyxl

from ntdxl.workbook.own.file import OwnFile
from ntdxl.workbook.read.formula_book import as_saved
from ntdxl.xlsx.graft import WorkbookCopy


def own_workbook(path, sheets, names=None, saved=None):
    """Each sheet is a list of rows. Formulas get the values that they give, or those in `saved`."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for name, text in (names or {}).items():
        book.defined_names[name] = openpyxl.workbook.defined_name.DefinedName(name, attr_text=text)
    book.save(path)
    own = OwnFile(path)
    typed = {own.cell(address): value for address, value in (saved or {}).items()}
    copy = WorkbookCopy(own.file)
    for cell, value in (own.engine.updated(typed).values | typed).items():
        copy.set_saved(*cell, as_saved(value))
    path.write_bytes(copy.to_bytes())
    return path


def shown(path, sheet):
    """The rows of a sheet, as their saved values."""
    return list(openpyxl.load_workbook(path, data_only=True)[sheet].iter_rows(values_only=True))


def text_of(path, sheet):
    return " ".join(str(value) for row in shown(path, sheet) for value in row if value is not None)


def fill_link(path, ranges):
    """Type a low, a high and a distribution beside each input's label. Saved values are lost."""
    book = openpyxl.load_workbook(path)
    for row in book["Link"].iter_rows():
        for cell, value in zip(row[3:], ranges.get(row[0].value, ()), strict=False):
            cell.value = value.format(row=cell.row) if isinstance(value, str) else value
    book.save(path)
    return path


def ranged(cell, low, high, family="uniform"):
    return [
        f"--set={cell}.{part}={x}" for part, x in (("low", low), ("high", high), ("distribution", family))
    ]


def one_sheet(tmp_path, *rows, saved=None):
    return own_workbook(tmp_path / "own.xlsx", {"S": rows}, saved=saved)
