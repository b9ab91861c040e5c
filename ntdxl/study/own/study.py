"""A run of a user's own workbook."""

from copy import deepcopy
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ntdxl._errors import Faults, InputError
from ntdxl._progress import Progress, no_progress
from ntdxl.analysis.fitting import stray_notes
from ntdxl.formulas.values import Error
from ntdxl.graph.units import MONEY
from ntdxl.reporting.findings import Findings
from ntdxl.study.base import Study
from ntdxl.study.own import trust
from ntdxl.study.own.listing import list_inputs
from ntdxl.study.own.options import LinkDraft
from ntdxl.study.request import Request
from ntdxl.subjects.cells.link import OWN_MONEY, Link
from ntdxl.subjects.cells.subject import CellSubject
from ntdxl.workbook.file_format import MODEL_NAME
from ntdxl.workbook.own.file import OwnFile
from ntdxl.workbook.own.read_link import link_sheet_of, read_link

if TYPE_CHECKING:
    from ntdxl.workbook.sheets.psa import PsaNote

MODEL = "workbook"


class OwnSource:
    """A workbook, its Link sheet and the options that name its results: what the rows of a batch share."""

    def __init__(self, own: OwnFile, request: Request, faults: Faults) -> None:
        self.own, self.on_sheet = own, read_link(own, faults)
        self.link = deepcopy(self.on_sheet)
        LinkDraft(own, self.link, faults).take(request.cells)
        for option, is_given in (
            ("--table", request.tables),
            ("--scenario", request.settings.scenario),
            ("--rebuild", request.rebuild),
        ):
            if is_given:
                faults.add(option, f"it is for ntdxl's templates, and {own.path} is run as your own model.")
        if not self.link.outputs and not faults.found:
            raise InputError(
                f"{own.path} is not an ntdxl workbook, and names no results. Say which cells hold them, with "
                "--result NAME=CELL or with --costs and --effects, as in --result total=Sheet1!B9. "
                "`ntdxl link` keeps them in the file; in Excel, select them and click Link."
            )
        self.notes = trust.compare_with_saved(own, self.link.outputs) if not faults.found else []
        self.needs_listing = not link_sheet_of(own) or self.link.outputs != self.on_sheet.outputs

    def draft(self, faults: Faults) -> LinkDraft:
        return LinkDraft(self.own, deepcopy(self.link), faults)


class OwnStudy(Study):
    subject: CellSubject

    def __init__(
        self,
        source: OwnSource,
        draft: LinkDraft,
        request: Request,
        progress: Progress = no_progress,
        title: str = "",
    ) -> None:
        self._source, self._own, link = source, source.own, draft.link
        self._title = title or f"Analysis of {self._own.path.name}"
        draft.finish()
        settings = request.settings.over(link.settings)
        is_drawn = bool(settings.numbers()[0])
        # Ranking every number takes a while, and only the sheets show it.
        is_listed = source.needs_listing and request.with_workbook
        self._listing_notes = list_inputs(self._own, link) if is_listed else []
        subject = CellSubject(self._own, link, is_drawn=is_drawn)
        findings = Findings(subject, settings, progress)
        kept = replace(request.settings, outcome=findings.settings.outcome).kept_in(link.settings)
        if {n: s.value for n, s in kept.items()} != {n: s.value for n, s in link.settings.items()}:
            link.settings = kept
        self.notes = [
            *trust.base_case_notes(subject.calculator),
            *source.notes,
            *trust.comparison_notes(self._own, subject),
            *trust.link_notes(self._own, link, subject.calculator, is_drawn=is_drawn),
            *trust.scale_notes(self._own, link),
            *trust.range_notes(subject),
            *trust.draw_notes(self._own, findings),
            *trust.ratio_notes(link, findings),
            *stray_notes(subject),
        ]
        super().__init__(MODEL, findings, self._own.path, self.notes)

    @property
    def title(self) -> str:
        return self._title

    @property
    def link(self) -> Link:
        return self.subject.link

    @property
    def suffixes(self) -> tuple[str, ...]:
        return (self._own.suffix,)

    def inputs(self) -> dict[str, Any]:
        link, calculator = self.link, self.subject.calculator
        cells = [*link.inputs, *link.changes]
        if self._source.needs_listing:
            read = self._own.engine.precedents(link.outputs, link.changes).constants
            cells += [cell for cell, value in read.items() if type(value) is float]
        typed = [cell for cell in cells if cell in link.ranged or not calculator.is_formula(cell)]
        return {
            link.name_of(cell): str(value) if isinstance(value, Error) else value
            for cell, value in calculator.values(typed).items()
        }

    def report(self) -> dict[str, Any]:
        report = super().report() | {"warnings": self.warnings()}
        if strategies := self.subject.strategies:
            best = self.results["best_strategy"]
            report |= {"best_strategy": best, "wtp": strategies.price}
        return report

    def spelled(self, text: str) -> str:
        return text.replace(MONEY, self.subject.currency or OWN_MONEY)

    @cached_property
    def _replayed(self) -> list["PsaNote"]:
        from ntdxl.study.own.replay import replay

        simulation, subject = self.findings.simulation, self.subject
        return (
            [replay(self._own, subject.calculator, simulation, subject.cells)]
            if simulation and simulation.inputs
            else []
        )

    def workbook_warnings(self) -> list[str]:
        return self._listing_notes + [remark.text for remark in self._replayed if remark.is_alert]

    def workbook(self) -> bytes:
        from ntdxl.workbook.own.writer import analysed_bytes
        from ntdxl.workbook.sheets.psa import Remarks

        simulation = self.findings.simulation
        notes = [*self.notes, *(simulation.warnings() if simulation else []), *self.workbook_warnings()]
        notes += [trust.changes_note(self.link)] if self.link.changes else []
        is_unchanged = (
            not self._source.needs_listing and self.link.as_typed() == self._source.on_sheet.as_typed()
        )
        remarks = Remarks(notes, self._replayed)
        return analysed_bytes(self._own, self.findings, self.title, remarks, keeps_link_sheet=is_unchanged)


def is_own_model(own: OwnFile, request: Request) -> bool:
    """A template is one too, once its results are named by their cells."""
    if MODEL_NAME not in own.file.names or request.cells.name_results:
        return True
    return bool(link_sheet_of(own) and read_link(own, Faults()).outputs)


def start_own(source: OwnSource, request: Request, faults: Faults, progress: Progress) -> OwnStudy:
    draft = source.draft(faults)
    for origin, changes in (("--set", request.changes), ("inputs", request.inputs.items())):
        for name, value in changes:
            draft.change(name, value, origin)
    return OwnStudy(source, draft, request, progress)
