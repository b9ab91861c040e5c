"""How far the parameters are uncertain: standard errors, sample sizes and correlations."""

from collections.abc import Iterator
from math import sqrt

import numpy as np

from ntdxl._errors import Faults, InputError
from ntdxl._text import shown
from ntdxl.graph import Cell, Inputs, Range
from ntdxl.graph.values import can_vary, is_live
from ntdxl.parameters import CORRELATIONS, PARAMETERS

_COLUMNS = ("value", "value_se", "value_n")
_SMALLEST_EIGENVALUE = 1e-12


def standard_errors(inputs: Inputs) -> dict[Cell, float]:
    """Of each parameter that has one, or a sample size: a share of n people has a beta with that many."""
    if (table := inputs.tables.get(PARAMETERS)) is None:
        return {}
    found = {}
    for key, value, se, n in zip(table.keys, *(table.columns[c] for c in _COLUMNS), strict=True):
        if isinstance(value, float) and not is_live(value):
            if isinstance(n, float) and n > 0 and 0 < value < 1:
                se = sqrt(value * (1 - value) / (n + 1))
            if isinstance(se, float) and se > 0:
                found[Cell(PARAMETERS, key, "value")] = float(se)
    return found


def ranges_in_use(inputs: Inputs) -> dict[Cell, Range]:
    """A standard error gives the 95% interval where low and high are blank. A formula has no range."""
    if PARAMETERS not in inputs.tables:
        return inputs.ranges
    ranges = {cell: spread for cell, spread in inputs.ranges.items() if can_vary(inputs[cell])}
    for cell, se in standard_errors(inputs).items():
        from ntdxl.economics.moments import fit_moments

        low, high, family = ranges.get(cell, Range())
        family, value = family or "beta", inputs.number(cell)
        if low is None or high is None:
            try:
                low, high = fit_moments(_alone(family), value, se).interval
            except InputError:
                continue  # `spread_faults` says why.
            low, high = min(low, value), max(high, value)
        ranges[cell] = Range(low, high, family)
    return ranges


def _alone(family: str | None) -> str:
    """One share of a Dirichlet has a beta."""
    return "beta" if family in (None, "dirichlet") else str(family)


def correlations(inputs: Inputs) -> dict[tuple[Cell, Cell], float]:
    return {pair: correlation for _, pair, correlation in _pairs(inputs) if correlation}


def _pairs(inputs: Inputs) -> Iterator[tuple[str, tuple[Cell, Cell], float | None]]:
    if (table := inputs.tables.get(CORRELATIONS)) is None:
        return
    errors = standard_errors(inputs)
    for key, first, second, correlation, covariance in zip(table.keys, *table.columns.values(), strict=True):
        pair = Cell(PARAMETERS, str(first), "value"), Cell(PARAMETERS, str(second), "value")
        if isinstance(covariance, float) and pair[0] in errors and pair[1] in errors:
            correlation = covariance / (errors[pair[0]] * errors[pair[1]])
        yield key, pair, float(correlation) if isinstance(correlation, float) else None


def spread_faults(inputs: Inputs, faults: Faults) -> None:
    """Add to `faults`, once every formula has its value."""
    errors = standard_errors(inputs)
    for key in inputs.tables[PARAMETERS].keys:
        _check_parameter(inputs, Cell(PARAMETERS, key, "value"), errors, faults)
    if faults.found:
        return
    drawn = {cell for cell, spread in ranges_in_use(inputs).items() if spread.distribution}
    seen = set[frozenset[Cell]]()
    for key, pair, correlation in _pairs(inputs):
        with faults.at(inputs.where(Cell(CORRELATIONS, key, "correlation"))):
            _check_pair(inputs, key, pair, correlation)
            if frozenset(pair) in seen:
                raise InputError("this pair is there twice. Delete one of its rows.")
            seen.add(frozenset(pair))
            for cell in pair:
                if cell not in drawn:
                    raise InputError(
                        f"'{cell.row}' is not drawn. Give it a distribution, or delete this row."
                    )
    if not faults.found and (clashing := _first_impossible(correlations(inputs))):
        faults.add(
            inputs.where(Cell(CORRELATIONS)),
            f"the correlations among {', '.join(clashing)} cannot all hold: their matrix is not positive "
            "definite. Check them against the source; a pair that is not listed has 0.",
        )


def _check_parameter(inputs: Inputs, cell: Cell, errors: dict[Cell, float], faults: Faults) -> None:
    given = [c for c in (cell._replace(column=name) for name in _COLUMNS[1:]) if inputs[c] is not None]
    if not given or is_live(inputs[cell]):
        return
    from ntdxl.economics.moments import fit_moments

    family, value = inputs.ranges.get(cell, Range()).distribution, inputs.number(cell)
    with faults.at(inputs.where(given[-1])):
        if len(given) > 1:
            raise InputError("it has both a standard error and a sample size. Clear one.")
        if given[0].column == "value_n":
            if _alone(family) != "beta" or cell not in errors:
                raise InputError(
                    "a sample size must be above 0, and is for a beta with a value between 0 and 1. "
                    f"The value is {shown(value)}. Give a standard error instead."
                )
        elif family is None and cell in errors:
            raise InputError("it has no distribution. Choose beta, gamma, lognormal or normal beside it.")
        if cell in errors:
            fit_moments(_alone(family), value, errors[cell])


def _check_pair(inputs: Inputs, key: str, pair: tuple[Cell, Cell], correlation: float | None) -> None:
    typed = [inputs[Cell(CORRELATIONS, key, name)] is not None for name in ("correlation", "covariance")]
    if pair[0] == pair[1]:
        raise InputError("it names one parameter twice. Delete the row; a variance goes in as Value: SE.")
    if sum(typed) != 1:
        raise InputError("give a correlation or a covariance, and leave the other blank.")
    if correlation is None:
        raise InputError("a covariance needs the standard errors of both parameters. Fill in Value: SE.")
    if abs(correlation) >= 1:
        raise InputError(
            f"it comes to a correlation of {shown(correlation)}, and must lie between -1 and 1. "
            "For parameters that move as one, make the second a formula of the first."
        )


def _first_impossible(pairs: dict[tuple[Cell, Cell], float]) -> list[str]:
    """The fewest parameters, from the first on, whose correlations cannot hold together."""
    cells = list(dict.fromkeys(cell for pair in pairs for cell in pair))
    matrix = np.eye(len(cells))
    for (first, second), correlation in pairs.items():
        one, other = cells.index(first), cells.index(second)
        matrix[one, other] = matrix[other, one] = correlation

    def is_possible(size: int) -> bool:
        return not size or bool(np.linalg.eigvalsh(matrix[:size, :size])[0] > _SMALLEST_EIGENVALUE)

    if is_possible(len(cells)):
        return []
    size = next(size for size in range(len(cells) + 1) if not is_possible(size))
    return [str(cell.row) for cell in cells[:size]]
