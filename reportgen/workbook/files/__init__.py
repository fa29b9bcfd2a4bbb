"""Reads a file's bytes into grids of cells. The format is told from the content, never from the name."""

import zipfile

from ...machine import raise_if_machine_fault
from ..problems import Code, WorkbookError, refusal
from . import ods, xlsx
from .grid import Form, Grid
from .marks import footnote_mark, note_mark
from .package import ZipPackage

_ZIP = b"PK"
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_BARE_RECORDS = (bytes.fromhex("090810000006"), bytes.fromhex("090808000005"))
"""An .xls without its container, as some programs export it."""
_SAVE_AS = "Сохраните данные как книгу .xlsx, .xlsm, .xls или .ods."


def read_grids(content: bytes) -> list[Grid]:
    grids = _read(content)
    for grid in grids:
        _find_footnotes(grid)
    return grids


def _read(content: bytes) -> list[Grid]:
    try:
        if content.startswith(_ZIP):
            return _read_zip(content)
        if content.startswith((_COMPOUND_FILE, *_BARE_RECORDS)):
            return _read_compound_file(content)
    except WorkbookError:
        raise
    except Exception as error:  # zipfile, zlib, expat and xlrd each fail in many ways on damaged bytes
        raise_if_machine_fault(error)
        if "encrypted" in str(error):
            raise _encrypted() from error
        what = "обрезан (скопирован не полностью) или поврежден"
        if not isinstance(error, zipfile.BadZipFile):
            what = "поврежден или обрезан: его содержимое не читается"
        raise refusal(Code.DAMAGED, f"Файл {what}. Скопируйте или сохраните его заново.") from error
    what = (
        "Файл не является книгой (возможно, это текст, CSV или HTML)" if content else "Файл пуст и не является книгой"
    )
    raise refusal(Code.NOT_A_WORKBOOK, f"{what}. {_SAVE_AS}")


def suffix_of(content: bytes) -> str:
    """The ending under which a spreadsheet program will open a workbook that could be read."""
    if not content.startswith(_ZIP):
        return ".xls"
    package = ZipPackage(content)
    if ods.is_spreadsheet(package):
        return ".ods"
    has_macros = "[Content_Types].xml" in package and b"macroEnabled" in package.read("[Content_Types].xml")
    return ".xlsm" if has_macros else ".xlsx"


def _read_zip(content: bytes) -> list[Grid]:
    package = ZipPackage(content)
    if ods.is_encrypted(package):
        raise _encrypted()
    if ods.is_spreadsheet(package):
        return ods.read(package)
    if part := xlsx.main_part(package):
        return xlsx.read(package, part)
    if "xl/workbook.bin" in package:
        raise refusal(Code.NOT_A_WORKBOOK, f"Двоичные книги .xlsb не поддерживаются. {_SAVE_AS}")
    raise refusal(Code.NOT_A_WORKBOOK, f"Файл не является книгой: это архив или другой документ. {_SAVE_AS}")


def _read_compound_file(content: bytes) -> list[Grid]:
    from . import xls  # xlrd is loaded only for the files that need it

    if "EncryptedPackage".encode("utf-16-le") in content:
        raise _encrypted()
    if "WordDocument".encode("utf-16-le") in content and "Workbook".encode("utf-16-le") not in content:
        raise refusal(Code.NOT_A_WORKBOOK, f"Файл не является книгой: это документ Word. {_SAVE_AS}")
    return xls.read(content)


def _find_footnotes(grid: Grid) -> None:
    texts = [
        (cells, column, cell)
        for cells in grid.rows.values()
        for column, cell in cells.items()
        if cell.form is Form.TEXT
    ]
    notes = {note_mark(cell.text) for _, _, cell in texts}
    for cells, column, cell in texts:
        if mark := footnote_mark(cell.text, notes):
            cells[column] = cell._replace(footnote=mark)


def _encrypted() -> WorkbookError:
    return refusal(Code.ENCRYPTED, "Книга зашифрована (защищена паролем). Снимите пароль и сохраните ее заново.")
