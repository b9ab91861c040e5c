"""Two or three plain sentences: the answer, how sure it is, and what would change it."""

import re
from typing import NamedTuple

import numpy as np

from ntdxl._text import joined
from ntdxl.analysis.cases import Cases
from ntdxl.analysis.outcomes import comparison_for
from ntdxl.economics.icers import difference
from ntdxl.graph.units import money
from ntdxl.reporting.findings import Findings
from ntdxl.reporting.turning_points import what_would_change_it
from ntdxl.reporting.wording import amount, chance, rounded
from ntdxl.subjects.interface import Comparison, Decision, Subject

_FIGURE = re.compile(r"\{(\w+)\}")


class _Standing(NamedTuple):
    """A comparison's base case, with its options from the best to the worst."""

    costs: list[float]
    effects: list[float]
    price: float
    order: list[int]
    tied: list[int]


def answer(subject: Subject) -> str:
    """The base case alone, as a template gives it."""
    if subject.answer:
        return _FIGURE.sub(lambda found: _figure(subject, found[1]), subject.answer)
    if not subject.headlines:
        return ""
    if comparison := comparison_for(subject, subject.headlines):
        standing = _standing(subject, comparison)
        return f"{_best(subject, comparison, standing)}. {_margin(subject, comparison, standing)}".strip()
    first = subject.headlines[0]
    return f"'{first.label}' is {_figure(subject, first.name)}."


def _figure(subject: Subject, name: str) -> str:
    if result := subject.results.get(name):
        value = subject.base_value(result.quantity)
        return f"'{value}'" if isinstance(value, str) else amount(value, result.unit, subject.currency)
    return amount(subject.inputs[name].number, subject.inputs[name].unit, subject.currency)


def conclusion(findings: Findings) -> str:
    subject, comparison = findings.subject, comparison_for(findings.subject, findings.followed)
    is_tied = False
    if subject.decision:
        sentences = [answer(subject), _sureness_of_decision(findings, subject.decision)]
    elif comparison:
        standing = _standing(subject, comparison)
        is_tied = len(standing.tied) > 1 and not _are_twins(findings, standing)
        best = f"{_best(subject, comparison, standing)}{_sureness_of_best(findings, comparison, standing)}."
        if len(subject.comparisons) > 1:
            best = f"Under '{comparison.title}', {best}"
        sentences = (
            [answer(subject), best] if subject.answer else [best, _margin(subject, comparison, standing)]
        )
    else:
        sentences = [answer(subject), _interval(findings)]
    return " ".join(filter(None, [*sentences, what_would_change_it(findings, is_tied=is_tied)]))


def _standing(subject: Subject, comparison: Comparison) -> _Standing:
    base = Cases(subject, [{}], [comparison.cost, comparison.effect, comparison.willingness_to_pay])
    costs, effects = base[comparison.cost][:, 0], base[comparison.effect][:, 0]
    price = float(base[comparison.willingness_to_pay].item())
    benefit = price * effects - costs
    order = np.argsort(-benefit, kind="stable").tolist()
    tied = np.flatnonzero(difference(benefit, benefit[order[0]]) == 0).tolist()
    return _Standing(costs.tolist(), effects.tolist(), price, [*tied, *order[len(tied) :]], tied)


def _are_twins(findings: Findings, standing: _Standing) -> bool:
    """Whether the options that tie are the same in cost and effect, and stay so in the draws."""
    figures = [np.array(standing.costs), np.array(standing.effects)]
    figures += [findings.choice.costs, findings.choice.effects] if findings.choice else []
    return not any(difference(each[standing.tied], each[standing.tied[0]]).any() for each in figures)


def _best(subject: Subject, comparison: Comparison, standing: _Standing) -> str:
    names = joined([f"'{comparison.options[option]}'" for option in standing.tied])
    if comparison.measure is None:
        return f"{names} {'costs least' if len(standing.tied) == 1 else 'cost the same'}"
    price = amount(standing.price, money(), subject.currency, digits=6)
    verdict = "is best" if len(standing.tied) == 1 else "are equally good"
    return f"{names} {verdict} at {price} per {comparison.measure.per}"


def _sureness_of_best(findings: Findings, comparison: Comparison, standing: _Standing) -> str:
    choice = next((choice for choice in findings.choices if choice.comparison is comparison), None)
    if reason := _why_unmeasured(findings):
        return f", though {reason}"
    if choice is None:
        return ", though no draw gave a number"
    own = choice.at_own_threshold
    if not _are_twins(findings, standing):
        shares = [
            f"'{comparison.options[option]}' is best in {chance(float(choice.acceptability[own, option]))}"
            for option in standing.tied
        ]
        return f"; {joined(shares)}"
    share = float(choice.acceptability[own, standing.tied].sum())
    if choice.best[own] in standing.tied:
        return f", {'in' if share >= 0.5 else 'though only in'} {chance(share)}"
    rival = comparison.options[choice.best[own]]
    return f", but only in {chance(share)}: on average over the draws, '{rival}' does better"


def _margin(subject: Subject, comparison: Comparison, standing: _Standing) -> str:
    """The best option against the first; or, where the first is best, the next best against it."""
    if len(standing.tied) == len(standing.order):
        return ""
    is_first_best = 0 in standing.tied
    option = standing.order[len(standing.tied) if is_first_best else 0]
    cost, effect = (float(difference(values[option], values[0])) for values in standing[:2])
    added = amount(abs(cost), money(), subject.currency)
    parts = [f"costs {added} more" if cost > 0 else f"saves {added}" if cost else "costs the same"]
    if measure := comparison.measure:
        health = f"{measure.verb(effect)} {rounded(abs(effect))} {measure.plural}"
        parts.append(health if effect else "does no more good")
    what = (" but " if cost < 0 and effect < 0 else " and ").join(parts)
    if is_first_best:
        rank = "The alternative" if len(standing.order) == 2 else "The next best"
        return f"{rank}, '{comparison.options[option]}', {what}."
    return f"Against '{comparison.options[0]}', it {what}."


def _why_unmeasured(findings: Findings) -> str:
    if not (simulation := findings.simulation):
        return "no draws were made to say how sure that is"
    varies = simulation.inputs or any(
        (np.ptp(draws, axis=-1) > 0).any() for draws in simulation.values.values()
    )
    return "" if varies else "no input has a distribution to say how sure that is"


def _sureness_of_decision(findings: Findings, decision: Decision) -> str:
    gain, simulation = findings.subject.base_value(decision.net_gain), findings.simulation
    pays = isinstance(gain, float) and gain > 0
    verdict = decision.if_positive if pays else decision.otherwise
    if (reason := _why_unmeasured(findings)) or simulation is None:
        return f"{verdict}, though {reason}."
    gains = simulation.values[decision.net_gain]
    return f"{verdict} in {chance(float(((gains > 0) == pays)[np.isfinite(gains)].mean()))}."


def _interval(findings: Findings) -> str:
    if reason := _why_unmeasured(findings):
        return f"{reason.capitalize()}."
    result = next((result for result in findings.followed if result.name in findings.estimates), None)
    if result is None:
        return "No draw gave a number."
    low, high = (
        amount(end, result.unit, findings.subject.currency) for end in findings.estimates[result.name][1:3]
    )
    if low == high:
        return f"The inputs that are drawn hardly move '{result.label}'."
    return f"The 95% interval for '{result.label}' is {low} to {high}."
