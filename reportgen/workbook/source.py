"""A workbook on disk. It is only ever read, and read once: all later work is on these bytes."""

from pathlib import Path

from .problems import Code, refusal

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
MOST_FILE_BYTES = 50 * 2**20


def read_file(path: Path) -> bytes:
    """Raises `OSError` when it cannot be read, and `WorkbookError` when it is too large."""
    with path.open("rb") as file:
        content = b"" if path.stat().st_size > MOST_FILE_BYTES else file.read(MOST_FILE_BYTES)
        if file.read(1):
            raise refusal(Code.TOO_LARGE, "Файл больше 50 МБ. Удалите лишние листы, рисунки и оформление.")
    return content
