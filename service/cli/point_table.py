"""Read x and y from a table as people save it: any usual separator, titles, a header, blank lines."""

import csv
import re
from typing import NamedTuple

from service.cli.numerals import Cell, Mark, read_numbers, readings
from solver.errors import shown

# A comma comes late, because between other separators it is a decimal mark.
_SEPARATORS = ("\t", ";", "|", ",", " ")
_NAMES = {"x": "x", "y": "y", "easting": "x", "northing": "y"}
_UNIT = re.compile(r"[(\[](.*)[)\]]")
# A spreadsheet's failed formula, such as #REF! or #N/A, is no comment.
_COMMENT = re.compile(r"\s*(```|#(?![^\sa-z,;]+[!?]|N/?[ADV]\b|#+[,;\t]))")
_SUMMARY = re.compile(r"((sub|grand )?totale?s?|summ?[ae]?|somm[ae]|gesamt|mean|average|centroid)\b", re.I)
_STARTS_AS_NUMBER = re.compile(r"[+\-−]?[.,]?\d")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def cell(self, column: int) -> Cell:
        return Cell(self.line, self.cells[column] if column < len(self.cells) else "")

    @property
    def filled(self) -> list[int]:
        return [column for column, text in enumerate(self.cells) if text]

    @property
    def numbers(self) -> list[int]:
        return [column for column, text in enumerate(self.cells) if readings(text)]


def read_point_table(text: str, mark: Mark | None = None) -> dict[int, tuple[float, float]]:
    """The point on each line that holds one. Raises ValueError, naming the line at fault."""
    lines = list(enumerate(re.split(r"\r\n|\r|\n", text.rstrip("\x1a")), start=1))
    separator, rows = _split(lines)
    header = next((index for index, row in enumerate(rows) if _named_columns(row)), None)
    if header is not None and not any(
        len(row.numbers) >= 2 for row in rows[:header] if row.numbers == row.filled
    ):
        columns, rows = _columns_by_header(rows[header], rows[header + 1 :], separator)
    else:
        columns, rows = _columns_by_position(rows)
    _refuse_summaries(rows)
    cells = [row.cell(column) for row in rows for column in columns]
    numbers = read_numbers(cells, mark, point_is_likely=separator != ";")
    return {row.line: (x, y) for row, x, y in zip(rows, numbers[::2], numbers[1::2], strict=True)}


def _rows(lines: list[tuple[int, str]], separator: str) -> list[Row]:
    rows = []
    for number, line in lines:
        if separator == " ":
            line = re.sub(r"\s+(?=[(\[])", "", line.replace("\t", " ").strip())  # "x (mm)" is one name
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
        except csv.Error:
            raise ValueError(f"line {number} is {shown(line)}, which is no row of a table.") from None
        row = Row(number, [cell.strip() for cell in cells])
        if row.filled and (not _COMMENT.match(line) or _is_commented_header(row)):
            rows.append(row)
    return rows


def _is_commented_header(row: Row) -> bool:
    """numpy writes its header as a comment, and a column of vertex numbers may be called #."""
    return len(row.filled) <= 4 and _named_columns(row) is not None


def _split(lines: list[tuple[int, str]]) -> tuple[str, list[Row]]:
    """By the separator that finds two numbers on the most lines."""
    tables = [(separator, _rows(lines, separator)) for separator in _SEPARATORS]
    separator, rows = max(tables, key=lambda table: sum(len(row.numbers) >= 2 for row in table[1]))
    if not any(len(row.numbers) >= 2 for row in rows):
        raise ValueError(
            "no line holds two numbers; give a JSON request, WKT, GeoJSON, or x and y on each line."
        )
    return separator, rows


def _axis(heading: str) -> str | None:
    words = re.findall(r"[^\W_]+", _UNIT.sub("", heading).lower())
    axes = {_NAMES[word] for word in words if word in _NAMES}
    return axes.pop() if len(axes) == 1 else None


def _named_columns(row: Row) -> list[int] | None:
    axes = [_axis(cell) for cell in row.cells]
    return [axes.index("x"), axes.index("y")] if axes.count("x") == axes.count("y") == 1 else None


def _columns_by_header(header: Row, rows: list[Row], separator: str) -> tuple[list[int], list[Row]]:
    rows = [row for row in rows if row.cells != header.cells]
    if rows and not any(_STARTS_AS_NUMBER.match(cell) for cell in rows[0].cells):
        rows = rows[1:]  # units
    if not rows:
        raise ValueError(f"no points follow the header on line {header.line}.")
    if separator == " " and header.cells[0] == "#" and len(header.cells) > len(rows[0].cells):
        header = Row(header.line, header.cells[1:])
    for row in rows:
        if row.filled[-1] > header.filled[-1]:
            raise ValueError(
                f"line {row.line} has more columns than the header on line {header.line}; "
                "if it has decimal commas, separate the columns with semicolons."
            )
    columns = _named_columns(header) or []
    units = [unit[1] for column in columns if (unit := _UNIT.search(header.cells[column]))]
    if len(set(units)) > 1:
        raise ValueError(
            f"line {header.line} gives x in {shown(units[0])} and y in {shown(units[1])}; use one unit."
        )
    return columns, rows


def _columns_by_position(rows: list[Row]) -> tuple[list[int], list[Row]]:
    start = next(index for index, row in enumerate(rows) if len(row.numbers) >= 2)
    columns = rows[start].numbers
    # A first point with a typing error must not pass for a title.
    while start and _resembles_point(rows[start - 1], columns):
        start -= 1
    for row in rows[start:]:
        if len(row.numbers) > 2 or (len(row.numbers) == 2 and row.numbers != columns):
            raise ValueError(
                f"line {row.line} has {len(row.numbers)} numbers in {len(row.cells)} columns; name x and y "
                "in a header row, and with decimal commas put semicolons between the columns."
            )
    return columns, rows[start:]


def _resembles_point(row: Row, columns: list[int]) -> bool:
    first, second = (row.cell(column).text for column in columns[:2])
    if readings(second):
        return len(first) <= 3 or bool(re.search(r"[\d#]", first))
    return bool(_STARTS_AS_NUMBER.match(first))


def _refuse_summaries(rows: list[Row]) -> None:
    for row in rows:
        for label in filter(_SUMMARY.match, row.cells):
            raise ValueError(f"line {row.line} is labelled {shown(label)}, so it is no point; remove it.")
