import re

import numpy as np
import openpyxl
import pytest
from scipy.stats import norm
from support.commands import ntdxl_command, run_json, study_of
from support.editing import named
from support.engines import IronCalc
from support.functions import FunctionSubject, uncertain
from support.own import one_sheet, ranged, shown

import ntdxl
from ntdxl.graph import money
from ntdxl.graph.units import DALYS_AVERTED, NUMBER, QALYS_GAINED
from ntdxl.models import model_names
from ntdxl.reporting.conclusion import conclusion
from ntdxl.reporting.findings import Findings
from ntdxl.reporting.settings import Settings
from ntdxl.subjects.interface import Comparison, Input
from ntdxl.workbook.writer import lay_out
from ntdxl.xlsx.package import to_bytes


def two_options(cost, effect, draws=0, measure=DALYS_AVERTED):
    def model(cost, effect, wtp):
        costs, effects = np.array([0 * cost, cost]), np.array([0 * effect, effect])
        return {"gain": wtp * effect - cost, "costs": costs, "effects": effects, "wtp": wtp}

    inputs = [
        uncertain(name, *given, unit=unit) if isinstance(given, tuple) else Input(name, name, given, unit)
        for name, given, unit in (("cost", cost, money(minimum=None)), ("effect", effect, NUMBER))
    ]
    choice = Comparison("c", "C", ["Usual care", "Self-care"], "costs", "effects", "wtp", measure)
    subject = FunctionSubject(model, *inputs, Input("wtp", "wtp", 500), comparisons=[choice], currency="US$")
    return conclusion(Findings(subject, Settings(draws)))


def test_the_answer_how_sure_and_what_would_change_it():
    sure = norm.cdf(116_000 / (150_000 / norm.ppf(0.975)))
    assert two_options((89_000, -61_000, 239_000), 410, draws=100_000) == (
        f"'Self-care' is best at US$500 per DALY averted, in {sure:.0%} of draws. Against 'Usual care', it "
        "costs US$89,000 more and averts 410 DALYs. The choice changes if 'cost' is over US$205,000 "
        "(now US$89,000)."
    )


@pytest.mark.parametrize(
    ("cost", "effect", "measure", "words"),
    [
        (9000, 2, DALYS_AVERTED, "'Usual care' is best"),
        (9000, 2, QALYS_GAINED, "The alternative, 'Self-care', costs US$9,000 more and gains 2 QALYs."),
        (-9000, -2, QALYS_GAINED, "it saves US$9,000 but loses 2 QALYs."),
        (-9000, -2, DALYS_AVERTED, "it saves US$9,000 but adds 2 DALYs."),
        (0, 2, DALYS_AVERTED, "it costs the same and averts 2 DALYs."),
        (1000, 2, DALYS_AVERTED, "'Usual care' and 'Self-care' are equally good"),
        (-5, 0, None, "'Self-care' costs least"),
        (1, 1, DALYS_AVERTED, "no draws were made"),
        ((100, 90, 110), 1, DALYS_AVERTED, "within its range; it would change if 'cost' is over US$500 (now"),
        (499, (1, 0.9, 1.1), DALYS_AVERTED, "changes if 'effect' is under 0.998 (now 1)"),
    ],
)
def test_each_kind_of_answer(cost, effect, measure, words):
    assert words in two_options(cost, effect, measure=measure)


def test_certainty_is_not_claimed_where_nothing_is_drawn():
    said = two_options(1, 1, draws=100)
    assert "no input has a distribution" in said and "every draw" not in said


def test_a_base_case_that_the_draws_overturn_says_so():
    assert "on average over the draws, 'Usual care' does better" in two_options(
        (400, 300, 900, "uniform"), 1, draws=2000
    )


def among(costs, *inputs, draws=0):
    """Options that differ in cost alone."""

    def model(**given):
        each = np.array(np.broadcast_arrays(*costs(**given)))
        return {"saving": each[0] - each[1], "costs": each, "none": 0 * each, "wtp": 0 * each[0]}

    options = "ABC"[: len(costs(**{given.name: given.number for given in inputs}))]
    choice = Comparison("c", "C", options, "costs", "none", "wtp", None)
    return conclusion(Findings(FunctionSubject(model, *inputs, comparisons=[choice]), Settings(draws)))


def test_a_choice_that_turns_inside_a_range_and_back_again():
    x, wide = uncertain("x", 10, 5, 95, "uniform"), [uncertain(n, 0, -1, 1) for n in "abcd"]
    said = among(lambda x, **rest: (5 + 9 * sum(rest.values()) / 20, abs(x - 52.5) + 0 * x), x, *wide)
    assert said.endswith("The choice changes if 'x' is over 47.5 (now 10).")


def test_of_three_options_it_says_which_would_be_best():
    said = among(lambda x: (x, 30, 20), uncertain("x", 10, 5, 25, "uniform"))
    assert said.endswith("The choice changes to 'C' if 'x' is over 20 (now 10).")


def test_no_threshold_is_offered_at_a_negative_cost():
    said = among(lambda x: (0, x + 5), uncertain("x", 10, 5, 25, "uniform"))
    assert said.endswith("No one input changes that within its range; 'x' matters most.")


def test_a_tie_in_the_base_case_is_no_tie_in_the_draws():
    said = among(lambda x: (10, x), uncertain("x", 10, 9, 13, "uniform"), draws=50_000)
    assert said == (
        "'A' and 'B' cost the same; 'A' is best in 75% of draws and 'B' is best in 25% of draws. "
        "'x' would break the tie, either way, within its range."
    )
    assert "cost the same, in every draw" in among(lambda x: (x, x), uncertain("x", 10, 9, 11), draws=50)


def test_an_input_that_the_model_draws_by_itself_is_not_overlooked(tmp_path):
    rows = [["Price", 900], ["Mean", 2], ["Gain", "=IF(B6=1,NORMINV(RAND(),B2,0.8),B2)"]]
    path = one_sheet(tmp_path, *rows, ["Old", 0, 0], ["New", "=B1", "=B3"], ["Switch", 0])
    options = "--costs=S!B4:B5", "--effects=S!C4:C5", "--wtp=500", "--draw-switch=S!B6=1"
    said = run_json(path, *options, *ranged("S!B1", 850, 950))["conclusion"]
    assert said.endswith("Most of the doubt comes from 'Gain'.")
    ntdxl_command("run", path, *options, "--draws=50", "-o", tmp_path / "done.xlsx")
    notes = {row[0]: row[3] for row in shown(tmp_path / "done.xlsx", "Summary")}
    assert notes["Mean"] == "The model's own draws use it" and notes["Price"] == "Held fixed: it has no range"


def test_a_ratio_whose_bottom_passes_zero_is_given_no_span(tmp_path):
    path = one_sheet(tmp_path, ["Cost", 900], ["Gain", 2], ["Ratio", "=B1/B2"])
    said = run_json(path, "--result=S!B3", *ranged("S!B2", -0.5, 4.5), "--draws=0")["conclusion"]
    assert said.endswith("It has no bound within the range of 'Gain', as what it divides by passes 0.")


def test_a_word_is_not_spoken_of_as_a_cost():
    said = run_json("leprosy-pep", "--set", "cost_per_contact=0", "--draws", 0)["conclusion"]
    assert "is 'Dominant' if it prevents all" in said and "costs Dominant" not in said


def test_of_three_strategies_a_figure_names_its_own():
    subject = study_of("cohort-cea", draws=0).subject
    assert subject.results["icer"].label.endswith(f"({subject.comparisons[0].options[-1]})")


@pytest.mark.parametrize("name", model_names())
def test_every_summary_opens_with_the_conclusion(name):
    study = study_of(name, draws=20)
    book = lay_out(study.evaluation, study.findings).book
    span = book.names["ntdxl_withdrawn_conclusion"]
    assert span.top == 5 and book.values(span) == [study.conclusion()] and "{" not in study.conclusion()
    assert len(re.split(r"\. (?=[A-Z'])", study.conclusion().replace("1. All", ""))) in (2, 3)


def test_python_and_json_say_the_same():
    said = ntdxl.run("podoconiosis-burden", draws=1000).conclusion
    assert said == run_json("podoconiosis-burden")["conclusion"]
    assert "US$213 million a year" in said and "172,000 DALYs" in said  # The paper's figures.


@pytest.mark.parametrize("changed", ["cases", "care_cost"], ids=["an input", "a formula"])
def test_nothing_is_left_standing_after_a_change(changed, tmp_path):
    study = study_of("podoconiosis-burden", draws=20)
    book = lay_out(study.evaluation, study.findings).book
    workbook = IronCalc(to_bytes(book), tmp_path)
    assert workbook.at(book.names["ntdxl_withdrawn_conclusion"]) == study.conclusion()
    workbook.type_in({book.names[changed]: 900_000})
    assert "withdrawn" in workbook.at(book.names["ntdxl_withdrawn_conclusion"])
    for part in ("intervals", "drivers"):
        span = book.names[f"ntdxl_withdrawn_{part}"]
        assert {workbook(span.sheet, *cell) for cell in span.cells()} == {"–"}


def test_a_figure_typed_over_an_interval_fails_the_audit(tmp_path):
    path = tmp_path / "a.xlsx"
    ntdxl_command("run", "podoconiosis-burden", "--draws", 20, "-o", path)
    book = openpyxl.load_workbook(path)
    cell = named(book, "ntdxl_withdrawn_intervals")
    cell.value = 999
    book.save(path)
    assert f"Summary!{cell.coordinate}" in ntdxl_command("check", path, status=1).stdout
