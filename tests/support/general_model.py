"""A small model with named parameters: amounts are summed over three years, under two strategies."""

from ntdxl.graph import Field, Model, Table, Unit, assumed, by_place, money
from ntdxl.inputs.draft import Draft
from ntdxl.parameters.tables import ParameterTables

STRATEGIES = ("Old", "New")
MADE_UP = assumed("A test")
declared = Model("items", question="How much?", title="Items", place="Here", price_year=2024)
declared.heading("Settings")
scale = declared.number("scale_by", "Scale", 1, Unit(), MADE_UP, formulas=True)
items = declared.table(
    Table(
        "items",
        "Items",
        [
            Field("item", "Item"),
            Field("amount", "Amount", money(minimum=None), MADE_UP, ranged=True, formulas=True),
            Field("share", "Share", Unit("", 0, 1), MADE_UP, optional=True, formulas=True, words=("rest",)),
        ],
        [("Soap", 2, None)],
    )
)
year = declared.axis("year", "Year", [1, 2, 3])
strategy = declared.axis("strategy", "Strategy", STRATEGIES)


def build(m, numbers):
    m.sheet("Sums")
    numbers.check_strategies(STRATEGIES)
    numbers.set_variables({"year": m.step("year", "Year shown", 1)}, {"year": m.labels(year)})
    totals = []
    for number, name in enumerate(STRATEGIES):
        m.section(name)
        amounts = m.step(
            f"amounts_{number}", "Amount", numbers.under(name).column(items["amount"]), over=[year]
        )
        totals.append(m.result(name.lower() + "_total", name, amounts.sum() * numbers.fixed(scale), money()))
    m.step("totals", "Total", by_place(strategy, totals))
    m.step("shares", "Share", numbers.base.column(items["share"]))
    m.headlines += totals


ParameterTables(declared, MADE_UP, strategies=True, variables=["year"]).build_with(build)
MODEL = declared.built_for(declared.defaults())


def draft_of(amounts=(2,), changes=(), **tables):
    """Tables are lists of rows, or for `parameters` a mapping from name to value."""
    draft = Draft(MODEL)
    if isinstance(tables.get("parameters"), dict):
        tables["parameters"] = [{"name": name, "value": v} for name, v in tables["parameters"].items()]
    tables.setdefault("items", [{"item": f"Item {n}", "amount": a} for n, a in enumerate(amounts, start=1)])
    for name, rows in tables.items():
        draft.load_table(name, rows)
    for name, value in dict(changes).items():
        draft.change(name, value, "--set")
    return draft


def totals_of(*arguments, **named):
    evaluation = draft_of(*arguments, **named).finish()
    return [evaluation.scalar(step) for step in evaluation.model.results.values()]
