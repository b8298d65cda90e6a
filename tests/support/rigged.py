"""The real `ecfem` command, with a solver that misbehaves on request.

A solve whose `rhs` is the number N first does what the file $RIG_DIR/N says, and then really solves.
Everything around the solver (processes, queue, store) is the product's own.
"""

import os
import resource
import signal
import time
from pathlib import Path

import numpy as np

import solver
from service.cli import main

RIG = Path(os.environ["RIG_DIR"])
_solve, _compute_gamma = solver.solve, solver.compute_gamma


def _misbehave(order: Path) -> None:
    match order.read_text() if order.exists() else None:
        case "hold":
            while order.exists():
                time.sleep(0.01)
        case "blas":  # one LAPACK call of a minute or so, which no Python signal handler can interrupt
            np.linalg.eig(np.random.default_rng(0).random((3000, 3000)))
        case "crash":
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            os.kill(os.getpid(), signal.SIGSEGV)
        case "hog":
            hoard = []
            for _ in range(64):
                hoard.append(np.ones(2**22))
                time.sleep(0.01)
        case "raise":
            raise ZeroDivisionError("a private detail")


def solve(problem, *, progress, **options):
    order = RIG / str(problem.rhs)
    if order.exists():
        progress(1, "Rigged")
    _misbehave(order)
    return _solve(problem, progress=progress, **options)


def compute_gamma(key):
    with (RIG / "computed").open("a", encoding="utf-8") as record:
        print(key.name, file=record)
    _misbehave(RIG / "gamma")
    return _compute_gamma(key)


solver.solve, solver.compute_gamma = solve, compute_gamma
main()
