"""What the effects of a model that is not ours are counted in, as far as its labels tell."""

import re
from collections.abc import Iterable

from ntdxl.graph.units import DALYS_AVERTED, EFFECT_GAINED, LOSS_AVERTED, QALYS_GAINED, Measure

_WORDS = re.compile(r"[a-z]+")
_SPELLED_OUT = re.compile(r"\b(q|d)(?:uality|isability)\W+adjusted\W+life\W+years?\b")
_SCALED = re.compile(r"\b(thousands?|millions?|billions?|mn?|k|bn)\b|000|%|\b(cost|price)s? per\b")
_AVERTED, _LOST = {"averted", "avoided", "prevented", "saved"}, {"lost", "loss", "losses"}


def measure_in(labels: Iterable[str], *, are_losses: bool) -> Measure:
    """DALYs or QALYs, if each label says so, in no multiple, and that fits which way is better."""
    found = {_measure_of(label, are_losses) for label in labels}
    named = found.pop() if len(found) == 1 else None
    return named or (LOSS_AVERTED if are_losses else EFFECT_GAINED)


def _measure_of(label: str, are_losses: bool) -> Measure | None:
    text = _SPELLED_OUT.sub(r"\1aly", label.lower().replace("_", " "))
    words = set(_WORDS.findall(text))
    is_daly, is_qaly = (not words.isdisjoint((name, f"{name}s")) for name in ("daly", "qaly"))
    if is_daly == is_qaly or _SCALED.search(text):
        return None
    if is_daly:
        return DALYS_AVERTED if are_losses == words.isdisjoint(_AVERTED) else None
    return QALYS_GAINED if are_losses != words.isdisjoint(_LOST) else None
