"""The input tables that every general model has."""

from collections.abc import Callable, Sequence

from ntdxl.graph import Field, Inputs, Model, Provenance, Table, Unit
from ntdxl.graph.inputs import DefaultRow
from ntdxl.graph.units import NUMBER
from ntdxl.parameters import CHANGES, CORRELATIONS, LOOKUPS, PARAMETERS
from ntdxl.parameters.numbers import Numbers

SHEET = "Parameters"


class ParameterTables:
    """Adds them to a model. `variables` are further names that its formulas may use, such as `cycle`.

    `strategies` is the table that names them, or True if the model names them otherwise.
    `examples` holds default rows by table, which may leave out their last cells.
    """

    def __init__(
        self,
        m: Model,
        provenance: Provenance,
        *,
        strategies: Table | bool = False,
        variables: Sequence[str] = (),
        examples: dict[str, Sequence[DefaultRow]] | None = None,
    ) -> None:
        self._model, self._variables, self._examples = m, variables, examples or {}
        value = Field("value", "Value", NUMBER, provenance, ranged=True, formulas=True)
        also = f" Formulas may also use {', '.join(variables)}." if variables else ""
        m.parameters = self._add(
            PARAMETERS,
            "Parameters",
            [
                Field("name", "Name"),
                value,
                Field("value_se", "Value: SE", Unit(), optional=True, formulas=True),
                Field("value_n", "Value: n", Unit(), optional=True, formulas=True),
                Field("meaning", "Meaning", optional=True),
                Field("source", "Source", optional=True),
            ],
            "Any number in the tables may be a formula of these names, such as =1-EXP(-rate*hr)."
            f"{also} A new name shows #NAME? until you use ntdxl run. A standard error (SE) or a sample "
            "size (n) may stand for low and high.",
        )
        if strategies:
            among = strategies if isinstance(strategies, Table) else None
            self._add(
                CHANGES,
                "Parameters by strategy",
                [
                    Field("strategy", "Strategy", refers_to=among),
                    Field("parameter", "Parameter", refers_to=m.parameters),
                    value,
                ],
                "The parameter's value under that strategy. In a formula here, its own name stands for "
                "its usual value, as in =risk*rr.",
                key_columns=2,
            )
        self._add(
            LOOKUPS,
            "Look-ups",
            [Field("name", "Name"), Field("from", "From", NUMBER), value],
            "Values by age, cycle or any number, each of which holds up to the next From. Keep a name's "
            "rows together, lowest first, and read them as in =VLOOKUP(age,name,2).",
            key_columns=2,
        )
        self._add(
            CORRELATIONS,
            "Correlations",
            [
                Field("first", "First", refers_to=m.parameters),
                Field("second", "Second", refers_to=m.parameters),
                Field("correlation", "Correlation", Unit("-1 to 1", -1, 1), optional=True, formulas=True),
                Field("covariance", "Covariance", NUMBER, optional=True, formulas=True),
            ],
            "Pairs of parameters that the Monte Carlo run draws together. Give a correlation, or a "
            "covariance if both have an SE.",
            key_columns=2,
        )

    def _add(self, name: str, title: str, fields: list[Field], note: str, key_columns: int = 1) -> Table:
        rows = [[*row, *[None] * (len(fields) - len(row))] for row in self._examples.get(name, ())]
        table = Table(name, title, fields, rows, f"Optional. {note}", key_columns, sheet=SHEET, fewest_rows=0)
        table.rows_are_options = True
        return self._model.table(table)

    def build_with(self, build: Callable[[Model, Numbers], None]) -> None:
        """`build` adds the steps, results, charts and rules, and reads every number through `Numbers`."""

        def builder(m: Model, inputs: Inputs) -> None:
            numbers = Numbers(m, inputs, self._variables)
            build(m, numbers)
            numbers.finish()

        self._model.builder = builder
