"""The diagram that the user pasted on «Документ», as the sheet shows it."""

import io
import re
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

from PIL import Image, ImageOps

from ..machine import raise_if_machine_fault
from .files.drawing import inches
from .files.grid import Grid, SheetPicture, Sort
from .files.package import local
from .problems import Code, Place, Problems

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
_MOST_PIXELS = 40_000_000
_LONGEST_SIDE, _SVG_SIDE = 4000, 2400
_SCREEN_DPI = 96
_UNSEEN_STRETCH = 0.02
_AS_PICTURE = "скопируйте и вставьте на лист как рисунок PNG («Специальная вставка», «Рисунок (PNG)»)"
NOT_TAKEN = {
    Sort.IMAGE: "Рисунок не удалось прочитать: он поврежден, имеет формат EMF или WMF, более 40 млн точек либо "
    f"хранится вне книги. Выделите его, {_AS_PICTURE}.",
    Sort.SHAPES: f"Фигуры и надписи, нарисованные на листе, в отчет не переносятся. Выделите всю схему, {_AS_PICTURE}.",
    Sort.OBJECT: f"Диаграмма или объект другой программы в отчет не переносится. Выделите его, {_AS_PICTURE}.",
    Sort.IN_CELL: "Рисунок, помещенный в ячейку, в отчет не переносится. Вставьте его как рисунок поверх ячеек "
    "(«Вставка», «Рисунки», «Поместить над ячейками»).",
    Sort.IN_XLS: "Рисунок из книги .xls в отчет не переносится. Вставьте рисунок PNG или JPEG и сохраните книгу "
    "как .xlsx или .ods.",
}


def read_picture(grid: Grid, problems: Problems) -> bytes | None:
    """The sheet's first picture that can be taken, as a plain PNG on white, which PDF/A takes whatever it was."""
    place = Place(grid.title)
    images = [picture for picture in grid.pictures if picture.sort is Sort.IMAGE]
    taken = as_shown(images[0]) if images else None
    if taken and len(images) > 1:
        problems.warn(Code.UNUSED, place, "На листе несколько рисунков; в отчет помещен первый. Оставьте один.")
    outcome = "В отчет помещен только рисунок." if taken else "В отчет помещена построенная схема."
    for sort in dict.fromkeys(picture.sort for picture in grid.pictures):
        if not (taken and sort is Sort.IMAGE):
            problems.warn(Code.BAD_PICTURE, place, f"{NOT_TAKEN[sort]} {outcome}")
    return taken


def as_shown(picture: SheetPicture) -> bytes | None:
    """None when none of its forms can be read."""
    for content in picture.images:
        try:
            image = _placed(_decoded(content), picture)
        except (OSError, ValueError, SyntaxError, ArithmeticError, LookupError, Image.DecompressionBombError) as error:
            raise_if_machine_fault(error)
            continue
        output = io.BytesIO()
        image.save(output, "PNG")
        return output.getvalue()
    return None


def _decoded(content: bytes) -> Image.Image:
    """The image in RGB on a white ground, with its resolution in `info`."""
    if re.match(rb"(\xef\xbb\xbf)?\s*<", content):
        content, dpi = _drawn_svg(content)
    else:
        dpi = 0
    with Image.open(io.BytesIO(content), formats=_FORMATS) as original:
        if original.width * original.height > _MOST_PIXELS:
            raise Image.DecompressionBombError
        stated = original.info.get("dpi", (0, 0))
        image = _in_eight_bits(ImageOps.exif_transpose(original)).convert("RGBA")
    sheet = Image.new("RGB", image.size, "white")
    sheet.paste(image, mask=image)
    sheet.info["dpi"] = tuple(dpi or (float(each) if each > 1 else _SCREEN_DPI) for each in stated)
    return sheet


def _in_eight_bits(image: Image.Image) -> Image.Image:
    """Pillow would clip deep greys to white, not scale them."""
    if not image.mode.startswith(("I", "F")):
        return image
    import numpy as np

    levels = np.asarray(image)
    white = 1 if image.mode == "F" else 65535
    greys = (np.clip(levels, 0, white) * np.float32(255 / white)).round().astype(np.uint8)
    greys[levels == image.info.get("transparency", -1)] = 255
    return Image.fromarray(greys)


def _drawn_svg(content: bytes) -> tuple[bytes, float]:
    """A PNG and its resolution. Only the bundled fonts are used, so every computer draws it alike."""
    root = ElementTree.fromstring(content)
    for element in root.iter():
        links = [value for key, value in element.attrib.items() if local(key) == "href"]
        if local(element.tag) != "a" and not all(re.match(r"#|data:image/(png|jpe?g|gif)", link) for link in links):
            raise ValueError("the drawing refers to another file")
    import resvg_py

    spec = find_spec("matplotlib")
    fonts = Path(spec.origin if spec and spec.origin else "").parent / "mpl-data" / "fonts" / "ttf"

    png = resvg_py.svg_to_bytes(
        ElementTree.tostring(root, "unicode"),
        width=_SVG_SIDE,
        height=_SVG_SIDE,
        dpi=_SCREEN_DPI,
        skip_system_fonts=True,
        font_dirs=[str(fonts)],
        font_family="STIXGeneral",
        serif_family="STIXGeneral",
        sans_serif_family="DejaVu Sans",
        monospace_family="DejaVu Sans Mono",
    )
    with Image.open(io.BytesIO(png)) as image:
        width = inches(root.get("width", "")) or inches([*root.get("viewBox", "").split(), "", "", ""][2])
        return png, image.width / width if width else 0


def _placed(image: Image.Image, picture: SheetPicture) -> Image.Image:
    sizes, resolutions = image.size * 2, image.info["dpi"] * 2
    cuts = [picture.crop[side] * sizes[side] + picture.crop_inches[side] * resolutions[side] for side in range(4)]
    frame = (image.width - cuts[0] - cuts[2]) / (image.height - cuts[1] - cuts[3])
    stretch = picture.aspect / frame if picture.aspect else 1
    left, top, right, bottom = (max(round(cut), 0) for cut in cuts)  # a negative cut adds only a white margin
    image = image.crop((left, top, image.width - right, image.height - bottom))
    width, height = float(image.width), float(image.height)
    if abs(stretch - 1) > _UNSEEN_STRETCH:
        width, height = width * max(stretch, 1), height / min(stretch, 1)
    shrink = min(1, _LONGEST_SIDE / max(width, height))
    image = image.resize((round(width * shrink), round(height * shrink)), Image.Resampling.LANCZOS)
    image = ImageOps.mirror(image) if picture.flipped_across else image
    image = ImageOps.flip(image) if picture.flipped_down else image
    return image.rotate(-round(picture.degrees, 2), Image.Resampling.BICUBIC, expand=True, fillcolor="white")
