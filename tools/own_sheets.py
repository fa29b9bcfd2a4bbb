"""The engineer's own tables and pictures in an example workbook, which the blank workbook has no place for."""

import io

from openpyxl import load_workbook
from openpyxl.drawing.image import Image

from reportgen.workbook.schema import TextRow
from reportgen.workbook.writing.cells import WRAPPED, fit_rows, put, saved, set_widths, style_header

from .examples import Example

_PICTURE_WIDTH = 560
"""In pixels of the screen."""
_POINTS_PER_PIXEL = 0.75


def with_own_sheets(content: bytes, example: Example) -> bytes:
    """A row of «Текст» may hold "picture", a function that draws a PNG, and "tables", rows of cells by sheet."""
    if TextRow not in example:
        return content
    workbook = load_workbook(io.BytesIO(content))
    text = workbook[TextRow.SHEET]
    for number, row in enumerate(example[TextRow], 2):
        if "picture" in row:
            picture = Image(io.BytesIO(row["picture"]()))
            picture.width, picture.height = _PICTURE_WIDTH, picture.height * _PICTURE_WIDTH // picture.width
            text.add_image(picture, f"D{number}")
            text.row_dimensions[number].height = picture.height * _POINTS_PER_PIXEL + 5
        for title, (headers, *rows) in row.get("tables", {}).items():
            sheet = workbook.create_sheet(title, workbook.index(text) + 1)
            set_widths(sheet, [32] * len(headers))
            for column, header in enumerate(headers, 1):
                style_header(put(sheet, 1, column, header), required=False)
            for at, cells in enumerate(rows, 2):
                for column, value in enumerate(cells, 1):
                    put(sheet, at, column, value).alignment = WRAPPED
            fit_rows(sheet)
    return saved(workbook)
