"""A run skips the checks on the inputs behind a paper's figures, so they are made here."""

import pytest

from ntdxl.graph import Statistic
from ntdxl.inputs.draft import evaluate
from ntdxl.models import load_model, model_names
from ntdxl.reporting.published import reproduced_figures


@pytest.mark.parametrize("name", [name for name in model_names() if load_model(name).figures])
def test_each_figure_is_what_a_checked_run_gives(name):
    model = load_model(name)
    base = evaluate(model, None, {}, "")
    for figure, value in zip(model.figures, reproduced_figures(model), strict=True):
        if not isinstance(figure.model, Statistic):
            checked = evaluate(model, None, figure.changes, figure.label).scalar(figure.model)
            assert value == (checked / base.scalar(figure.model) - 1 if figure.relative else checked)
