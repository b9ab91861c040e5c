"""The options that name cells, laid over what a Link sheet says."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ntdxl import _limits
from ntdxl._errors import Faults, InputError
from ntdxl._text import fold, is_blank, match, shown, tidy
from ntdxl.formulas import tree
from ntdxl.formulas.addresses import Cell
from ntdxl.formulas.engine import Replacement
from ntdxl.formulas.parsing import parse
from ntdxl.formulas.values import Constant
from ntdxl.graph import Range
from ntdxl.inputs.parsing import parse_text, parse_value, with_range_part
from ntdxl.sources.numbers import DecimalMark, parse_number
from ntdxl.study.request import Cells
from ntdxl.subjects.cells.calculator import Calculator
from ntdxl.subjects.cells.link import GAINS, LOSSES, Link, Listed, Strategy
from ntdxl.workbook.own.file import OwnFile, pointer
from ntdxl.workbook.own.read_link import ANY_NUMBER, PRICE
from ntdxl.xlsx.formula_text import copied
from ntdxl.xlsx.unusable import usable

_RANGE_PART = re.compile(rf"(?P<name>.+)\.\s*(?P<part>{'|'.join(Range._fields)})", re.IGNORECASE)
_TRUTH = {"true": True, "false": False}


class LinkDraft:
    """A link being changed. It gathers the faults."""

    def __init__(self, own: OwnFile, link: Link, faults: Faults) -> None:
        self.own, self.link, self.faults = own, link, faults

    def take(self, given: Cells) -> None:
        for name, typed in given.results:
            with self.faults.at("--result"):
                self._add_result(tidy(name), typed)
        self._compare(given)
        for typed, value in given.switches:
            with self.faults.at("--draw-switch"):
                self._add_switch(typed, value)

    def _add_result(self, name: str, typed: str) -> None:
        results = self.link.results
        for cell in [self.own.cell(typed)] if name else self.own.cells(typed):
            if not name and cell in results.values():
                continue
            label = parse_text(name) or self.own.label(cell)
            if not name and label in results:
                label = f"{label} ({cell})"
            results[label] = cell

    def _compare(self, given: Cells) -> None:
        link, cells = self.link, dict[str, list[Cell]]()
        for option in ("costs", "effects", "strategies"):
            with self.faults.at(f"--{option}"):
                if typed := getattr(given, option):
                    cells[option] = self.own.cells(typed)
        if given.costs or given.effects or given.strategies:
            with self.faults.at():
                if not (given.costs and given.effects):
                    raise InputError("A comparison needs both --costs and --effects. Give the other too.")
                if {"costs", "effects"} <= cells.keys():
                    link.strategies = self._strategies(cells)
        with self.faults.at("--wtp"):
            if given.wtp is not None:
                is_number = not isinstance(given.wtp, str) or re.match(r"[-+.\d][^!]*$", given.wtp.strip())
                link.willingness_to_pay = (
                    float(parse_value(PRICE, given.wtp) or 0) if is_number else self.own.cell(str(given.wtp))
                )
        with self.faults.at("--effects-are"):
            if given.effects_are:
                link.effects_are = match(given.effects_are, (GAINS, LOSSES), "choice")
        if (given.wtp is not None or given.effects_are) and not (
            link.strategies or given.costs or given.effects
        ):
            self.faults.add("--wtp and --effects-are", "they serve a comparison. Add --costs and --effects.")

    def _strategies(self, cells: dict[str, list[Cell]]) -> list[Strategy]:
        if len(set(map(len, cells.values()))) > 1:
            counts = ", ".join(f"--{option} has {len(each):,}" for option, each in cells.items())
            raise InputError(f"The numbers of cells differ: {counts}. Give one for each strategy.")
        named: Sequence[Cell | None] = cells.get("strategies") or [None] * len(cells["costs"])
        names = (
            [tidy(self.own.engine.value(cell)) for cell in cells["strategies"]]
            if "strategies" in cells
            else self._names_beside(cells["costs"])
        )
        names = [name or f"Strategy {number}" for number, name in enumerate(names, start=1)]
        return list(map(Strategy, names, cells["costs"], cells["effects"], named))

    def _names_beside(self, costs: list[Cell]) -> list[str]:
        """The part of each label that tells it from the others."""
        labels = [self.own.label(cell).split(": ") for cell in costs]
        shared = set(labels[0]).intersection(*labels[1:])
        names = [": ".join(part for part in parts if part not in shared) for parts in labels]
        is_told = len(set(names)) == len(names) and not set(names) & set(map(str, costs))
        return names if is_told else [""] * len(names)

    def _add_switch(self, typed: str, raw: object) -> None:
        cells = self.own.cells(typed)
        if not (isinstance(raw, str) and raw.startswith("=")):
            hint = " For a formula, write two equals signs, as in B5==L5."
            self.link.switches |= {cell: self._value_for(cell, raw, None, hint) for cell in cells}
            return
        first = cells[0]
        is_cells = isinstance(parse(raw), tree.Reference | tree.Name)
        sources = self.own.engine.cells(raw, first.sheet if first.row else None) if is_cells else []
        if len(sources) > 1 and len(sources) != len(cells):
            raise InputError(
                f"{typed} is {len(cells)} cells, and {raw} is {len(sources)}. Give as many of each."
            )
        for number, cell in enumerate(cells):
            moved = copied(raw, cell.row - first.row, cell.column - first.column)
            self.link.switches[cell] = Replacement(
                f"={pointer(sources[number])}" if len(sources) > 1 else moved
            )

    def target(self, typed: str) -> tuple[list[Cell], str | None, str]:
        """The cells that a name means, the part of their range if it names one, and the name without that."""
        try:
            return self._inputs_called(typed), None, typed
        except InputError:
            if found := _RANGE_PART.fullmatch(typed.strip()):
                return self._inputs_called(found["name"]), found["part"].lower(), found["name"]
            raise

    def _inputs_called(self, typed: str) -> list[Cell]:
        try:
            return self.own.cells(typed)
        except InputError:
            labelled = [cell for cell, each in self.link.inputs.items() if fold(each.label) == fold(typed)]
            if len(labelled) == 1:
                return labelled
            raise

    def change(self, typed: object, raw: object, origin: str, mark: DecimalMark = None) -> None:
        with self.faults.at(origin):
            cells, part, name = self.target(tidy(typed))
            for cell in cells:
                listed = self.link.inputs.get(cell) or Listed(
                    self.own.name_of(cell, name), self.own.label(cell)
                )
                if part:
                    spread = with_range_part(listed.spread, ANY_NUMBER, part, raw, mark)
                    computed = {end: at for end, at in listed.computed.items() if end != part}
                    self.link.inputs[cell] = replace(listed, spread=spread, where=origin, computed=computed)
                else:
                    self.link.changes[cell] = self._value_for(cell, raw, mark)
                    self.link.spelled[cell] = listed.name

    def _value_for(self, cell: Cell, raw: object, mark: DecimalMark, hint: str = "") -> Constant:
        """A cell that holds a number takes no text: Excel's sums would skip it in silence."""
        if is_blank(usable(raw)):
            raise InputError(f"the value for {cell} is empty. Type one.")
        saved = self.own.engine.saved(cell)
        held = self.own.engine.value(cell) if saved is None else saved
        if isinstance(raw, bool) or (isinstance(raw, str) and fold(raw) in _TRUTH):
            return (
                parse_text(raw)
                if isinstance(held, str) and isinstance(raw, str)
                else fold(str(raw)) == "true"
            )
        if isinstance(raw, str) and len(raw) > 1 and raw[0] == raw[-1] == '"' and not isinstance(held, float):
            return parse_text(raw[1:-1])
        try:
            return parse_number(raw, mark)
        except InputError as error:
            if isinstance(held, float | bool):
                raise InputError(f"{cell} holds {shown(held)}, and {error}{hint}") from None
            return parse_text(raw)

    def finish(self) -> None:
        """Work out the ranges that are formulas, and refuse what cannot be run."""
        link = self.link
        if not 1 != len(link.strategies) <= _limits.STRATEGIES:
            count = len(link.strategies)
            self.faults.add(
                "", f"A comparison takes 2 to {_limits.STRATEGIES} strategies, and this has {count}."
            )
        for name, count in Counter(strategy.name for strategy in link.strategies).items():
            if count > 1:
                self.faults.add("", f"{count} strategies are called {shown(name)}. Give each its own name.")
        self.faults.raise_any()
        computed = [cell for listed in link.inputs.values() for cell in listed.computed.values()]
        ends = Calculator(self.own.engine, computed, link.changes, {}).values(computed) if computed else {}
        for cell in link.ranged:
            listed = link.inputs[cell]
            with self.faults.at(f"{listed.where} ({listed.name})"):
                spread = listed.spread
                for part, at in listed.computed.items():
                    spread = with_range_part(spread, ANY_NUMBER, part, ends[at])
                link.inputs[cell] = replace(listed, spread=spread)
                _check_range(spread, is_switched=cell in link.switches)
        self.faults.raise_any()


def _check_range(spread: Range, *, is_switched: bool) -> None:
    low, high, distribution = spread
    if spread != Range() and (low is None or high is None):
        raise InputError("a range needs both a low and a high. Give both, or clear it.")
    if low is not None and high is not None and low > high:
        raise InputError(f"its low, {shown(low)}, is above its high, {shown(high)}. Swap them.")
    if distribution and is_switched:
        raise InputError("it has a distribution and a draw switch, and only one can fill it. Keep one.")
