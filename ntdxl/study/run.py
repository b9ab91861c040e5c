"""The main job: from a model's name or a filled workbook to a finished analysis."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ntdxl._errors import Faults, InputError
from ntdxl._files import check_target
from ntdxl._progress import Progress, no_progress
from ntdxl.inputs.draft import Draft
from ntdxl.reporting.draw_files import draw_files, write_draws
from ntdxl.reporting.settings import Settings
from ntdxl.study.base import Study
from ntdxl.study.model_study import ModelStudy, apply_request
from ntdxl.study.request import Cells, PathLike, Request
from ntdxl.study.sources import open_request

if TYPE_CHECKING:
    import pandas as pd


def start(request: Request, faults: Faults | None = None, progress: Progress = no_progress) -> Study:
    """`faults` are those that the caller has found, so that the user hears of them all at once."""
    faults = faults or Faults()
    opened = open_request(request, faults)
    if isinstance(opened, Draft):
        settings = apply_request(opened, request)
        opened.faults.found += faults.found
        return ModelStudy(opened, settings, None, progress)
    from ntdxl.study.own.study import OwnSource, start_own

    if isinstance(opened, OwnSource):
        return start_own(opened, request, faults, progress)
    from ntdxl.study.own.edited import TemplateDraft, TemplateStudy

    given = TemplateDraft(opened, request.cells, faults)
    settings = apply_request(given.draft, request, given.change)
    return TemplateStudy(given, settings, rebuild=request.rebuild, progress=progress)


class Analysis:
    """What `ntdxl.run` gives: `results`, `conclusion`, `psa`, `tables`, `inputs`, `warnings` and `save`."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self.model: str = study.model
        self.results: dict[str, float | str] = study.results
        self.warnings: list[str] = study.warnings()

    @cached_property
    def conclusion(self) -> str:
        """The answer, how sure it is, and what would change it, as the Summary opens with them."""
        return self._study.conclusion()

    @property
    def psa(self) -> dict[str, dict[str, float | str]]:
        """Each result's mean and 95% interval over the draws; empty without draws."""
        return self._study.psa()

    @property
    def information(self) -> dict[str, Any]:
        """`evpi`, `evppi`, and any `evsi` and `population`; empty without options and draws."""
        return self._study.information()

    @property
    def inputs(self) -> dict[str, Any]:
        """Each scalar input's value, and each input table as a list of rows."""
        return self._study.inputs()

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        import pandas as pd

        return {name: pd.DataFrame(rows) for name, rows in self._study.tables().items()}

    def save(self, path: PathLike, *, force: bool = False) -> Path:
        """Write the finished workbook. An existing file is replaced only with `force`."""
        return self._study.save(Path(path), force=force)

    def export_draws(self, folder: PathLike, *, force: bool = False) -> list[Path]:
        """Write the draws as CSV files, as `--export-draws` does."""
        if not (simulation := self._study.findings.simulation):
            raise InputError("There are no draws to write. Run with draws=1000, or another number.")
        for target in draw_files(self._study.subject, Path(folder)):
            check_target(target, force=force)
        return write_draws(simulation, Path(folder))

    def __repr__(self) -> str:
        return f"<ntdxl analysis of {self.model}: {self.results}>"


def run(
    source: PathLike,
    inputs: Mapping[str, Any] | None = None,
    *,
    scenario: str | None = None,
    draws: int = 0,
    seed: int | None = None,
    outcome: str | None = None,
    two_way: Sequence[str] = (),
    research: Mapping[str, float | str] | None = None,
    results: Mapping[str, str] | None = None,
    costs: str | Sequence[str] | None = None,
    effects: str | Sequence[str] | None = None,
    strategies: str | Sequence[str] | None = None,
    wtp: float | str | None = None,
    effects_are: str | None = None,
    draw_switches: Mapping[str, Any] | None = None,
    rebuild: bool = False,
) -> Analysis:
    """Run a model, a filled template or a workbook of your own, with some inputs changed.

    `inputs` maps names, as `--set` takes them, to values; or a table's name to a file, a
    DataFrame or a list of rows. With `draws`, a Monte Carlo analysis fills `psa`. The seed, the
    `outcome` that the tornado follows and the `two_way` inputs are the workbook's unless given.
    `research` maps any of group, study, sizes, population, horizon and horizon_discount to what
    that option takes.

    For a workbook of your own, `results` maps names to cells, and `draw_switches` cells to what they
    hold during the draws. The other arguments are the options of `ntdxl run`.
    """
    settings = Settings(draws, seed, outcome, two_way, scenario, dict(research or {}))
    compared = [c if c is None or isinstance(c, str) else ",".join(c) for c in (costs, effects, strategies)]
    named, switches = (list(dict(given or {}).items()) for given in (results, draw_switches))
    cells = Cells(named, compared[0], compared[1], compared[2], wtp, effects_are, switches)
    values = {} if inputs is None else dict(inputs)
    analysis = Analysis(start(Request(source, settings, inputs=values, cells=cells, rebuild=rebuild)))
    for warning in analysis.warnings:
        warnings.warn(warning, stacklevel=2)
    return analysis
