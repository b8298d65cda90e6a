"""γ* and the symmetry class of a caller's own fan."""

import numpy as np
import pytest

import solver
from tests.solver.known_solutions import pairs

TURNS = np.exp(1j * np.pi / 4 * np.arange(7))
CRISS_CROSS = TURNS * [1, 2**0.5, 1, 2**0.5, 1, 2**0.5, 1]
MIRRORED = TURNS * [1, 0.8, 1.1, 0.9, 1.1, 0.8, 1]
LOPSIDED = TURNS * [1, 0.8, 1.1, 0.9, 1, 1.2, 1]


def gamma_of(spokes, degree=2, **options):
    return solver.fan_gamma(solver.FanQuery(fan=pairs(spokes), degree=degree, **options))


@pytest.mark.parametrize(
    ("spokes", "degree", "symmetry", "optimal"),
    [
        (TURNS, 4, "G3", True),
        (TURNS[::2], 4, "G3", False),
        (CRISS_CROSS, 3, "criss-cross", True),
        (CRISS_CROSS, 4, "criss-cross", False),
        (MIRRORED, 1, "G2", True),
        (MIRRORED, 2, "G2", False),
        (LOPSIDED, 1, "G1", False),
        (LOPSIDED[:6], 1, "G1", True),
    ],
)
def test_symmetry_and_order(spokes, degree, symmetry, optimal):
    found = gamma_of(spokes, degree)
    assert (found.symmetry, found.optimal_order, not found.warnings) == (symmetry, optimal, optimal)


def test_a_turned_scaled_and_rounded_fan_is_our_own():
    ours = solver.find_gamma(solver.GammaQuery(angle="270deg", degree=3))
    assert gamma_of((25 * np.exp(2j) * TURNS).round(6), 3).gamma == pytest.approx(ours.gamma, abs=1e-11)


def test_a_nearly_regular_fan_takes_the_general_path_to_nearly_the_same_gamma():
    found = gamma_of(TURNS * [1, 1 + 1e-5, 1, 1, 1, 1, 1])
    assert found.symmetry == "G1"
    assert found.gamma == pytest.approx(gamma_of(TURNS).gamma, abs=1e-6)


def test_a_mirror_image_with_its_sides_exchanged_has_the_same_gamma():
    one = gamma_of(LOPSIDED, 1, sides="dirichlet-neumann")
    other = gamma_of(LOPSIDED[::-1].conj(), 1, sides="neumann-dirichlet")
    assert one.gamma == pytest.approx(other.gamma, abs=1e-9)


@pytest.mark.parametrize(
    ("spokes", "words"),
    [
        (TURNS[::-1], "counter-clockwise"),
        (np.append(0, TURNS), "origin"),
        (TURNS[:1], "Got 1 points"),
        (np.exp(1j * np.arange(8)), "at most 360°"),
    ],
)
def test_refusals(spokes, words):
    with pytest.raises(solver.InputError, match=words):
        gamma_of(spokes)
