"""Write the files that `--output` names."""

import os
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from service.cli.terminal import say
from solver.errors import EcfemError, InputError


def _extension(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")


def check_outputs(paths: Iterable[Path], formats: Collection[str], inputs: Iterable[Path | None]) -> None:
    """Called before the work, so that a slip in a name costs no solve."""
    sources = [source for source in inputs if source and os.path.exists(source)]
    for path in paths:
        if _extension(path) not in formats:
            raise InputError("", f"Cannot write {path}: end its name in one of .{', .'.join(formats)}.")
        if not os.path.isdir(path.parent):
            raise InputError("", f"Cannot write {path}: there is no folder {path.parent}.")
        if os.path.isdir(path):
            raise InputError("", f"Cannot write {path}: it is a folder.")
        if os.path.exists(path) and any(path.samefile(source) for source in sources):
            raise InputError("", f"Cannot write {path}: it is an input; choose another name.")


def write_outputs(paths: Iterable[Path], document: str, export: Callable[[str], bytes]) -> None:
    """A .json file gets the result document, and any other `export(extension)`."""
    for path in paths:
        contents = f"{document}\n".encode() if _extension(path) == "json" else export(_extension(path))
        try:
            _replace(Path(os.path.realpath(path)), contents)
        except OSError as error:
            raise EcfemError(f"Cannot write {path}: {error.strerror}.") from None
        say(f"Wrote {path}", stderr=True)


def _replace(path: Path, contents: bytes) -> None:
    """An earlier file stays whole if the writing fails."""
    partial = path.with_name(f".ecfem-{os.getpid()}.part")
    try:
        partial.write_bytes(contents)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)
