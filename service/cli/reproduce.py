"""`ecfem reproduce`."""

from pathlib import Path
from typing import Annotated

import typer

from service.cli.terminal import Progress, progress_bar, say, show_table
from solver.errors import EcfemError


def reproduce(
    full: Annotated[bool, typer.Option("--full", help="Run the finest levels too.")] = False,
    output: Annotated[Path, typer.Option(metavar="DIR", help="Where the plots go.")] = Path("reproduction"),
) -> None:
    """Recompute the paper's tables and plots, beside the published figures."""
    from solver import reproduction

    progress: Progress
    try:
        output.mkdir(parents=True, exist_ok=True)
        tables = reproduction.reproduce(output, full=full, progress=lambda *state: progress(*state))
        while True:
            # The bar is wiped before each table, or the two would overwrite each other.
            with progress_bar() as progress:
                table = next(tables, None)
            if table is None:
                break
            say(table.title, "bold")
            show_table(table.columns, table.rows)
            if table.note:
                say(table.note, "dim")
            say()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise EcfemError(f"Cannot write into {output}: {error.strerror}.") from None
    say(f"The plots are in {output}", stderr=True)
