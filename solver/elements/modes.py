"""The exponents of a corner's modes r^λ sin λθ (cos where the side θ = 0 is Neumann)."""

import math

import numpy as np

from solver.arrays import Floats

WHOLE = 1e-11  # an exponent this near a whole number is one


def is_mixed(sides: str) -> bool:
    return sides in ("dirichlet-neumann", "neumann-dirichlet")


def exponents_below(bound: float, angle: float, mixed: bool) -> Floats:
    """λ_i = iπ/ω for like sides, (i − ½)π/ω for mixed ones."""
    shift = 0.5 * mixed
    count = math.ceil((bound - WHOLE) * angle / math.pi + shift) - 1
    return (np.arange(1, count + 1) - shift) * (math.pi / angle)


def polluting_exponents(degree: int, angle: float, mixed: bool) -> Floats:
    """Those with 2λ < k + 1: each needs one parameter."""
    return exponents_below((degree + 1) / 2, angle, mixed)


def all_whole(exponents: Floats) -> bool:
    """Then the modes are polynomials, and γ = 0."""
    return bool(np.all(np.abs(exponents - np.round(exponents)) < WHOLE))
