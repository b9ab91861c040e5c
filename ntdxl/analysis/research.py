"""What further research would be worth: on groups of inputs, as studies by size, and to a population."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ntdxl._errors import InputError
from ntdxl._text import shown
from ntdxl.analysis.information import Choice
from ntdxl.economics.evppi import evppi
from ntdxl.economics.evsi import evsi, people_affected
from ntdxl.subjects.interface import Array

USUAL_SIZES = (10, 25, 50, 100, 250, 500, 1000)


class Population(NamedTuple):
    people_a_year: float
    years: int
    discount_rate: float

    @property
    def people(self) -> float:
        return people_affected(*self)


@dataclass(frozen=True)
class Research:
    groups: Mapping[str, Sequence[str]] = field(default_factory=dict)
    studies: Mapping[str, Mapping[str, float | None]] = field(default_factory=dict)
    """What each measures: an input with its SD between people, or with None for a proportion."""
    sizes: Sequence[int] = USUAL_SIZES
    population: Population | None = None
    where: str = "--study"
    """Where the studies were asked for."""


@dataclass(frozen=True)
class Worth:
    """At the willingness to pay, for the people whom the model's costs cover."""

    evpi: float
    evppi: dict[str, float]
    """By the name of each input and group."""
    evsi: dict[str, dict[int, float]]
    population: Population | None
    covered: float

    @property
    def scale(self) -> float:
        """From these values to the population's."""
        return self.population.people / self.covered if self.population else 1.0


def appraise(choice: Choice, research: Research) -> Worth:
    drawn, benefit, ceiling = choice.regressors, choice.detailed_benefit, choice.evpi[choice.at_own_threshold]
    by_name = choice.evppi | {name: 0.0 for name in choice.simulation.inputs if name not in choice.evppi}
    for name, members in research.groups.items():
        values = np.array([drawn[member] for member in members if member in drawn])
        by_name[name] = min(evppi(values, benefit), ceiling) if len(values) else 0.0
    by_study = {}
    for name, measured in research.studies.items():
        values = np.array(
            [_measurable(choice, member, sd, research.where) for member, sd in measured.items()]
        )
        random = np.random.default_rng(choice.simulation.seed)
        worth = evsi(values, list(measured.values()), benefit, research.sizes, random)
        by_study[name] = {n: min(value, ceiling) for n, value in zip(research.sizes, worth, strict=True)}
    covers = choice.comparison.covers
    covered = 1.0 if covers is None else float(choice.simulation.subject.base_value(covers))
    return Worth(ceiling, by_name, by_study, research.population if covered else None, covered)


def _measurable(choice: Choice, name: str, sd: float | None, where: str) -> Array:
    values = choice.draws_of(name)
    if sd is None and not 0 <= values.min() <= values.max() <= 1:
        raise InputError(
            f"{where}: {name} is drawn from {shown(values.min())} to {shown(values.max())}, and so is no "
            f"proportion. For a study of a mean, give its SD between people, as in {name}=4."
        )
    return values
