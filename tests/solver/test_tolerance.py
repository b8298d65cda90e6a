"""`tolerance`: a result that claims to have converged is within it, and within its own estimate."""

import numpy as np
import pytest

import solver
from tests.solver.known_solutions import KnownProblem
from tests.solver.problems import L_SHAPE, L_SHAPE_INTEGRAL, SQUARE, codes, corner_at, solve

TOLERANCES = (1e-4, 1e-6, 1e-8)


@pytest.mark.parametrize("seed", [*range(6), 62, 76])  # the last two have an exponent near 1
def test_random_polygons_with_known_solutions(seed):
    known = KnownProblem(seed)
    for tolerance in TOLERANCES:
        result = solve(known.request(), tolerance=tolerance)
        assert result.converged
        for name, (error, estimate, scale) in known.errors(result).items():
            assert np.all(error <= estimate), (name, tolerance)
            assert np.all(estimate <= tolerance * scale), (name, tolerance)


@pytest.mark.parametrize(
    "options",
    [{"degree": 1}, {"degree": 2}, {"degree": 6}, {"correction": "function"}, {"correction": "none"}],
    ids=str,
)
def test_the_estimate_holds_for_every_scheme(options):
    result = solve(polygon=L_SHAPE, rhs=1, tolerance=1e-3, **options)
    assert result.converged
    assert abs(result.integral - L_SHAPE_INTEGRAL) <= result.error_estimate.integral
    assert abs(result.energy - L_SHAPE_INTEGRAL) <= result.error_estimate.energy


def test_a_level_has_no_estimate_and_the_default_is_a_tolerance():
    fixed, default = solve(polygon=L_SHAPE, rhs=1, level=3), solve(polygon=L_SHAPE, rhs=1)
    assert (fixed.degree, fixed.converged, fixed.error_estimate) == (4, None, None)
    assert default.converged
    assert default.error_estimate.energy <= 1e-6 * default.energy


def test_a_size_limit_gives_the_best_result_and_says_so():
    result = solve(
        polygon=L_SHAPE, rhs=1, degree=2, tolerance=1e-10, limits=solver.Limits(max_unknowns=30_000)
    )
    assert (result.converged, codes(result)) == (False, {"size-limit"})
    assert 30_000 / 4 < result.dofs <= 30_000
    assert abs(result.integral - L_SHAPE_INTEGRAL) <= result.error_estimate.integral


def test_a_tolerance_below_rounding_stops_early_and_says_so():
    result = solve(polygon=L_SHAPE, rhs=1, tolerance=1e-16)
    assert (result.converged, codes(result)) == (False, {"rounding-limit"})
    assert abs(result.integral - L_SHAPE_INTEGRAL) <= result.error_estimate.integral < 1e-11


def test_a_peak_that_coarse_levels_miss_is_found():
    """Away from the peak u is its mass times Green's function, whose integral is the torsion function."""
    peak = solve(polygon=SQUARE, rhs="exp(-((x - 0.43)^2 + (y - 0.52)^2)/0.01^2)", tolerance=1e-4)
    torsion = solve(polygon=SQUARE, rhs=1, points=[[0.43, 0.52]]).values[0]
    assert peak.converged
    assert peak.integral == pytest.approx(np.pi * 0.01**2 * (torsion - 0.01**2 / 4), rel=1e-4)


def test_a_jump_in_the_load_is_reported_and_estimated_honestly():
    """With insulated top and bottom, u″ = −f in x alone."""
    walls = [{"edges": [0, 2], "neumann": 0}]
    result = solve(polygon=SQUARE, rhs="(1 + sign(x - 0.3))/2", boundary=walls, tolerance=1e-2)
    assert "rough-rhs" in codes(result)
    assert abs(result.integral - (1 / 12 - 0.3**2 / 4 + 0.3**3 / 6)) <= result.error_estimate.integral


@pytest.mark.parametrize("value", [0, 1e9])
def test_a_constant_solution_converges(value):
    result = solve(polygon=L_SHAPE, dirichlet=value, points=[[-0.5, 0.5]], tolerance=1e-8)
    assert result.converged
    assert result.values == pytest.approx([value], rel=1e-13)
    assert result.energy <= result.error_estimate.energy <= 1e-20 * value**2


@pytest.mark.parametrize(("dent", "hidden"), [(1e-2, False), (1e-4, False), (1e-6, True), (1e-8, True)])
def test_the_factor_at_a_nearly_straight_corner_is_within_its_estimate_or_null(dent, hidden):
    """u is smooth, so the true factor is zero. Its rounding error grows like 1/dent."""
    outline = [[0, 0], [1, -dent], [1, 1], [-1, 1], [-1, -dent]]
    result = solve(polygon=outline, dirichlet="exp(x)*sin(y + 1)", tolerance=1e-8)
    corner = corner_at(result, 0, 0)
    estimate = result.error_estimate.intensity_factors[result.corners.index(corner)][0]
    assert result.converged
    assert codes(result) == ({"ill-conditioned-factor"} if hidden else set())
    assert corner.intensity_factors[0] == (None if hidden else pytest.approx(0, abs=estimate))
