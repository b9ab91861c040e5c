"""A whole batch: what is missing or changed is run, and then the summary is written."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from ntdxl._errors import Faults, InputError
from ntdxl._files import check_target
from ntdxl._parallel import Workers
from ntdxl._progress import Progress
from ntdxl._version import __version__
from ntdxl.batch.file_names import SUMMARY, file_names
from ntdxl.batch.ledger import Ledger, Origin, digest
from ntdxl.batch.rows import Row, read_rows
from ntdxl.batch.source import open_for_batch
from ntdxl.batch.summary import Entry, ranked, summary_csv, summary_workbook
from ntdxl.batch.work import Job, Outcome, analyse
from ntdxl.reporting.settings import Settings
from ntdxl.study.request import Cells, Request
from ntdxl.study.sources import source_file

SUMMARY_FILES = (f"{SUMMARY}.xlsx", f"{SUMMARY}.csv")


@dataclass
class Report:
    entries: list[Entry]
    kept: int = 0
    """Workbooks that were up to date already."""
    warnings: list[str] = field(default_factory=list)

    @property
    def faults(self) -> list[str]:
        return [fault for entry in self.entries for fault in entry.faults]

    @property
    def tally(self) -> str:
        failed = sum(bool(entry.faults) for entry in self.entries)
        done = len(self.entries) - failed - self.kept
        return f"Rows: {done:,} done, {self.kept:,} up to date, {failed:,} failed."


class Batch:
    """Making one checks all that would stop every row, before anything is written.

    Draws or a seed of None are the source's own.
    """

    def __init__(
        self,
        source: str,
        rows: Path,
        folder: Path,
        *,
        draws: int | None,
        seed: int | None,
        summary_only: bool,
        force: bool,
        cells: Cells | None = None,
        rebuild: bool = False,
    ) -> None:
        path = source_file(source)
        self._source = opened = open_for_batch(
            Request(source, cells=cells or Cells(), rebuild=rebuild), Faults()
        )
        self._warnings = list(opened.warnings)
        self._rows = read_rows(rows, opened.columns, self._warnings)
        self._read = [rows, path] if path else [rows]
        draws, seed = Settings(draws, seed).over(opened.settings).numbers()
        self._job = Job(opened.shared, draws, seed, not summary_only)
        self._key = repr((__version__, *opened.key, draws, seed if draws else None))
        self._ledger = Ledger(
            folder, Origin(opened.model, path.name if path else opened.model, rows.name), force=force
        )
        self._warnings += self._ledger.check_origin([result.name for result in opened.outline.results])
        for name in SUMMARY_FILES:
            self._check_target(name)
            self._ledger.check_replaceable(name)

    def _check_target(self, name: str) -> None:
        check_target(self._ledger.folder / name, force=True, sources=self._read)

    def _key_of(self, row: Row) -> str:
        return digest((self._key + row.content).encode(errors="replace"))

    def run(self, start: Callable[[int], AbstractContextManager[Workers]], progress: Progress) -> Report:
        """`start` gives workers for a number of tasks."""
        report, waiting = Report([], warnings=list(self._warnings)), dict[str, Entry]()
        for row, name in zip(self._rows, file_names(self._rows, self._source.suffix), strict=True):
            entry = Entry(row, name if self._job.with_workbooks else None, faults=list(row.faults))
            report.entries.append(entry)
            if not entry.faults and entry.file:
                entry.findings = self._ledger.findings(name, self._key_of(row))
                report.kept += bool(entry.findings)
            if not entry.faults and not entry.findings:
                waiting[row.where] = entry
        if waiting:
            with start(len(waiting)) as workers:
                finished = workers.run(partial(analyse, self._job), [entry.row for entry in waiting.values()])
                for done, (row, outcome) in enumerate(finished, start=1):
                    self._keep(waiting[row.where], outcome)
                    progress("Rows", done, len(waiting))
        self._summarise(report)
        return report

    def _keep(self, entry: Entry, outcome: Outcome) -> None:
        entry.findings, entry.faults = outcome.findings, list(outcome.faults)
        if entry.findings:  # The summary says once what holds for every row.
            shared = self._source.outline.notes
            entry.findings["warnings"] = [text for text in entry.findings["warnings"] if text not in shared]
        if entry.file and outcome.workbook:
            try:
                self._check_target(entry.file)
                self._ledger.write(entry.file, outcome.workbook, self._key_of(entry.row), outcome.findings)
            except InputError as error:
                entry.faults = [f"{entry.row.where}: {error}"]

    def _summarise(self, report: Report) -> None:
        order = ranked(self._source.outline, report.entries)
        self._ledger.write(SUMMARY_FILES[0], summary_workbook(self._source.outline, order, self._job))
        self._ledger.write(SUMMARY_FILES[1], summary_csv(self._source.outline, order))
        current = {entry.file for entry in report.entries if entry.file and entry.findings}
        if others := self._ledger.others({*current, *SUMMARY_FILES}):
            listed = ", ".join(others[:5]) + (", ..." if len(others) > 5 else "")
            report.warnings.append(
                f"{self._ledger.folder} also holds {len(others):,} workbooks from earlier runs, which this "
                f"summary does not vouch for: {listed}"
            )
        report.warnings += _row_warnings(report.entries)


def _row_warnings(entries: list[Entry]) -> list[str]:
    """Each of the model's cautions gets a line apart, or it would hide what is amiss in single rows."""
    own, cautions = list[str](), dict[str, list[str]]()
    for entry in entries:
        for name, text in entry.found("cautions").items():
            cautions.setdefault(name, []).append(f"{entry.row.name}: {text}")
        if others := [
            text for text in entry.found("warnings") if text not in entry.found("cautions").values()
        ]:
            own.append(f"{entry.row.name}: {others[0]}")
    lines = [
        f"A caution applies to {len(rows):,} of the rows. For example, {rows[0]}"
        for rows in cautions.values()
    ]
    if own:
        lines.append(f"The summary lists warnings for {len(own):,} of the rows. For example, {own[0]}")
    return lines
