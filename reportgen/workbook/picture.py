"""The diagram that the user pasted on «Документ»."""

import io

from PIL import Image, ImageOps

from .files.grid import Grid
from .problems import Code, Place, Problems

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF")
_MOST_PIXELS = 40_000_000
_LONGEST_SIDE = 4000


def read_picture(grid: Grid, problems: Problems) -> bytes | None:
    """The sheet's first picture as a plain PNG on white, which PDF/A takes whatever the original was."""
    if not grid.pictures:
        return None
    if len(grid.pictures) > 1:
        problems.warn(
            Code.UNUSED,
            Place(grid.title),
            "На листе несколько рисунков; в отчет помещен первый. Оставьте один.",
        )
    try:
        with Image.open(io.BytesIO(grid.pictures[0]), formats=_FORMATS) as original:
            if original.width * original.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            picture = ImageOps.exif_transpose(original).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        message = (
            "Рисунок не удалось прочитать, в отчет помещена построенная схема. Вставьте рисунок PNG или JPEG "
            "не более 40 млн точек и сохраните книгу как .xlsx или .ods."
        )
        problems.warn(Code.BAD_PICTURE, Place(grid.title), message)
        return None
    picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    sheet = Image.new("RGB", picture.size, "white")
    sheet.paste(picture, mask=picture)
    output = io.BytesIO()
    sheet.save(output, "PNG")
    return output.getvalue()
