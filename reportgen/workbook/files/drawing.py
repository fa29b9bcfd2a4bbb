"""What floats over a sheet: pictures with the way they are shown, and drawings that cannot be taken out."""

import base64
import math
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from .grid import LAST_COLUMN, SheetPicture, Sides, Sort
from .package import ZipPackage, attribute, local

_TRUE = ("1", "true")
_INCHES = {"in": 1, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / 72, "pc": 1 / 6, "px": 1 / 96}
_LENGTH = re.compile(rf"(-?\d*\.?\d+)({'|'.join(_INCHES)})?")
_ODS_SHAPES = {"custom-shape", "rect", "line", "connector", "ellipse", "circle", "polygon", "polyline", "path"}


def xlsx_pictures(package: ZipPackage, sheet_part: str) -> list[SheetPicture]:
    pictures = [SheetPicture(Sort.OBJECT) for kind in ("/oleObject", "/package") if package.relations(sheet_part, kind)]
    for part in package.relations(sheet_part, "/drawing").values():
        if part in package:
            linked = package.relations(part, "/image")
            images = {key: package.read(image) for key, image in linked.items() if image in package}
            for anchor in package.xml(part):
                pictures += (each._replace(corner=_corner(anchor)) for each in _drawn(anchor, images))
    return pictures


def _corner(anchor: Element) -> tuple[int, int] | None:
    row, column = (int(_number(anchor.findtext(f".//{{*}}from/{{*}}{name}", "-1"))) + 1 for name in ("row", "col"))
    return (row, column) if row > 0 and 0 < column <= LAST_COLUMN else None


def _drawn(parent: Element, images: Mapping[str, bytes]) -> Iterator[SheetPicture]:
    for element in parent:
        tag = local(element.tag)
        names = element.find("*/{*}cNvPr")
        if tag == "Fallback" or (names is not None and names.get("hidden") in _TRUE):
            continue
        if tag == "pic":
            yield _xlsx_picture(element, parent, images)
        elif tag in ("sp", "cxnSp"):
            yield SheetPicture(Sort.SHAPES)
        elif tag == "graphicFrame":
            yield SheetPicture(Sort.OBJECT)
        else:
            placing = element.find("{*}grpSpPr/{*}xfrm")
            if placing is not None and any(value not in ("0", "false") for value in placing.attrib.values()):
                yield SheetPicture(Sort.SHAPES)  # a group that is turned as a whole
            yield from _drawn(element, images)


def _xlsx_picture(element: Element, anchor: Element, images: Mapping[str, bytes]) -> SheetPicture:
    def attributes(path: str, of: Element = element) -> Mapping[str, str]:
        found = of.find(path)
        return {} if found is None else found.attrib

    forms = [*element.iterfind("{*}blipFill//{*}svgBlip"), *element.iterfind("{*}blipFill/{*}blip")]
    cut, placing = attributes("{*}blipFill/{*}srcRect"), attributes("{*}spPr/{*}xfrm")
    degrees = _number(placing.get("rot", "")) / 60_000
    frame = attributes("{*}spPr/{*}xfrm/{*}ext") or ({} if degrees else attributes("{*}ext", anchor))
    return SheetPicture(
        images=tuple(images[key] for form in forms if (key := attribute(form, "embed")) in images),
        crop=Sides(*(_share(cut.get(side, "")) for side in "ltrb")),
        aspect=_ratio(_number(frame.get("cx", "")), _number(frame.get("cy", ""))),
        flipped_across=placing.get("flipH") in _TRUE,
        flipped_down=placing.get("flipV") in _TRUE,
        degrees=degrees,
    )


def ods_pictures(
    parent: Element, package: ZipPackage, styles: Mapping[str, Mapping[str, str]]
) -> Iterator[SheetPicture]:
    """`styles` holds the properties of each style."""
    for element in parent:
        tag = local(element.tag)
        if tag in _ODS_SHAPES or (tag == "frame" and element.find("{*}text-box") is not None):
            yield SheetPicture(Sort.SHAPES)
        elif tag == "frame" and any(local(child.tag).startswith("object") for child in element):
            yield SheetPicture(Sort.OBJECT)
        elif tag == "frame":
            yield _ods_picture(element, package, styles.get(attribute(element, "style-name"), {}))
        elif tag not in ("p", "annotation"):
            yield from ods_pictures(element, package, styles)


def _ods_picture(frame: Element, package: ZipPackage, style: Mapping[str, str]) -> SheetPicture:
    images = [
        package.read(part)
        if (part := attribute(image, "href")) in package
        else base64.b64decode(image.findtext("{*}binary-data", ""))
        for image in frame.iterfind("{*}image")
    ]
    top, right, bottom, left = (*map(inches, re.findall(r"-?[\d.]+\w*", style.get("clip", ""))), 0, 0, 0, 0)[:4]
    width, height = (inches(attribute(frame, side)) for side in ("width", "height"))
    turn = re.search(r"rotate ?\(([^)]*)\)", attribute(frame, "transform"))
    return SheetPicture(
        images=tuple(images),
        crop_inches=Sides(left, top, right, bottom),
        aspect=_ratio(width, height),
        flipped_across="horizontal" in style.get("mirror", ""),
        flipped_down="vertical" in style.get("mirror", ""),
        degrees=-math.degrees(_number(turn[1])) if turn else 0,
    )


def inches(length: str) -> float:
    """A length such as 2.5cm; a bare number is in pixels. 0 for anything else."""
    found = _LENGTH.fullmatch(length[:50])
    return float(found[1]) * _INCHES[found[2] or "px"] if found else 0


def _share(text: str) -> float:
    return _number(text[:-1]) / 100 if text.endswith("%") else _number(text) / 100_000


def _ratio(width: float, height: float) -> float:
    return width / height if width > 0 and height > 0 else 0


def _number(text: str) -> float:
    return float(text) if re.fullmatch(r" ?-?\d{1,15}(\.\d+)?([eE]-\d+)? ?", text) else 0
