"""Order k + 1 for data that do not vanish at the corner, at angles that are no multiples of 45°."""

import numpy as np
import pytest

from tests.solver.known_solutions import KnownProblem
from tests.solver.problems import L_SHAPE, L_SHAPE_INTEGRAL, codes, corner_at, solve, study

SMOOTH = "exp(x)*cos(2*y - 0.3)"  # −Δ of it is three times itself
MARGIN = 0.15  # of an order, at the levels that a test can afford


def singular(degrees, amounts=(1, -0.7, 0.5), wave="sin", shift=0):
    exponents = [(i + 1 - shift) * 180 / degrees for i in range(len(amounts))]
    return " + ".join(f"{a}*r^{e!r}*{wave}({e!r}*theta)" for a, e in zip(amounts, exponents, strict=True))


def ordinary(degrees, **options):
    return {
        "angle": f"{degrees}deg",
        "exact": f"{singular(degrees, **options)} + {SMOOTH}",
        "rhs": f"3*{SMOOTH}",
    }


def slope(errors):
    """Fitted to all levels: a single error may pass through zero."""
    return -np.polyfit(np.arange(len(errors)), np.log2(errors), 1)[0]


@pytest.mark.parametrize("correction", ["layer", "function"])
@pytest.mark.parametrize("degree", [1, 2, 3, 4])
@pytest.mark.parametrize("degrees", [127, 200, 283, 347])
def test_full_order(degrees, degree, correction):
    levels = [4, 5] if degree > 2 else [5, 6]
    rates = study(ordinary(degrees), degree=degree, correction=correction, levels=levels)[-1].rates
    assert min(rates.recovered.l2, rates.discrete.weighted_l2) > degree + 1 - MARGIN
    assert min(rates.recovered.h1, rates.discrete.weighted_h1) > degree - MARGIN


@pytest.mark.parametrize(
    ("degree", "correction"), [(5, "layer"), (5, "function"), (6, "layer"), (6, "function")]
)
def test_full_order_at_the_highest_degrees(degree, correction):
    problem = {"angle": "250deg", "exact": f"{singular(250)} + cos(7*x - 4*y)", "rhs": "65*cos(7*x - 4*y)"}
    rates = study(problem, degree=degree, correction=correction, levels=[4, 5])[-1].rates
    assert rates.recovered.l2 > degree + 1 - MARGIN


@pytest.mark.parametrize("degree", [2, 3])
@pytest.mark.parametrize(("wave", "shift"), [("cos", 0.5), ("cos", 0)])
def test_full_order_with_neumann_sides(degree, wave, shift):
    sin, cos = np.sin(np.radians(233)), np.cos(np.radians(233))
    by_y = "(-2)*exp(x)*sin(2*y - 0.3)"
    boundary = [{"edges": [0], "neumann": f"-{by_y}"}]
    if not shift:
        boundary.append({"edges": [5], "neumann": f"{-sin}*{SMOOTH} + {cos}*{by_y}"})
    rows = study(ordinary(233, wave=wave, shift=shift), boundary=boundary, degree=degree, levels=[5, 6])
    assert corner_at(rows[-1], 0, 0).sides == ("neumann-dirichlet" if shift else "neumann-neumann")
    assert rows[-1].rates.recovered.l2 > degree + 1 - MARGIN


@pytest.mark.parametrize("correction", ["layer", "function"])
@pytest.mark.parametrize("degree", [1, 2, 3])
def test_every_figure_converges_at_full_order(degree, correction):
    known = KnownProblem(3)
    rows = study(
        known.request(), degree=degree, correction=correction, levels=[6 - degree, 7 - degree, 8 - degree]
    )
    errors = [known.errors(row) for row in rows]
    # The error at a single point depends on its place in an element, so values have a test of their own.
    for name in errors[0].keys() - {"values"}:
        assert slope([np.max(error[name][0]) for error in errors]) > degree + 1 - 2 * MARGIN, name


@pytest.mark.parametrize("degree", [2, 3, 4])
def test_values_and_gradients_converge_right_up_to_the_corner(degree):
    z = np.outer(10.0 ** -np.arange(0.1, 6, 0.02), np.exp(1j * np.radians([20, 150, 270]))).ravel()
    exponent, power = 180 / 283, np.abs(z) ** (180 / 283) * np.exp(180j / 283 * (np.angle(z) % (2 * np.pi)))
    wave = np.exp(z.real) * np.exp(1j * (2 * z.imag - 0.3))
    values, gradients = (
        power.imag + wave.real,
        (-1j * exponent * power / z).conj() + wave.real - 2j * wave.imag,
    )
    rows = study(ordinary(283, amounts=[1]), degree=degree, levels=[3, 4, 5], points=np.c_[z.real, z.imag])
    assert slope([np.abs(row.values - values).max() for row in rows]) > degree + 1 - 2 * MARGIN
    relative = [np.abs(np.array(row.gradients) @ [1, 1j] - gradients) / np.abs(gradients) for row in rows]
    assert slope(np.max(relative, axis=1)) > degree - 2 * MARGIN


def test_intensity_factors_of_every_mode():
    corner = corner_at(solve(ordinary(283, amounts=(2, -3, 0, 0.5)), degree=4, level=5), 0, 0)
    assert corner.exponents == pytest.approx(np.arange(1, 8) * 180 / 283)
    assert corner.intensity_factors[:4] == pytest.approx([2, -3, 0, 0.5], abs=1e-6)


@pytest.mark.parametrize("gap", [1e-2, 1e-4, 1e-7, 1e-10, -1e-4, -1e-9])
def test_an_angle_near_resonance_behaves_like_the_resonant_one(gap):
    """At 270° f = 1 brings r² log r. The integral depends smoothly on the angle, so its slope predicts it."""
    at = {d: solve(angle=f"{270 + d!r}deg", rhs=1, degree=4, level=5) for d in (gap, -1e-3, 1e-3)}
    change = (at[1e-3].integral - at[-1e-3].integral) / 2e-3 * gap
    assert at[gap].integral == pytest.approx(L_SHAPE_INTEGRAL + change, abs=2e-12 + 1e-4 * gap**2)
    first = [corner_at(result, 0, 0).intensity_factors[0] for result in at.values()]
    assert first[0] == pytest.approx(np.mean(first[1:]), abs=1e-9 + 0.01 * abs(gap))


def test_a_whole_exponents_factor_is_that_of_r_squared_beside_r_squared_log_r():
    logarithmic = "r^2*(log(r)*sin(2*theta) + theta*cos(2*theta))"
    result = solve(polygon=[[0, 0], [7, 0], [7, 7], [0, 7]], exact=f"{logarithmic} + 6*x*y", level=4)
    assert corner_at(result, 0, 0).intensity_factors[0] == pytest.approx(3, abs=1e-6)


def test_without_correction_the_pollution_stays():
    rows = study(polygon=L_SHAPE, rhs=1, degree=3, correction="none", levels=[3, 4, 5])
    assert rows[-1].rates.energy == pytest.approx(4 / 3, abs=0.02)
    # Galerkin's orthogonality holds only for plain elements.
    assert rows[-1].energy == pytest.approx(rows[-1].integral, rel=1e-12)
    assert all(corner.gamma == [] for corner in rows[-1].corners)


def test_a_study_gives_the_rates_that_its_rows_allow():
    first, second, third = study(ordinary(270), degree=2, levels=[3, 4, 5])
    assert (first.rates, second.rates.energy) == (None, None)
    assert second.rates.nodal.l2 == pytest.approx(np.log2(first.errors.nodal.l2 / second.errors.nodal.l2))
    steps = np.diff([row.integral for row in (first, second, third)])
    assert third.rates.integral == pytest.approx(np.log2(abs(steps[0] / steps[1])))


def test_a_mixed_slit_is_corrected_in_part_and_says_so():
    exact, faces = "r^(1/4)*sin(theta/4)", [{"edges": [6], "neumann": 0}]
    result = solve(angle="360deg", exact=exact, boundary=faces, degree=4, level=5)
    assert "partial-correction" in codes(result)
    assert corner_at(result, 0, 0).intensity_factors[0] == pytest.approx(1, abs=1e-6)


def test_a_load_with_no_series_is_solved_with_a_warning():
    rows = study(angle="270deg", rhs="-2.25/sqrt(r)", exact="r^1.5", degree=2, levels=[4, 5])
    assert "rough-data" in codes(rows[-1])
    assert rows[-1].rates.recovered.l2 > 2
