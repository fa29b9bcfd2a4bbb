"""Tells a workbook of results from one of input data, by a document property that Excel and LibreOffice keep."""

import zipfile
from pathlib import Path
from typing import IO

from ...machine import raise_if_machine_fault

MARK = "reportgen.results"
_MOST_BYTES = 2**16


def has_mark(workbook: Path | IO[bytes]) -> bool:
    """Raises `OSError` when the file cannot be opened."""
    if isinstance(workbook, Path):
        with workbook.open("rb") as file:
            return has_mark(file)
    try:
        with zipfile.ZipFile(workbook) as package, package.open("docProps/custom.xml") as properties:
            return f'name="{MARK}"'.encode() in properties.read(_MOST_BYTES)
    except Exception as error:  # zipfile and zlib fail in many ways on what is not ours
        raise_if_machine_fault(error)
        return False
