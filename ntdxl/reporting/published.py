"""The model on the paper's own inputs, to set beside the paper's figures."""

from functools import lru_cache

from ntdxl.graph import Evaluation, Expr, Figure, Inputs, Model, Statistic
from ntdxl.inputs.draft import Draft
from ntdxl.inputs.provenance import is_default


@lru_cache(maxsize=16)
def reproduced_figures(model: Model) -> list[float | str | None]:
    """One value for each of the model's figures; None where it takes Monte Carlo draws."""
    runs: dict[str, Evaluation] = {"{}": Evaluation(model, model.defaults())}
    values: list[float | str | None] = []
    for figure in model.figures:
        if isinstance(figure.model, Statistic):
            values.append(None)
            continue
        key = repr(dict(figure.changes))
        if key not in runs:
            draft = Draft(model)
            draft.change_all(figure.changes, figure.label)
            runs[key] = draft.unchecked()
        value = runs[key].scalar(figure.model)
        if figure.relative:
            value = float(value) / float(runs["{}"].scalar(figure.model)) - 1
        values.append(value)
    return values


def back_solved_under(model: Model, figure: Figure) -> list[str]:
    """The back-solved inputs that a figure rests on."""
    node: Expr = figure.model.step if isinstance(figure.model, Statistic) else figure.model
    return [
        str(leaf.cell)
        for leaf in model.leaves()
        if leaf in node.reach and leaf.spec.provenance and leaf.spec.provenance.basis == "back-solved"
    ]


def are_papers_inputs(model: Model, inputs: Inputs) -> bool:
    defaults = model.defaults()
    leaves = [leaf for leaf in model.leaves() if leaf is not model.scalars["title"]]
    return all(is_default(leaf, inputs, defaults) for leaf in leaves)
