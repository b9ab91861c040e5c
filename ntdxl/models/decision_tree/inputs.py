"""The inputs, with an illustration for their defaults."""

from ntdxl import _limits
from ntdxl.graph import Field, Model, Table, TypedFormula, Uncertain, Unit, assumed, money, units
from ntdxl.parameters.tables import ParameterTables

m = Model(
    "decision-tree",
    question="Which strategy is best value, when one decision is followed by chance?",
    title="Testing for visceral leishmaniasis: an illustration to replace with your own tree",
    place="An imaginary clinic",
    price_year=2024,
)
MADE_UP = assumed("Illustrative")
REST = "rest"
MOST_AT_A_NODE = 400
MOST_PATHS, LONGEST_PATH = 5_000, 40
"""Past these, paths are not listed one by one."""
formula = TypedFormula

m.heading("The decision")
people = m.number("people", "People who enter the tree", 1, units.PEOPLE, MADE_UP, formulas=True)
measure = m.text(
    "measure",
    "What the effects are: DALYs, QALYs, none (costs only), or an outcome of your own, such as deaths",
    "DALYs",
    MADE_UP,
)
more_is_better = m.text(
    "more_is_better", "For an outcome of your own: is more of it better?", None, MADE_UP, ["yes", "no"]
)
willingness_to_pay = m.number(
    "willingness_to_pay", "Willingness to pay", 500, money("a unit of effect"), MADE_UP, formulas=True
)
compared_row = m.number(
    "compared_row",
    "Strategy that results such as icer compare with the first (blank for the last)",
    None,
    Unit("1 is the first", 1, _limits.STRATEGIES, whole=True),
    MADE_UP,
)


def _number(name: str, unit: Unit, words: tuple[str, ...] = ()) -> Field:
    return Field(name, name.title(), unit, MADE_UP, optional=True, ranged=True, formulas=True, words=words)


branches = m.table(
    Table(
        "branches",
        "Branches",
        [
            Field("from", "From", optional=True),
            Field("to", "To"),
            _number("probability", Unit("0 to 1", 0, 1), (REST,)),
            _number("cost", money("a person", None)),
            _number("effect", Unit("a person", None)),
        ],
        [
            (None, "Test first", None, formula("=c_test"), None),
            ("Test first", "Infected", formula("=prevalence"), None, None),
            ("Test first", "Not infected", REST, None, None),
            (
                *("Infected", "Infected and treated", formula("=sensitivity")),
                *(formula("=c_treatment"), formula("=dalys_treatment")),
            ),
            ("Infected", "Missed", REST, None, None),
            ("Not infected", "Reassured", formula("=specificity"), None, None),
            (
                *("Not infected", "Treated needlessly", REST),
                *(formula("=c_treatment"), formula("=dalys_treatment")),
            ),
            (None, "Treat on symptoms", None, formula("=c_treatment"), formula("=dalys_treatment")),
            ("Treat on symptoms", "Infected and treated", formula("=prevalence"), None, None),
            ("Treat on symptoms", "Treated needlessly", REST, None, None),
            ("Infected and treated", "Cured", formula("=p_cure"), None, None),
            ("Infected and treated", "Dies", REST, None, formula("=dalys_death")),
            ("Missed", "Found later", formula("=p_found_later"), Uncertain(450, 300, 630, "gamma"), 0.5),
            ("Missed", "Dies", REST, None, formula("=dalys_death")),
        ],
        note="A row with a blank From is a strategy, and the first is the comparator. The probabilities out "
        "of a node sum to 1, and one of them may be the word rest. Costs and effects add up along a path. "
        "Several rows may lead to one node, so a shared subtree is typed once.",
        key_columns=2,
        sheet="Branches",
        defines_model=True,
        rows_are_options=True,
        keys_may_repeat=True,
    )
)
counts = m.table(
    Table(
        "counts",
        "Other outcomes to count",
        [
            Field("outcome", "Outcome"),
            Field("node", "Node"),
            Field("amount", "Amount", Unit("a person", None), MADE_UP, optional=True, formulas=True),
        ],
        [
            ("Deaths", "Dies", None),
            ("People treated", "Infected and treated", None),
            ("People treated", "Treated needlessly", None),
            ("People treated", "Found later", None),
        ],
        note="Optional. Each person who reaches the node adds the amount to the outcome. A blank is 1.",
        key_columns=2,
        sheet="Branches",
        fewest_rows=0,
        most_rows=MOST_AT_A_NODE,
        rows_are_options=True,
    )
)
_PARAMETERS = [
    ("prevalence", Uncertain(0.3, 0.15, 0.48, "beta"), "Share of the suspects who are infected"),
    ("sensitivity", Uncertain(0.93, 0.86, 0.98, "beta"), "Of the rapid test"),
    ("specificity", Uncertain(0.92, 0.85, 0.97, "beta"), "Of the rapid test"),
    ("p_cure", Uncertain(0.95, 0.91, 0.98, "beta"), "Cure after prompt treatment"),
    ("p_found_later", Uncertain(0.6, 0.4, 0.78, "beta"), "A missed case is cured later"),
    ("c_test", Uncertain(4, 2.5, 6, "gamma"), "Cost of a test"),
    ("c_treatment", Uncertain(300, 200, 420, "gamma"), "Cost of a course of treatment"),
    ("dalys_treatment", Uncertain(0.1, 0.04, 0.19, "gamma"), "Harm done by a course"),
    ("dalys_death", Uncertain(25, 20, 30, "normal"), "DALYs of a death, already discounted"),
]
parameter_tables = ParameterTables(
    m,
    MADE_UP,
    strategies=True,
    examples={"parameters": [(name, value, None, None, meaning) for name, value, meaning in _PARAMETERS]},
)

m.built_on += [measure, more_is_better, branches["from"], branches["to"], counts["outcome"], counts["node"]]
m.built_on_blanks += [branches["probability"], counts["amount"]]
m.scenarios = {
    "Few suspects are infected": {"prevalence": 0.15},
    "Most missed cases come back": {"p_found_later": 0.78},
}
m.groups = {"Accuracy of the test": ["sensitivity", "specificity"]}
