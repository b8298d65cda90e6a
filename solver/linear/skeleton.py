"""Solve for the unknowns on the coarse edges, by multifrontal elimination of dense blocks."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from solver.arrays import Floats, Ints
from solver.linear.dense import Elimination, add_by_runs, eliminate, runs
from solver.linear.dissection import Tree, dissect
from solver.threads import slices

_PANEL = 800  # unknowns eliminated at a time; inverting a larger factor costs more than it saves
_SLICED = 250  # rows from which a block is worth cutting into slices
_SHORTEST = 48  # mean length of those slices; shorter ones are slower than scattering


class _Front(NamedTuple):
    inner: Ints
    outer: Ints
    factors: Elimination


def _leaves(tree: Tree) -> Iterator[int]:
    for piece in tree:
        if isinstance(piece, int):
            yield piece
        else:
            yield from _leaves(piece)


def solve_skeleton(schur: Callable[[int], Floats], unknowns: Ints, sides: Ints, load: Floats) -> Floats:
    """Solve Σ_t S_t u = load, for one load or several columns.

    `unknowns` (triangles, 3n) gives each rim node its unknown, or len(load) where its value is zero.
    Several nodes may share an unknown. `sides` (triangles, 3) numbers the coarse edges.
    """
    fixed = len(load)
    trees = dissect(sides, unknowns.shape[1] // 3)
    rank = np.argsort([leaf for tree in trees for leaf in _leaves(tree)])
    # A front holds a range of ranks, and eliminates the unknowns that no triangle outside it has.
    first, last = np.full(fixed + 1, len(rank)), np.full(fixed + 1, -1)
    ranks = np.repeat(rank, unknowns.shape[1])
    np.minimum.at(first, unknowns.ravel(), ranks)
    np.maximum.at(last, unknowns.ravel(), ranks)
    first[fixed] = -1
    position, fronts = np.empty(fixed + 1, int), []

    def factor(tree: Tree, start: int) -> tuple[Ints, Floats, int]:
        blocks, stop = [], start
        for piece in tree:
            if isinstance(piece, int):
                blocks.append((unknowns[piece], schur(piece)))
                stop += 1
            else:
                outer, matrix, stop = factor(piece, stop)
                blocks.append((outer, matrix))
        present = _free(np.concatenate([[fixed], *(ids for ids, _ in blocks)]))
        done = (first[present] >= start) & (last[present] < stop)
        inner, outer, size = present[done], present[~done], len(present)
        ordered = np.concatenate([inner, outer])
        position[ordered], position[fixed] = np.arange(size), size
        matrix = np.zeros((size + 1, size + 1))  # the last row and column take the fixed nodes' entries
        while blocks:
            ids, block = blocks.pop()
            _add(matrix, block, position[ids])
        rest = matrix[:size, :size]
        for panel in slices(len(inner), _PANEL):
            factors, rest = eliminate(rest, panel.stop - panel.start)
            fronts.append(_Front(ordered[panel], ordered[panel.stop :], factors))
        return outer, rest, stop

    done = 0
    for tree in trees:
        done = factor(tree, done)[2]
    return _substitute(fronts, load)


def _free(ids: Ints) -> Ints:
    """The distinct ones but the largest, which stands for the fixed nodes."""
    ids.sort()
    distinct: Ints = ids[:-1][ids[1:] != ids[:-1]]
    return distinct


def _add(matrix: Floats, block: Floats, targets: Ints) -> None:
    size = len(targets)
    if size >= _SLICED and _SHORTEST * len(stretches := runs(targets, len(matrix) - 1)) < size:
        add_by_runs(matrix, block, stretches)
    else:
        np.add.at(matrix.ravel(), (targets[:, None] * len(matrix) + targets).ravel(), block.ravel())


def _substitute(fronts: list[_Front], load: Floats) -> Floats:
    values = load.copy()
    for inner, outer, (inverse, coupling) in fronts:
        values[inner] = half = inverse @ values[inner]
        values[outer] -= coupling.T @ half
    for inner, outer, (inverse, coupling) in reversed(fronts):
        values[inner] = inverse.T @ (values[inner] - coupling @ values[outer])
    return values
