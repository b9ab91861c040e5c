"""`ntdxl value`, and the same questions in `ntdxl run`."""

import csv
import json

import numpy as np
import openpyxl
import pytest
from scipy import stats
from support.commands import ntdxl_command, public_data, refusal, run_json

from ntdxl.economics.evppi import evppi
from ntdxl.economics.evsi import evsi
from ntdxl.sources.summary_rows import find_summary_row


def save(path, header, columns, before=(), after=(), delimiter=","):
    with path.open("w", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(
            [*before, header, *zip(*columns, strict=True), *after]
        )
    return path


def value(*arguments):
    return json.loads(ntdxl_command("value", *arguments, "--json").stdout)


def worth(mean, sd):
    """Raiffa and Schlaifer's value of learning a normal net benefit."""
    return sd * stats.norm.pdf(mean / sd) - abs(mean) * stats.norm.cdf(-abs(mean) / sd)


@pytest.fixture(scope="module")
def normal_case(tmp_path_factory):
    folder, random = tmp_path_factory.mktemp("draws"), np.random.default_rng(3)
    d, c, z = random.normal([[2], [900], [0]], [[0.8], [300], [1]], (3, 10_000))
    costs = save(folder / "costs.csv", ["Current", "New"], [0 * c, c])
    effects = save(folder / "effects.csv", ["Current", "New"], [0 * d, d])
    return costs, effects, "--parameters", save(folder / "p.csv", "dcz", [d, c, z]), "--wtp", 500


def test_the_normal_case_and_its_sheets(normal_case, tmp_path):
    asked = ["--group", "both=d,c", "--study", "d=4", "--sizes", "5,25,100,400", "-o", tmp_path / "v.xlsx"]
    found = value(
        *normal_case, *asked, "--population", "1,000,000", "--horizon", 2, "--horizon-discount", "25%"
    )
    assert found["evpi"] == pytest.approx(153.447317932, abs=10)
    assert found["evppi"] == pytest.approx({"d": 114.5379, "c": 76.2708, "z": 0, "both": 153.4473}, abs=10)
    assert found["evppi"]["z"] < 1 and found["evppi"]["both"] == pytest.approx(found["evpi"])
    exact = {str(n): worth(100, 400 * (n / (n + 25)) ** 0.5) for n in (5, 25, 100, 400)}
    assert found["evsi"]["d=4"] == pytest.approx(exact, abs=10) and exact["25"] == pytest.approx(69.817732446)
    assert found["population"]["evpi"] == pytest.approx(1.8e6 * found["evpi"])
    assert found["icers"][1]["frontier_icer"] == pytest.approx(450, rel=0.02)
    assert "'New' is best at 500" in found["conclusion"] and "comes from 'd'" in found["conclusion"]
    book = openpyxl.load_workbook(tmp_path / "v.xlsx")
    assert book.sheetnames == ["Summary", "PSA", "PSA data"] and len(book["PSA"]._charts) == 5
    assert found["conclusion"] in [cell.value for cell in book["Summary"]["A"]]


def test_the_chemotherapy_draws():
    folder = public_data("voi-chemo")
    files = folder / "cost.csv", folder / "effect.csv", "--parameters", folder / "parameters.csv"
    pair, trial = "pair=p_side_effects_t2,logor_side_effects", "p_side_effects_t1,p_side_effects_t2"
    found = value(*files, "--wtp", 20_000, "--group", pair, "--study", trial, "--sizes", 100)
    checked = 0
    for row in csv.DictReader((folder / "expected.csv").read_text().splitlines()):
        expected = pytest.approx(float(row["printed"] or row["recomputed"]), abs=float(row["tolerance"]))
        if row["quantity"] == "evpi":
            assert value(*files[:2], "--wtp", row["wtp"])["evpi"] == expected
        elif not row["method"].startswith("GAM"):
            continue
        elif row["quantity"] == "evsi":
            assert found["evsi"][trial]["100"] == expected
        else:
            assert found["evppi"].get(row["parameters"], found["evppi"]["pair"]) == expected
        checked += 1
    assert checked == 11 and found["icers"][1]["frontier_icer"] == pytest.approx(19_744.249)


def test_a_group_whose_inputs_matter_only_together():
    x, y, noise = np.random.default_rng(0).normal(size=(3, 20_000))
    benefit = np.array([0 * x, x * y + noise])
    assert evppi(x, benefit) < 0.02
    assert evppi(np.array([x, y]), benefit) == pytest.approx(1 / np.pi, rel=0.05)  # Half of E|xy|.


def test_a_study_of_a_proportion_matches_the_beta_binomial_sum():
    random, sizes = np.random.default_rng(1), [1, 10, 200]
    p = random.beta(3, 7, 20_000)
    benefit = np.array([0 * p, 1000 * (p - 0.32) + random.normal(0, 50, p.size)])
    exact = [
        sum(
            stats.betabinom.pmf(k, n, 3, 7) * max(1000 * ((3 + k) / (10 + n) - 0.32), 0) for k in range(n + 1)
        )
        for n in sizes
    ]
    assert evsi(p[None], [None], benefit, sizes, random) == pytest.approx(exact, abs=1.5)


COSTS, EFFECTS = np.random.default_rng(5).normal([[[100], [400]], [[1], [2]]], [[[10]], [[0.5]]], (2, 2, 40))
BENEFIT = 300 * EFFECTS - COSTS
EVPI = BENEFIT.max(axis=0).mean() - BENEFIT.mean(axis=1).max()
NUMBERS = range(1, 41)


@pytest.mark.parametrize(
    ("header", "columns", "options"),
    [
        (["B", "A"], EFFECTS[::-1], {}),
        (["QALY_B", "QALY_A"], EFFECTS[::-1], {}),
        (["", "A", "B"], [NUMBERS, *EFFECTS], {}),
        (["Tirage", "A", "B"], [NUMBERS, *EFFECTS], {"before": [["Our PSA"], []]}),
        (["Iteration", "A", "B"], [NUMBERS, *EFFECTS], {"after": [["Mean", 1, 2], ["", 0.5, 0.5]]}),
        (
            ["Run", "A", "B"],
            [NUMBERS, *EFFECTS],
            {"after": [["2.5%", 0, 1], ["97.5%", 2, 3], ["100%", 9, 9]]},
        ),
        (["A", "B", "Incremental QALYs"], [*EFFECTS, (EFFECTS[1] - EFFECTS[0]).round(2)], {}),
        (["DALYs averted", "A", "B"], [EFFECTS[0] - EFFECTS[1], *EFFECTS], {}),
        (["A", "B"], [[str(x).replace(".", ",") for x in column] for column in EFFECTS], {"delimiter": ";"}),
    ],
    ids=[
        "another order",
        "prefixed",
        "R's row names",
        "a title",
        "summary rows",
        "percentiles",
        "an increment",
        "one averted",
        "decimal commas",
    ],
)
def test_draws_as_people_save_them(header, columns, options, tmp_path):
    costs = save(tmp_path / "c.csv", ["A", "B"], COSTS)
    found = value(costs, save(tmp_path / "e.csv", header, columns, **options), "--wtp", 300)
    assert found["evpi"] == pytest.approx(EVPI) and [row["strategy"] for row in found["icers"]] == ["A", "B"]


def test_a_workbook_a_lone_column_and_a_burden(tmp_path):
    book = openpyxl.Workbook()
    for row in [["Added cost"], *([x] for x in COSTS[1] - COSTS[0])]:
        book.active.append(row)
    book.save(tmp_path / "c.xlsx")
    burden = save(tmp_path / "dalys.csv", ["DALYs"], [EFFECTS[0] - EFFECTS[1]])
    assert value(tmp_path / "c.xlsx", burden, "--wtp", 300, "--effects-are", "losses")[
        "evpi"
    ] == pytest.approx(EVPI)
    assert "--effects-are losses" in ntdxl_command("value", tmp_path / "c.xlsx", burden, "--wtp", 300).stderr


@pytest.mark.parametrize(
    ("header", "columns", "options", "words"),
    [
        (["A", "B"], EFFECTS[:, 1:], {}, "has 40 draws"),
        (["A"], EFFECTS[:1], {}, "one column for each strategy"),
        (["B", "C"], EFFECTS, {}, "in another order"),
        ([1.5, 2.5], EFFECTS, {}, "Add a row of names"),
        (["A", "B"], EFFECTS, {"after": [[1, "NA"]]}, "row 42, column 'B'"),
        (
            ["A", "B"],
            EFFECTS,
            {"after": [EFFECTS.mean(axis=1), EFFECTS.std(axis=1)]},
            "row 42: it is the mean",
        ),
        (["A", "B"], COSTS, {}, "the same numbers"),
        (["A", "B"], EFFECTS, {"after": [EFFECTS.mean(axis=1).round(1)]}, "row 42: it is the mean"),
        (
            ["A", "B"],
            EFFECTS.round(2),
            {"after": [EFFECTS.std(axis=1).round(2), EFFECTS.mean(axis=1).round(2)]},
            "row 43: it is the mean",
        ),
        (
            ["A", "B"],
            [np.full(40, 3.0), EFFECTS[1]],
            {"after": [[3, EFFECTS[1].mean()], [0, EFFECTS[1].std()]]},
            "row 42: it is the mean",
        ),
        (["A", "B", "Total"], [*EFFECTS, EFFECTS.sum(axis=0)], {}, "'Total' seems to be worked out"),
        (["A", "B", "NMB"], [*EFFECTS, BENEFIT[1]], {}, "'NMB' seems to be worked out"),
        (["A", "Incremental"], [EFFECTS[0], EFFECTS[1] - EFFECTS[0]], {}, "'Incremental' seems to be"),
    ],
)
def test_files_that_do_not_fit_are_refused(header, columns, options, words, tmp_path):
    costs = save(tmp_path / "c.csv", ["A", "B"], COSTS)
    assert words in refusal(
        "value", costs, save(tmp_path / "e.csv", header, columns, **options), "--wtp", 300
    )


def test_coarse_draws_are_not_taken_for_their_mean():
    for seed in range(200):
        assert find_summary_row(np.random.default_rng(seed).poisson(30, (2, 60)).astype(float)) is None


def told(tmp_path, costs, effects, names=("c.csv", "e.csv")):
    files = [
        save(tmp_path / n, list(given), given.values())
        for n, given in zip(names, (costs, effects), strict=True)
    ]
    done = ntdxl_command("value", *files, "--wtp", 300, "--json")
    found = json.loads(done.stdout)
    return {row["strategy"] for row in found["icers"]}, found["evpi"], done.stderr


def test_a_column_that_is_the_same_in_both_files_is_no_strategy(tmp_path):
    chain = {"chain": [1, 2] * 20, "Trial": range(10, 410, 10)}
    names, evpi, said = told(tmp_path, *(chain | dict(zip("AB", x, strict=True)) for x in (COSTS, EFFECTS)))
    assert names == {"A", "B"} and evpi == pytest.approx(EVPI) and "'chain'" in said and "'Trial'" in said


@pytest.mark.parametrize("name", ["Incremental {}", "Inc. {}", "{} vs A"])
def test_increments_alone_are_set_against_their_comparator(name, tmp_path):
    given = [
        {name.format("B"): x[1] - x[0], name.format("C"): x[1] * f} for x, f in ((COSTS, 9), (EFFECTS, 0.1))
    ]
    names, evpi, _ = told(tmp_path, *given)
    assert len(names) == 3 and "Doing nothing" in names and evpi == pytest.approx(EVPI)


def test_strategies_that_add_up_are_kept_and_only_a_likely_difference_is_queried(tmp_path):
    added = [
        {"None": 0 * x[0], "Bed net": x[0], "Spray": x[1], "Both": x[0] + x[1]} for x in (COSTS, EFFECTS)
    ]
    names, _, said = told(tmp_path, *added)
    assert len(names) == 4 and "difference" not in said
    names, _, said = told(tmp_path, *({"A": x[0], "B": x[1], "D": x[1] - x[0]} for x in (COSTS, EFFECTS)))
    assert len(names) == 3 and "'D' equals the difference of 'B' and 'A'" in said


def test_files_the_wrong_way_round(tmp_path):
    costs, effects = (dict(zip("AB", x, strict=True)) for x in (COSTS, EFFECTS))
    assert "is taken as the costs" not in told(tmp_path, costs, effects)[2]
    assert "far the larger" in told(tmp_path, effects, costs)[2]
    assert "suggest otherwise" in told(tmp_path, effects, costs, ("qalys.csv", "x.csv"))[2]
    files = tmp_path / "qalys.csv", save(tmp_path / "x.csv", ["cost_A", "cost_B"], COSTS)
    assert "Give the costs first" in refusal("value", *files, "--wtp", 300)


def test_one_workbook_with_a_sheet_for_each_table(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "both.xlsx"
    for name, columns in (("PSA DALYs", -EFFECTS), ("Costs", COSTS)):
        sheet = book.create_sheet(name)
        for row in [["A", "B"], *columns.T.tolist()]:
            sheet.append(row)
    book.save(path)
    found = value(path, path, "--wtp", 300, "--effects-are", "losses")
    assert found["evpi"] == pytest.approx(EVPI) and "per DALY averted" in found["conclusion"]
    assert "name just one each" in refusal("value", path, path, "--parameters", path, "--wtp", 300)


def test_what_was_asked_is_printed_and_on_the_summary(tmp_path):
    files = [save(tmp_path / f"{n}.csv", "dc", x) for n, x in enumerate([COSTS, EFFECTS, EFFECTS])]
    asked = "--study", "c=1", "--sizes", 1000, "--population", 10, "--horizon", 1, "-o", tmp_path / "v.xlsx"
    said = ntdxl_command("value", *files[:2], "--parameters", files[2], "--wtp", 300, *asked).stdout
    assert "A study of c=1 in 1,000 (EVSI)" in said and f"{10 * EVPI:.1f}" in said and "of one person" in said
    rows = {row[0]: row[1:3] for row in openpyxl.load_workbook(tmp_path / "v.xlsx")["Summary"].values}
    assert rows["Knowing every input (EVPI)"] == pytest.approx((EVPI, 10 * EVPI))


def test_files_sorted_differently_are_refused(tmp_path):
    costs = save(tmp_path / "c.csv", ["Draw", "A", "B"], [NUMBERS, *COSTS])
    effects = save(tmp_path / "e.csv", ["Draw", "A", "B"], [NUMBERS[::-1], *EFFECTS])
    assert "Sort the files alike" in refusal("value", costs, effects, "--wtp", 300)


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        (["--group", "a=d,x"], "'x' is not a known input"),
        (["--group", "d=d,c"], "a name of its own"),
        (["--study", "c"], "no proportion"),
        (["--study", "d=0"], "above 0"),
        (["--sizes", "10"], "no study to size"),
        (["--study", "d=4", "--sizes", "500,1,000"], "not 1,000"),
        (["--population", "1000"], "--horizon"),
        (["--population", "1000", "--horizon", "0.5"], "--horizon: '0.5' is out of range"),
    ],
)
def test_bad_questions(asked, words, tmp_path):
    files = [save(tmp_path / f"{n}.csv", "dc", columns) for n, columns in enumerate([COSTS, EFFECTS, COSTS])]
    assert words in refusal("value", *files[:2], "--parameters", files[2], "--wtp", 1, "--json", *asked)


def test_run_gives_what_its_exported_draws_give_and_remembers_the_question(tmp_path):
    model, pair = ["leprosy-pep", "--set", "willingness_to_pay=260"], "two=cost_per_contact,run"
    asked = ["--study", "cost_per_contact=3", "--sizes", "20", "--population", 500_000, "--horizon", 1]
    ran = run_json(*model, "--draws", 400, *asked, "--group", pair, "--export-draws", tmp_path)
    files = [tmp_path / f"all_prevented-{part}.csv" for part in ("cost", "effect")]
    again = value(*files, "--parameters", tmp_path / "parameters.csv", "--wtp", 260, *asked)
    assert ran["evpi"] == pytest.approx(again["evpi"]) and ran["evpi"] > 0
    assert ran["evsi"]["cost_per_contact=3"] == pytest.approx(again["evsi"]["cost_per_contact=3"])
    # The model's costs are those of 100,000 people.
    assert ran["population"]["evpi"] == pytest.approx(5 * ran["evpi"])
    assert "compares options" in refusal("run", "podoconiosis-burden", "--json", "--group", "a=cases")


def test_a_second_run_remembers_the_question(tmp_path):
    asked = [
        "--draws",
        60,
        "--population",
        "2000",
        "--horizon",
        5,
        "--study",
        "diseases[Hookworm].prevalence",
    ]
    first = run_json("school-mda", *asked, "--sizes", "20,50", "-o", tmp_path / "a.xlsx")
    assert run_json(tmp_path / "a.xlsx") == first and first["population"]["evsi"]
