"""The history's text, also after an editor or a spreadsheet has saved it."""

import csv
import json
import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

_NO_VALUE = re.compile(r"|na|n/a|none|null|-|#.*", re.IGNORECASE)
# What stands before a comment, which starts a line or follows a space.
_CONTENT = re.compile(r'(?!#)(?:"[^"]*"|(?! #).)*|')


def _cells(line: str, delimiter: str) -> list[str]:
    if "#" in line:
        line = _CONTENT.findall(line)[0]
    if delimiter == " ":
        line = line.expandtabs().strip()
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def _header(path: Path, lines: list[str]) -> tuple[int, str, list[str]]:
    """Its line's index, the delimiter and the names. NumPy writes them as a comment."""
    found = None
    for index, line in enumerate(lines):
        for delimiter in ",;\t| " if "time" in line.lower() else "":
            names = _cells(line.removeprefix("#"), delimiter)
            lowered = {name.lower() for name in names}
            if "time" in lowered and (delimiter != " " or "step" in lowered or len(names) == 1):
                found = index, delimiter, names
                if not line.startswith("#"):
                    return found
                break
    if not found:
        raise ValueError(f"{path} has no line that names its columns, with time among them")
    return found


def _number(cell: str, decimal_comma: bool) -> float | None:
    try:
        return float(cell.translate(str.maketrans(",.", ".,")) if decimal_comma else cell)
    except ValueError:
        return np.nan if _NO_VALUE.fullmatch(cell) else None


def _column(cells: tuple[str, ...], decimal_comma: bool) -> NDArray[Any]:
    numbers = [_number(cell, decimal_comma) for cell in cells]
    return np.array(cells if None in numbers else numbers)


def read_table(path: Path, growing: bool) -> dict[str, NDArray[Any]]:
    """The named columns. One that holds anything but numbers is given as text.

    The last line of a file that is `growing` counts only once it has ended.
    """
    data = path.read_bytes()
    lines = re.split(r"\r\n?|\n", data.decode(json.detect_encoding(data), errors="replace"))
    if len(lines) < 2:
        raise ValueError(f"{path} has no rows yet")
    start, delimiter, names = _header(path, lines)
    names = [name.lower() if name.lower() == "time" else name for name in names]
    width, time = len(names), names.index("time")
    rows = []
    for number, line in enumerate(lines[start + 1 : -1 if growing else None], start + 2):
        cells = _cells(line, delimiter)
        if not any(re.match(r"[-+.,]?\d", cell) for cell in cells[: time + 1]):
            continue
        if len(cells) >= width and not any(cells[width:]):
            rows.append(cells[:width])
        elif number < len(lines):
            raise ValueError(f"{path}:{number} has {len(cells)} cells, for {width} columns")
    if not rows:
        raise ValueError(f"{path} has no rows yet")
    decimal_comma = any("," in row[time] for row in rows)
    columns: dict[str, NDArray[Any]] = {}
    for name, column in zip(names, zip(*rows, strict=True), strict=True):
        if name and name not in columns:
            columns[name] = _column(column, decimal_comma)
    if columns["time"].dtype.kind != "f":
        raise ValueError(f"{path} has a time that is no number")
    return columns
