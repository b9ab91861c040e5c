"""What a number format makes of a number: a date, a percentage or neither."""

import datetime
import re
from functools import cache
from typing import Literal

Shown = Literal["number", "percent", "date", "duration"]

BUILT_IN = {
    1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?",
    13: "# ??/??", 14: "yyyy-mm-dd", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM",
    19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "yyyy-mm-dd h:mm", 37: "#,##0 ;(#,##0)",
    38: "#,##0 ;[Red](#,##0)", 39: "#,##0.00;(#,##0.00)", 40: "#,##0.00;[Red](#,##0.00)", 45: "mm:ss",
    46: "[h]:mm:ss", 47: "mm:ss.0", 48: "##0.0E+0", 49: "@",
    # These follow the computer's own currency or calendar.
    **dict.fromkeys((5, 6, 41, 42), "#,##0"),
    **dict.fromkeys((7, 8, 43, 44), "#,##0.00"),
    **dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd"),
}  # fmt: skip

_ELAPSED = re.compile(r"\[(h+|m+|s+)\]")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general')
_TAGGED_CURRENCY = re.compile(r"\[\$([^\]-]+)")
_CURRENCY_SIGN = re.compile(r"[A-Z]{0,3}[$£¥\u20a0-\u20bf]")
_DAY = datetime.timedelta(days=1)


@cache
def shown_as(number_format: str) -> Shown:
    code = _LITERAL.sub("", number_format.lower()).split(";")[0]
    if _ELAPSED.search(number_format.lower()):
        return "duration"
    if re.search("[dmyhs]", code):
        return "date"
    return "percent" if "%" in code else "number"


def _day_zero(date1904: bool, before_march_1900: bool) -> datetime.datetime:
    """Excel counts a 29 February 1900, which never was."""
    if date1904:
        return datetime.datetime(1904, 1, 1)
    return datetime.datetime(1899, 12, 31 if before_march_1900 else 30)


def to_date(serial: float, date1904: bool) -> datetime.datetime | datetime.time:
    moment = _day_zero(date1904, 0 < serial < 60) + to_duration(serial)
    return moment.time() if 0 <= serial < 1 else moment


def to_duration(days: float) -> datetime.timedelta:
    return datetime.timedelta(milliseconds=round(days * 86_400_000))


def to_serial(iso: str, date1904: bool) -> float:
    """The number behind a date or a time that is saved as ISO 8601 text."""
    if "-" not in iso[:5]:
        time = datetime.time.fromisoformat(iso).replace(tzinfo=None)
        return (datetime.datetime.combine(datetime.date.min, time) - datetime.datetime.min) / _DAY
    moment = datetime.datetime.fromisoformat(iso).replace(tzinfo=None)
    early = datetime.datetime(1900, 1, 1) <= moment < datetime.datetime(1900, 3, 1)
    return (moment - _day_zero(date1904, early)) / _DAY


def currency_of(number_format: str) -> str:
    """
    >>> [currency_of(f) for f in ('"£"#,##0', "[$KES] #,##0", "#,##0 [$€-40C]", '"US$"0', "[$-409]0.0")]
    ['£', 'KES', '€', 'US$', '']
    """
    if tagged := _TAGGED_CURRENCY.search(number_format):
        return tagged[1].strip()
    sign = _CURRENCY_SIGN.search(re.sub(r"\[[^\]]*\]|[_*].|\\", "", number_format))
    return sign[0] if sign else ""
