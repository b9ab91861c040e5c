"""`ntdxl value`: the choice, and the value of information, from draws that were made elsewhere."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ntdxl._errors import Faults
from ntdxl._text import fold, listed
from ntdxl.analysis.monte_carlo import Simulation
from ntdxl.graph.units import MONEY
from ntdxl.reporting.findings import Findings
from ntdxl.reporting.research import Typed
from ntdxl.reporting.settings import Settings
from ntdxl.sources.draws import COST_WORDS, EFFECT_WORDS, PARAMETER_WORDS, Draws, read_draws
from ntdxl.sources.paired_draws import check_order, check_rows, pair_columns
from ntdxl.sources.strategy_columns import are_increments, strategies_only
from ntdxl.study.base import Study
from ntdxl.subjects.draws import DrawsSubject
from ntdxl.subjects.measures import measure_in

_NOTHING = "Doing nothing"
_FEW_DRAWS = 1000


@dataclass(frozen=True)
class ValueRequest:
    costs: Path
    effects: Path
    parameters: Path | None
    wtp: float
    effects_are: str | None = None
    """Gains, or losses such as DALYs."""
    currency: str = ""
    research: Typed = field(default_factory=dict)


class _DrawnFindings(Findings):
    subject: DrawsSubject

    @cached_property
    def simulation(self) -> Simulation:
        subject, count = self.subject, self.draws
        return Simulation(
            subject, self.uncertainty, count, self.seed, subject.draws, subject.parameters, count, {}, {}
        )


class ValueStudy(Study):
    findings: _DrawnFindings

    def __init__(self, request: ValueRequest) -> None:
        self._request, files = request, _read(request)
        warnings = [warning for draws in files for warning in draws.warnings]
        files[:2] = strategies_only(files[0], files[1], warnings)
        check_order(files[0], files[1], warnings)
        (options, effects), costs = pair_columns(files[0], files[1], warnings), files[0].values
        count = costs.shape[1]
        if are_increments(files[0]):
            warnings.append(f"Each column is taken as an added cost or effect, against '{_NOTHING}'.")
            options = [_NOTHING, *options]
            costs, effects = (np.vstack([np.zeros(count), each]) for each in (costs, effects))
        words = fold(" ".join([files[1].title, *files[1].names]))
        if request.effects_are is None and "daly" in words and "avert" not in words:
            warnings.append(
                f"{request.effects.name} speaks of DALYs, and more is taken to be better. If they are each "
                "strategy's own, and not those averted, the choice is wrong: add --effects-are losses."
            )
        if count < _FEW_DRAWS:
            warnings.append(f"With only {count:,} draws the values of information are rough. Use thousands.")
        parameters = dict(zip(files[2].names, files[2].values, strict=True)) if request.parameters else {}
        are_losses = request.effects_are == "losses"
        subject = DrawsSubject(
            options,
            costs,
            effects,
            parameters,
            request.wtp,
            request.currency,
            measure_in([f"{files[1].title} {name}" for name in files[1].names], are_losses=are_losses),
            are_losses=are_losses,
        )
        findings = _DrawnFindings(subject, Settings(count, research=request.research))
        super().__init__("value", findings, None, warnings)

    @property
    def title(self) -> str:
        return "The choice of strategy, and the value of information"

    def inputs(self) -> dict[str, Any]:
        return {"wtp": self._request.wtp, "draws": self.findings.draws}

    def spelled(self, text: str) -> str:
        return text.replace(MONEY, self._request.currency or "money")

    def workbook(self) -> bytes:
        from ntdxl.workbook.sheets.conclusion import WIDTHS, add_charts_to_summary, write_snapshot_summary
        from ntdxl.workbook.sheets.psa import write_psa
        from ntdxl.workbook.sheets.research import write_worth_in_brief
        from ntdxl.xlsx.canvas import Book
        from ntdxl.xlsx.package import to_bytes

        request, book = self._request, Book(self.title, money=self.spelled(MONEY))
        paths = request.costs, request.effects, request.parameters
        files = listed(dict.fromkeys(path.name for path in paths if path), 3)
        origin = f"From {self.findings.draws:,} draws in {files}. The base case is their mean."
        summary = write_snapshot_summary(book, self.findings, self.warnings())
        write_worth_in_brief(summary, self.findings, len(WIDTHS))
        summary.paragraph(origin, len(WIDTHS))
        write_psa(book, self.findings, self.findings.simulation, made_elsewhere=origin)
        add_charts_to_summary(book)
        book.freeze()
        return to_bytes(book)


def _read(request: ValueRequest) -> list[Draws]:
    faults, files = Faults(), list[Draws]()
    paths = [path for path in (request.costs, request.effects, request.parameters) if path]
    for path, words in zip(paths, (COST_WORDS, EFFECT_WORDS, PARAMETER_WORDS), strict=False):
        is_shared = [other.resolve() for other in paths].count(path.resolve()) > 1
        with faults.at():
            files.append(read_draws(path, words if is_shared else (), may_hold_text=words is PARAMETER_WORDS))
    faults.raise_any()
    check_rows(files)
    return files
