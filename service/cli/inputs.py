"""Build a request from the files and flags of the command line. A file's contents tell its format."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast

from service.cli.numerals import Mark
from service.cli.options import given, read_point
from service.cli.point_table import read_point_table
from service.decoding import decode_text, read_json
from solver.errors import InputError, shown
from solver.problem.outline import Ring, read_points, read_rings

LARGEST_FILE = 256 * 2**20
_WKT = re.compile(
    r"(SRID=\d+;\s*)?(MULTI)?(POLYGON|LINESTRING|POINT)\s*(Z|M|ZM)?\s*\(|GEOMETRYCOLLECTION", re.I
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def build_request(
    file: Path | None,
    *,
    holes: list[Path] | None,
    point: list[str] | None,
    points: Path | None,
    decimal: str | None,
    **flags: object,
) -> dict[str, Any]:
    """The file's fields, replaced by those that flags give. Holes and points are added to the file's."""
    mark = _mark(decimal)
    if file is None and flags["angle"] is None:
        raise InputError("", "Give a FILE (- for standard input) or an angle, such as --angle 270deg.")
    request = _read_request(file, mark) if file else {}
    if any(flags.get(name) is not None for name in ("level", "tolerance", "levels")):
        request = {name: value for name, value in request.items() if name not in ("level", "tolerance")}
    request |= given(**flags)
    _extend(request, "holes", [_read_hole(path, mark) for path in holes or []])
    _extend(request, "points", [read_point(text) for text in point or []])
    _extend(request, "points", read_point_file(points, decimal) if points else [])
    return request


def read_point_file(path: Path, decimal: str | None) -> Ring:
    with _naming(path):
        raw = _read_bytes(path)
        text = _decode(raw)
        if text.lstrip().startswith(("[", "{")):
            return read_points(read_json(raw))
        return list(read_point_table(text, _mark(decimal)).values())


def _mark(decimal: str | None) -> Mark | None:
    if decimal not in (None, "point", "comma"):
        raise InputError("", f"--decimal is {shown(decimal)}; give point or comma.")
    return cast(Mark | None, decimal)


def _extend(request: dict[str, Any], name: str, more: list[Any]) -> None:
    present = request.get(name) or []
    if more and isinstance(present, list):  # anything else is left for the request's model to refuse
        request[name] = present + more


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    name = "Standard input" if str(path) == "-" else str(path)
    try:
        yield
    except OSError as error:
        raise InputError("", f"Cannot read {name}: {error.strerror}.") from None
    except (ValueError, InputError) as error:
        raise InputError("", f"{name}: {error}") from None


def _read_bytes(path: Path) -> bytes:
    if str(path) == "-":
        raw = sys.stdin.buffer.read(LARGEST_FILE + 1)
    else:
        with path.open("rb") as file:
            raw = file.read(LARGEST_FILE + 1)
    if len(raw) > LARGEST_FILE:
        raise ValueError(f"it is larger than {LARGEST_FILE >> 20} MiB.")
    if raw.startswith(_WORKBOOKS):
        raise ValueError("it is a workbook or an archive; save the sheet as CSV.")
    if not raw.strip():
        raise ValueError("it is empty.")
    return raw


def _decode(raw: bytes) -> str:
    try:
        return decode_text(raw)
    except InputError:
        if b"\0" in raw:
            raise
        # A legacy code page can change only titles and headings: a number that it touches is refused.
        return raw.decode("ascii", errors="replace")


def _read_request(path: Path, mark: Mark | None) -> dict[str, Any]:
    with _naming(path):
        raw = _read_bytes(path)
        text = _decode(raw).strip()
        if text.startswith(("{", "[")) or path.suffix.lower() in (".json", ".geojson"):
            document = read_json(raw)
            if isinstance(document, dict) and "type" not in document:
                return document
            read_rings(document)
            return {"polygon": document}
        if _WKT.match(text.strip('"')) or path.suffix.lower() == ".wkt":
            read_rings(text.strip('"'))
            return {"polygon": text.strip('"')}
        return {"polygon": _one_ring(read_point_table(_decode(raw), mark))}


def _one_ring(table: dict[int, tuple[float, float]]) -> Ring:
    """Some programs list several rings, each closed and followed by a gap."""
    lines, ring = list(table), list(table.values())
    for index in range(3, len(ring) - 3):
        if ring[index] == ring[0] != ring[-1] == ring[index + 1]:
            raise ValueError(
                f"line {lines[index]} closes the outline and another ring follows; "
                "put each hole in a file of its own and give it with --hole."
            )
    return ring


def _read_hole(path: Path, mark: Mark | None) -> Ring:
    request = _read_request(path, mark)
    with _naming(path):
        if list(request) != ["polygon"] or len(rings := read_rings(request["polygon"])) != 1:
            raise ValueError("a hole's file must hold one ring and nothing else.")
        return rings[0]
