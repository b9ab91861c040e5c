"""ntdxl run"""

import json
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ntdxl._draws import DEFAULT_DRAWS
from ntdxl._errors import Faults, InputError
from ntdxl.cli._cells import cell_options, cells_given, pairs, rebuild_option
from ntdxl.cli._console import FILE, force_option, print_table, progress_display, readable, seed_option, warn
from ntdxl.cli._research import print_worth, research_options

if TYPE_CHECKING:
    from ntdxl.study.base import Study


@click.command("run")
@click.argument("source")
@click.option("-o", "--output", type=FILE, metavar="FILE", help="[default: SOURCE-results.xlsx]")
@click.option("--set", "changes", multiple=True, metavar="NAME=VALUE", help="Change an input.")
@click.option("--table", "tables", multiple=True, metavar="NAME=FILE", help="Replace a table.")
@click.option(
    "--scenario", "scenarios", multiple=True, metavar="NAME", help="Start from one of the scenarios."
)
@click.option(
    "--draws",
    type=int,
    metavar="N",
    help=f"Monte Carlo draws; 0 for none.  [default: the workbook's, or {DEFAULT_DRAWS}]",
)
@seed_option
@click.option("--outcome", metavar="RESULT", help="The result that the tornado follows.")
@click.option("--two-way", nargs=2, metavar="NAME NAME", help="The inputs of the two-way grid.")
@click.option("--export-draws", type=FILE, metavar="DIR", help="Write the draws there as CSV files.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON; write a file only with -o.")
@research_options
@cell_options
@rebuild_option
@force_option
def command(
    source: str,
    output: Path | None,
    changes: Sequence[str],
    tables: Sequence[str],
    scenarios: Sequence[str],
    draws: int | None,
    seed: int | None,
    outcome: str | None,
    two_way: Sequence[str] | None,
    export_draws: Path | None,
    as_json: bool,
    research: dict[str, str],
    rebuild: bool,
    force: bool,
    **options: Any,
) -> None:
    """Turn SOURCE, a model's name, a filled template or a workbook of your own, into a finished analysis."""
    from ntdxl._files import check_target
    from ntdxl.reporting.draw_files import draw_files, left_over, write_draws
    from ntdxl.reporting.settings import Settings
    from ntdxl.study.request import Request
    from ntdxl.study.run import start
    from ntdxl.study.sources import source_file
    from ntdxl.study.targets import check_workbook_target, results_name, suffixes_for

    faults = Faults()
    if len(scenarios) > 1:
        faults.add("--scenario", "it is given twice. Give one, and make other changes with --set.")
    request = Request(
        source,
        Settings(draws, seed, outcome, two_way or (), next(iter(scenarios), None), research),
        [(name, Path(file)) for name, file in pairs("--table", tables, faults)],
        list(pairs("--set", changes, faults)),
        cells=cells_given(options, faults),
        rebuild=rebuild,
        with_workbook=bool(output) or not as_json,
    )
    read = [*filter(None, [source_file(source)]), *(path for _, path in request.tables)]
    if output is None and not as_json:
        output = results_name(source)
    if output:
        with faults.at():
            check_workbook_target(
                output, force=force, sources=read, suffixes=suffixes_for(source_file(source))
            )
    with progress_display() as progress:
        study = start(request, faults, progress)
        if output:
            study.check_target(output, force=force)
        if research and not study.findings.draws:
            raise InputError("The value of research comes from draws. Leave out --draws 0, or give a number.")
        if export_draws and not study.findings.draws:
            raise InputError(
                "--export-draws: there are no draws to write. Leave out --draws 0, or give a number."
            )
        if export_draws:
            for target in draw_files(study.subject, export_draws):
                check_target(target, force=force, sources=read)
        warnings = study.warnings()
    if output:
        study.save(output, force=force)
        warn(study.workbook_warnings())
    warn(warnings)
    if as_json:
        click.echo(json.dumps(study.report(), indent=2, allow_nan=False))
    else:
        print_headlines(study)
    if output:
        click.echo(f"Wrote {output}", err=as_json)
    if export_draws and (simulation := study.findings.simulation):
        written = write_draws(simulation, export_draws)
        click.echo("\n".join(f"Wrote {path}" for path in written), err=as_json)
        warn(left_over(export_draws, written))


def print_headlines(study: "Study") -> None:
    click.echo(study.title)
    rows, psa = [], study.psa()
    for result in study.subject.headlines:
        value, drawn, percent = study.results[result.name], psa.get(result.name, {}), result.unit.percent
        low, high = (readable(drawn.get(end), percent=percent) for end in ("low", "high"))
        interval = f"(95%: {low} to {high})" if low != high else ""
        unit = "" if isinstance(value, str) else study.spelled(result.unit.text)
        rows.append((study.spelled(result.label), readable(value, percent=percent), unit, interval))
    print_table(rows, right=[1])
    click.echo(textwrap.fill(study.conclusion(), 100))
    if study.findings.settings.research:
        print_worth(study.findings)
    if plan := study.findings.plan:
        click.echo(textwrap.fill(plan.shortfall(), 100))
