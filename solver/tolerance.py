"""Refine until the estimated error is within the tolerance."""

from dataclasses import dataclass

from solver.estimate import Estimate, estimate_errors
from solver.level import Level, solve_level
from solver.limits import Limits
from solver.mesh.coarse import CoarseMesh
from solver.problem.results import Notice, Result
from solver.setup import GAMMA_SHARE, Progress, Setup
from solver.size import obstacle, require_size


@dataclass(frozen=True)
class Refined:
    level: Level
    estimate: Estimate | None
    converged: bool
    notices: list[Notice]

    def judged(self, result: Result) -> Result:
        estimate, warnings = self.estimate.document if self.estimate else None, result.warnings + self.notices
        return result.model_copy(
            update={"converged": self.converged, "error_estimate": estimate, "warnings": warnings}
        )


def degree_for(tolerance: float, mesh: CoarseMesh, limits: Limits) -> int:
    """The cheapest on the reference problems; a lower one if three levels of it would not fit."""
    degree = 3 if tolerance >= 1e-5 else 4 if tolerance >= 1e-8 else 5
    while degree > 2 and obstacle(mesh, degree, 5, limits):
        degree -= 1
    return degree


def refine(setup: Setup, tolerance: float, limits: Limits, progress: Progress) -> Refined:
    first = max(2, setup.corrections.lowest_level)
    if obstacle(setup.mesh, setup.degree, first + 1, limits):
        first = setup.corrections.lowest_level
    require_size(setup.mesh, setup.degree, first, limits, "/tolerance")
    # Levels that do not see a narrow peak of the data agree with each other, and are all wrong.
    while setup.degree * 2 ** (first + 1) * setup.hazards.coarsest < 1 and not obstacle(
        setup.mesh, setup.degree, first + 3, limits
    ):
        first += 1

    levels: list[Level] = []
    estimate, number = None, first
    while not (reason := obstacle(setup.mesh, setup.degree, number, limits)):
        done = 1 - 0.6 ** len(levels)
        progress(GAMMA_SHARE + (95 - GAMMA_SHARE) * done, f"solving degree {setup.degree}, level {number}")
        levels = [*levels[-3:], solve_level(setup, number, tolerance)]
        sees_peaks = setup.degree * 2 ** (number - 2) * setup.hazards.coarsest >= 1
        number += 1
        if len(levels) < 2:
            continue
        estimate = estimate_errors(setup, levels)
        if not sees_peaks or (len(levels) < 3 and not obstacle(setup.mesh, setup.degree, number, limits)):
            continue
        if estimate.relative <= tolerance:
            return Refined(levels[-1], estimate, True, [])
        if estimate.at_rounding:
            detail = f"Rounding stops the refinement at a relative error of about {estimate.relative:.1g}, above the tolerance {tolerance:g}."
            return Refined(levels[-1], estimate, False, [Notice(code="rounding-limit", detail=detail)])

    if estimate is None or not sees_peaks:
        estimate, reached = (
            None,
            "too early to estimate the error"
            + ("" if sees_peaks else " or to resolve a narrow peak of the data"),
        )
    else:
        reached = (
            f"at an estimated relative error of {estimate.relative:.1g}, above the tolerance {tolerance:g}"
        )
    return Refined(
        levels[-1],
        estimate,
        False,
        [Notice(code="size-limit", detail=f"Refinement stopped {reached}. {reason}")],
    )
