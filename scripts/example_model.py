"""examples/own-model.xlsx: an invented model, built as an economist would build one, for the manual."""

from pathlib import Path

from ntdxl.workbook.own.file import OwnFile
from ntdxl.workbook.own.updating import recalculated_bytes
from ntdxl.xlsx.canvas import HEADER_LEFT, TEXT, Book, Formula, Style
from ntdxl.xlsx.package import to_bytes

YEARS = 10
INPUTS = [
    ("Children", 50_000, "#,##0"),
    ("Share infected at the start", 0.35, "0%"),
    ("Yearly risk of infection", 0.2, "0%"),
    ("Yearly chance of clearing it", 0.15, "0%"),
    ("Coverage of a round", 0.8, "0%"),
    ("Cure rate", 0.85, "0%"),
    ("Cost of treating a child", 0.7, "0.00"),
    ("Yearly cost of care for an infection", 0.4, "0.00"),
    ("Disability weight", 0.012, "0.000"),
    ("Discount rate", 0.03, "0%"),
]
STRATEGIES = {"No treatment": 0, "Once a year": 1, "Twice a year": 2}
_WHOLE = Style("value", "#,##0", "right")
_DOLLARS = Style("value", '"US$"#,##0', "right")


def _inputs(book: Book) -> None:
    sheet = book.sheet("Inputs", [40, 14])
    sheet.title("Deworming in schools: an invented example")
    sheet.header(["Input"], ["Value"])
    for label, value, shape in INPUTS:
        sheet.append([label, value], [TEXT, Style("input", shape, "right")])


def _trace(book: Book) -> None:
    sheet = book.sheet("Model", [10, 16, 16, 16, 16])
    sheet.title("Share of children infected")
    sheet.append(["Year", "Discount factor", *STRATEGIES], HEADER_LEFT)
    sheet.append(["Rounds", None, *STRATEGIES.values()], _WHOLE)
    for year in range(YEARS):
        row, shares = sheet.next_row, []
        for column in "CDE":
            before = f"{column}{row - 1}" if year else "Inputs!$B$4"
            untreated = f"({before}*(1-Inputs!$B$6)+(1-{before})*Inputs!$B$5)"
            shares.append(Formula(f"{untreated}*(1-Inputs!$B$7*Inputs!$B$8)^{column}$3", 0))
        contents = [year, Formula(f"1/(1+Inputs!$B$12)^A{row}", 0), *shares]
        sheet.append(contents, [_WHOLE, *[Style("value", "0.000", "right")] * 4])


def _results(book: Book) -> None:
    sheet, factors = book.sheet("Results", [24, 16, 16]), f"Model!$B$4:$B${3 + YEARS}"
    sheet.title("Results over ten years")
    sheet.header(["Strategy"], ["Cost", "DALYs"])
    for name, column in zip(STRATEGIES, "CDE", strict=True):
        infected = f"Inputs!$B$3*SUMPRODUCT({factors},Model!{column}4:{column}{3 + YEARS})"
        treated = f"Inputs!$B$3*Inputs!$B$7*Model!{column}3*SUM({factors})"
        cost, dalys = f"{treated}*Inputs!$B$9+{infected}*Inputs!$B$10", f"{infected}*Inputs!$B$11"
        sheet.append([name, Formula(cost, 0), Formula(dalys, 0)], [TEXT, _DOLLARS, _WHOLE])


def own_model() -> bytes:
    book = Book("An invented model")
    for write in (_inputs, _trace, _results):
        write(book)
    return recalculated_bytes(OwnFile(Path("own-model.xlsx"), to_bytes(book)), list(book.sheets))


if __name__ == "__main__":
    (Path(__file__).resolve().parents[1] / "examples" / "own-model.xlsx").write_bytes(own_model())
