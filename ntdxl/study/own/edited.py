"""A run of a template to which a user has added work of their own."""

from collections.abc import Iterator
from copy import deepcopy
from functools import cached_property
from typing import Any

from ntdxl import graph
from ntdxl._errors import Faults, InputError
from ntdxl._progress import Progress, no_progress
from ntdxl._text import listed
from ntdxl.formulas.addresses import Cell
from ntdxl.formulas.values import Constant
from ntdxl.graph import Evaluation, Inputs, Range
from ntdxl.graph.values import as_typed, is_live
from ntdxl.inputs.names import find_target, range_cell
from ntdxl.reporting.findings import ModelFindings
from ntdxl.reporting.scenarios import ScenarioResult, run_scenarios
from ntdxl.reporting.settings import Settings
from ntdxl.sources.numbers import DecimalMark
from ntdxl.study.model_study import ModelStudy
from ntdxl.study.own import trust
from ntdxl.study.own.options import LinkDraft
from ntdxl.study.request import Cells
from ntdxl.subjects.cells.calculator import Calculator
from ntdxl.subjects.cells.edited import AsItStands, EditedSubject
from ntdxl.workbook.own.read_link import read_link
from ntdxl.workbook.own.template import Template
from ntdxl.workbook.sheets.psa import PsaNote, Remarks
from ntdxl.workbook.sheets.record import shape_of

_MOST_EDITS_LISTED = 12
_RESIZED = "a table has changed size, or the model's structure has"


class TemplateDraft:
    """Changes go to the model's inputs by their names, or else to the workbook's cells by address."""

    def __init__(self, template: Template, cells: Cells, faults: Faults) -> None:
        self.template, self.draft = template, template.draft()
        self.draft.faults.found += faults.found
        self.on_sheet = read_link(template.own, self.draft.faults)
        self.cells = LinkDraft(template.own, deepcopy(self.on_sheet), self.draft.faults)
        self.cells.take(cells)

    def name_for(self, typed: object) -> str | None:
        """The name by which the model knows it, or None for a cell that is not one of its inputs."""
        try:
            find_target(self.draft.model, self.draft.inputs, typed)
        except InputError:
            name, model = str(typed).strip().lower(), self.draft.model
            stem = name.partition(".")[0]
            is_own_name = stem in self.template.own.file.names and stem not in (*model.tables, *model.results)
            if is_own_name or ("!" in name and "[" not in name):
                (first, *others), part, _ = self.cells.target(str(typed))
                known = {place: cell for cell, place in self.template.input_places.items()}
                return (
                    None
                    if others or first not in known
                    else ".".join(filter(None, [str(known[first]), part]))
                )
        return str(typed)

    def change(self, typed: object, raw: object, origin: str, mark: DecimalMark = None) -> None:
        with self.draft.faults.at(origin):
            if name := self.name_for(typed):
                self.draft.change(name, raw, origin, mark)
            else:
                self.cells.change(typed, raw, origin, mark)


class TemplateStudy(ModelStudy):
    """As the workbook stands if its formulas still fit; else, or if asked, with the model's own."""

    def __init__(
        self, given: TemplateDraft, settings: Settings, *, rebuild: bool, progress: Progress = no_progress
    ) -> None:
        self._given, self._template, self._rebuild = given, given.template, rebuild
        self._link, self.notes = given.cells.link, list[str]()
        self._calculator: Calculator | None = None
        """Of the saved formulas, unless they are rebuilt."""
        given.draft.warnings += self._template.warnings
        super().__init__(given.draft, settings, self._template.own.path, progress)
        self._warnings = self.notes + self._warnings

    def _analyse(self, settings: Settings, progress: Progress) -> ModelFindings:
        template, link = self._template, self._link
        self._given.cells.finish()
        self._has_work = template.has_work or bool(link.changes or link.inputs or link.switches)
        is_kept = (self._has_work or template.has_macros) and not self._rebuild
        changes = self._changes_for(self.evaluation) if is_kept else None
        if changes is None:
            self.notes = list(self._left_out())
            return super()._analyse(settings, progress)
        if idle := template.idle_numbers:
            self.notes = [f"{listed(idle, 12)}: outside the inputs, and read by no result."]
        if template.calculates_as_ours and not (link.changes or link.inputs or link.switches):
            self._calculator = Calculator(template.own.engine, [], changes, {})
            return super()._analyse(settings, progress)
        compared = trust.compare_with_saved(template.own, template.result_cells)
        standing = self._stand(self.evaluation, changes, link.ranged)
        self.evaluation, self._calculator = standing, standing.calculator
        subject = EditedSubject(standing, template.own, link, is_drawn=bool(settings.draws))
        self.notes += [*self._kept_notes(standing), *trust.base_case_notes(standing.calculator)]
        self.notes += compared if template.edits else []
        findings = _EditedFindings(subject, settings, progress)
        findings.study = self
        return findings

    def _stand(self, own: Evaluation, changes: dict[Cell, Constant], ranged: list[Cell]) -> AsItStands:
        template, places = self._template, self._template.places
        varied = [*ranged, *(places.inputs[cell] for cell in own.inputs.ranges if cell in places.inputs)]
        is_careful = bool(template.additions.sheets or template.edits)
        calculator = Calculator(
            template.own.engine, template.result_cells, changes, self._link.switches, varied * is_careful
        )
        for cell, place in places.inputs.items():
            is_value = cell.name in own.inputs.scalars if cell.column is None else _is_in(own.inputs, cell)
            if (
                is_value
                and place in template.input_formulas
                and isinstance(now := calculator.value(place), float)
            ):
                own.inputs[cell] = now
        standing = AsItStands(own, places, calculator)
        if errors := standing.errors():
            place, error = next(iter(errors.items()))
            raise InputError(
                f"{template.own.where(place)}: it gives {error}, which begins at {error.origin or place}. "
                "Mend that cell, or add --rebuild for the model's own formulas."
            )
        return standing

    def as_it_stands(self, own: Evaluation) -> Evaluation:
        """For a scenario."""
        if (changes := self._changes_for(own)) is None:
            raise InputError(f"Under it {_RESIZED}, which the workbook's own formulas cannot follow.")
        return self._stand(own, changes, [])

    def _changes_for(self, now: Evaluation) -> dict[Cell, Constant] | None:
        """What to type into the workbook to give it these inputs. None if its formulas would not fit them."""
        template, changes = self._template, dict(self._link.changes)
        if not (template.fits and template.evaluation and shape_of(now) == shape_of(template.evaluation)):
            return None
        before, after, places = template.evaluation.inputs, now.inputs, template.places.inputs
        if any(_size(before, name) != _size(after, name) for name in after.tables):
            return None
        for old, new in _cells_side_by_side(before, after):
            if as_typed(before[old]) != as_typed(after[new]):
                if old not in places or is_live(before[old]) or is_live(after[new]):
                    return None
                changes[places[old]] = as_typed(after[new])
            ends = zip(
                Range._fields, before.ranges.get(old, Range()), after.ranges.get(new, Range()), strict=True
            )
            for part, was, end in ends:
                if was != end and range_cell(old, part) in places:
                    changes[places[range_cell(old, part)]] = end
        return changes

    def _kept_notes(self, standing: AsItStands) -> Iterator[str]:
        template, changes = self._template, standing.calculator.changes
        formulas = [cell for cell in template.input_formulas if cell not in changes]
        if template.edits:
            yield (
                "This workbook has been edited, and the results are those that it calculates as it stands. "
                "For the model's own formulas, use ntdxl run with --rebuild."
            )
            yield from _each("Your edit", template.edits)
        if formulas:
            yield from _each("A formula in an input", list(map(template.describe, formulas)))
        if replaced := [template.describe(cell) for cell in changes if template.own.formula(cell)]:
            yield from _each("Replaced by a value", replaced)
        if self._link.changes:
            yield trust.changes_note(self._link)
        if template.edits and (unplaced := template.reshaped_steps):
            named = listed(unplaced, 6)
            yield f"These blocks have changed size, so their tables show the model's own rows: {named}."

    def _left_out(self) -> Iterator[str]:
        template = self._template
        if self._link.changes:
            raise InputError(
                f"{listed(self._link.changes, 4)} is no input of the model, and the formulas are being "
                "rebuilt, so it cannot be set. Leave it out, or keep the tables' sizes and leave out "
                "--rebuild."
            )
        why = "you asked for --rebuild" if self._rebuild else _RESIZED
        if template.edits:
            yield f"The formulas were rebuilt, as {why}. These results leave out your edits."
            yield from _each("Left out", template.edits)
        elif self._has_work and not (template.fits or template.is_this_release):
            yield f"The formulas were rebuilt, as {why}. No edit to them was found; any is left out."
        if template.additions.strays:
            strays = listed((Cell(*place) for place in template.additions.strays), 12)
            yield f"Left out, as they are no inputs: {strays}. They stay in {template.own.path.name}."

    @cached_property
    def _replayed(self) -> list[PsaNote]:
        from ntdxl.study.own.replay import replay

        simulation, subject = self.findings.simulation, self.subject
        if not (
            isinstance(subject, EditedSubject) and self._template.edits and simulation and simulation.inputs
        ):
            return []
        return [replay(self._template.own, subject.calculator, simulation, subject.places)]

    def report(self) -> dict[str, Any]:
        edits = self._template.edits
        return super().report() | (
            {"edits" if self._calculator else "edits_left_out": edits} if edits else {}
        )

    def workbook_warnings(self) -> list[str]:
        return super().workbook_warnings() + [remark.text for remark in self._replayed if remark.is_alert]

    @property
    def keeps_work(self) -> bool:
        """Whether its workbook holds more of the source than the inputs."""
        return self._has_work or self._template.has_macros

    @property
    def suffixes(self) -> tuple[str, ...]:
        return (self._template.own.suffix,) if self._has_work else super().suffixes

    def workbook(self) -> bytes:
        return self.workbook_as(self._template.own.suffix)

    def workbook_as(self, suffix: str) -> bytes:
        from ntdxl.workbook.own.kept import kept_bytes
        from ntdxl.workbook.own.rebuilt import rebuilt_bytes
        from ntdxl.xlsx.macros import as_xlsm

        template, is_same_kind = self._template, suffix.lower() == self._template.own.suffix
        if self._calculator and is_same_kind:
            link = self._link if self._link.as_typed() != self._given.on_sheet.as_typed() else None
            notes = [*self.notes, *(remark.text for remark in self._replayed if remark.is_alert)]
            return kept_bytes(template, self.findings, self._calculator, link, Remarks(notes, self._replayed))
        with_macros = template.has_macros and is_same_kind
        if self._has_work or with_macros:
            content = rebuilt_bytes(template, self.findings, self.notes, with_macros=with_macros)
        else:
            content = super().workbook()
        return as_xlsm(content) if suffix.lower() == ".xlsm" else content


class _EditedFindings(ModelFindings):
    study: TemplateStudy

    @cached_property
    def scenarios(self) -> list[ScenarioResult]:
        return run_scenarios(self.base, self.study.as_it_stands)


def _each(heading: str, edits: list[str]) -> Iterator[str]:
    yield from (f"{heading}: {edit}." for edit in edits[:_MOST_EDITS_LISTED])
    if more := len(edits[_MOST_EDITS_LISTED:]):
        yield f"{heading}: {more:,} more cells, which ntdxl check lists."


def _is_in(inputs: Inputs, cell: graph.Cell) -> bool:
    table = inputs.tables.get(cell.name)
    return table is not None and cell.row in table.keys and cell.column in table.columns


def _size(inputs: Inputs, name: str) -> tuple[int, list[str]]:
    return len(inputs.tables[name].keys), list(inputs.tables[name].columns)


def _cells_side_by_side(before: Inputs, after: Inputs) -> Iterator[tuple[graph.Cell, graph.Cell]]:
    """Rows pair by their place, as a new table may rename them."""
    yield from ((graph.Cell(name), graph.Cell(name)) for name in after.scalars)
    for name, table in after.tables.items():
        has_ranges = any(cell.name == name for cell in (*before.ranges, *after.ranges))
        if has_ranges or repr(table) != repr(before.tables[name]):
            for old, new in zip(before.tables[name].keys, table.keys, strict=True):
                yield from (
                    (graph.Cell(name, old, column), graph.Cell(name, new, column)) for column in table.columns
                )
