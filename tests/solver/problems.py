"""Short ways to state and solve a problem in a test."""

import solver

L_SHAPE = [[0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]]
SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]]
BOX = [[-1, -1], [1, -1], [1, 1], [-1, 1]]
CORE = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]]
L_SHAPE_INTEGRAL = 0.21407580268653  # of u with f = 1: NGSolve 6.2, hp meshes of orders 12 and 14


def solve(request=(), limits=None, **fields):
    return solver.solve(solver.Problem.model_validate(dict(request) | fields), limits=limits).result


def study(request=(), **fields):
    return solver.run_study(solver.Study.model_validate(dict(request) | fields)).rows


def corner_at(result, x, y):
    [corner] = [c for c in result.corners if abs(complex(*c.position) - complex(x, y)) < 1e-9]
    return corner


def codes(result):
    return {notice.code for notice in result.warnings}
