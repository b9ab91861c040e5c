"""The options that ask what further research would be worth, and the table that answers them."""

import textwrap
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any

import click

from ntdxl.cli._console import print_table, readable

if TYPE_CHECKING:
    from ntdxl.reporting.findings import Findings

_OPTIONS = {
    "group": ("NAME=A,B", "Inputs to value together (EVPPI)."),
    "study": ("A[=SD],...", "Value a study (EVSI) of proportions, or with an SD of a mean."),
    "sizes": ("N,N,...", "The study's sample sizes."),
    "population": ("N", "People a year whom the choice affects."),
    "horizon": ("YEARS", "The years for which it holds."),
    "horizon_discount": ("RATE", "The discount rate over those years.  [default: 3%]"),
}
_REPEATED = ("group", "study")
_MOST_INPUTS = 8


def research_options(command: Callable[..., None]) -> Callable[..., None]:
    """The command gets them as one argument, `research`."""

    @wraps(command)
    def gathering(**given: Any) -> None:
        typed = {
            name: "; ".join(given.pop(name)) if name in _REPEATED else given.pop(name) for name in _OPTIONS
        }
        command(research={name: text for name, text in typed.items() if text}, **given)

    decorated: Callable[..., None] = gathering
    for name, (metavar, text) in reversed(_OPTIONS.items()):
        flag = f"--{name.replace('_', '-')}"
        decorated = click.option(flag, multiple=name in _REPEATED, metavar=metavar, help=text)(decorated)
    return decorated


def print_worth(findings: "Findings") -> None:
    from ntdxl.reporting.research import perfect_rows, scope

    if not (worth := findings.worth):
        return
    found = perfect_rows(findings.subject, findings.research, worth, _MOST_INPUTS)
    for name, by_size in worth.evsi.items():
        found += [(f"A study of {name} in {size:,} (EVSI)", value) for size, value in by_size.items()]
    rows = [("", "Value", "For the population")]
    rows += [(label, readable(value), readable(value * worth.scale)) for label, value in found]
    print_table([row[: 3 if worth.population else 2] for row in rows], right=[1, 2])
    if worth.population:
        click.echo(textwrap.fill(scope(worth), 100))
