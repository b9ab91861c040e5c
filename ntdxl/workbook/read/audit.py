"""The audit of a saved workbook."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from math import isclose

from ntdxl._errors import InputError
from ntdxl._text import shown, tidy
from ntdxl.analysis.fitting import fit_inputs
from ntdxl.graph import Evaluation, Inputs
from ntdxl.graph.values import TableValues
from ntdxl.reporting.scenarios import run_scenarios, scenario_warnings
from ntdxl.subjects.graph import GraphSubject
from ntdxl.workbook.compile.layout import FORMULAS
from ntdxl.workbook.file_format import FINGERPRINT_NAME, SNAPSHOT_MARK
from ntdxl.workbook.read.black_box import Verdict, black_box_tests
from ntdxl.workbook.read.inputs import read_inputs
from ntdxl.workbook.read.overwritten import find_overwritten, formulas_fit
from ntdxl.workbook.read.saved import SavedWorkbook
from ntdxl.workbook.read.snapshots import SNAPSHOTS_UNTOUCHED, broken_seals, typed_without_seal
from ntdxl.workbook.sheets.checks import FAILED
from ntdxl.workbook.sheets.record import fingerprint
from ntdxl.xlsx.addresses import Position
from ntdxl.xlsx.unusable import Unusable
from ntdxl.xlsx.worksheet import Saved

_INPUTS = "Inputs are filled in, within their limits, and keep the model's rules"


def audit(
    saved: SavedWorkbook, values: Mapping[str, Mapping[Position, Saved]]
) -> tuple[list[Verdict], list[str]]:
    """Each check's verdict, and warnings. `values` are those that each sheet would show."""
    draft = read_inputs(saved)
    try:
        evaluation = draft.finish()
    except InputError as error:
        return [Verdict(_INPUTS, error.faults), Verdict("The other checks", [], "mend the inputs first.")], []
    scenarios = run_scenarios(evaluation)
    verdicts, warnings = [Verdict(_INPUTS, [])], draft.warnings + scenario_warnings(scenarios)
    try:
        warnings += fit_inputs(GraphSubject(evaluation)).warnings
        unfitted = []
    except InputError as error:
        unfitted = error.faults
    overwritten = [str(cell) for cell in find_overwritten(saved, evaluation)]
    resized = not formulas_fit(saved, evaluation)
    stale = saved.value(FINGERPRINT_NAME) != fingerprint(_as_saved(saved, evaluation.inputs))
    snapshots = saved.sheets_named(SNAPSHOT_MARK) if stale else []
    verdicts += [
        Verdict("Every range can be fitted", unfitted),
        Verdict("No formula is overwritten", overwritten),
        Verdict(
            "The formulas fit the size of the tables",
            ["A size or the model's structure has changed, or a row was deleted. Use ntdxl run."] * resized,
        ),
        _saved_results(saved, evaluation),
        Verdict("The Checks sheet shows no FAIL", list(_failed_checks(saved, values))),
        Verdict(
            "Snapshots are up to date",
            [
                f"{saved.path}, {sheet}: inputs have changed since it was computed. Use ntdxl run."
                for sheet in snapshots
            ],
        ),
        Verdict(
            SNAPSHOTS_UNTOUCHED,
            [*broken_seals(saved.file), *typed_without_seal(saved, [] if stale else scenarios)],
        ),
    ]
    return [*verdicts, *black_box_tests(evaluation)], warnings


def _as_saved(saved: SavedWorkbook, inputs: Inputs) -> Inputs:
    """Without the inputs that the model has gained since the workbook was written."""
    older, names = inputs.copy(), saved.file.names
    older.scalars = {name: value for name, value in inputs.scalars.items() if name in names}
    older.tables = {name: _old_columns(saved, name, t) for name, t in inputs.tables.items() if name in names}
    older.ranges = {cell: spread for cell, spread in inputs.ranges.items() if cell.name in names}
    return older


def _old_columns(saved: SavedWorkbook, name: str, table: TableValues) -> TableValues:
    if (span := saved.span(name)) is None:
        return table
    cells = saved.file.values(span.sheet)
    texts = {cells.get(cell) for cell in span._replace(bottom=min(span.bottom, span.top + 20)).cells()}
    gained = {
        spec.name for spec in saved.model.tables[name].fields if texts.isdisjoint((spec.label, spec.name))
    }
    kept = {c: values for c, values in table.columns.items() if c not in gained or set(values) - {None}}
    return replace(table, columns=kept)


def _failed_checks(saved: SavedWorkbook, values: Mapping[str, Mapping[Position, Saved]]) -> Iterator[str]:
    for sheet in {span.sheet for name in (FAILED, f"{FORMULAS}checks") if (span := saved.span(name))}:
        cells = values[sheet]
        for row, column in (cell for cell, value in cells.items() if value == "FAIL"):
            label, mend = (tidy(cells.get((row, column + step))) for step in (-1, 1))
            yield f"{saved.cell(sheet, row, column)}: '{label}' shows FAIL. {mend}".rstrip()


def _saved_results(saved: SavedWorkbook, evaluation: Evaluation) -> Verdict:
    label = "The results shown follow from the inputs"
    shown_results = [saved.value(name) for name in saved.model.results if name in saved.file.names]
    if shown_results and all(isinstance(value, Unusable) for value in shown_results):
        return Verdict(label, [], "no results are saved. Open the file in Excel or LibreOffice and save it.")
    return Verdict(label, list(_wrong_results(saved, evaluation)))


def _wrong_results(saved: SavedWorkbook, evaluation: Evaluation) -> Iterator[str]:
    for name, step in evaluation.model.results.items():
        shows, due = saved.value(name), evaluation.scalar(step)
        if isinstance(shows, int | float) and isinstance(due, float):
            agree = isclose(shows, due, rel_tol=1e-8, abs_tol=1e-6)
        else:
            agree = str(shows or "") == due or name not in saved.file.names
        if not agree:
            yield f"{saved.where(name)} ({name}): it shows {shown(shows)}, but the inputs give {shown(due)}."
