"""Each district's class and need for one disease, from a file of WHO's ESPEN portal, in either layout."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ntdxl._errors import Faults, InputError
from ntdxl._text import fold, is_blank, shown, tidy
from ntdxl.sources.numbers import DecimalMark, decimal_mark, parse_number
from ntdxl.sources.tables import RawTable, Row, read_table
from ntdxl.xlsx.unusable import usable

# The older layout's heading, and the newer one's where it differs by more than its case.
_HEADINGS = {
    "country": ("ADMIN0",),
    "province": ("ADMIN1",),
    "name": ("IUs_NAME", "iusName"),
    "id": ("IU_ID", "iuId"),
    "year": ("Year",),
    "class": ("Endemicity",),
    "need": ("PopReq",),
    "treated": ("PopTreat",),
}
_COUNTS = ("id", "year", "need", "treated")
_MISSING = ("", "null", "na", "n/a", "nan")
_TOTAL, _PRESCHOOL, _ADULTS = "total", "presac", "adults"
_GROUPS = (_TOTAL, _PRESCHOOL, "sac", _ADULTS)
_MOST_PEOPLE = 2e9

NOT_REPORTED, UNKNOWN = "not reported", "unknown"
# The labels are read, and not Endemicity_ID, whose numbers mean different things for each disease.
_CLASSES = {
    "not reported": NOT_REPORTED,
    "non endemic": "non-endemic",
    "high prevalence": "high",
    "moderate prevalence": "moderate",
    "low prevalence": "low",
    "under mda": "endemic",
    "mda not delivered": "endemic",
    "pending ia": "stopped",
    "surveillance": "stopped",
    "unknown": UNKNOWN,
}


class Report(NamedTuple):
    """One district in one year."""

    country: str
    province: str
    name: str
    level: str | None
    """One of the values of `_CLASSES`, or None for a label that is new to us."""
    label: str
    need: float | None
    """People who require treatment in an average year. None is unknown."""
    treated: float
    adults: float
    """Of those in need; 0 in a file without age groups."""
    uncounted: float
    """Pre-school children with schistosomiasis whom the total leaves out."""
    has_total: bool


@dataclass
class EspenFile:
    path: Path
    disease: str
    """lf, sch or sth."""
    years: dict[int, list[Row]]
    _reader: "_Reader"

    @property
    def warnings(self) -> list[str]:
        return self._reader.table.warnings

    def is_reported(self, year: int) -> bool:
        return any(self._reader.level(row) != NOT_REPORTED for row in self.years.get(year, ()))

    def reports(self, year: int) -> dict[int, Report]:
        """By the district's ID, since names repeat."""
        faults, reader = Faults(), self._reader
        districts: dict[int, dict[str, Row]] = {}
        for row in self.years[year]:
            with faults.at():
                groups, group = districts.setdefault(reader.whole(row, "id"), {}), reader.group(row)
                if (earlier := groups.setdefault(group, row)) is not row:
                    raise InputError(
                        f"{reader.table.where(row[0])}: {reader.text(row, 'name')} in {year} repeats row "
                        f"{earlier[0]}, and would count twice. Delete one."
                    )
        faults.raise_any()
        reports = {}
        for number, groups in districts.items():
            with faults.at():
                reports[number] = reader.report(groups, self.disease)
        faults.raise_any()
        return reports


def read_espen(path: Path) -> EspenFile:
    table = read_table(path, [heading for spellings in _HEADINGS.values() for heading in spellings])
    reader, faults = _Reader(table), Faults()
    years: dict[int, list[Row]] = {}
    for row in table.rows:
        with faults.at():
            year = reader.whole(row, "year")
            if not 1900 <= year <= 2200:
                raise InputError(f"{reader.where(row, 'year')}: {year} is not a year. Type one.")
            years.setdefault(year, []).append(row)
    faults.raise_any()
    return EspenFile(path, _disease(reader, path), years, reader)


class _Reader:
    def __init__(self, table: RawTable) -> None:
        self.table, faults = table, Faults()
        self._columns: dict[str, int | None] = {
            "group": table.find("TargetPop"),
            "scheme": table.find("MDA_scheme", "mdaScheme"),
        }
        for key, spellings in _HEADINGS.items():
            with faults.at():
                self._columns[key] = table.require(*spellings)
        if len(faults.found) > 2:
            raise InputError(
                f"{table.source} is not one of ESPEN's files by district: it lacks columns such as IU_ID, "
                "Endemicity and PopReq. Download the data at the level of implementation units."
            )
        if not table.rows:
            faults.add(table.source, "it has headings but no rows. Save it again with its data.")
        faults.raise_any()
        self._marks = {key: decimal_mark({self._cell(row, key) for row in table.rows}) for key in _COUNTS}

    def _cell(self, row: Row, key: str) -> object:
        column = self._columns[key]
        return None if column is None else row[1][column]

    def where(self, row: Row, key: str) -> str:
        return self.table.where(row[0], self._columns[key])

    def text(self, row: Row, key: str) -> str:
        text = tidy(self._cell(row, key))
        return "" if text.lower() == "null" else text

    def words(self, key: str) -> set[str]:
        """All that a column holds."""
        return {fold(tidy(cell)) for cell in {self._cell(row, key) for row in self.table.rows}} - {""}

    def count(self, row: Row, key: str) -> float | None:
        raw = self._cell(row, key)
        if is_blank(raw) or (isinstance(raw, str) and raw.strip().lower() in _MISSING):
            return None
        try:
            number = parse_number(usable(raw), self._marks[key] or _mark_of_a_count(raw))
        except InputError as error:
            raise InputError(f"{self.where(row, key)}: {error}") from None
        if not 0 <= number <= _MOST_PEOPLE:
            raise InputError(f"{self.where(row, key)}: {shown(number)} is out of range. Type a count.")
        return number

    def whole(self, row: Row, key: str) -> int:
        number = self.count(row, key)
        if number is None or not number.is_integer():
            found = "it is empty" if number is None else f"{shown(number)} is not whole"
            raise InputError(f"{self.where(row, key)}: {found}. Fill it in, or delete the row.")
        return int(number)

    def group(self, row: Row) -> str:
        if self._columns["group"] is None:
            return _TOTAL
        group = fold(self.text(row, "group")).replace(" ", "")
        group = _ADULTS if group == "adult" else group
        if group not in _GROUPS:
            raise InputError(
                f"{self.where(row, 'group')}: {shown(self.text(row, 'group'))} is not a known age group. "
                "Use PreSAC, SAC, Adults or Total."
            )
        return group

    def level(self, row: Row) -> str | None:
        label = fold(self.text(row, "class")) or NOT_REPORTED
        return next((level for words, level in _CLASSES.items() if words in label), None)

    def report(self, groups: dict[str, Row], disease: str) -> Report:
        """A Total row repeats the rows of the age groups, so it stands for them."""
        left_out = [_PRESCHOOL] if disease == "sch" else []
        counted = [_TOTAL] if _TOTAL in groups else [group for group in groups if group not in left_out]
        needs = {group: self.count(row, "need") for group, row in groups.items()}
        known = [need for group in counted if (need := needs[group]) is not None]
        row = groups[counted[0] if counted else _PRESCHOOL]
        level, need = self.level(row), sum(known) if known else None
        if not need and level in (NOT_REPORTED, UNKNOWN, None):
            need = None  # The file's zero is no count.
        preschool = sum(needs.get(group) or 0 for group in left_out)
        # A total is rounded apart from its parts, so it holds these children unless it lacks most of them.
        lacking = sum(count or 0 for group, count in needs.items() if group != _TOTAL) - (need or 0)
        return Report(
            self.text(row, "country"),
            self.text(row, "province"),
            self.text(row, "name"),
            level,
            self.text(row, "class"),
            need,
            sum(self.count(groups[group], "treated") or 0 for group in counted),
            min(needs.get(_ADULTS) or 0, need or 0),
            preschool if lacking > preschool / 2 else 0,
            _TOTAL in groups,
        )


def _mark_of_a_count(raw: object) -> DecimalMark:
    """People are counted whole, so 31.650 and 31,650 are both thousands, unless the column has decimals."""
    return "," if isinstance(raw, str) and "." in raw else "."


def _disease(reader: _Reader, path: Path) -> str:
    """No column names the disease, so tell it from the labels, the age groups and the drugs."""
    labels, groups, drugs = " | ".join(reader.words("class")), reader.words("group"), reader.words("scheme")
    named = set(re.findall("[a-z]+", path.name.lower()))
    other = {"oncho", "onchocerciasis", "trachoma", "loa", "loiasis"} & named
    if other or "oncho" in labels or "under lf mda" in labels or (not groups and "ivm" in drugs):
        raise InputError(
            f"{path} is not a file for filariasis, schistosomiasis or soil-transmitted helminths, "
            "which are the diseases that can be planned. Leave it out."
        )
    clues = (
        {"sch": "10%" in labels, "sth": "20%" in labels, "lf": not groups and "endemic (" in labels},
        {"sch": _ADULTS in groups, "sth": _PRESCHOOL in groups and _ADULTS not in groups},
        {disease: disease in named for disease in ("lf", "sch", "sth")},
        {"sch": "pzq" in drugs, "sth": "alb/mbd" in drugs, "lf": not groups and "prevalence" not in labels},
    )
    for clue in clues:
        if len(found := [disease for disease, fits in clue.items() if fits]) == 1:
            return found[0]
        if found:
            break
    raise InputError(
        f"{path}: its disease cannot be told from its classes. Give each disease in a file of its own, "
        "with LF, SCH or STH in the file's name."
    )
