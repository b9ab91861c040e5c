"""ntdxl value"""

import json
import textwrap
from pathlib import Path

import click

from ntdxl._errors import Faults
from ntdxl.cli._console import FILE, force_option, warn
from ntdxl.cli._research import print_worth, research_options


@click.command("value")
@click.argument("costs", type=FILE)
@click.argument("effects", type=FILE)
@click.option("--parameters", type=FILE, metavar="FILE", help="The draws of the parameters, for EVPPI.")
@click.option("--wtp", required=True, metavar="N", help="The willingness to pay for a unit of effect.")
@click.option(
    "--effects-are",
    type=click.Choice(["gains", "losses"], case_sensitive=False),
    help="Losses for DALYs.  [default: gains]",
)
@click.option("--currency", default="", metavar="TEXT", help="A label for money, such as US$.")
@research_options
@click.option("-o", "--output", type=FILE, metavar="FILE", help="[default: COSTS-value.xlsx]")
@click.option("--json", "as_json", is_flag=True, help="Print JSON; write a file only with -o.")
@force_option
def command(
    costs: Path,
    effects: Path,
    parameters: Path | None,
    wtp: str,
    effects_are: str | None,
    currency: str,
    research: dict[str, str],
    output: Path | None,
    as_json: bool,
    force: bool,
) -> None:
    """Find the best strategy and the value of information, from draws made anywhere.

    COSTS and EFFECTS are CSV or xlsx tables, with a column for each strategy and a row for each draw.
    """
    from ntdxl.graph import Field, money
    from ntdxl.inputs.parsing import parse_text, parse_value
    from ntdxl.study.targets import check_workbook_target
    from ntdxl.study.value import ValueRequest, ValueStudy

    faults = Faults()
    if output is None and not as_json:
        output = costs.with_name(f"{costs.stem}-value.xlsx")
    with faults.at("--wtp"):
        price = float(parse_value(Field("wtp", "", money()), wtp) or 0)
    with faults.at("--currency"):
        currency = parse_text(currency)
    if output:
        with faults.at():
            check_workbook_target(output, force=force, sources=filter(None, [costs, effects, parameters]))
    if not parameters and (asked := research.keys() & {"group", "study"}):
        faults.add(f"--{min(asked)}", "it needs the draws of the parameters. Give them with --parameters.")
    faults.raise_any()
    study = ValueStudy(ValueRequest(costs, effects, parameters, price, effects_are, currency, research))
    report = study.report()
    if output:
        study.save(output, force=force)
    warn(study.warnings())
    if as_json:
        click.echo(json.dumps(report, indent=2, allow_nan=False))
    else:
        click.echo(textwrap.fill(report["conclusion"], 100))
        print_worth(study.findings)
    if output:
        click.echo(f"Wrote {output}", err=as_json)
