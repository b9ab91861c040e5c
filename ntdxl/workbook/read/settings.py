"""How a saved workbook asks to be analysed, and what its author typed on the Report sheet."""

import re
from collections.abc import Callable, Iterator, Mapping

from ntdxl._draws import checked_draws, checked_seed
from ntdxl._errors import Faults
from ntdxl._text import is_blank, tidy
from ntdxl.graph.values import Setting
from ntdxl.inputs.parsing import parse_text
from ntdxl.reporting.cheers import FOR_THE_AUTHOR, TOPICS
from ntdxl.sources.numbers import parse_number
from ntdxl.workbook.file_format import AUTHORS_NAME, SETTINGS, SETTINGS_NAME, SNAPSHOT_MARK
from ntdxl.workbook.read.saved import SavedWorkbook
from ntdxl.xlsx.addresses import letter
from ntdxl.xlsx.reading import XlsxFile
from ntdxl.xlsx.unusable import usable

_WHOLE_NUMBERS: Mapping[str, Callable[[object], int]] = {"draws": checked_draws, "seed": checked_seed}
_ANSWERED_IN_FORMAT_1 = {1, 3, 6, 14, 15, 17, 20, 22, 23, 24}
_PRINTED_RUN = re.compile(r"([\d,]+) draws, seed (\d+)\.")


def read_settings(saved: SavedWorkbook, faults: Faults) -> dict[str, Setting]:
    if SETTINGS_NAME not in saved.file.names:
        return dict(_printed_settings(saved))
    return read_setting_cells(saved.file, faults)


def read_setting_cells(file: XlsxFile, faults: Faults) -> dict[str, Setting]:
    found = {}
    for name in SETTINGS:
        if not (span := file.span(f"{SETTINGS_NAME}_{name}")):
            continue
        raw, where = file.value(*span[:3]), f"{file.path}, {span.sheet}!{letter(span.left)}{span.top}"
        with faults.at(where):
            if not is_blank(usable(raw)):
                checked = _WHOLE_NUMBERS.get(name)
                found[name] = Setting(
                    checked(parse_number(raw, "unsure")) if checked else parse_text(raw), where
                )
    return found


def _printed_settings(saved: SavedWorkbook) -> Iterator[tuple[str, Setting]]:
    """Format 1 has no cells for them, but its sheets print how they were made."""
    where = str(saved.path)
    if span := saved.span(f"{SNAPSHOT_MARK}psa"):
        banner = saved.file.formulas(span.sheet).get((span.top, span.left), "")
        if run := _PRINTED_RUN.search(banner):
            yield "draws", Setting(int(run[1].replace(",", "")), where)
            yield "seed", Setting(int(run[2]), where)
    if span := saved.span("ntdxl_calc_summary"):
        question = tidy(saved.file.values(span.sheet).get((span.top + 2, span.left)))
        if scenario := question.partition(" Scenario: ")[2].removesuffix("."):
            yield "scenario", Setting(scenario, where)
    if span := saved.span(f"{SNAPSHOT_MARK}tornado"):
        cells = saved.file.values(span.sheet)
        heading = next(
            (tidy(cells.get((row - 2, 1))) for (row, _), v in cells.items() if v == "Base case"), ""
        )
        named = [step for step in saved.model.results.values() if _heads(step.label, heading)]
        if len(named) == 1 and named[0] is not saved.model.headlines[0]:
            yield "outcome", Setting(named[0].name, where)


def _heads(label: str, heading: str) -> bool:
    return heading == label or heading.startswith(f"{label}, ")


def read_authors_text(saved: SavedWorkbook) -> dict[int, str]:
    """By CHEERS item. Text typed over the workbook's own answer is the author's too."""
    span, found = saved.span(AUTHORS_NAME), {}
    if span is None:
        return {}
    cells, formulas = saved.file.values(span.sheet), saved.file.formulas(span.sheet)
    # In format 1 our own answers are plain text, so only those that it left blank can be told apart.
    answers_are_formulas = SETTINGS_NAME in saved.file.names
    answered = _ANSWERED_IN_FORMAT_1 | {TOPICS.index(topic) + 1 for topic in saved.model.reporting}
    for row in range(span.top, span.bottom + 1):
        item, answer = tidy(cells.get((row, span.left))).partition(".")[0], (row, span.left + 1)
        if not item.isdecimal():
            continue
        is_typed = answer not in formulas and (answers_are_formulas or int(item) not in answered)
        texts = [cells.get(answer) if is_typed else None, cells.get((row, span.right))]
        if kept := [str(text) for text in texts if not is_blank(text) and text != FOR_THE_AUTHOR]:
            found[int(item)] = " ".join(kept)
    return found
