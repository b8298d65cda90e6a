"""Nodes and elements of a uniformly refined triangle, in integer coordinates (i, j).

The point (i, j) of a lattice with n intervals is v0 + (i (v1 − v0) + j (v2 − v0)) / n.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.arrays import Ints

# The four children of a triangle with two intervals: each one's v0, and −1 for the half-turned middle one.
CHILD_ORIGINS = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])
CHILD_SIGNS = np.array([1, 1, 1, -1])


def rim(n: int) -> Ints:
    """(3n, 2): from v0 to v1 to v2 and back, so side s is the slice [s·n, (s + 1)·n]."""
    up, zero = np.arange(n), np.zeros(n, int)
    return np.stack([np.concatenate([up, n - up, zero]), np.concatenate([zero, up, n - up])], axis=1)


def side(n: int, which: int | Ints) -> Ints:
    """(…, n + 1): the rim nodes of a side, both ends included."""
    places: Ints = (np.asarray(which)[..., None] * n + np.arange(n + 1)) % (3 * n)
    return places


@lru_cache(maxsize=32)
def nodes(n: int) -> Ints:
    """(nodes, 2): the rim, then the interior."""
    steps = np.arange(1, n)
    return np.concatenate([rim(n), np.argwhere(steps[:, None] + steps < n) + 1])


@lru_cache(maxsize=32)
def node_numbers(n: int) -> Ints:
    """(n + 1, n + 1): the inverse of `nodes`."""
    table = np.full((n + 1, n + 1), -1, np.int32)
    table[*nodes(n).T] = np.arange(len(nodes(n)))
    return table


class Elements(NamedTuple):
    """The m² elements. Element e is child e % 4 of e // 4, so those nearest v0 come first."""

    origins: Ints  # (elements, 2)
    signs: Ints  # (elements,)

    @property
    def rows(self) -> Ints:
        """The layer around v0 that each element lies in, from 0."""
        layer: Ints = self.origins.sum(axis=1) - (self.signs < 0)
        return layer


@lru_cache(maxsize=16)
def elements(m: int) -> Elements:
    """m is a power of two."""
    if m == 1:
        return Elements(np.zeros((1, 2), int), np.ones(1, int))
    origins, signs = elements(m // 2)
    children = 2 * origins[:, None] + signs[:, None, None] * CHILD_ORIGINS
    return Elements(children.reshape(-1, 2), (signs[:, None] * CHILD_SIGNS).ravel())


@lru_cache(maxsize=16)
def element_numbers(m: int) -> Ints:
    """(2, m, m): the element in the cell (i, j); first index 1 for the half-turned one."""
    origins, signs = elements(m)
    turned = (signs < 0).astype(int)
    table = np.zeros((2, m, m), np.int32)
    table[turned, origins[:, 0] - turned, origins[:, 1] - turned] = np.arange(m * m)
    return table


def element_lattice(degree: int, cells: Elements) -> Ints:
    """(elements, local nodes, 2): each element's nodes on the lattice with degree·m intervals."""
    lattice: Ints = degree * cells.origins[:, None] + cells.signs[:, None, None] * nodes(degree)
    return lattice


@lru_cache(maxsize=4)
def element_nodes(degree: int, m: int) -> Ints:
    """(elements, local nodes): the same, as numbers in `nodes(degree·m)`."""
    lattice = element_lattice(degree, elements(m))
    numbers: Ints = node_numbers(degree * m)[lattice[..., 0], lattice[..., 1]]
    return numbers
