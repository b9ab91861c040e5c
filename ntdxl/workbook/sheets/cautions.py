"""The model's cautions, as lines that show while they apply."""

from ntdxl.graph import Caution
from ntdxl.graph.cautions import cautions_of
from ntdxl.graph.outputs import MOST_NAMED, NAMES
from ntdxl.workbook.compile.layout import FORMULAS, Layout
from ntdxl.workbook.sheets.calculations import label_span
from ntdxl.xlsx.addresses import Span
from ntdxl.xlsx.canvas import Formula, Sheet, quoted

_OPENING = "Caution: "
_ROOM_FOR_NAMES = " " * 90


def write_cautions(layout: Layout, sheet: Sheet, columns: int, *, applying: bool) -> None:
    """Those that now apply, or else the others, whose lines are blank and so belong at the page's foot."""
    found = cautions_of(layout.evaluation)
    for caution in (caution for caution in layout.model.cautions if (caution.name in found) == applying):
        # One over an empty table has no cells, and cannot apply until the formulas are rebuilt.
        if block := layout.blocks.get(caution.applies):
            live = f'IF(SUM({block.name or block.span})>0,{_text(layout, caution)},"")'
            now = _OPENING + found[caution.name] if caution.name in found else ""
            longest = _OPENING + caution.text.replace(NAMES, _ROOM_FOR_NAMES)
            row = sheet.paragraph(Formula(live, now), columns, "caution", longest).top
            sheet.book.names[f"{FORMULAS}summary_{caution.name}"] = sheet.span(row, 1)


def _text(layout: Layout, caution: Caution) -> str:
    before, named, after = (_OPENING + caution.text).partition(NAMES)
    return f"{quoted(before)}&{_names(layout, caution)}&{quoted(after)}" if named else quoted(before)


def _names(layout: Layout, caution: Caution) -> str:
    """Excel 2016 has no TEXTJOIN."""
    flags = layout.blocks[caution.applies].span
    labels = label_span(layout, caution.applies, caution.applies.axes[0], flags)
    if flags.size > MOST_NAMED:
        others = f'IF(SUM({flags})>1," and "&(SUM({flags})-1)&" more","")'
        return f"INDEX({labels},MATCH(1,{flags},0))&{others}"
    terms = [
        f'IF({Span.cell(flags.sheet, *flag)}=1,", "&{Span.cell(labels.sheet, *label)},"")'
        for flag, label in zip(flags.cells(), labels.cells(), strict=True)
    ]
    return f"MID({'&'.join(terms)},3,9999)"
