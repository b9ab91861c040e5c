"""Joint distributions of shares, which keep their sum in every draw."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import exp, fsum, log

import numpy as np

from ntdxl.economics.distributions import Beta
from ntdxl.subjects.interface import Array

Streams = Callable[[str], np.random.Generator]
_WIDTHS_THAT_AGREE = (0.8, 1.25)
_SIZES = (0.1, 1e12)


@dataclass(frozen=True)
class JointShares:
    """Shares of `total`. Each of `pieces` in turn takes its part of what is left.

    The others divide the remainder as a Dirichlet does, by their `weights`. `rest` is the weight
    of what belongs to no input. With no pieces this is a plain Dirichlet.
    """

    pieces: dict[str, Beta]
    weights: dict[str, float]
    rest: float
    total: float

    def draw(self, stream: Streams, count: int) -> dict[str, Array]:
        drawn, left = {}, np.full(count, self.total)
        for name, piece in self.pieces.items():
            drawn[name] = left * piece.draw(stream(name), count)
            left = left - drawn[name]
        if len(self.weights) == 1 and not self.rest:
            return drawn | dict.fromkeys(self.weights, left)
        if self.weights:
            parts = {name: stream(name).standard_gamma(w, count) for name, w in self.weights.items()}
            rest = stream(f"rest of {next(iter(parts))}").standard_gamma(self.rest, count)
            whole = sum(parts.values(), rest)
            drawn |= {name: left * (part / whole) for name, part in parts.items()}
        return drawn

    def marginals(self) -> dict[str, Beta]:
        """The beta with each share's mean and variance; for a plain Dirichlet it is exact."""
        moments, left = {}, np.ones(2)
        for name, piece in self.pieces.items():
            moments[name] = left * _moments(piece)
            left = left * _moments(Beta(piece.beta, piece.alpha))
        size = sum(self.weights.values()) + self.rest
        for name, weight in self.weights.items():
            moments[name] = left * _moments(Beta(weight, size - weight))
        return {name: _with_moments(pair, round(self.total, 12)) for name, pair in moments.items()}


def fit_shares(values: Mapping[str, float], wanted: Mapping[str, Beta], rest: float) -> JointShares:
    """`wanted` is the distribution that each share with a range would have by itself.

    A Dirichlet has one spread for all its shares. Where that would not do for them all, each
    gets its own, as in Connor and Mosimann's generalised Dirichlet.
    """
    total = sum(values.values()) + rest
    scale = exp(fsum(log(beta.alpha + beta.beta) for beta in wanted.values()) / len(wanted)) / total
    weights = {name: value * scale for name, value in values.items()}
    plain = JointShares({}, weights, rest * scale, total)
    marginals = plain.marginals()
    if all(widths_agree(marginals[name].width, beta.width) for name, beta in wanted.items()):
        return plain
    tightest_first = sorted(wanted, key=lambda name: wanted[name].width)
    if len(wanted) == len(values) and not rest:
        tightest_first.pop()  # The last share is what the others leave.
    pieces, left = {}, np.ones(2)
    for name in tightest_first:
        pieces[name] = piece = _with_moments(_moments(wanted[name]) / left)
        left = left * _moments(Beta(piece.beta, piece.alpha))
    return JointShares(pieces, {n: w for n, w in weights.items() if n not in pieces}, rest * scale, total)


def widths_agree(width: float, wanted: float) -> bool:
    return _WIDTHS_THAT_AGREE[0] <= width / wanted <= _WIDTHS_THAT_AGREE[1]


def _moments(beta: Beta) -> Array:
    """The mean and the mean square, on a scale from 0 to 1."""
    size = beta.alpha + beta.beta
    return np.cumprod([beta.alpha / size, (beta.alpha + 1) / (size + 1)])


def _with_moments(moments: Array, end: float = 1.0) -> Beta:
    mean, variance = float(moments[0]), float(moments[1] - moments[0] ** 2)
    size = float(np.clip(mean * (1 - mean) / variance - 1, *_SIZES)) if variance > 0 else _SIZES[1]
    return Beta(mean * size, (1 - mean) * size, 0, end)
