"""The engineer's own tables, pictures and ПЭ3 in an example workbook, which the blank workbook has no place for."""

import io

from openpyxl import load_workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Font

from reportgen.workbook.schema import Component, TextRow
from reportgen.workbook.writing.cells import WRAPPED, fit_rows, put, saved, set_widths, style_header

from .examples import Example

_PICTURE_WIDTH = 560
"""In pixels of the screen."""
_POINTS_PER_PIXEL = 0.75
_PARTS_LIST_FORM = {
    "designators": ("Поз. обозначение", 18), "name": ("Наименование", 46), "quantity": ("Кол.", 8),
    "note": ("Примечание", 36),
}  # fmt: skip
"""The columns of a ПЭ3, with their widths."""


def with_pasted_list(content: bytes, example: Example) -> bytes:
    """A parts list that has only the columns of a ПЭ3 is written in that form, as if pasted over the blank sheet."""
    rows = example.get(Component, [])
    if not rows or not all(row.keys() <= _PARTS_LIST_FORM.keys() for row in rows):
        return content
    workbook = load_workbook(io.BytesIO(content))
    position = workbook.sheetnames.index(Component.SHEET)
    del workbook[Component.SHEET]
    sheet = workbook.create_sheet(Component.SHEET, position)
    set_widths(sheet, [width for _, width in _PARTS_LIST_FORM.values()])
    sheet.freeze_panes = "A2"
    for column, (key, (header, _)) in enumerate(_PARTS_LIST_FORM.items(), 1):
        style_header(put(sheet, 1, column, header), required=False)
        for at, row in enumerate(rows, 2):
            cell = put(sheet, at, column, row.get(key))
            if row.keys() == {key}:
                cell.font, cell.alignment = Font(name="Calibri", underline="single"), Alignment(horizontal="center")
    return saved(workbook)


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
