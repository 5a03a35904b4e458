"""Reads the text files that users make: lists, tables and settings."""

import codecs
import csv
import io
from pathlib import Path
from typing import Iterator, Sequence

from .programs import StudyError


def read_text(path: Path) -> str:
    """UTF-8, or UTF-16 with a byte-order mark. Every line ends in LF.

    Other bytes are kept as Python keeps them in a file's name, so they still name that file."""
    data = path.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = io.TextIOWrapper(io.BytesIO(data), "utf-16" if wide else "utf-8-sig",
                            "replace" if wide else "surrogateescape").read()
    if "\0" in text:
        raise StudyError(f"{path} holds zero bytes, so it is not text; save it as UTF-8")
    return text


def _cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line.strip(" ")], delimiter=delimiter,
                                                     skipinitialspace=True), [])]


def read_table(path: Path, columns: Sequence[str]) -> Iterator[tuple[str, list[str]]]:
    """For each row, its place as FILE:LINE and its cells in these columns.

    The header is the first line that names them all, in any case. It also shows the delimiter."""
    lines = enumerate(read_text(path).split("\n"), 1)
    try:
        heads = ((delimiter, _cells(line.lower().lstrip("#"), delimiter))
                 for _, line in lines for delimiter in "\t,;| ")
        for delimiter, head in heads:
            if set(columns) <= set(head):
                break
        else:
            raise StudyError(f"{path}: no line names the columns {', '.join(columns)}")
        places = [head.index(column) for column in columns]
        for number, line in lines:
            cells = _cells(line, delimiter)
            if any(cells) and not line.startswith("#"):
                cells += [""] * len(head)
                yield f"{path}:{number}", [cells[place] for place in places]
    except csv.Error as error:
        raise StudyError(f"{path}: {error}") from error
