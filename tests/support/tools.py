"""Programs that the `test` extra installs beside the interpreter."""

import sysconfig
from pathlib import Path


def tool(name: str) -> str:
    return str(Path(sysconfig.get_path("scripts")) / name)
