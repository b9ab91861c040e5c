"""A user's questions about further research: from the words typed, and to the figures reported."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from ntdxl._errors import Faults, InputError
from ntdxl._text import shown
from ntdxl.analysis.fitting import Uncertainty
from ntdxl.analysis.monte_carlo import drawn_inputs
from ntdxl.analysis.research import USUAL_SIZES, Population, Research, Worth
from ntdxl.graph.units import DISCOUNT_RATE, Unit
from ntdxl.sources.numbers import parse_number
from ntdxl.subjects.interface import Subject

Typed = Mapping[str, float | str]
"""By the name of the setting. Several groups or studies are parted by semicolons."""
_USUAL_DISCOUNT_RATE = 0.03
_MOST_SIZES = 30
_SIZE, _YEARS = Unit(minimum=1, maximum=1e9, whole=True), Unit(minimum=1, maximum=200, whole=True)
_POPULATION = {"population": Unit(minimum=1), "horizon": _YEARS, "horizon_discount": DISCOUNT_RATE}


def parse_research(typed: Typed, uncertainty: Uncertainty, where: Callable[[str], str]) -> Research:
    subject, drawn, faults = uncertainty.subject, set(drawn_inputs(uncertainty)), Faults()
    if not subject.comparisons:
        for name in typed:
            faults.add(where(name), "research has a value only where a model compares options. Leave it out.")
        faults.raise_any()
        return Research()

    def uncertain(name: str) -> list[str]:
        if names := [found for found in subject.find(name) if found in drawn]:
            return names
        raise InputError(f"{shown(name)} is not drawn, so there is nothing to learn. Give it a distribution.")

    groups, studies = _own_groups(subject, drawn), {}
    sizes: tuple[int, ...] = USUAL_SIZES
    for group in _parts(typed.get("group"), ";"):
        with faults.at(where("group")):
            name, _, members = (part.strip() for part in group.partition("="))
            if not (name and _parts(members, ",")) or name in subject.inputs:
                raise InputError(f"{shown(group)} will not do. Write NAME=A,B, with a name of its own.")
            groups[name] = list(dict.fromkeys(n for one in _parts(members, ",") for n in uncertain(one)))
    for study in _parts(typed.get("study"), ";"):
        with faults.at(where("study")):
            measured = [_with_sd(member) for member in _parts(study, ",") or [study]]
            studies[study] = {name: sd for member, sd in measured for name in uncertain(member)}
    if "sizes" in typed:
        with faults.at(where("sizes")):
            sizes = _sizes(typed["sizes"], has_study="study" in typed)
    population = _population(typed, where, faults)
    faults.raise_any()
    return Research(groups, studies, sizes, population, where("study"))


def _own_groups(subject: Subject, drawn: set[str]) -> dict[str, list[str]]:
    """The tornado's groups, where two or more of their inputs are drawn. It reports their faults."""
    groups = {}
    for label, members in subject.groups.items():
        names = []
        for member in members:
            with suppress(InputError):
                names += [name for name in subject.find(member) if name in drawn]
        if len(names) > 1 and label not in subject.inputs:
            groups[label] = names
    return groups


def _parts(text: float | str | None, mark: str) -> list[str]:
    """A name may hold the mark itself, inside brackets or in a sheet's name in quotes."""
    parts, depth, is_quoted = [""], 0, False
    for letter in "" if text is None else str(text):
        depth += (letter in "[(") - (letter in "])")
        if letter == "'" and (is_quoted or parts[-1].strip()[-1:] in ("", ",", "=", "'")):
            is_quoted = not is_quoted
        if letter == mark and depth <= 0 and not is_quoted:
            parts.append("")
        else:
            parts[-1] += letter
    return [part.strip() for part in parts if part.strip()]


def _with_sd(member: str) -> tuple[str, float | None]:
    name, *sd = _parts(member, "=") or [member]
    if sd and not parse_number(sd[0]) > 0:
        raise InputError(f"{shown(member)}: the SD between people must be above 0.")
    return name, parse_number(sd[0]) if sd else None


def _sizes(typed: float | str, *, has_study: bool) -> tuple[int, ...]:
    if not has_study:
        raise InputError("there is no study to size. Name what it measures, in its setting or with --study.")
    parts = _parts(str(typed).replace(";", ",").replace(" ", ","), ",")
    if any(part.startswith("0") and len(part) == 3 for part in parts):
        raise InputError(f"{shown(typed)} has a mark for thousands. Write 1000, not 1,000.")
    sizes = sorted({int(_within(part, _SIZE)) for part in parts})
    if not 0 < len(sizes) <= _MOST_SIZES:
        raise InputError(f"give from 1 to {_MOST_SIZES} sizes, as in 50,100,200.")
    return tuple(sizes)


def _population(typed: Typed, where: Callable[[str], str], faults: Faults) -> Population | None:
    given, found = [name for name in _POPULATION if name in typed], {"horizon_discount": _USUAL_DISCOUNT_RATE}
    if given and not {"population", "horizon"} <= set(given):
        mend = (
            "give both the people a year and the years, in their settings or with --population and --horizon."
        )
        faults.add(where(given[0]), mend)
    for name in given:
        with faults.at(where(name)):
            found[name] = _within(typed[name], _POPULATION[name])
    if found.keys() != _POPULATION.keys():
        return None
    return Population(found["population"], int(found["horizon"]), found["horizon_discount"])


def _within(typed: float | str, unit: Unit) -> float:
    number = parse_number(typed, None if unit.percent else "unsure")
    if not unit.allows(number):
        raise InputError(f"{shown(typed)} is out of range. Give {unit.demand()}.")
    return number


def perfect_rows(
    subject: Subject, research: Research, worth: Worth, most_inputs: int
) -> list[tuple[str, float]]:
    """EVPI, then EVPPI of each group and of the inputs that matter most."""
    alone = [(name, value) for name, value in worth.evppi.items() if value and name not in research.groups]
    return [
        ("Knowing every input (EVPI)", worth.evpi),
        *((f"Knowing the group '{name}' (EVPPI)", worth.evppi[name]) for name in research.groups),
        *((f"Knowing '{subject.inputs[name].label}' (EVPPI)", value) for name, value in alone[:most_inputs]),
    ]


def scope(worth: Worth) -> str:
    if worth.population is None:
        return "The values of a group's inputs do not add up to the group's, nor all of them to the EVPI."
    covered = "one person" if worth.covered == 1 else f"{worth.covered:,.0f} people"
    people, years, rate = worth.population
    return (
        f"The costs and effects are taken to be those of {covered}. The population is {people:,.0f} people "
        f"a year for {years} years; discounted at {rate * 100:g}% a year, {worth.population.people:,.0f}."
    )


def worth_report(worth: Worth) -> dict[str, Any]:
    """As `--json` prints it."""

    def figures(scale: float) -> dict[str, Any]:
        found: dict[str, Any] = {"evpi": scale * worth.evpi}
        found["evppi"] = {name: scale * value for name, value in worth.evppi.items()}
        for name, by_size in worth.evsi.items():
            found.setdefault("evsi", {})[name] = {str(n): scale * value for n, value in by_size.items()}
        return found

    if worth.population is None:
        return figures(1)
    return figures(1) | {"population": {"people": worth.population.people} | figures(worth.scale)}
