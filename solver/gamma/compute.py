"""γ* as the root of the pollution functions, extrapolated from small fans to an infinite one."""

import numpy as np

from solver.arrays import Floats
from solver.elements.modes import all_whole, exponents_below, is_mixed, polluting_exponents
from solver.gamma.key import Gamma, GammaKey
from solver.gamma.patch import Numbering, Patch
from solver.gamma.pollution import Fan, Pollution, wedge_parts
from solver.mesh.fans import unit_spokes
from solver.problem.fields import Correction
from solver.threads import one_blas_thread

_NEWTON_STEPS = 30
_QUADRATURE = 1e-15  # finer rules move γ by less than this, or than its other errors


def compute_gamma(key: GammaKey) -> Gamma:
    fan = Fan(unit_spokes(key.angle, key.mesh_family, key.wedges), key.angle, key.sides, key.period)
    return gamma_of_fan(fan, key.degree, key.correction)


def gamma_of_fan(fan: Fan, degree: int, correction: Correction) -> Gamma:
    """Corrects as many leading modes as have a definite root."""
    exponents = polluting_exponents(degree, fan.angle, is_mixed(fan.sides))
    if all_whole(exponents):
        zeros = [0.0] * len(exponents)
        return Gamma(gamma=zeros, exponents=exponents.tolist(), accuracy=0, defects=zeros, complete=True)
    with one_blas_thread():
        for count in range(len(exponents), 0, -1):
            if found := _definite_root(fan, degree, correction, exponents[:count]):
                return found.model_copy(update={"complete": count == len(exponents)})
    return Gamma(gamma=[], exponents=[], accuracy=0, defects=[], complete=False)


def _fan_sizes(degree: int) -> list[int]:
    """Low degrees converge more slowly in the size, and cost less."""
    return {1: [12, 16, 20, 24, 28, 32, 40], 2: [8, 10, 12, 14, 16, 20, 24]}.get(
        degree, [8, 9, 10, 11, 12, 14, 16]
    )


def _error_orders(fan: Fan, degree: int, exponent: float, count: int) -> list[float]:
    """g_i on a fan of size m differs from its limit by powers of 1/m: the lowest `count` of them.

    The truncated interpolation error gives 2k − 2λ_i + j. Each mode l that the fan's symmetry does not
    keep apart from mode i comes back from the rim with 2λ_l.
    """
    series = 2 * degree - 2 * exponent + np.arange(count)
    others = exponents_below(series[-1] / 2, fan.angle, is_mixed(fan.sides))
    others = others[(np.abs(others - exponent) > 1e-9) & fan.couples(others, exponent)]
    orders: list[float] = []
    for order in sorted([*series, *(2 * others)]):
        if not orders or order > orders[-1] + 0.02:
            orders.append(order)
    return orders[:count]


def _limit_weights(fan: Fan, degree: int, exponents: Floats, sizes: list[int]) -> Floats:
    """(modes, sizes): Richardson's weights."""
    ratios = np.array(sizes) / sizes[-1]
    orders = np.array([[0, *_error_orders(fan, degree, exponent, len(sizes) - 1)] for exponent in exponents])
    weights: Floats = np.linalg.inv(ratios[:, None] ** -orders[:, None, :])[:, 0]
    return weights


def _definite_root(fan: Fan, degree: int, correction: Correction, exponents: Floats) -> Gamma | None:
    sizes = _fan_sizes(degree)
    pollution = Pollution(fan, degree, correction, exponents, sizes)
    weights = _limit_weights(fan, degree, exponents, sizes)
    gamma, before = np.zeros(len(exponents)), np.inf
    for _ in range(_NEWTON_STEPS):
        try:
            values, slopes = pollution(gamma)
            limit, jacobian = (weights * values).sum(axis=1), np.einsum("is,isj->ij", weights, slopes)
            step = np.linalg.solve(jacobian, limit)
        except (np.linalg.LinAlgError, RuntimeError):  # a singular matrix, on the way to no root
            return None
        gamma, size = gamma - step, np.abs(step).max()
        if not np.abs(gamma).max() < 1e5:
            return None
        # Newton converges quadratically until rounding stops it.
        if (
            size < 1e-8 * np.abs(gamma).max() + 1e-15
            or 1e-6 * max(1, np.abs(gamma).max()) > size > before / 2
        ):
            break
        before = size
    else:
        return None
    if not _is_definite(fan, degree, correction, gamma):
        return None

    coarser = (_limit_weights(fan, degree, exponents, sizes[1:]) * values[:, 1:]).sum(axis=1)
    rounding = 4e-16 * np.abs(weights).sum(axis=1) * (np.abs(jacobian) @ np.abs(gamma))
    defects = np.abs(coarser - limit) + rounding
    accuracy = (np.abs(np.linalg.inv(jacobian)) @ defects).max() + (size if size > before / 2 else size**2)
    return Gamma(
        gamma=gamma.tolist(),
        exponents=exponents.tolist(),
        accuracy=accuracy + _QUADRATURE,
        defects=defects.tolist(),
        complete=True,
    )


def _is_definite(fan: Fan, degree: int, correction: Correction, gamma: Floats) -> bool:
    """Whether a_h is positive definite on a small fan with a free rim, and so on any mesh that holds it."""
    if correction == "layer":
        return bool(gamma.max() < 1)
    patch = Patch(fan.spokes, degree, 2)
    blocks, parts = patch.stiffness[patch.wedges], wedge_parts(patch, correction, len(gamma))
    blocks[: parts.shape[1]] -= np.tensordot(gamma, parts, 1)
    free = fan.free_nodes(patch) * (patch.polar[0] > 0)  # pinning the corner removes the constants
    try:
        np.linalg.cholesky(Numbering.of(*patch.polar, free).matrix(blocks).toarray())
    except np.linalg.LinAlgError:
        return False
    return True
