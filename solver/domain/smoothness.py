"""Tell whether data are smooth along a segment, by the tail of a Chebyshev fit."""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from solver.arrays import Floats, Mask, Points
from solver.domain.field import Field

SAMPLES = 24
KEPT = 17  # coefficients; the others must vanish
TAIL = 1e-13

INNER_NODES = (1 - np.cos(np.pi * (np.arange(SAMPLES) + 0.5) / SAMPLES)) / 2
_NEAR_END = 1e-7
_OUTER_NODES = 0.5 - (0.5 - _NEAR_END) * np.cos(np.pi * np.arange(SAMPLES) / (SAMPLES - 1))
_CHILD = 0.55  # the two halves overlap, so that no point hides between them
_BREAK = 1e-4  # a piece this short and still rough holds a break
_MOST_PIECES = 2000


@cache
def _to_coefficients(near_ends: bool) -> Floats:
    nodes = _OUTER_NODES if near_ends else INNER_NODES
    return np.linalg.inv(chebyshev.chebvander(2 * nodes - 1, SAMPLES - 1)).T


def fit(values: Floats, noise: Floats, near_ends: bool = False) -> tuple[Floats, Mask, Floats]:
    """From samples (segments, SAMPLES): coefficients above the noise, whether smooth, and the noise."""
    coefficients = values @ _to_coefficients(near_ends)
    floor = 2 * noise.mean(axis=1, keepdims=True) + 1e-15 * np.abs(values).max(axis=1, keepdims=True)
    allowed = np.maximum(floor, TAIL * np.abs(coefficients).max(axis=1, keepdims=True))
    smooth = (np.abs(coefficients[:, KEPT:]) <= allowed).all(axis=1)
    kept = coefficients[:, :KEPT]
    signal = np.logical_or.accumulate((np.abs(kept) > floor)[:, ::-1], axis=1)[:, ::-1]
    return kept * signal, smooth, allowed[:, 0]


def find_breaks(data: Field, start: Points, along: Points) -> Points:
    """The points inside these edges where the data jump or kink, as abs(x) and sign(x) do at x = 0."""
    edge, low, length = np.arange(len(start)), np.zeros(len(start)), 1.0
    found: dict[tuple[int, int], float] = {}  # each is overwritten as the search closes in
    while 0 < len(edge) <= _MOST_PIECES + 2 * len(start) and length > 1e-16:
        t = low[:, None] + length * _OUTER_NODES
        samples = data.at_corners.with_noise(
            start[edge, None] + t * along[edge, None], 1j * along[edge, None]
        )
        rough = ~fit(*samples, near_ends=True)[1]
        edge, low = edge[rough], low[rough]
        if length < _BREAK:
            inner = (low > 10 * length) & (low < 1 - 11 * length)  # trouble at an end is a corner's
            for n, middle in zip(edge[inner].tolist(), (low[inner] + length / 2).tolist(), strict=True):
                cell = int(middle / (4 * _BREAK))
                key = next(((n, c) for c in (cell - 1, cell + 1) if (n, c) in found), (n, cell))
                found[key] = middle
            if length < _NEAR_END:
                edge, low = edge[inner], low[inner]
        edge, low = np.tile(edge, 2), np.append(low, low + (1 - _CHILD) * length)
        length *= _CHILD
    return np.array([start[n] + t * along[n] for (n, _), t in found.items()], complex)
