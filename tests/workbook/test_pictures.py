"""The diagram is taken as the sheet shows it."""

import io
import zipfile

import numpy as np
import pytest
from books import content, sheets
from openpyxl.drawing.image import Image as SheetImage
from PIL import Image

from reportgen.workbook.files import read_grids
from reportgen.workbook.files.grid import SheetPicture
from reportgen.workbook.picture import as_shown, read_picture
from reportgen.workbook.problems import Problems

COLOURS = {"r": (255, 0, 0), "g": (0, 255, 0), "b": (0, 0, 255), "k": (0, 0, 0), "w": (255, 255, 255)}
SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"><path d="M0 0H100V50H0" fill="red"/>{}</svg>'
DRAWING = """<wsDr xmlns="http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"
 xmlns:a="http://schemas.openxmlformats.org/drawingml/2006/main"
 xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><oneCellAnchor>
 <from><col>4</col><colOff>0</colOff><row>9</row><rowOff>0</rowOff></from><ext {size}/>{body}<clientData/>
 </oneCellAnchor></wsDr>"""
PICTURE = """<pic><nvPicPr><cNvPr id="1" name="Схема"/><cNvPicPr/></nvPicPr>
 <blipFill><a:blip r:embed="rId1"/><a:srcRect {crop}/><a:stretch><a:fillRect/></a:stretch></blipFill>
 <spPr><a:xfrm {turn}><a:off x="2400000" y="1700000"/><a:ext {size}/></a:xfrm><a:prstGeom prst="rect"/></spPr></pic>"""


def png(image):
    output = io.BytesIO()
    image.save(output, "PNG")
    return output.getvalue()


def quarters():
    """Red and green above, blue and black below."""
    image = Image.new("RGB", (2, 2))
    image.putdata([COLOURS[letter] for letter in "rgbk"])
    return png(image.resize((200, 100), Image.Resampling.NEAREST))


def book(crop="", turn="", width=2, body=PICTURE, image=None):
    workbook, output = sheets("# Документ"), io.BytesIO()
    workbook.active.add_image(SheetImage(io.BytesIO(quarters())))
    size = f'cx="{width * 900_000}" cy="900000"'
    bounds = f'cx="900000" cy="{width * 900_000}"' if "rot" in turn else size
    drawing = DRAWING.format(size=bounds, body=body.format(crop=crop, turn=turn, size=size))
    changed = {"xl/drawings/drawing1.xml": drawing, "xl/media/image1.png": image}
    with zipfile.ZipFile(io.BytesIO(content(workbook))) as old, zipfile.ZipFile(output, "w") as new:
        for name in old.namelist():
            new.writestr(name, changed.get(name) or old.read(name))
    return output.getvalue()


def taken(workbook):
    problems = Problems()
    return read_picture(read_grids(workbook)[0], problems), [warning.message for warning in problems.warnings]


def look(picture):
    """The colours of its quarters, and its width over its height."""
    image = Image.open(io.BytesIO(picture))
    points = [image.getpixel((image.width * x // 4, image.height * y // 4)) for y in (1, 3) for x in (1, 3)]
    names = {colour: letter for letter, colour in COLOURS.items()}
    return "".join(names.get(point, "?") for point in points), round(image.width / image.height, 1)


PLACINGS = [
    ({}, ("rgbk", 2)),
    ({"crop": 'l="50000"', "width": 1}, ("ggkk", 1)),
    ({"crop": 'b="50000"', "width": 4}, ("rgrg", 4)),
    ({"width": 3}, ("rgbk", 3)),
    ({"turn": 'rot="5400000"'}, ("brkg", 0.5)),
    ({"turn": 'flipH="1"'}, ("grkb", 2)),
    ({"turn": 'flipV="1"'}, ("bkrg", 2)),
    ({"turn": 'rot="5400000" flipH="1"'}, ("kgbr", 0.5)),
]


@pytest.mark.parametrize(("placing", "seen"), PLACINGS)
def test_a_picture_is_cropped_stretched_flipped_and_turned(placing, seen):
    picture, warnings = taken(book(**placing))
    assert (look(picture), warnings) == (seen, [])


def test_the_same_in_an_ods(libreoffice, tmp_path):
    paths = [tmp_path / f"{number}.xlsx" for number in range(len(PLACINGS))]
    for path, (placing, _) in zip(paths, PLACINGS, strict=True):
        path.write_bytes(book(**placing))
    assert [look(taken(path.read_bytes())[0]) for path in libreoffice(paths, "ods")] == [seen for _, seen in PLACINGS]


def test_sixteen_bit_greys_keep_their_shades():
    greys = png(Image.fromarray(np.array([[0, 0x4040, 0xFFFF]], np.uint16)))
    assert np.asarray(Image.open(io.BytesIO(as_shown(SheetPicture(images=(greys,))))))[0, :, 0].tolist() == [0, 64, 255]


def test_an_svg_is_drawn_with_its_words():
    plain, worded = (SVG.format(more).encode() for more in ("", '<text x="110" y="90" font-family="Нет">Блок</text>'))
    assert look(taken(book(image=plain))[0]) == ("rwww", 2)
    assert as_shown(SheetPicture(images=(worded,))) not in (None, as_shown(SheetPicture(images=(plain,))))


def test_an_svg_that_refers_to_a_file_gives_way_to_the_picture_stored_beside_it(tmp_path):
    (tmp_path / "other.png").write_bytes(png(Image.new("RGB", (9, 9), "blue")))
    svg = SVG.format(f'<image href="{tmp_path / "other.png"}" width="200" height="100"/>').encode()
    assert look(as_shown(SheetPicture(images=(svg, quarters())))) == ("rgbk", 2)


@pytest.mark.parametrize(
    ("workbook", "words"),
    [(book(body="<sp/>"), "Фигуры"), (book(body="<graphicFrame/>"), "Диаграмма"), (book(image=b"\x01\0\0\0"), "EMF")],
    ids=["shapes", "chart", "EMF"],
)
def test_what_cannot_be_taken_gets_advice(workbook, words):
    picture, (warning,) = taken(workbook)
    assert picture is None
    assert words in warning
    assert "как рисунок" in warning


def test_a_picture_placed_in_a_cell_gets_advice():
    workbook = sheets("# Документ")
    workbook.active["D2"] = '=_xlfn.DISPIMG("ID_1",1)'
    assert "поверх ячеек" in taken(content(workbook))[1][0]
