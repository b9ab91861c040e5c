"""The reader takes a workbook from any program, and refuses what is no workbook."""

import datetime
import io
import subprocess
import sys
from xml.sax.saxutils import escape

import openpyxl
import pytest
from openpyxl.chart import BarChart
from openpyxl.formula.translate import Translator
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table
from support.packages import MAIN, in_strict, opened, package, relations, with_prefix

from ntdxl import InputError, _limits
from ntdxl.xlsx.addresses import Span
from ntdxl.xlsx.formula_text import copied
from ntdxl.xlsx.number_formats import shown_as
from ntdxl.xlsx.unusable import Unusable
from ntdxl.xlsx.worksheet import CellError

STRINGS = (
    f'<sst xmlns="{MAIN}"><si><r><t>Cost </t></r><r><rPr><b/></rPr><t>a_x000D_b</t></r>'
    "<rPh><t>guide</t></rPh></si><si><t>_x005F_x000D_ _xD83D__xDE00_</t></si></sst>"
)
KINDS = (
    '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c r="E1" t="b"><v>0</v></c>'
    '<c t="e"><v>#N/A</v></c></row>'
    "<row r='4'><c t='inlineStr'><is><t><![CDATA[a<b]]></t></is></c><c s='0'/><c><v>1E-3</v></c></row>"
    '<row><c t="str"><f>""</f><v/></c><c><f>1&lt;2</f><v></v></c>'
    '<c t="d"><v>2020-01-01T12:00:00Z</v></c></row>'
)


@pytest.mark.parametrize("spelled", [str, with_prefix, in_strict, lambda xml: xml.encode("utf-16")])
def test_every_kind_of_cell_however_it_is_spelled(spelled):
    file = opened({name: spelled(xml) for name, xml in package(KINDS, sharedStrings=STRINGS).items()})
    assert file.sheet("Model").values == {
        (1, 1): "Cost a\rb", (1, 2): "_x000D_ 😀", (1, 5): False, (1, 6): CellError("#N/A"),
        (4, 1): "a<b", (4, 3): 0.001, (5, 1): "", (5, 3): 43831.5,
    }  # fmt: skip
    assert file.formulas("Model") == {(5, 1): '=""', (5, 2): "=1<2"}
    values = file.values("Model")
    assert values[5, 3] == datetime.datetime(2020, 1, 1, 12)
    assert isinstance(values[5, 2], Unusable) and "#N/A" in str(values[1, 6])


def test_every_kind_of_formula():
    rows = (
        '<row><c r="A1"><f t="shared" si="0"/></c>'
        '<c r="B1"><f t="shared" si="0" ref="A1:B2">C1*$C1</f></c></row>'
        '<row><c r="B2"><f t="shared" si="0"/></c></row>'
        '<row><c r="A3"><f t="array" ref="A3:A4">C1:C2</f></c><c cm="1"><f t="array" ref="B3">C1</f></c>'
        '<c><f t="dataTable" ref="C3:D4" dt2D="1" r1="F1" r2="F2"/></c>'
        '<c r="F3"><f t="dataTable" ref="F3" r1="F1"/></c></row>'
    )
    file = opened(package(rows))
    assert file.formulas("Model") == {
        (1, 1): "=B1*$C1", (1, 2): "=C1*$C1", (2, 2): "=C2*$C2",
        (3, 1): "=C1:C2", (3, 2): "=C1", (3, 3): "=TABLE(F1,F2)", (3, 6): "=TABLE(,F1)",
    }  # fmt: skip
    formulas = file.sheet("Model").formulas
    assert [formulas[3, column].kind for column in (1, 2, 3)] == ["array", "dynamic", "table"]
    assert formulas[3, 1].span == Span("Model", 3, 1, 4, 1)


@pytest.mark.parametrize(
    "text",
    [
        "SUM(A1:$B$2,C$3)+LOG10($D4)",
        '\'A1 x\'!A1&"B2""C3"',
        "SUM(A:B,$C:D,1:2,$3:4)",
        "Sheet1!B2*1E5+rate_A1",
    ],
)
def test_a_copied_formula_reads_as_in_openpyxl(text):
    for across, cell in ((3, "D3"), (0, "A3")):
        assert f"={copied(text, 2, across)}" == Translator(f"={text}", "A1").translate_formula(cell)


def test_copies_down_a_column_share_one_formula_and_keep_their_text():
    texts = ["B1*5%+$C$1", "B2*5%+$C$1", "B3*5%+$C$2", "B3*5%+$C$2", "B4*5%+$C$2", 'B6&"1"', 'B7&"2"']
    file = opened(package("".join(f"<row><c><f>{escape(text)}</f></c></row>" for text in texts)))
    assert list(file.formulas("Model").values()) == [f"={text}" for text in texts]
    assert [formula.row for formula in file.sheet("Model").formulas.values()] == [1, 1, 3, 4, 4, 6, 7]


def test_copies_are_shared_again_after_many_that_are_none():
    texts = [f"$B${row}*C{row}" for row in range(1, 101)] + [f"$B$1*C{row}" for row in range(101, 201)]
    file = opened(package("".join(f"<row><c><f>{text}</f></c></row>" for text in texts)))
    assert list(file.formulas("Model").values()) == [f"={text}" for text in texts]
    assert len({formula.row for formula in list(file.sheet("Model").formulas.values())[-50:]}) == 1


def test_what_a_copy_leaves_alone_or_loses():
    assert copied("T1[[#This Row],[Q1]]+[1]S1!A1+ZZZ1+A1#", 1, 0) == "T1[[#This Row],[Q1]]+[1]S1!A2+ZZZ1+A2#"
    assert copied("A1+B2", -1, 0) == "#REF!+B1"


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("0.0%", "percent"), ('0"%"', "number"), ('0 "days"', "number"), ("[Red]0.00E+00", "number"),
        ("[$-409]d\\-mmm", "date"), ("[h]:mm", "duration"), ("[$USD] 0\\m", "number"), ("General", "number"),
    ],
)  # fmt: skip
def test_what_a_format_shows(code, shown):
    assert shown_as(code) == shown


@pytest.mark.parametrize(("date1904", "serial"), [(False, 43831), (True, 42369)])
def test_what_openpyxl_saves(date1904, serial):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    if date1904:
        book.epoch = datetime.datetime(1904, 1, 1)
    book.create_chartsheet("Chart", 0).add_chart(BarChart())
    book.create_sheet("Secret").sheet_state = "veryHidden"
    sheet = book["Sheet"]
    sheet.append(["When", "Share"])
    sheet.append([datetime.date(2020, 1, 1), 0.25, 3])
    sheet["B2"].number_format = "0%"
    sheet.merge_cells("E3:F4")
    sheet.row_dimensions[2].hidden = sheet.column_dimensions["C"].hidden = True
    sheet.add_table(Table(displayName="Shares", ref="A1:B2"))
    book.defined_names["Rate"] = DefinedName("Rate", attr_text="Sheet!$B$2")
    book.calculation.iterate, book.calculation.iterateCount = True, 7
    book.save(saved)
    file = opened(saved.getvalue())
    read = file.sheet("Sheet")
    assert (file.sheets, file.hidden, file.date1904) == (["Sheet", "Secret"], {"Secret"}, date1904)
    assert read.values[2, 1] == serial and file.values("Sheet")[2, 1] == datetime.datetime(2020, 1, 1)
    assert [read.shown_as((2, column)) for column in (1, 2, 3)] == ["date", "percent", "number"]
    assert (read.merged, read.hidden_rows, read.hidden_columns) == ([Span("Sheet", 3, 5, 4, 6)], {2}, {3})
    assert file.tables == [("Shares", Span("Sheet", 1, 1, 2, 2), ["When", "Share"], 1, 0)]
    assert file.names == {"rate": "Sheet!$B$2"} and file.iteration == (7, 0.001)


def test_names_of_one_sheet_and_links():
    after = (
        '<externalReferences><externalReference r:id="rId2"/></externalReferences>'
        '<definedNames><definedName name="rate" localSheetId="0">Model!$A$1</definedName>'
        '<definedName name="Rate" localSheetId="0">Scenario!$A$1</definedName></definedNames>'
    )
    parts = package("", after_sheets=after, externalLink="<externalLink/>")
    link = relations(("externalLinkPath", "Our%20prices.xlsx")).replace("/>", ' TargetMode="External"/>')
    file = opened(parts | {"xl/_rels/externalLink.xml.rels": link})
    assert file.defined_names == [("rate", "Model", "Model!$A$1", False)] and not file.names
    assert file.links == ["Our prices.xlsx"]


def test_rows_that_straddle_chunks():
    rows = "".join(f"<row><c><v>{n}</v></c><c><v>{-n}</v></c></row>" for n in range(1, 6001))
    expected = {(n, column): n * sign for n in range(1, 6001) for column, sign in ((1, 1), (2, -1))}
    assert opened(package(rows)).sheet("Model").values == expected


@pytest.mark.parametrize("part", ["xl/sheet.xml", "xl/workbook.xml", "xl/sharedStrings.xml"])
def test_entities_are_refused(part):
    parts = package(KINDS, sharedStrings=STRINGS)
    parts[part] = '<!DOCTYPE a [<!ENTITY b "c">]>' + parts[part]
    with pytest.raises(InputError, match="damaged"):
        opened(parts).sheet("Model")


def test_too_many_cells_are_refused_before_any_is_parsed(monkeypatch):
    monkeypatch.setattr(_limits, "CELLS_READ", 100)
    with pytest.raises(InputError, match="sheet Model: it has more than the limit of 100 cells"):
        opened(package("<row>" + "<c><v>no number</v></c>" * 101 + "</row>")).sheet("Model")
    with pytest.raises(InputError, match="limit of 100 cells"):
        opened(package('<row><c r="ZZ1"><v>1</v></c></row>')).values("Model")


def test_reading_needs_no_openpyxl():
    code = "import sys, ntdxl.xlsx.reading; sys.exit('openpyxl' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
