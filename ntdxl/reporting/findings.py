"""Everything that a run computes beyond the live sheets, each part when first asked for."""

from collections.abc import Sequence
from functools import cached_property

from ntdxl._progress import Progress, no_progress
from ntdxl.analysis import one_way
from ntdxl.analysis.estimates import Estimate, estimates
from ntdxl.analysis.fitting import Uncertainty, fit_inputs
from ntdxl.analysis.held_fixed import FixedDriver, fixed_drivers
from ntdxl.analysis.information import Choice, can_weigh, variance_shares
from ntdxl.analysis.monte_carlo import Simulation, simulate
from ntdxl.analysis.outcomes import comparison_for
from ntdxl.analysis.research import Worth, appraise
from ntdxl.analysis.thresholds import Threshold, find_thresholds, worth_searching
from ntdxl.reporting.draw_tables import FilledTable, detail_of, fill_table
from ntdxl.reporting.plans import PlanFindings
from ntdxl.reporting.research import parse_research
from ntdxl.reporting.scenarios import ScenarioResult, run_scenarios
from ntdxl.reporting.settings import Settings
from ntdxl.subjects.graph import GraphSubject
from ntdxl.subjects.interface import Quantity, Result, Subject


class Findings:
    """Of any model. Making one checks the settings and fits the ranges, which is quick."""

    def __init__(self, subject: Subject, settings: Settings, progress: Progress = no_progress) -> None:
        self.subject, self.progress = subject, progress
        self.settings = settings = settings.checked(subject.results)
        self.draws, self.seed = settings.numbers()
        chosen = [subject.results[settings.outcome]] if settings.outcome else []
        self.followed: list[Result] = [*chosen, *subject.headlines]
        """The results that a tornado may follow, the first if it can."""
        self._pair = one_way.find_pair(subject, settings.two_way, settings.where("two_way"))
        self.uncertainty: Uncertainty = fit_inputs(subject)
        self.plan: PlanFindings | None = None
        """For a model that shares out a budget."""
        self.research = parse_research(settings.research, self.uncertainty, settings.where)
        self._searched: dict[str, Threshold] = {}

    @cached_property
    def tornado(self) -> one_way.Tornado:
        return one_way.tornado(self.subject, self.followed)

    @property
    def _widest_inputs(self) -> list[str]:
        return [bar.inputs[0] for bar in self.tornado.bars if not bar.is_group]

    @cached_property
    def two_way(self) -> one_way.TwoWay | None:
        pair = self._pair or self._widest_inputs[:2]
        return one_way.two_way(self.subject, pair[0], pair[1], self.followed) if len(pair) == 2 else None

    @cached_property
    def searchable(self) -> tuple[list[str], int]:
        """The inputs whose thresholds there is time to find, and how many more there are."""
        return worth_searching(self.subject, self._widest_inputs, self.followed)

    @property
    def thresholds(self) -> tuple[list[Threshold], int]:
        names, left_out = self.searchable
        return self.thresholds_of(names), left_out

    def thresholds_of(self, names: Sequence[str]) -> list[Threshold]:
        if new := [self.subject.inputs[name] for name in names if name not in self._searched]:
            self._searched |= {t.input.name: t for t in find_thresholds(self.subject, new, self.followed)}
        return [self._searched[name] for name in names]

    @cached_property
    def fixed_drivers(self) -> list[FixedDriver]:
        return fixed_drivers(self.subject, self.followed)

    @cached_property
    def simulation(self) -> Simulation | None:
        if not self.draws:
            return None
        return simulate(self.subject, self.draws, self.seed, detail=self._detail(), progress=self.progress)

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        return estimates(self.simulation) if self.simulation else {}

    @cached_property
    def choices(self) -> list[Choice]:
        if not (simulation := self.simulation):
            return []
        return [Choice(simulation, c) for c in self.subject.comparisons if can_weigh(simulation, c)]

    @property
    def choice(self) -> Choice | None:
        """That of the comparison which is followed."""
        followed = comparison_for(self.subject, self.followed) if self.choices else None
        return next((choice for choice in self.choices if choice.comparison is followed), None)

    @cached_property
    def worth(self) -> Worth | None:
        return appraise(self.choice, self.research) if self.choice else None

    @cached_property
    def drawn_drivers(self) -> list[str]:
        """The drawn inputs that matter: to the choice if any does, or else to the followed result."""
        if not self.simulation:
            return []
        scores = self.choice.evppi if self.choice else {}
        if not any(scores.values()):
            scores = variance_shares(self.simulation, self.followed[0])
        return [name for name, score in scores.items() if score > 0]

    def draw_tables(self) -> list[FilledTable]:
        return []

    def _detail(self) -> Sequence[Quantity]:
        return ()


class ModelFindings(Findings):
    """Of a model of ours, which also has scenarios, and tables of its own over the draws."""

    def __init__(self, subject: GraphSubject, settings: Settings, progress: Progress = no_progress) -> None:
        super().__init__(subject, settings, progress)
        self.base = subject.base
        allocation = self.base.model.allocation
        self.plan = PlanFindings(subject, allocation) if allocation else None

    @cached_property
    def scenarios(self) -> list[ScenarioResult]:
        return run_scenarios(self.base)

    def draw_tables(self) -> list[FilledTable]:
        simulation, tables = self.simulation, self.base.model.draw_tables
        return [fill_table(self.base, simulation, table) for table in tables] if simulation else []

    def _detail(self) -> Sequence[Quantity]:
        return detail_of(self.base.model) + (self.plan.detail if self.plan else [])
