import shutil
from pathlib import Path

import openpyxl
import pytest
from pyopenvba import ExcelFile
from support.editing import named, template

import ntdxl
from ntdxl.xlsx.macros import as_xlsm, has_macros

PODO = "podoconiosis-burden"
XLSX, XLSM, XLSB = 51, 52, 50


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    return template(PODO, tmp_path_factory.mktemp("filled"))


@pytest.fixture
def click(call, filled, tmp_path):
    """What the VBA does for a button that works on the open workbook."""

    def on_workbook(action, name="Ours.xlsx", folder=tmp_path, others="", chosen="", book=filled):
        copy, _ = call("ribbon_copy", name, XLSM if name.endswith("m") else XLSX)
        assert Path(copy).suffix == book.suffix
        shutil.copy(book, copy)
        reply = call(action, copy, name, str(folder), f"{tmp_path / 'Documents'}|{name}{others}", str(chosen))
        assert not Path(copy).parent.exists()
        return reply

    return on_workbook


def test_new_check_and_run(call, tmp_path):
    made = tmp_path / "mine.xlsx"
    assert call("ribbon_new", PODO, str(made)) == [str(made), ""]
    assert "exists already" in call("ribbon_new", PODO, str(made))[1]
    open_book = (str(made), "My study.xlsx", str(tmp_path))
    assert "0 failed" in call("ribbon_check", *open_book)[1]
    (tmp_path / "My study-results.xlsx").touch()
    path, message = call("ribbon_run", *open_book, "|My study.xlsx*|my study-results-2.xlsx")
    assert path == str(tmp_path / "My study-results-3.xlsx") and message.startswith(f"Saved as {path}")
    assert "PSA" in openpyxl.load_workbook(path, read_only=True).sheetnames


def test_a_message_names_the_users_workbook_and_not_its_copy(call, tmp_path):
    (tmp_path / "copy.xlsx").write_text("Not a workbook")
    path, message = call("ribbon_run", str(tmp_path / "copy.xlsx"), "Budget.xlsx", str(tmp_path))
    assert path == "" and message.startswith("Budget.xlsx is not an xlsx workbook")


def test_an_xlsm_stays_one_and_no_macro_is_lost_in_silence(click, filled, tmp_path):
    book = tmp_path / "Ours.xlsm"
    book.write_bytes(as_xlsm(filled.read_bytes()))
    with ExcelFile(book) as opened:
        opened.add_vba_project().add_module("Mine", "Sub Hello()\r\nEnd Sub\r\n")
        opened.save()
    path, message = click("ribbon_run", "Ours.xlsm", book=book)
    types = openpyxl.load_workbook(path, keep_vba=True).vba_archive.read("[Content_Types].xml")
    assert Path(path).name == "Ours-results.xlsm" and b"macroEnabled.main" in types
    assert has_macros(Path(path).read_bytes()) != ("your macros are only in" in message)


def test_another_format_is_refused_before_it_is_copied(call):
    assert Path(call("ribbon_copy", "Book1", XLSM)[0]).name == "Book1.xlsm"
    assert call("ribbon_copy", "Old.xlsb", XLSB) == [
        "",
        "ntdxl cannot read Old.xlsb in its format. Use Save As, and choose .xlsx or .xlsm.",
    ]


@pytest.mark.parametrize(
    ("variable", "url"),
    [
        ("OneDriveConsumer", "https://d.docs.live.net/0123abcd/Our work"),
        ("OneDriveCommercial", "https://moh-my.sharepoint.com/personal/me/Documents/Our%20work"),
    ],
)
def test_a_workbook_on_onedrive_gets_its_files_beside_it(click, tmp_path, monkeypatch, variable, url):
    monkeypatch.setenv(variable, str(tmp_path))
    (tmp_path / "Our work").mkdir()
    (tmp_path / "Our work/Ours.xlsx").touch()
    assert click("ribbon_rows", folder=url)[0] == str(tmp_path / "Our work/Ours-rows.xlsx")


@pytest.mark.parametrize(
    ("folder", "why"),
    [("https://moh.sharepoint.com/sites/ntd/Shared", "is online"), ("", "never been saved")],
)
def test_a_file_that_goes_elsewhere_says_where_and_why(click, tmp_path, folder, why):
    path, message = click("ribbon_rows", folder=folder)
    assert path == str(tmp_path / "Documents/Ours-rows.xlsx") and path in message and why in message


def test_a_new_workbook_cannot_go_online_and_says_so(call, tmp_path):
    path, message = call("ribbon_new", PODO, "https://d.docs.live.net/01/Ours.xlsx", str(tmp_path))
    assert path == str(tmp_path / "Ours.xlsx") and path in message and "Save As" in message


def test_a_batch_runs_the_saved_table_and_opens_its_summary(click, tmp_path, monkeypatch):
    monkeypatch.setattr("ntdxl._parallel._cores", lambda: 1)
    table, folder = tmp_path / "districts.csv", tmp_path / "Ours-districts"
    table.write_text("name,cases\nNorth,400000\nSouth,lots\n")
    assert "not saved" in click("ribbon_batch", chosen=table, others="|Districts.csv*")[1]
    path, message = click("ribbon_batch", chosen=table, others="|districts.csv")
    assert path == str(folder / "summary.xlsx") and message.startswith(f"Saved in {folder}")
    assert "1 done, 0 up to date, 1 failed" in message and "'lots' is not a number" in message
    north = openpyxl.load_workbook(folder / "North.xlsx", data_only=True)
    assert (
        named(north, "cases").value == 400_000 and "1,000 draws" in named(north, "ntdxl_snapshot_psa").value
    )
    path, message = click("ribbon_batch", chosen=table, others="|summary.xlsx")
    assert path == "" and message.startswith("Close the open summary.xlsx") and "1 up to date" in message


def test_link_takes_the_selected_cells_as_results_and_keeps_an_xlsm(click, tmp_path):
    made, book = openpyxl.Workbook(), tmp_path / "Own.xlsm"
    made.active.title = "My sheet"
    made.active.append(["Price", 4])
    made.active.append(["Total cost", "=B1*2"])
    made.save(book)
    book.write_bytes(as_xlsm(book.read_bytes()))
    path, message = click("ribbon_link", "Own.xlsm", chosen="My sheet!$A$2:$B$2,", book=book)
    assert path == str(tmp_path / "Own-linked.xlsm") and "Results: 'My sheet'!B2." in message
    assert "Left out, as they hold text: A2." in message
    assert list(ntdxl.run(path).results.values()) == [8]


def test_help_opens_the_tour_once(call, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    path, _ = call("ribbon_help", "|Ours.xlsx")
    assert "Money" in openpyxl.load_workbook(path).sheetnames
    assert call("ribbon_help", "|Ours.xlsx|function-tour.xlsx*") == ["function-tour.xlsx", ""]
