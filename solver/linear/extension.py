"""Extend values on some coarse edges to the others, as the solution without a load."""

import numpy as np

from solver.arrays import Floats, Ints, Mask
from solver.linear.condensation import Condensation
from solver.linear.skeleton import solve_skeleton


def extend(condensation: Condensation, ids: Ints, sides: Ints, free: Mask, rims: Floats) -> Floats:
    """`rims` (cases, triangles, 3n), changed at the `free` nodes so that a_h(·, v) = 0 there.

    `ids` (triangles, 3n) and `sides` (triangles, 3) are those of the mesh's first triangles.
    """
    count = int(free.sum())
    unknowns = np.where(free, free.cumsum() - 1, count)[ids]
    right = [np.bincount(unknowns.ravel(), -condensation.apply(rim).ravel(), count + 1) for rim in rims]
    change = np.zeros((len(rims), count + 1))
    change[:, :count] = solve_skeleton(condensation.schur, unknowns, sides, np.array(right).T[:count]).T
    extended: Floats = rims + change[:, unknowns]
    return extended
