"""What is shown: the tables and charts by condition, sex and group, the answer, and CHEERS answers."""

from typing import NamedTuple

from ntdxl._text import tidy
from ntdxl.graph import (
    Axis,
    Breakdown,
    Chart,
    DrawTable,
    Evaluation,
    Inputs,
    Model,
    Pick,
    Statistic,
    Step,
    SumWhere,
    copy_of,
    units,
)
from ntdxl.graph.outputs import ChartKind
from ntdxl.models.disease_burden.inputs import age_weighting, approach, conditions, discount_rate
from ntdxl.models.disease_burden.rows import BY_ROW, ROW, filled, kinds
from ntdxl.parameters.numbers import Numbers

_SUMMED = {"yld": "YLD", "yll": "YLL", "dalys": "DALYs", "total_cost": "Cost"}
_HEADLINES = {
    "yld": "row_yld",
    "yll": "row_yll",
    "total_cases": "row_cases",
    "total_deaths": "row_deaths",
    "total_cost": "row_total_cost",
}
_UNNAMED = {"sex": "Both sexes", "group": "No group"}
_MOST_BARS, _MOST_WITH_INTERVALS, _CHARTS_ON_SUMMARY = 12, 200, 2


class _Split(NamedTuple):
    """The conditions, the sexes or the groups, and the one that each row belongs to."""

    axis: Axis
    numbers: Step
    """SUMIFS matches these, since it would read a name such as <5 as a test."""


def describe(m: Model, numbers: Numbers) -> None:
    inputs, results = numbers.inputs, m.results
    splits = [_split(m, inputs, spec.name) for spec in conditions.key_fields if filled(inputs, spec.name)]
    for split in splits:
        _write_table(m, split, is_shown=len(split.axis.fixed) > 1 or len(splits) == 1)
    m.sheet(BY_ROW)
    m.section("Where each row is added up")
    for split in splits:
        m.step(f"row_{split.axis.name}", f"{split.axis.title} no.", split.numbers, units.PLACE)
    columns = [f"row_{name}" for name in ("cases", "deaths", *_SUMMED)]
    m.breakdowns.append(Breakdown("by_row", BY_ROW, [m.steps[c] for c in columns if c in m.steps]))
    m.headlines += [results["dalys"], results["dalys_per_100000"]]
    m.headlines += [results[name] for name, column in _HEADLINES.items() if column in m.steps]
    m.answer = lambda _: _answer(m, inputs)
    m.remarks.append(
        "This model serves any burden study. The Inputs and Parameters sheets give the source of each figure."
    )
    m.reporting = {
        "Comparators": "None: this is a study of burden.",
        "Discount rate": "{discount_rate} a year, continuous, from the onset or the death. Costs are not "
        "discounted.",
        "Selection of outcomes": "DALYs: years lived with disability, and years of life lost.",
        "Valuation of outcomes": "A disability weight for each row, not adjusted for comorbidity. "
        "Age weighting: {age_weighting}, where 0 is none and 1 is full.",
        "Rationale and description of model": "A table of burden, with disability counted by {approach}.",
    }


def _split(m: Model, inputs: Inputs, column: str) -> _Split:
    labels, of_rows = dict[str, str](), kinds(inputs, column)
    for kind, typed in zip(of_rows, inputs.tables[conditions.name].columns[column], strict=True):
        labels.setdefault(kind, tidy(typed) or _UNNAMED[column])
    places = {kind: place for place, kind in enumerate(labels)}
    axis = m.axis(column, conditions[column].spec.label, list(labels.values()))
    return _Split(axis, copy_of(Pick(m.position(axis), axis, ROW, [places[kind] for kind in of_rows])))


def _write_table(m: Model, split: _Split, *, is_shown: bool) -> None:
    axis, by = split.axis, f"by_{split.axis.name}"
    title = f"DALYs by {axis.name}"
    m.section(f"Burden by {axis.name}")
    sums = {
        name: m.step(f"{name}_{by}", label, SumWhere(rows, (split.numbers, m.position(axis))), rows.unit)
        for name, label in _SUMMED.items()
        if (rows := m.steps.get(f"row_{name}")) is not None
    }
    dalys = sums["dalys"]
    m.identity(f"{by}_adds_up", f"The {title} add up to the total", dalys.sum(), m.results["dalys"])
    m.breakdowns.append(Breakdown(by, f"Burden by {axis.name}", list(sums.values()), is_shown, total=True))
    if not is_shown:
        return
    parts = [sums[name] for name in ("yld", "yll") if name in sums] or [dalys]
    kind: ChartKind = "stacked bar" if len(axis.fixed) <= _MOST_BARS else "stacked column"
    m.charts.append(Chart(kind, title, parts, "DALYs", on_summary=len(m.charts) < _CHARTS_ON_SUMMARY))
    if len(axis.fixed) <= _MOST_WITH_INTERVALS:
        ends = {"Mean": Statistic(dalys), "2.5%": Statistic(dalys, 0.025), "97.5%": Statistic(dalys, 0.975)}
        m.draw_tables.append(DrawTable(f"intervals_{by}", title, ends))


def _answer(m: Model, inputs: Inputs) -> str:
    base = Evaluation(m, inputs)
    method = [f"by {inputs[approach.cell]}"]
    method += ["discounted at {discount_rate}" if inputs.number(discount_rate.cell) else "undiscounted"]
    method += ["with age weights" if inputs.number(age_weighting.cell) else "with no age weights"]
    text = f"The burden is {{dalys}} DALYs ({', '.join(method)})"
    if base.scalar(m.results["yld"]) and base.scalar(m.results["yll"]):
        text += ", of which {yll} are years of life lost"
    step = m.steps["dalys_by_condition"]
    dalys = base[step]
    if len(dalys) > 1 and (dalys == dalys.max()).sum() == 1:
        # Braces in the answer stand for figures.
        name = str(base.labels(step.axes[0])[dalys.argmax()]).replace("{", "(").replace("}", ")")
        share = dalys.max() / dalys.sum()
        text += f"; '{name}' causes {f'{share:.0%}' if share < 0.995 else 'over 99%'} of it"
    return text + "; the cases cost {total_cost}" * ("row_total_cost" in m.steps) + "."
