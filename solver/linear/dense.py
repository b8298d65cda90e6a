"""The dense kernels of the condensation: add a block into a matrix, and eliminate leading unknowns."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from solver.arrays import Floats, Ints
from solver.errors import EcfemError

_LARGE = 150  # unknowns from which triangular BLAS beats a general product


class IndefiniteError(EcfemError):
    """The corrected form is not positive definite on this mesh."""


class Run(NamedTuple):
    source: slice
    target: slice


def runs(targets: Ints, skipped: int = -1) -> list[Run]:
    """An index map as slices: rims are a few stretches that count up or down."""
    steps = np.diff(targets)
    stops = np.flatnonzero((np.abs(steps) != 1) & ((targets[1:] != skipped) | (steps != 0))) + 1
    edges = np.flatnonzero(np.diff(targets == skipped)) + 1
    bounds = sorted({0, *stops.tolist(), *edges.tolist(), len(targets)})
    found = []
    for start, stop in zip(bounds, bounds[1:], strict=False):
        first, last = int(targets[start]), int(targets[stop - 1])
        if first != skipped:
            target = slice(first, last + 1) if last >= first else slice(first, last - 1 if last else None, -1)
            found.append(Run(slice(start, stop), target))
    return found


def add_by_runs(matrix: Floats, block: Floats, stretches: list[Run]) -> None:
    """Both may be stacks of matrices."""
    for source_rows, target_rows in stretches:
        for source, target in stretches:
            view = matrix[..., target_rows, target]
            view += block[..., source_rows, source]


class Elimination(NamedTuple):
    """With A_ee = L Lᵀ. Both may be stacks."""

    inverse: Floats  # (…, e, e): L⁻¹
    coupling: Floats  # (…, e, r): L⁻¹ A_er


def _inverse_factor(matrix: Floats) -> Floats:
    # LAPACK sees the transpose, so its upper factor is our lower one, and nothing is reordered.
    factor, failed = lapack.dpotrf(np.array(matrix).T, lower=0, overwrite_a=1)
    if failed:
        raise IndefiniteError
    inverse: Floats = lapack.dtrtri(factor, lower=0, overwrite_c=1)[0].T
    return inverse


def eliminate(matrix: Floats, count: int) -> tuple[Elimination, Floats]:
    """Eliminate the first unknowns of a matrix or a stack of them. Also gives the Schur complement."""
    leading, mixed, rest = (
        matrix[..., :count, :count],
        matrix[..., :count, count:],
        matrix[..., count:, count:],
    )
    if count == 0:
        return Elimination(leading, mixed), rest
    if matrix.ndim == 2:
        inverse = _inverse_factor(leading)
    else:
        inverse = np.array([_inverse_factor(block) for block in leading])
    if matrix.ndim == 2 and count >= _LARGE and mixed.size:
        coupling = blas.dtrmm(1.0, inverse.T, np.array(mixed).T, side=1, lower=0, overwrite_b=1).T
    else:
        coupling = inverse @ mixed
    schur = coupling.swapaxes(-1, -2) @ coupling
    return Elimination(inverse, coupling), np.subtract(rest, schur, out=schur)


def restore_constants(matrices: Floats) -> None:
    """Make each row sum to zero. Left alone, its rounding acts as a mass term that grows fourfold a level."""
    diagonal = np.einsum("...ii->...i", matrices)
    diagonal -= matrices.sum(axis=-1)
