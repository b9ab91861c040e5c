"""A user's own workbook, from link to the value of information."""

import csv
import runpy
import zipfile

import numpy as np
import openpyxl
import pytest
from pytest import approx
from support.commands import ROOT, ntdxl_command, refusal, run_json
from support.engines import IronCalc
from support.own import fill_link, one_sheet, own_workbook, ranged, shown, text_of

import ntdxl
from ntdxl.study.own import replay
from ntdxl.xlsx.macros import as_xlsm
from ntdxl.xlsx.reading import XlsxFile

MODEL = {
    "My inputs": [
        ["People", 1000],
        ["Risk", 0.2],
        ["+Price, of a net", 3],
        ["Cases prevented", 0.5],
        ["Unused", 7],
        ["Escape", "=1-B2"],
    ],
    "Summary": [
        ["Option", "Cost", "Healthy people"],
        ["No nets", 0, "='My inputs'!B1*'My inputs'!B6"],
        ["Nets", "=price*'My inputs'!B1", "=C2+'My inputs'!B1*'My inputs'!B2*'My inputs'!B4"],
        ["ICER", '=IF(C3>C2,(B3-B2)/(C3-C2),"Dominated")'],
    ],
}
COMPARED = ("--costs", "Summary!B2:B3", "--effects", "Summary!C2,C3")
RISK = "'My inputs'!B2"


@pytest.fixture
def model(tmp_path):
    return own_workbook(tmp_path / "nets.xlsx", MODEL, {"price": "'My inputs'!$B$3"})


def test_link_lists_what_the_results_read_by_influence_and_a_run_then_needs_no_option(model, tmp_path):
    linked, done = tmp_path / "nets-linked.xlsx", tmp_path / "done.xlsx"
    ntdxl_command("link", model, "--result", "healthy=Summary!C3", "--result", "Summary!B3")
    assert XlsxFile(linked).sheets == [*MODEL, "Link"]
    rows = shown(linked, "Link")
    listed = [row[0] for row in rows[[row[3] for row in rows].index("Low") + 1 :] if row[0]]
    assert listed == ["People", "+Price, of a net", "Risk", "Cases prevented"]
    fill_link(linked, {"Risk": (0.1, "=C{row}*2"), "+Price, of a net": (2, 4, "uniform")})
    ntdxl_command("run", linked, "-o", done, "--draws", 200, "--seed", 5)
    # 1000 * (1 - risk / 2): the formula for Escape follows the risk.
    assert ("Risk", 0.1, 0.4, 950, 800) in [row[:5] for row in shown(done, "Tornado")]
    again = run_json(done)
    assert again["results"] == {"healthy": 900, "Nets: Cost": 3000}
    assert again["psa"] == run_json(linked, "--draws", 200, "--seed", 5)["psa"]
    assert again["psa"]["Nets: Cost"]["high"] == approx(3950, abs=60)


def test_a_second_run_forgets_nothing_adds_no_sheet_and_leaves_the_users_parts_alone(model, tmp_path):
    first, second = tmp_path / "1.xlsx", tmp_path / "2.xlsx"
    options = (*COMPARED, "--wtp", 40, *ranged("price", 2, 5), "--draw-switch", f"{RISK}==0.1+RAND()/5")
    report = run_json(model, *options, "--draws", 300, "-o", first)
    assert run_json(first, "-o", second)["psa"] == report["psa"]
    assert XlsxFile(first).sheets == XlsxFile(second).sheets
    assert "Summary (ntdxl)" in XlsxFile(second).sheets
    with zipfile.ZipFile(model) as before, zipfile.ZipFile(second) as after:
        assert all(
            before.read(f"xl/worksheets/sheet{n}.xml") == after.read(f"xl/worksheets/sheet{n}.xml")
            for n in (1, 2)
        )
    assert "Every result agrees" in text_of(second, "PSA")
    assert set(report["evppi"]) >= {"price", RISK}


def test_the_snapshots_say_when_an_input_or_a_range_has_changed(model, tmp_path):
    done = tmp_path / "done.xlsx"
    ntdxl_command(
        "run", model, *COMPARED, *ranged(RISK, 0.1, 0.3), "--set", "price=4", "--draws", 0, "-o", done
    )
    assert shown(done, "Summary")[2][1] == 4000 and shown(done, "Summary")[3][1] == 40
    file, book = XlsxFile(done), IronCalc(done.read_bytes(), tmp_path)
    assert book.at(file.span("ntdxl_changed")) == 0
    top = file.span("ntdxl_link_inputs")
    for changed in (file.span("price"), top._replace(top=top.top + 1, left=4)):
        before = book.at(file.span("ntdxl_changed"))
        book.type_in({changed: 0.15})
        assert book.at(file.span("ntdxl_changed")) > before
    assert book.at(file.span("ntdxl_snapshot_tornado")).startswith("OUT OF DATE")


def test_a_comparison_has_cohort_ceas_table_and_owns_up_to_an_assumed_price(model):
    report = run_json(model, *COMPARED, "--draws", 0)
    assert report["icers"] == report["tables"]["icers"]
    assert list(report["icers"][1]) == list(run_json("cohort-cea", "--draws", 0)["tables"]["icers"][0])
    assert [report["icers"][1][key] for key in ("strategy", "frontier_icer")] == ["Nets", approx(30)]
    assert report["best_strategy"] == "Nets" and "50 is assumed" in report["warnings"][0]
    assert run_json(model, *COMPARED, "--wtp", "'My inputs'!B5")["best_strategy"] == "No nets"
    assert (
        run_json(model, *COMPARED, "--wtp", 99, "--effects-are", "losses")["results"]["icer"] == "Dominated"
    )


def test_a_ratio_is_a_ratio_of_means(model, tmp_path):
    options = ("--result", "icer=Summary!B4", *ranged(RISK, 0.02, 0.38), "--draws", 4000)
    mean = run_json(model, *options, "--export-draws", tmp_path)["psa"]["icer"]["mean"]
    risks = np.loadtxt(tmp_path / "parameters.csv", skiprows=1)
    assert mean == approx(6 / risks.mean()) and (6 / risks).mean() > 1.4 * mean


@pytest.mark.parametrize(
    ("name", "formula", "factor"),
    [
        ("x", '=IFERROR(ROUND((B1+C1-1)/(A1-D1),1),"n/a")', 6),
        ("x", "=-1000*(B1-C1)/(SUM(A1,D1)-D1)/10", 100),
        ("Cost per DALY", "=SUM(B1:C1)/(A1+D1)*2", 14),
        ("discounted", "=B1*C1/(A1+D1)", None),
    ],
)
def test_a_longer_ratio(tmp_path, name, formula, factor):
    path = one_sheet(tmp_path, [0.2, 3, 4, 0, formula, "=E1"])
    options = ("--result", f"{name}=F1", *ranged("A1", 0.02, 0.38), "--export-draws", tmp_path)
    mean = run_json(path, *options)["psa"][name]["mean"]
    risks = np.loadtxt(tmp_path / "parameters.csv", skiprows=1)
    assert mean == approx(factor / risks.mean() if factor else (12 / risks).mean())


@pytest.mark.parametrize(
    ("formula", "words"), [("=B1*A1^-1", "very far out"), ("=B1/A1", "changes sign"), ("=EXP(5*A1)", None)]
)
def test_a_bottom_near_zero_is_reported(tmp_path, formula, words):
    path = one_sheet(tmp_path, [0.2, 3, formula])
    warnings = run_json(path, "--result", "x=C1", *ranged("A1", -0.1, 0.5))["warnings"]
    assert words in warnings[0] if words else not warnings


def test_a_huge_array_is_refused_only_if_it_is_varied(tmp_path, monkeypatch):
    monkeypatch.setattr("ntdxl._limits.VARIED_ARRAY_CELLS", 99)
    path = one_sheet(tmp_path, [2, "=SUMPRODUCT(ROW(C1:C100)*A1)"])
    assert run_json(path, "--result", "x=B1", "--set", "A1=3")["results"] == {"x": 15150}
    said = refusal("run", path, "--result", "x=B1", *ranged("A1", 1, 3), "--json")
    assert "S!B1" in said and "more than 99 cells" in said


def test_a_saved_value_that_differs_stops_the_run_at_the_first_cell(tmp_path):
    path = one_sheet(tmp_path, [2, "=A1*2", "=B1+1"], saved={"S!B1": 5.0})
    assert "S!B1: the saved value is 5, but its formula gives 4" in refusal("run", path, "--result", "x=C1")
    openpyxl.load_workbook(path).save(path)
    assert "could not be compared" in run_json(path, "--result", "x=C1")["warnings"][0]


def test_a_held_cell_is_fine_until_something_varied_feeds_it(tmp_path):
    path = one_sheet(tmp_path, [2, "=MYMACRO(A1)", 3, "=B1*C1"], saved={"S!B1": 10.0})
    report = run_json(path, "--result", "x=D1", *ranged("C1", 2, 4), "-o", tmp_path / "done.xlsx")
    assert report["results"] == {"x": 30} and "S!B1" in report["warnings"][0]
    for options in (ranged("A1", 1, 3), ["--set", "A1=3"]):
        assert "S!B1 cannot be calculated" in refusal("run", path, "--result", "x=D1", *options, "--json")


def test_a_range_that_moves_nothing_is_reported_in_the_workbook(model, tmp_path):
    done = tmp_path / "done.xlsx"
    ntdxl_command(
        "run", model, "--result", "c=Summary!B3", *ranged("My inputs!B5", 1, 9), "--draws", 0, "-o", done
    )
    assert "B5 ('Unused') has a range, but moves no result" in text_of(done, "Summary (ntdxl)")


def formatted(path, formats):
    book = openpyxl.load_workbook(path)
    for cell, shape in formats.items():
        book["S"][cell].number_format = shape
    book.save(path)
    return path


@pytest.mark.parametrize(
    ("saved", "shape", "change", "words"),
    [
        (0.22, "0%", ["--set=S!B1=20"], "saved as 22%, and it is set to 2000%. If you mean 20%, type it"),
        (0, "0%", ["--set=S!B1=3"], "saved as 0%, and it is set to 300%"),
        (0.22, "0%", ranged("S!B1", 0.1, 30), "its high is 3000%. If you mean 30%"),
        (0.22, "General", ["--set=S!B1=20"], "saved as 0.22, and it is set to 20. If you mean 20%"),
        (22, "General", ["--set=S!B1=20%"], "set to 0.2. If it counts in per cent, type 20 with no % sign"),
        (0.22, "0%", ["--set=S!B1=20%"], None),
        (0.9, "0%", ["--set=S!B1=1.2"], None),
        (0.7, "0.00", ["--set=S!B1=2.5"], None),
        (22, "General", ["--set=S!B1=0"], None),
    ],
)
def test_a_slip_between_shares_and_per_cent_is_reported(tmp_path, saved, shape, change, words):
    path = formatted(one_sheet(tmp_path, ["Risk {a}", saved], ["Cases", "=B1*100"]), {"B1": shape})
    warnings = [w for w in run_json(path, "--result=S!B2", *change)["warnings"] if "was saved as" in w]
    assert [words in warning and "S!B1 ('Risk {a}')" in warning for warning in warnings] == [True] * bool(
        words
    )


def test_the_conclusion_counts_in_what_the_users_labels_and_formats_say(tmp_path):
    rows = [["Option", "Cost", "DALYs"], ["Nothing", 1000, 50], ["Nets", 4000, 30]]
    path = formatted(one_sheet(tmp_path, *rows), dict.fromkeys(["B2", "B3"], '"£"#,##0'))
    options = "--costs=S!B2:B3", "--effects=S!C2:C3", "--wtp=500", "--effects-are=losses"
    ntdxl_command("run", path, *options, "-o", tmp_path / "done.xlsx")
    text = text_of(tmp_path / "done.xlsx", "Summary")
    assert "'Nets' is best at £500 per DALY averted" in text and "£3,000 more and averts 20 DALYs" in text
    assert "Unit Best strategy Nets" in " ".join(text.split()) and "£ per DALY averted" in text


@pytest.mark.parametrize(
    ("heading", "shape", "is_scaled"),
    [
        ("Cost ($000)", '"$"0', True),
        ("Cost, millions", '"$"0', True),
        ("Cost", '"$"#,##0"k"', True),
        ("Cost", '"$"#,##0,"k"', False),
        ("Cost per 1,000 people in 2000", '"$"0', False),
        ("Cost per thousand", '"$"0', False),
    ],
)
def test_costs_in_thousands_are_not_called_dollars(tmp_path, heading, shape, is_scaled):
    rows = [["Option", heading, "QALYs"], ["Old", 10, 100], ["New", 50, 110]]
    path = formatted(one_sheet(tmp_path, *rows), dict.fromkeys(["B2", "B3"], shape))
    found = run_json(path, "--costs=S!B2:B3", "--effects=S!C2:C3", "--wtp=500")
    assert ("$40 more" not in found["conclusion"]) == is_scaled
    assert any("on the same scale" in warning for warning in found["warnings"]) == is_scaled


def test_a_threshold_just_past_a_range_is_not_shown_as_its_end(tmp_path):
    path = one_sheet(tmp_path, ["Price", 200], ["Nothing", 0, 0], ["Nets", "=B1", 1])
    options = "--costs=S!B2:B3", "--effects=S!C2:C3", "--wtp=300.2", *ranged("S!B1", 100, 300)
    said = run_json(path, *options, "--draws=0")["conclusion"]
    assert "within its range; it would change if 'Price' is over 300.2 (now 200)" in said


def test_a_base_case_that_is_one_draw_says_so_and_each_rand_has_its_stream(tmp_path):
    rows = [[5, "=NORMINV(RAND(),A1,1)", "=RAND()-RAND()", "=B1+C1"]]
    path = one_sheet(tmp_path, *rows, saved={"S!B1": 6.0, "S!C1": 0.25})
    report = run_json(path, "--result", "x=D1", "--result", "y=C1", "--draws", 4000)
    assert report["results"]["x"] == 6.25 and "one random draw" in report["warnings"][0]
    assert report["psa"]["x"]["mean"] == approx(5, abs=0.06)
    assert report["psa"]["y"]["high"] == approx(1 - 0.05**0.5, abs=0.04)
    report = run_json(path, "--result", "x=D1", "--set", "A1=8", "-o", tmp_path / "done.xlsx")
    assert report["results"]["x"] == 8 and "median" in report["warnings"][0]
    assert shown(tmp_path / "done.xlsx", "S")[0] == (8, 8, 0, 8)


def test_draws_that_end_in_an_error_are_counted_where_it_began(tmp_path):
    path = one_sheet(tmp_path, [1, "=SQRT(A1)", "=B1+10"])
    report = run_json(path, "--result", "x=C1", *ranged("A1", -1, 3), "--export-draws", tmp_path)
    drawn = np.loadtxt(tmp_path / "parameters.csv", skiprows=1)
    assert f"{(drawn < 0).sum()} of 1,000 draws end in #NUM! at S!B1" in report["warnings"][-1]
    assert report["psa"]["x"]["mean"] == approx(10 + np.sqrt(drawn[drawn >= 0]).mean())


def test_the_replay_tells_of_a_disagreement_and_of_its_own_limits(tmp_path, monkeypatch):
    def psa(formula, name):
        path = one_sheet(tmp_path, [1, formula])
        inputs = {"A1.low": 0, "A1.high": 3, "A1.distribution": "uniform"}
        return text_of(ntdxl.run(path, inputs, results={"x": "B1"}, draws=60).save(tmp_path / name), "PSA")

    # Only ntdxl knows its own functions, so the second engine fails in whichever branch has one.
    assert "disagrees" in psa("=IF(A1>2,NTD_YLD(10,0.1,2),A1)", "1.xlsx")
    assert "cannot reproduce the saved values" in psa("=A1*NTD_YLD(10,0.1,2)", "2.xlsx")
    monkeypatch.setattr(replay, "SECONDS", 0.001)
    assert "had not finished" in psa("=A1*2", "3.xlsx")


def test_a_batch_sets_cells_and_an_xlsm_stays_one(model, tmp_path):
    macros, rows, folder = model.with_suffix(".xlsm"), tmp_path / "rows.csv", tmp_path / "out"
    macros.write_bytes(as_xlsm(model.read_bytes()))
    rows.write_text("name,price,My inputs!B1\nNorth,4,\nSouth,2,500\nEast,cheap,1\n")
    done = ntdxl_command(
        "batch", macros, rows, "--result", "cost=Summary!B3", "-o", folder, "--jobs", 1, status=1
    )
    assert "row 4" in done.stderr and "'cheap'" in done.stderr
    with (folder / "summary.csv").open(encoding="utf-8-sig") as file:
        assert {row["name"]: row["cost"] for row in csv.DictReader(file)} == {
            "North": "4000.0",
            "South": "1000.0",
            "East": "",
        }
    assert shown(folder / "South.xlsm", "Summary")[2][1:] == (1000, 450)
    assert ".xlsm" in refusal("run", macros, "--result", "x=price", "-o", tmp_path / "plain.xlsx")
    ntdxl_command("rows", folder / "South.xlsm", "-o", tmp_path / "start.xlsx")
    ntdxl_command(
        "batch", folder / "South.xlsm", tmp_path / "start.xlsx", "-o", tmp_path / "again", "--summary-only"
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "names no results"),
        (["--result", "x=Sumary!B3"], "Did you mean 'Summary'"),
        (["--result", "x=Summary!Z9"], "it is empty"),
        (["--result", "x=Summary!B2:B3"], "2 cells. Give one"),
        (["--costs", "Summary!B2:B3"], "both --costs and --effects"),
        (["--costs", "Summary!B2:B3", "--effects", "Summary!C1:C3"], "--effects has 3"),
        (["--costs", "Summary!A2:A3", "--effects", "Summary!C2:C3"], "needs a number"),
        ([*COMPARED, "--set", "price=dear"], "holds 3, and 'dear'"),
        ([*COMPARED, "--set", "price.low=1"], "both a low and a high"),
        ([*COMPARED, *ranged("price", 5, 1)], "is above its high"),
        ([*COMPARED, *ranged("Summary!A2", 1, 5)], "takes no range"),
        ([*COMPARED, "--draw-switch", "price=B5"], "two equals signs"),
        ([*COMPARED, "--wtp", "-1"], "0 or more"),
        ([*COMPARED, "--rebuild"], "templates"),
    ],
)
def test_options_that_cannot_be_used(model, options, words):
    assert words in refusal("run", model, *options, "--json")


def test_a_value_typed_over_a_pointer_is_refused(model, tmp_path):
    ntdxl_command("link", model, *COMPARED, "-o", linked := tmp_path / "linked.xlsx")
    book = openpyxl.load_workbook(linked)
    next(row for row in book["Link"].iter_rows() if row[0].value == "Risk")[2].value = 0.3
    book.save(linked)
    assert "change a value in the model itself" in refusal("run", linked, "--json")


def test_the_example_is_what_its_script_writes_and_ironcalc_agrees(tmp_path):
    path = ROOT / "examples" / "own-model.xlsx"
    fresh = XlsxFile(path, runpy.run_path(ROOT / "scripts" / "example_model.py")["own_model"]())
    assert all(fresh.formulas(name) == XlsxFile(path).formulas(name) for name in fresh.sheets)
    assert XlsxFile(path).value("Results", 4, 2) == approx(
        IronCalc(path.read_bytes(), tmp_path)("Results", 4, 2)
    )


def test_a_circle_that_takes_too_long_is_refused_by_its_cell(tmp_path, monkeypatch):
    monkeypatch.setattr("ntdxl._limits.WORKBOOK_STEPS", 1000)
    book = openpyxl.Workbook()
    book.calculation.iterate, book.calculation.iterateCount = True, 100
    book.active.append(["=B1+1", "=A1+1"])
    book.save(path := tmp_path / "circle.xlsx")
    assert "on reaching Sheet!A1" in refusal("run", path, "--result", "x=A1", "--json")
