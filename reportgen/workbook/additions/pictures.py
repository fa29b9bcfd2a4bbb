"""The pictures placed on «Текст». Each belongs to the row that holds its top left corner."""

from collections.abc import Mapping

from ..files.grid import Grid, Sort, address
from ..own_text import OwnPicture
from ..picture import NOT_TAKEN, as_shown
from ..problems import Code, Place, Problems
from ..schema.additions import TextRow

_LONGEST_CAPTION = 300


def read_own_pictures(grid: Grid, rows: Mapping[int, TextRow], problems: Problems) -> dict[int, OwnPicture]:
    """`rows` and the result are keyed by the sheet's own numbers of rows."""
    pictures: dict[int, OwnPicture] = {}
    for picture in grid.pictures:
        corner = picture.cell or picture.corner
        place, number = Place(grid.title, corner and address(*corner)), corner[0] if corner else 0
        png = as_shown(picture) if picture.sort is Sort.IMAGE else None
        if png is None:
            problems.error(Code.BAD_PICTURE, place, NOT_TAKEN[picture.sort])
        elif number not in rows:
            message = (
                "У рисунка нет названия. Поместите его левый верхний угол в строку, где в графе «Текст» записано "
                "название, и привяжите рисунок к ячейке."
            )
            problems.error(Code.MISSING_VALUE, place, message)
        elif number in pictures:
            message = "В этой строке начинаются два рисунка. Дайте каждому свою строку с названием."
            problems.error(Code.CONFLICT, place, message)
        elif len(caption := " ".join((rows[number].words or "").split())) > _LONGEST_CAPTION:
            message = (
                f"В этой строке стоит рисунок, и текст служит его названием, но он длиннее {_LONGEST_CAPTION} знаков. "
                "Дайте рисунку свою строку с названием."
            )
            problems.error(Code.OUT_OF_RANGE, rows[number].at("words"), message)
        else:
            pictures[number] = OwnPicture(caption, png)
    return pictures
