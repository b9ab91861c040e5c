"""What the commands share: options, tables, warnings and progress."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ntdxl._draws import DEFAULT_SEED
from ntdxl._text import four_digits

if TYPE_CHECKING:
    from ntdxl._progress import Progress
    from ntdxl.importers.account import Imported

SOME_FAILED = 1
FILE = click.Path(path_type=Path, readable=False)
force_option = click.option("--force", is_flag=True, help="Replace the output if it exists.")
jobs_option = click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Processes to use.  [default: all cores]"
)
seed_option = click.option(
    "--seed",
    type=int,
    metavar="N",
    help=f"Start of the random numbers.  [default: the workbook's, or {DEFAULT_SEED}]",
)
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Use this Dask cluster.")


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"Warning: {warning}", err=True)


def print_import(imported: "Imported") -> None:
    for heading, lines in (
        ("Read", imported.read),
        ("Left out", imported.left_out or ["Nothing."]),
        ("Filled in", imported.filled_in),
    ):
        click.echo(heading)
        for line in lines:
            click.echo(f"  {line}")
    warn(imported.draft.warnings)


def print_table(rows: Sequence[Sequence[str]], right: Sequence[int] = ()) -> None:
    """Columns of plain text; those in `right` are set flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if index in right else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        click.echo(("  " + "  ".join(cells)).rstrip())


def readable(value: float | str | None, *, percent: bool = False) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return f"{value * 100:.4g}%" if percent else four_digits(value)


@contextmanager
def progress_display() -> Iterator["Progress"]:
    """A bar on a terminal. Elsewhere, a line at each tenth of any job that takes a while."""
    if not sys.stderr.isatty():
        yield _ProgressLines()
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress, TaskID

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    tasks: dict[str, TaskID] = {}
    with Progress(*columns, console=Console(stderr=True), transient=True) as bars:

        def show(what: str, done: int, total: int) -> None:
            if what not in tasks:
                tasks[what] = bars.add_task(what)
            bars.update(tasks[what], completed=done, total=total)

        yield show


class _ProgressLines:
    def __init__(self) -> None:
        self._tenths: dict[str, int] = {}

    def __call__(self, what: str, done: int, total: int) -> None:
        tenth = 10 * done // max(total, 1)
        if tenth > self._tenths.get(what, 0) and (done < total or what in self._tenths):
            self._tenths[what] = tenth
            click.echo(f"{what}: {done:,} of {total:,}", err=True)
