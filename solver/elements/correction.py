"""The modifications c_h of Horger, Pustejovska and Wohlmuth, (5.1) and (5.2), element by element."""

from dataclasses import dataclass

import numpy as np

from solver.arrays import Floats, Points
from solver.elements import lagrange, lattice
from solver.elements.quadrature import triangle_rule
from solver.problem.fields import Correction


def corrected_rows(correction: Correction, count: int) -> int:
    """How many layers of elements `count` parameters change."""
    return count if correction == "layer" else min(count, 1)


def correction_parts(correction: Correction, count: int, degree: int, spokes: Points) -> Floats:
    """(count, rows, local, local): c_j on an element in each corrected row of a wedge.

    `spokes` (2,) are the wedge's sides from the corner, scaled so that the fan's longest is 1.
    """
    shape = lagrange.cotangents(np.array([0, *spokes]))
    if correction == "layer":
        return np.eye(count)[:, :, None, None] * lagrange.stiffness(degree, shape)
    # r̂ is the interpolant of r/h, as in the paper's numbers; the exact r moves γ by 2 %.
    rule = triangle_rule(min(50, degree * (count + 1)))
    radius = np.abs(lattice.nodes(degree) @ spokes / degree) @ lagrange.basis(degree, rule.xi, rule.eta)
    parts = np.array([lagrange.weighted_stiffness_parts(degree, rule, radius**j) for j in range(count)])
    matrices: Floats = np.einsum("v,jvab->jab", shape, parts)[:, None]
    return matrices


@dataclass(frozen=True)
class WedgeCorrection:
    """c_h on one wedge of a fan. Congruent wedges with the same γ compare equal."""

    correction: Correction
    gamma: tuple[float, ...]
    spokes: tuple[float, complex]

    @property
    def rows(self) -> int:
        return corrected_rows(self.correction, len(self.gamma))

    def matrices(self, degree: int) -> Floats:
        """(rows, local, local): what to take from the stiffness matrix in each row."""
        parts = correction_parts(self.correction, len(self.gamma), degree, np.array(self.spokes))
        return (np.array(self.gamma) @ parts.reshape(len(parts), -1)).reshape(parts.shape[1:])
