"""Charts and users' pictures as images. An SVG becomes a PNG that is fine enough for print."""

import io
from dataclasses import dataclass
from xml.etree import ElementTree

from PIL import Image, ImageOps

from ...assets import SetupError
from ..document import Picture, ReportDocument
from ..fonts import bundled
from ..own_files import ONLY_OWN_FILES, own_file
from .css import length
from .formatting import Formatting
from .ooxml import NAMESPACES, a, emus, pic, w, wp
from .package import Package
from .shapes import NO_DISTANCE, extent

DOTS_PER_INCH = 600
_MOST_HEIGHT = 200.0
_PIXEL = 25.4 / 96
_ORIENTATION = 0x0112


@dataclass(frozen=True)
class Raster:
    content: bytes
    kind: str
    width: float
    height: float
    """Millimetres on the sheet."""

    def in_the_line(self, package: Package, description: str) -> str:
        number = next(package.ids)
        size = a.xfrm(a.off(x=0, y=0), a.ext(cx=emus(self.width), cy=emus(self.height)))
        picture = pic.pic(
            pic.nvPicPr(pic.cNvPr(id=number, name=f"Рисунок {number}"), pic.cNvPicPr()),
            pic.blipFill(a.blip(**{"r:embed": package.add_image(self.content, self.kind)}), a.stretch(a.fillRect())),
            pic.spPr(size, a.prstGeom(a.avLst(), prst="rect")),
        )
        inline = wp.inline(
            extent(self.width, self.height),
            wp.docPr(id=number, name=f"Рисунок {number}", descr=description),
            wp.cNvGraphicFramePr(a.graphicFrameLocks(noChangeAspect=1)),
            a.graphic(a.graphicData(picture, uri=NAMESPACES["pic"])),
            **NO_DISTANCE,
        )
        return w.r(w.drawing(inline))


def raster_of(picture: Picture, formatting: Formatting, room: float, document: ReportDocument) -> Raster:
    """The picture at the size that `formatting` asks for, or else at its own, within `room` mm and a sheet's height."""
    try:
        if picture.media_type == "image/svg+xml":
            return _from_svg(picture.content, formatting, room, document)
        return _from_pixels(picture.content, formatting, room)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        name = picture.tag.get("src")[:80] or picture.tag.name
        raise SetupError(f"Рисунок {name} из шаблонов папки {document.templates} не прочитан: {error}.") from error


def _from_pixels(content: bytes, formatting: Formatting, room: float) -> Raster:
    """Every pixel is kept. Word is given only PNG and upright JPEG."""
    with Image.open(io.BytesIO(content)) as original:
        kind, size = (original.format or "").lower(), original.size
        if kind not in ("png", "jpeg") or original.getexif().get(_ORIENTATION, 1) != 1:
            upright, output = ImageOps.exif_transpose(original).convert("RGBA"), io.BytesIO()
            upright.save(output, "PNG")
            content, kind, size = output.getvalue(), "png", upright.size
    return Raster(content, kind, *_fitted(size[0] * _PIXEL, size[1] * _PIXEL, formatting, room))


def _from_svg(content: bytes, formatting: Formatting, room: float, document: ReportDocument) -> Raster:
    import resvg_py

    svg, typeface = ElementTree.fromstring(content), document.sheet.typeface
    for element in svg.iter():
        for name, address in element.items():
            if (
                name.endswith("href")
                and element.tag.lower().endswith("image")
                and not address.startswith(("#", "data:"))
            ):
                if not (path := own_file(address, document.templates)):
                    raise ValueError(ONLY_OWN_FILES)
                element.set(name, str(path))
    view = [float(each) * _PIXEL for each in svg.get("viewBox", "0 0 300 150").replace(",", " ").split()]
    given = Formatting(width=length(svg.get("width", ""), 12, room), height=length(svg.get("height", ""), 12, 0))
    *_, across, down = view
    width, height = _fitted(
        *_fitted(across, down, given if given != Formatting() else Formatting(width=room), room), formatting, room
    )
    fonts = [*typeface.files.values(), *typeface.fallbacks.values(), bundled("DejaVuSans")]
    png = resvg_py.svg_to_bytes(
        ElementTree.tostring(svg, encoding="unicode"),
        width=max(1, round(width / 25.4 * DOTS_PER_INCH)),
        dpi=96,
        skip_system_fonts=True,
        font_files=list(map(str, fonts)),
        font_family=typeface.family,
        serif_family=typeface.family,
        sans_serif_family="DejaVu Sans",
    )
    return Raster(png, "png", width, height)


def _fitted(width: float, height: float, formatting: Formatting, room: float) -> tuple[float, float]:
    if min(width, height) <= 0:
        raise ValueError("у него нет размера")
    if formatting.width or formatting.height:
        width, height = (
            formatting.width or width * (formatting.height or 0) / height,
            formatting.height or height * (formatting.width or 0) / width,
        )
    scale = min(1.0, room / width, _MOST_HEIGHT / height)
    return width * scale, height * scale
