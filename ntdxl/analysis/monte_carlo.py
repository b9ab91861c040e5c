"""Monte Carlo runs: every uncertain input drawn at once, many times over."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

import numpy as np

from ntdxl._progress import Progress, no_progress
from ntdxl.analysis.cases import chunk_size
from ntdxl.analysis.fitting import Uncertainty, fit_inputs
from ntdxl.analysis.sampling import Sampler
from ntdxl.subjects.interface import Array, Outputs, Quantity, Subject

Key = TypeVar("Key")
_MOST_DETAILED_DRAWS = 20_000
_MOST_DETAILED_NUMBERS = 20_000_000


@dataclass(frozen=True)
class Simulation:
    subject: Subject
    uncertainty: Uncertainty
    draws: int
    seed: int
    values: dict[Quantity, Array]
    """With the draw as the last axis. Tables by year and the like have only the detailed draws."""
    inputs: dict[str, Array]
    """The detailed draws, which are the first ones; all of them would fill the memory."""
    detailed: int
    breaches: dict[str, int]
    """How many draws break each rule. They stay in the results."""
    failures: dict[str, int]
    """How many draws end in each error. A result that it reaches leaves them out."""

    def warnings(self) -> list[str]:
        return [
            f"{count:,} of {self.draws:,} draws break the rule '{label}'. They are kept in the results. "
            "Narrow the ranges to avoid them."
            for label, count in self.breaches.items()
        ] + [
            f"{count:,} of {self.draws:,} draws end in {error}. The results that it reaches leave them out, "
            "and so may be biased. Mend that formula, or narrow the ranges."
            for error, count in self.failures.items()
        ]


def simulate(
    subject: Subject,
    draws: int,
    seed: int,
    *,
    detail: Sequence[Quantity] = (),
    chunk: int | None = None,
    progress: Progress = no_progress,
) -> Simulation:
    """Results are kept for every draw; inputs and `detail` only for the detailed ones."""
    uncertainty, in_full = fit_inputs(subject), _kept_in_full(subject)
    shapes = {q: v.shape[:-1] for q, v in subject.evaluate({}, [*detail, *in_full], 1).values.items()}
    names = drawn_inputs(uncertainty)
    numbers = len(names) + sum(int(np.prod(shapes[quantity])) for quantity in detail)
    detailed = min(draws, _MOST_DETAILED_DRAWS, _MOST_DETAILED_NUMBERS // max(numbers, 1))
    lengths = dict.fromkeys(detail, detailed) | dict.fromkeys(in_full, draws)
    values = {quantity: np.empty((*shapes[quantity], length)) for quantity, length in lengths.items()}
    inputs = {name: np.empty(detailed) for name in names}
    breaches, failures, done = Counter[str](), Counter[str](), 0
    _keep_freed_memory()
    for count, drawn, outputs in drawn_chunks(uncertainty, draws, seed, list(values), chunk):
        _store(values, outputs.values, done, count)
        _store(inputs, drawn, done, count)
        breaches.update({label: int(cases.sum()) for label, cases in outputs.broken.items()})
        failures.update({error: int(cases.sum()) for error, cases in outputs.failed.items()})
        done += count
        progress("Monte Carlo draws", done, draws)
    return Simulation(
        subject, uncertainty, draws, seed, values, inputs, detailed, dict(+breaches), dict(+failures)
    )


def drawn_inputs(uncertainty: Uncertainty) -> list[str]:
    """Those that we draw, and then those that the model draws by itself."""
    inputs = uncertainty.subject.inputs.values()
    picked = [given.name for given in inputs if given.drawn_from]
    return [*uncertainty.fits, *picked, *(given.name for given in inputs if given.drawn_as is not None)]


def drawn_chunks(
    uncertainty: Uncertainty, draws: int, seed: int, wanted: Sequence[Quantity], size: int | None = None
) -> Iterator[tuple[int, dict[str, Array], Outputs]]:
    """For each chunk: its size, the draws of each input, and what the model gives."""
    subject, sampler = uncertainty.subject, Sampler(uncertainty, seed)
    own = {name: given.drawn_as for name, given in subject.inputs.items() if given.drawn_as is not None}
    size = size or chunk_size(subject)
    for start in range(0, draws, size):
        count = min(size, draws - start)
        drawn = sampler.draw(count)
        outputs = subject.evaluate(
            drawn, [*wanted, *own.values()], count, partial(sampler.uniforms, count=count)
        )
        yield count, drawn | {name: outputs.values[quantity] for name, quantity in own.items()}, outputs


def _kept_in_full(subject: Subject) -> list[Quantity]:
    kept = [part for result in subject.results.values() for part in result.parts]
    kept += [part for comparison in subject.comparisons for part in (comparison.cost, comparison.effect)]
    return kept + ([subject.decision.net_gain] if subject.decision else [])


def _store(kept: Mapping[Key, Array], chunk: Mapping[Key, Array], start: int, count: int) -> None:
    for key, values in kept.items():
        if room := values[..., start : start + count].shape[-1]:
            values[..., start : start + count] = chunk[key][..., :room]


def _keep_freed_memory() -> None:
    """Once glibc has freed a block this large, it keeps one chunk's memory for the next.

    That saved 10% to 30% of the time of 100,000 cohort draws, and up to 8% on other models.
    """
    np.empty(4_000_000)
