"""Time ecfem beside NGSolve and plain scikit-fem, and print a Markdown table."""

import argparse
import os
import platform
from importlib.metadata import version
from pathlib import Path

from benchmarks import http_overhead, per_digit, per_unknown


def main() -> None:
    parts = {
        "unknowns": per_unknown.against_rivals,
        "growth": per_unknown.growth,
        "digits": per_digit.rows,
        "extras": per_unknown.extras,
        "http": http_overhead.rows,
    }
    parser = argparse.ArgumentParser(prog="benchmarks/run", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    parser.add_argument("--plot", type=Path, metavar="FILE", help="also draw error against time")
    options = parser.parse_args()

    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "scikit-fem", "ngsolve"))
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}, {libraries}\n")
    print("| work | ecfem | against | ratio |\n| --- | --- | --- | --- |")
    for name in options.only:
        for row in parts[name]():
            print(f"| {' | '.join(row)} |", flush=True)
    if options.plot:
        per_digit.plot(options.plot)


if __name__ == "__main__":
    main()
