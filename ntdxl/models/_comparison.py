"""What every general model says of its strategies, once each has a cost and an effect."""

from collections.abc import Sequence
from typing import NamedTuple

from ntdxl.economics.icers import difference
from ntdxl.graph import (
    Breakdown,
    Chart,
    Comparison,
    DrawTable,
    Expr,
    Model,
    Scalar,
    Step,
    Unit,
    copy_of,
    minimum,
    money,
    where,
)
from ntdxl.graph.expr import Constant
from ntdxl.graph.units import EFFECT_GAINED, PLACE, Measure
from ntdxl.models._icer_table import icer_table


class Compared(NamedTuple):
    """By strategy. All but `health` are against the first."""

    health: Expr
    extra_cost: Step
    gain: Step
    net_benefit: Step


def compare(
    m: Model,
    cost: Step,
    effect: Step,
    measure: Measure | None,
    willingness_to_pay: Expr,
    *,
    people: Expr | None = None,
    compared_row: Scalar | None = None,
    more_totals: Sequence[Step] = (),
) -> Compared:
    """Add the steps, results, headlines, tables and chart of a comparison, from the current sheet on.

    `cost` and `effect` run along the strategies. With no `measure`, costs alone count and `effect` must be 0.
    The results such as `icer` set the strategy in `compared_row`, or else the last, against the first.
    """
    (strategy,), terms = cost.axes, measure or EFFECT_GAINED
    gain_unit, per_gain = Unit(terms.plural, None), money(f"per {terms.per}")
    health = -effect if terms.averted else effect

    m.section("Against the first strategy")
    extra_cost = m.step("extra_cost", "Added cost", difference(cost, cost.first(strategy)), money())
    gain = m.step("gain", terms.title, difference(health, health.first(strategy)), gain_unit)
    net_benefit = m.step("net_benefit", "Net benefit", gain * willingness_to_pay - extra_cost, money())
    best = _best(m, net_benefit, "Net benefit" if measure else "Saving")

    m.section("One strategy against the first")
    row: Expr = m.steps["last_row"]
    if compared_row is not None:
        mend = "Type the number of a strategy's row, or leave it blank."
        m.rule(
            "compared_exists",
            "The strategy to compare is in the table",
            compared_row <= row,
            [compared_row],
            mend,
        )
        row = m.step(
            "compared", "Row compared", where(compared_row > 0, minimum(compared_row, row), row), PLACE
        )
    name = m.result(
        "compared_strategy",
        "Strategy that the figures are for",
        m.labels(strategy).take(strategy, row),
        Unit(),
    )
    added_cost = m.result("added_cost", "Added cost", extra_cost.take(strategy, row), money())
    health_gain = m.result("health_gain", terms.title, gain.take(strategy, row), gain_unit)
    icer = m.icer("icer", "ICER against the first strategy", added_cost, health_gain, per_gain)
    added_net_benefit = m.result(
        "added_net_benefit",
        "Net benefit against the first strategy",
        net_benefit.take(strategy, row),
        money(),
    )
    m.result("health_unit", "Health gains are in", Constant(terms.title), Unit())

    m.sheet("ICERs")
    columns = icer_table(m, cost, health, effect, terms)
    inputs = m.inputs_built_for
    # Of three or more, the last is nobody's question unless the user has said so.
    is_one_pair = len(strategy.labels(inputs)) == 2 or (
        compared_row is not None and inputs[compared_row.cell]
    )
    if len(strategy.labels(inputs)) > 2:
        m.named_by |= dict.fromkeys([added_cost, health_gain, icer, added_net_benefit], name)
    m.headlines += [
        *best,
        *([name, added_cost, *([health_gain, icer] if measure else [])] if is_one_pair else []),
    ]
    m.comparisons.append(
        Comparison(
            "strategies",
            "Strategies",
            strategy,
            extra_cost,
            gain,
            willingness_to_pay,
            measure,
            [icer],
            people,
        )
    )
    totals = (
        [cost, effect, *more_totals, extra_cost, gain, net_benefit]
        if measure
        else [cost, *more_totals, extra_cost]
    )
    m.breakdowns += [
        Breakdown(
            "icers",
            "ICER table, from the cheapest: each against the one before it on the frontier",
            columns,
            bool(measure),
            leads=True,
            first_names_rows=True,
        ),
        Breakdown("totals", "Totals, and each strategy against the first", totals, True, leads=not measure),
    ]
    if measure:
        m.charts.append(
            Chart(
                "points",
                "Cost and health against the first strategy",
                [gain, extra_cost],
                "Added cost, {money}",
            )
        )
    else:
        m.charts.append(Chart("column", "Cost of each strategy", [cost], "{money}"))
    m.draw_tables += map(DrawTable.by_strategy, [cost, effect] if measure else [cost])
    return Compared(health, extra_cost, gain, net_benefit)


def _best(m: Model, net_benefit: Step, benefit: str) -> list[Step]:
    """Analyses hold the best at the base case's, so its lead turns negative where the choice changes."""
    (strategy,) = net_benefit.axes
    place = m.position(strategy)
    last_row = copy_of(place.max())
    if_best = copy_of(where(net_benefit >= net_benefit.max(), place, last_row))
    row = copy_of(if_best.min())
    rivals = copy_of(where(place.equals(row.held()), net_benefit.min(), net_benefit))
    m.section("The best strategy")
    m.step("row_if_best", "Row if best, else the last", if_best, PLACE)
    m.step("rival_benefit", f"{benefit}; for the best, the lowest", rivals, money())
    m.step("last_row", "Number of strategies", last_row, PLACE)
    m.step("best_row", "Row of the best", row, PLACE)
    name = m.result("best_strategy", "Best strategy", m.labels(strategy).take(strategy, row), Unit())
    lead = net_benefit.take(strategy, row.held()) - rivals.max()
    return [
        name,
        m.result(
            "best_lead", f"{benefit} of the best strategy over the next best", lead, money(minimum=None)
        ),
    ]
