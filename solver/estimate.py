"""Estimate the error of the finest of several consecutive levels, from their differences."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from solver.arrays import Floats
from solver.elements import lattice
from solver.elements.modes import WHOLE
from solver.level import Level, in_users_units
from solver.mesh.locate import element_at
from solver.problem.results import CornerEstimate, ErrorEstimate
from solver.setup import Setup

SAFETY = 3  # on the sum of all further differences
SMALLEST_SHARE = 0.5  # of the last difference
TWO_LEVELS = 8  # a single difference may be small by chance
ROUNDING = 2e-14  # relative, for each 16 intervals along a coarse side

# Where in an element the levels are compared: at one point alone they may agree by chance.
_STENCIL = np.array(
    [[0.07, 0.11], [0.83, 0.06], [0.09, 0.8], [0.31, 0.37], [0.52, 0.02], [0.44, 0.53], [0.03, 0.42]]
)


@dataclass(frozen=True)
class Estimate:
    document: ErrorEstimate
    relative: float  # the largest, over all that the tolerance covers
    at_rounding: bool  # whether rounding, not the mesh, sets it


def _extrapolate(differences: list[Floats], order: float) -> Floats:
    """The error of the last level, from the sizes of the differences that led to it."""
    expected, last = 2.0**-order, differences[-1]
    # An earlier difference, shrunk at the best rate that can be expected, guards against a lucky last one.
    size = np.max([part * expected**age for age, part in enumerate(reversed(differences))], axis=0)
    if len(differences) == 1:
        return np.asarray(TWO_LEVELS * size * max(SMALLEST_SHARE, SAFETY * expected / (1 - expected)))
    observed = last / np.maximum(
        np.max([part * expected**age for age, part in enumerate(differences[-2::-1])], axis=0), 1e-300
    )
    ratio = np.clip(observed, expected, max(expected, 0.8))
    return np.asarray(size * np.maximum(SMALLEST_SHARE, SAFETY * ratio / (1 - ratio)))


def _value_differences(levels: list[Level]) -> list[Floats]:
    """For each step between levels, the largest change at each point and in the element around it."""
    probed = levels[-1].probed
    if probed is None:
        return [np.zeros(0)] * (len(levels) - 1)
    point, triangle, xi, eta = probed.located
    m = 1 << (levels[-2].solution.level - 1)
    keys, which = np.unique(triangle * m * m + element_at(m, xi, eta)[0], return_inverse=True)
    cells, element = lattice.elements(m), keys % (m * m)
    around = (cells.origins[element, None] + cells.signs[element, None, None] * _STENCIL) / m
    places = (
        np.append((keys // (m * m)).repeat(len(_STENCIL)), triangle),
        np.append(around[..., 0], xi),
        np.append(around[..., 1], eta),
    )
    differences = []
    for coarse, fine in pairwise(level.solution.evaluate(*places)[0] for level in levels):
        nearby, own = np.split(np.abs(fine - coarse), [around[..., 0].size])
        change = np.full(len(probed.values), np.nan)
        change[point] = np.maximum(own, nearby.reshape(around.shape[:2]).max(axis=1)[which])
        differences.append(np.where(np.isnan(probed.values), np.nan, change))
    return differences


def _figures(level: Level) -> Floats:
    figures = level.functionals
    return np.append(np.array([figures.energy, figures.integral, *figures.fluxes], float), level.factors)


def _uncorrected_share(setup: Setup, m: int) -> float:
    """What the error of γ* leaves of the pollution, relative to the modes. It shrinks too slowly to show."""
    return max(
        (defect * m ** (-2 * exponent) for gamma in setup.corrections.gammas for defect, exponent in zip(gamma.defects, gamma.exponents, strict=True)),
        default=0.0,
    )  # fmt: skip


def estimate_errors(setup: Setup, levels: list[Level]) -> Estimate:
    last, fans = levels[-1], setup.fans
    figures, m = last.functionals, 1 << (last.solution.level - 1)
    sizes = np.abs(last.solution.sample(6).values)
    largest = max(sizes.max(), np.nanmax(np.abs(last.probed.values), initial=0) if last.probed else 0)
    mass = max(abs(figures.integral), 0.8 * sizes.mean(axis=1) @ setup.mesh.jacobians / 2)
    values = _value_differences(levels)
    counts = np.cumsum([1, 1, len(figures.fluxes), last.factors.size])
    scales = np.repeat(
        [figures.energy or 0, mass, figures.flux_size, largest],
        np.diff([0, *counts[:3], counts[3] + len(values[0])]),
    )

    steps = pairwise(_figures(level) for level in levels)
    differences = [
        np.append(np.abs(fine - coarse), own) for (coarse, fine), own in zip(steps, values, strict=True)
    ]
    noise = ROUNDING * max(1, setup.degree * m / 16) + _uncorrected_share(setup, m)
    floors = noise * scales
    # u is known only to rounding, so where it is nearly constant its energy and fluxes are mostly noise.
    floors[0] += noise * largest * (1e-2 * np.sqrt(scales[0]) + noise * largest * len(setup.mesh))
    floors[2 : counts[2]] += noise * largest
    above_noise = [np.where(part <= floors, 0, part) for part in differences]
    errors = _extrapolate(above_noise, setup.order) + floors

    covered = ~np.isnan(errors)
    covered[counts[2] : counts[3]] &= (fans.exponents < 1 - WHOLE).ravel()
    covered[: counts[2]] &= scales[: counts[2]] > floors[: counts[2]]  # zero, to rounding
    relative = np.where(covered, errors, 0) / np.maximum(scales, 1e-300)
    worst = relative.argmax()
    stalled = (
        len(differences) > 1 and 30 * floors[worst] > differences[-1][worst] > 0.5 * differences[-2][worst]
    )

    energy, integral, fluxes, factors, at_points = np.split(errors, counts)
    by_corner = in_users_units(setup, factors.reshape(last.factors.shape))
    document = ErrorEstimate(
        energy=_listed(energy)[0],
        integral=integral[0],
        values=_listed(at_points) if last.probed else None,
        fluxes=_listed(fluxes),
        intensity_factors=by_corner,
        corners=[CornerEstimate(intensity_factors=own) for own in by_corner],
    )
    return Estimate(document, float(relative[worst]), bool(stalled or errors[worst] <= 2 * floors[worst]))


def _listed(numbers: Floats) -> list[float | None]:
    return [None if number != number else number for number in numbers.tolist()]
