"""A run of one of our own models."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from ntdxl._progress import Progress, no_progress
from ntdxl._text import fold
from ntdxl.graph import spell_money
from ntdxl.graph.cautions import caution_warnings, cautions_of
from ntdxl.graph.values import as_typed
from ntdxl.inputs.draft import Draft
from ntdxl.inputs.provenance import borrowed_range_warnings
from ntdxl.parameters import PARAMETERS
from ntdxl.reporting.findings import ModelFindings
from ntdxl.reporting.result_tables import Rows, breakdown_rows, input_rows, schedule_rows
from ntdxl.reporting.scenarios import scenario_warnings
from ntdxl.reporting.settings import Settings
from ntdxl.study.base import Study
from ntdxl.study.request import Request
from ntdxl.subjects.graph import GraphSubject


class ModelStudy(Study):
    findings: ModelFindings

    def __init__(
        self, draft: Draft, settings: Settings, source: Path | None = None, progress: Progress = no_progress
    ) -> None:
        settings = settings.over(draft.inputs.settings)
        with draft.faults.at():
            settings = settings.checked(draft.model.results)
        draft.inputs.settings = settings.kept_in(draft.inputs.settings)
        self.evaluation = draft.finish()
        if settings.draws:
            draft.warnings += borrowed_range_warnings(draft.model, draft.inputs)
        findings = self._analyse(settings, progress)
        super().__init__(
            draft.model.name, findings, source, draft.warnings + caution_warnings(self.evaluation)
        )
        # So that the same inputs give the same bytes, whichever way they came in.
        self.evaluation.inputs.origins = {}

    def _analyse(self, settings: Settings, progress: Progress) -> ModelFindings:
        return ModelFindings(GraphSubject(self.evaluation), settings, progress)

    @property
    def title(self) -> str:
        scalars = self.evaluation.inputs.scalars
        return f"{scalars['title']}: {scalars['place']}"

    def inputs(self) -> dict[str, Any]:
        given = self.evaluation.inputs
        scalars = {name: as_typed(value) for name, value in given.scalars.items()}
        return scalars | {name: input_rows(self.evaluation, name) for name in given.tables}

    def tables(self) -> dict[str, Rows]:
        model, plan = self.evaluation.model, self.findings.plan
        tables = {b.name: breakdown_rows(self.evaluation, b) for b in model.breakdowns}
        tables |= {s.name: schedule_rows(self.evaluation, s) for s in model.schedules}
        return tables | (plan.tables(self.findings.simulation) if plan else {})

    def report(self) -> dict[str, Any]:
        report, plan = super().report() | {"cautions": cautions_of(self.evaluation)}, self.findings.plan
        return report | (plan.report(self.findings.simulation) if plan else {})

    def workbook(self) -> bytes:
        from ntdxl.workbook.writer import workbook_bytes

        return workbook_bytes(self.evaluation, self.findings)

    def spelled(self, text: str) -> str:
        return spell_money(text, self.evaluation.inputs)

    def workbook_warnings(self) -> list[str]:
        return scenario_warnings(self.findings.scenarios)


def apply_request(
    draft: Draft, request: Request, change: Callable[[str, object, str], None] | None = None
) -> Settings:
    """Tables first, then the scenario, then single changes. Gives the settings, as the model spells them."""
    # Parameters come first, so that the formulas of other tables know them.
    for name, path in sorted(request.tables, key=lambda given: fold(given[0]) != PARAMETERS):
        draft.load_table(name, path)
    values = dict(request.inputs)
    for name in [name for name in values if name in draft.model.tables]:
        draft.load_table(name, values.pop(name))
    settings = request.settings
    draft.keep_ranges(settings.two_way)
    if settings.scenario:
        settings = replace(settings, scenario=draft.use_scenario(settings.scenario))
    for origin, changes in (("--set", request.changes), ("inputs", values.items())):
        for name, value in changes:
            (change or draft.change)(name, value, origin)
    return settings
