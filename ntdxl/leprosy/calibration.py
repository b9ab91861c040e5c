"""Calibration by rejection: draw parameters, and keep the runs that fit the observed cases."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from math import ceil

import numpy as np

from ntdxl._errors import InputError
from ntdxl._parallel import Workers
from ntdxl._progress import Progress, no_progress
from ntdxl.leprosy.batches import KEEPING, TRIES, Batch, Outcome, Try, run_batch
from ntdxl.leprosy.community import Array
from ntdxl.leprosy.epidemic import CONTACTS, MB, PB
from ntdxl.leprosy.fit import deviance_limit
from ntdxl.leprosy.journal import Journal
from ntdxl.leprosy.parameters import HOUSEHOLD_SIZES, Between, Drawn, Parameters

ARMS = ("routine", "pep")
PER = 100_000
_BATCHES_A_ROUND = 5
_BEST_OF_A_ROUND = 25
_MARGIN = 0.25
_HOUSEHOLD_GAP = 0.04


@dataclass(frozen=True)
class Simulation:
    parameters: Parameters
    seed: int
    ranges: dict[str, Between]
    """As the search left them."""
    tries: int
    """After the search, up to the last run kept."""
    kept: Sequence[Try]
    households: Array
    """By run and size."""

    def rates(self) -> Array:
        """Counts per 100,000 people, by run, arm, year and kind."""
        sizes = np.rint([self.parameters.population.size_in(year) for year in self.parameters.years])
        rates: Array = np.array([run.arms for run in self.kept]) * (PER / sizes[:, None])
        return rates

    def household_shares(self) -> Array:
        shares: Array = self.households / self.households.sum(1, keepdims=True)
        return shares

    def warnings(self) -> Iterator[str]:
        means, census = self.household_shares().mean(0), self.parameters.households.sizes
        worst = int(np.abs(means - census).argmax())
        if abs(means[worst] - census[worst]) > _HOUSEHOLD_GAP:
            yield (
                f"households of {HOUSEHOLD_SIZES[worst]} are {means[worst]:.0%} of the simulated ones, and "
                f"{census[worst]:.0%} in your census. For larger households, lower couples_apart or raise "
                "years_to_split; for smaller ones, do the opposite."
            )

    def runs_table(self) -> Iterator[Sequence[object]]:
        """From the year before the programme, in which the arms are alike."""
        years = self.parameters.years
        yield ("run", "year", "arm", "pb", "mb", "contacts")
        for run, arms in enumerate(self.rates()[..., [PB, MB, CONTACTS]].tolist(), start=1):
            for arm, by_year in zip(ARMS, arms, strict=True):
                for year in range(self.parameters.programme.start - 1, years.stop):
                    yield (run, year, arm, *(_digits(rate) for rate in by_year[year - years[0]]))


def _digits(rate: float) -> str:
    """Three decimals would read as thousands in much of the world."""
    return f"{rate:.2f}".removesuffix(".00")


def calibrate(
    parameters: Parameters,
    *,
    runs: int,
    most_tries: int,
    seed: int,
    workers: Workers,
    journal: Journal,
    progress: Progress = no_progress,
) -> Simulation:
    """The first `runs` tries that fit, or as many as `most_tries` give."""
    ranges = _search(parameters, seed, workers, journal, progress)
    batches = (Batch(parameters, ranges, seed, KEEPING, number) for number in range(ceil(most_tries / TRIES)))
    tried: list[Try] = []
    kept: list[Try] = []
    households = []
    progress("Runs kept", 0, runs)
    with closing(_in_order(batches, workers, journal)) as outcomes:
        for outcome in outcomes:
            for attempt in outcome.tries[: most_tries - len(tried)]:
                if len(kept) < runs:
                    tried.append(attempt)
                    if attempt.arms:
                        kept.append(attempt)
                        households.append(outcome.households)
            progress("Runs kept", len(kept), runs)
            if len(kept) == runs:
                break
            progress("Tries used", len(tried), most_tries)
    if not kept:
        raise InputError(_nothing_fits(parameters, tried))
    named = dict(zip(Drawn._fields, ranges, strict=True))
    return Simulation(parameters, seed, named, len(tried), kept, np.array(households))


def _in_order(batches: Iterator[Batch], workers: Workers, journal: Journal) -> Generator[Outcome, None, None]:
    """Outcomes by their batch's number, so that nothing depends on which worker finishes first."""
    ready: dict[int, Outcome] = {}
    due = 0
    # Finished batches come first, so that a calibration that has enough of them starts no work.
    waiting = list[Batch]()
    for batch in batches:
        if (outcome := journal.find(batch)) is None:
            waiting.append(batch)
        elif waiting:
            ready[batch.number] = outcome
        else:
            due += 1
            yield outcome
    for batch, outcome in workers.run(run_batch, waiting):
        journal.add(batch, outcome)
        ready[batch.number] = outcome
        while due in ready:
            yield ready.pop(due)
            due += 1


def _search(
    parameters: Parameters, seed: int, workers: Workers, journal: Journal, progress: Progress
) -> tuple[Between, ...]:
    """Narrow the ranges to a box around the best tries, until the best all fit."""
    ranges, limit = tuple(parameters.ranges.values()), deviance_limit(parameters.calibration)
    for stage in range(1, parameters.calibration.search_rounds + 1):
        tries: list[Try] = []
        batches = (Batch(parameters, ranges, seed, stage, number) for number in range(_BATCHES_A_ROUND))
        for outcome in _in_order(batches, workers, journal):
            tries += outcome.tries
            progress(f"Search, round {stage}", len(tries), _BATCHES_A_ROUND * TRIES)
        worst = sorted(attempt.deviance for attempt in tries)[_BEST_OF_A_ROUND - 1]
        best = np.array([attempt.drawn for attempt in tries if attempt.deviance <= max(worst, limit)])
        ranges = tuple(map(_around, best.T, parameters.ranges.values()))
        if worst <= limit:
            break
    return ranges


def _around(values: Array, within: Between) -> Between:
    """Rounded, so that the range can be typed into a parameter file."""
    margin = _MARGIN * np.ptp(values)
    low, high = np.floor(1000 * (values.min() - margin)), np.ceil(1000 * (values.max() + margin))
    return Between(max(float(low) / 1000, within.low), min(float(high) / 1000, within.high))


def _nothing_fits(parameters: Parameters, tried: Sequence[Try]) -> str:
    nearest, calibration = min(tried, key=lambda attempt: attempt.deviance), parameters.calibration
    limit, last = deviance_limit(calibration), calibration.cases[-1]
    values = ", ".join(f"{name} {value:.3g}" for name, value in nearest.drawn._asdict().items())
    enough = ceil(10 * calibration.tolerance * nearest.deviance / limit) / 10
    scale = last.population / parameters.population.size_in(last.year)
    coarse = f" First raise --population: one simulated case stands for {scale:,.0f} of yours." * (scale > 5)
    return (
        f"The calibration accepted none of {len(tried):,} tries. The nearest had a deviance of "
        f"{nearest.deviance:,.1f}, against a limit of {limit:,.1f}. It gave "
        f"{nearest.rate * last.population:,.0f} cases in {last.year}, where you have {last.cases:,}, "
        f"with {values}.{coarse} Widen the ranges under [calibration], change the share that is "
        f"susceptible, or raise --tries. A tolerance of {enough:g} would let in a fit as near as that."
    )
