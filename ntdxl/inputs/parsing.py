"""From a typed cell to a value that an input may hold."""

import datetime
import re
from dataclasses import replace

from ntdxl import _limits
from ntdxl._errors import InputError
from ntdxl._text import UNPRINTABLE, fold, is_blank, match, shown, tidy
from ntdxl.graph import Field, Range, Unit
from ntdxl.graph.values import DISTRIBUTIONS, TypedFormula, Value, is_live
from ntdxl.sources.numbers import DecimalMark, parse_number
from ntdxl.xlsx.unusable import usable

_ENDS_IN_ZERO = re.compile(r"\.\d\d0(?!\d)")
_TRUTHS = {"true": "yes", "false": "no"}


def counts_people(spec: Field) -> bool:
    return spec.unit is not None and spec.unit.counts_people


def parse_value(spec: Field, raw: object, mark: DecimalMark = None) -> Value:
    if is_blank(usable(raw)):
        if spec.optional:
            return None
        wanted = spec.unit.demand() if spec.unit else " or ".join(spec.options) or "some text"
        raise InputError(f"it is empty. Type {wanted}.")
    if set(spec.options) == {"yes", "no"} and (answer := _TRUTHS.get(fold(tidy(raw)))):
        return answer
    if spec.options:
        return match(raw, spec.options, "choice")
    if spec.unit is None:
        return parse_text(raw)
    typed = raw.text if isinstance(raw, TypedFormula) else raw.strip() if isinstance(raw, str) else ""
    if fold(typed) in spec.words:
        return fold(typed)
    if spec.formulas and typed.startswith("="):
        return _parse_formula(spec.unit, typed)
    # 14.200 people, or a price of 20.000, is far more likely to be in thousands.
    unit = spec.unit
    in_doubt = unit.whole or counts_people(spec) or (unit.is_money and _ENDS_IN_ZERO.search(str(raw)))
    try:
        number = parse_number(raw, mark or ("unsure" if in_doubt else None))
    except InputError as error:
        if spec.named_in and re.fullmatch(r"[^\W\d][^*^=]*", typed):
            return parse_text(raw)
        if not (spec.formulas and re.search(r"[^\W\d]|[*/^]", typed)):
            raise
        words = "".join(f", or type {word}" for word in spec.words)
        raise InputError(f"{error} For a formula, start with ={words}.") from None
    if isinstance(raw, str) and "%" in raw and (unit.is_money or unit.whole):
        raise InputError(f"{shown(raw)} is a percentage. Type the amount itself.")
    if not unit.allows(number):
        if (unit.percent or unit.maximum == 1) and not unit.whole and unit.allows(number / 100):
            mend = f"If you mean {shown(number)}%, type {shown(number)}% or {shown(number / 100)}."
        else:
            mend = f"Type {unit.demand()}."
        raise InputError(f"{shown(number)} is out of range. {mend}")
    return number


def _parse_formula(unit: Unit, text: str) -> float:
    from ntdxl.parameters.reading import read_formula

    value = read_formula(text)
    if not is_live(value) and not unit.allows(value):
        raise InputError(f"the formula {shown(text)} gives {shown(float(value))}. Make it {unit.demand()}.")
    return value


def parse_text(raw: object) -> str:
    if isinstance(usable(raw), datetime.date):
        raise InputError(f"{raw} is a date. Put an apostrophe before the text, as in '8-12.")
    text = tidy(raw)
    if len(text) > _limits.TEXT_LENGTH:
        raise InputError(f"{shown(text)} is too long. Keep to {_limits.TEXT_LENGTH:,} characters.")
    if UNPRINTABLE.search(text):
        raise InputError(f"{text[:60]!a} holds a control character. Retype it.")
    return text


def with_range_part(spread: Range, spec: Field, part: str, raw: object, mark: DecimalMark = None) -> Range:
    """`spread` with its low, high or distribution replaced by what was typed."""
    value: Value = None
    if not is_blank(usable(raw)):
        if spec.unit is None:
            raise InputError(f"{spec.name} is not a number, and takes no {part}. Clear the cell.")
        if part != "distribution":
            value = parse_value(replace(spec, words=()), raw, mark)
        elif (name := fold(tidy(raw)).replace(" ", "")) not in ("none", "fixed"):
            value = name if name in DISTRIBUTIONS else match(raw, DISTRIBUTIONS, "distribution")
    return spread._replace(**{part: value})  # type: ignore[arg-type]
