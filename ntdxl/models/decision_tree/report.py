"""The model for one tree: its results, drawing, cautions, tests and CHEERS answers."""

from collections.abc import Sequence

from ntdxl._text import listed
from ntdxl.graph import Breakdown, DrawTable, Evaluation, Expectation, Expr, Model, Pick, Unit, money
from ntdxl.graph.expr import Constant
from ntdxl.graph.plans import Schedule
from ntdxl.graph.trees import Drawing
from ntdxl.graph.units import PEOPLE, Measure
from ntdxl.models._comparison import compare
from ntdxl.models.decision_tree import inputs, sheets
from ntdxl.models.decision_tree.equations import RollBack, share_sets
from ntdxl.models.decision_tree.inputs import LONGEST_PATH, MOST_PATHS
from ntdxl.models.decision_tree.measures import HOW_TO_CHOOSE, is_unchosen, measure_of
from ntdxl.models.decision_tree.sheets import Amount, Paths
from ntdxl.models.decision_tree.structure import Rows, Tree
from ntdxl.models.decision_tree.validators import likely_misspelt, refuse_wrong_sums
from ntdxl.parameters.numbers import Numbers

_HOW_TO_READ = (
    "□ is the decision, ○ a chance and ◁ an end. Under each branch are its probability and its own amounts, "
    "for one person. The shaded figures are expected from that branch on: its own amount, plus each next "
    "branch's probability times that branch's shaded figure (or its own amount, at an end)."
)


def build(m: Model, numbers: Numbers) -> None:
    tree, measure = Tree(numbers.inputs), measure_of(numbers.inputs)
    numbers.check_strategies(tree.strategy_names)
    rows, people = Rows(tree), numbers.fixed(inputs.people)
    strategy = m.axis("strategies", "Strategy", tree.strategy_names)
    branch = m.axis("branch", "Branch", list(map(rows.label, range(len(rows.rows)))))
    m.sheet("Roll-back")
    scopes = []
    for name in tree.strategy_names:
        m.section(f"Parameters under {name}")
        scopes.append(numbers.under(name))
    eq = RollBack(rows, branch, scopes)
    amounts = sheets.roll_back(m, eq, measure)
    refuse_wrong_sums(rows, Evaluation(m, numbers.inputs)[eq.typed])
    m.share_sets += share_sets(tree)

    paths = sheets.paths(m, eq, amounts, people)
    others = sheets.other_outcomes(m, eq, scopes)

    m.sheet("Comparison")
    m.section("Totals for all the people")
    counted = m.result("people_counted", "People whom the totals are for", people, PEOPLE)
    cost, *effects = (Pick(amount.expected, branch, strategy, rows.roots) * people for amount in amounts)
    total_cost = m.step("total_cost", "Cost", cost, money(minimum=None))
    label, unit = (amounts[-1].label, Unit(measure.plural, None)) if measure else ("Effect", Unit())
    total_effect = m.step("total_effect", label, effects[0] if measure else 0, unit, over=[strategy])
    outcomes = [
        m.step(sheets.total_name(m, label), label, Pick(expected, branch, strategy, rows.roots) * people)
        for label, expected in others.items()
    ]
    m.section("Checks")
    for amount, total in zip(amounts, (total_cost, total_effect), strict=False):
        m.identity(
            f"{amount.name}s_add_up",
            f"Rolling {amount.name}s back gives what adding them forward does",
            (eq.taken * amount.own).sum() * people,
            total.sum(),
        )
    willingness = numbers.fixed(inputs.willingness_to_pay)
    compared = compare(
        m, total_cost, total_effect, measure, willingness, people=people, compared_row=inputs.compared_row
    )
    m.headlines.append(counted)
    if outcomes:
        m.breakdowns.append(Breakdown("outcomes", "Other outcomes", outcomes, on_summary=True))
    m.draw_tables += map(DrawTable.by_strategy, outcomes)
    m.sheet("Comparison")
    effect = amounts[1].own if measure else numbers.base.column(inputs.branches["effect"])
    _add_cautions(m, rows, effect, paths, measure)
    _add_tables(m, eq, amounts, paths, people)
    m.drawings.append(
        Drawing(
            "Tree",
            _HOW_TO_READ,
            [m.results["best_strategy"]],
            list(map(rows.name, range(len(rows.rows)))),
            rows.roots,
            rows.following,
            m.steps["branch_probability"],
            [amount.own for amount in amounts],
            [amount.expected for amount in amounts],
            {tuple(route): place for place, route in enumerate(paths.routes) if paths.is_whole},
            [paths.probability, *paths.amounts],
        )
    )
    m.expectations += [
        Expectation("Everyone reaches an end", {}, paths.probability.sum(), Constant(len(rows.roots))),
        Expectation(
            "The paths give the same cost", {}, (paths.people * paths.amounts[0]).sum(), total_cost.sum()
        ),
        Expectation(
            "No effects give no gain", {"branches[*].effect": 0}, abs(compared.gain).sum(), Constant(0)
        ),
    ]
    m.reporting |= _reporting(tree, measure)


def _add_cautions(m: Model, rows: Rows, effect: Expr, paths: Paths, measure: Measure | None) -> None:
    m.section("Cautions")
    if is_unchosen(rows.tree.inputs):
        text = (
            "No measure was chosen, so the effects are taken as DALYs, of which FEWER are better. If they "
            f"are QALYs, cures or any other gain, every comparison is the wrong way round. {HOW_TO_CHOOSE}"
        )
        m.caution("measure_not_chosen", "No measure was chosen", (effect * effect).sum() > 0, text)
        if any(rows.tree.inputs.tables[inputs.branches.name].columns["effect"]):
            m.answer = "No measure was chosen, so the effects are taken as DALYs: fewer is better."
    if measure:
        text = "No branch has an effect. Fill in the effects, or set measure to none to compare costs alone."
        m.caution("no_effects", "No branch has an effect", (effect * effect).sum().equals(0), text)
    else:
        text = (
            "The effects on the branches are not used, since measure is none. Name a measure, or clear them."
        )
        m.caution("unused_effects", "Effects are not used", (effect * effect).sum() > 0, text)
    if not paths.is_whole and any(len(leading) > 1 for leading in rows.leading):
        text = (
            f"The tree has more than {MOST_PATHS:,} paths, or one of more than {LONGEST_PATH} "
            "branches. So the table of paths has a row for each last branch, with the mean of the paths that "
            "lead to it. All other results are exact."
        )
        m.caution("paths_merged", "Paths are merged", Constant(1), text)
    if pairs := likely_misspelt(rows.tree):
        text = (
            "The first of each pair is an end, but is named nearly as a node that has branches: "
            f"{listed(pairs, 4)}. If they are one node, spell them alike. If not, rename one."
        )
        m.caution("similar_names", "An end may be misspelt", Constant(1), text)


def _add_tables(m: Model, eq: RollBack, amounts: Sequence[Amount], paths: Paths, people: Expr) -> None:
    rows, places = eq.rows, range(len(eq.rows.rows))

    def words(texts: Sequence[str]) -> Expr:
        return m.labels(m.axis("words", "", texts))

    ends = [route[-1] for route in paths.routes]
    by_path = {
        "strategy": words(list(map(rows.strategy, ends))),
        "path": words(paths.labels),
        "end": words(list(map(rows.name, ends))),
        "probability": paths.probability,
        "cost": paths.amounts[0],
        "effect": paths.amounts[1] if paths.amounts[1:] else 0 * paths.probability,
        "people": paths.people,
    }
    by_branch = {
        "strategy": words(list(map(rows.strategy, places))),
        "from": words(list(map(rows.source, places))),
        "to": words(list(map(rows.name, places))),
        "probability": eq.probability,
        "people": eq.taken * people,
        **{f"expected_{amount.name}": amount.expected for amount in amounts},
    }
    m.schedules += [Schedule("paths", by_path), Schedule("roll_back", by_branch)]


def _reporting(tree: Tree, measure: Measure | None) -> dict[str, str]:
    answers = {
        "Comparators": "The strategies on the Tree sheet; the first is the comparator.",
        "Selection of outcomes": "{measure}." if measure else "None: costs alone are compared.",
        "Rationale and description of model": f"A decision tree of {len(tree.targets):,} branches for "
        "{people} people, rolled back to expected values. It is drawn on the Tree sheet.",
    }
    if measure:
        answers["Valuation of outcomes"] = (
            "Effects add up along each path. A unit is worth {willingness_to_pay}."
        )
    return answers
