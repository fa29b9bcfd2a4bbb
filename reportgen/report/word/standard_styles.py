"""The paragraph styles that every report has. Where Word has a style for the purpose, its name is used."""

from dataclasses import dataclass
from enum import StrEnum

from ..diagram import LINE, POINTS
from ..fonts import MM_PER_POINT
from ..sheet import TEXT_WIDTH, Sheet
from .formatting import Formatting

INDENT = 15.0
CELL_MARGINS = (1.4, 0.5)
"""Millimetres at either side of a cell's text, and above and below it."""
FRAME_LINES = 0.95
HEADINGS, DASHES, SOURCES = 1, 2, 3
"""The ids of the three numbered lists that every file has."""
BODY_LEVEL = 9
"""The outline level of a paragraph that is not a heading."""
RULED_TABLE, BARE_TABLE = "ReportTable", "BareTable"
MOST_HEADINGS = 6


class StyleId(StrEnum):
    NORMAL = "Normal"
    BODY = "BodyText"
    PLAIN = "PlainParagraph"
    APPENDIX = "AppendixTitle"
    UNNUMBERED = "UnnumberedHeading"
    DASHED = "ListBullet"
    NUMBERED = "ListNumber"
    SOURCE = "Source"
    EQUATION = "Equation"
    EQUATION_NUMBER = "EquationNumber"
    LEGEND = "Legend"
    FIRST_LEGEND = "FirstLegend"
    GLOSSARY = "Glossary"
    CAPTION = "Caption"
    TABLE_CAPTION = "TableCaption"
    CELL = "TableText"
    HEADER_CELL = "TableHeader"
    NUMBER_CELL = "TableNumber"
    EMPTY_CELL = "TableDash"
    FIGURE = "Figure"
    FIGURE_CAPTION = "FigureCaption"
    FIGURE_TEXT = "FigureText"
    NOTE = "Note"
    COLOPHON = "Colophon"
    CONTENTS = "TOCHeading"
    CONTENTS_1 = "TOC1"
    CONTENTS_2 = "TOC2"
    TITLE_PAGE = "TitlePage"
    APPROVAL = "Approval"
    PRODUCT = "Title"
    DOCUMENT_NAME = "Subtitle"
    CHANGES = "ChangeSheetHeading"
    HEADER = "Header"
    FOOTER = "Footer"
    FRAME = "FrameText"
    SEPARATOR = "Separator"


@dataclass(frozen=True)
class StyleDefinition:
    name: str
    base: str | None
    formatting: Formatting
    selectors: tuple[str, ...] = ()
    """The rules of a user's CSS that change this style."""
    next: str | None = None

    @property
    def is_built_in(self) -> bool:
        """Word knows its own styles by their English names, and shows them in the user's language."""
        return self.name.isascii()


def standard_styles(sheet: Sheet) -> dict[str, StyleDefinition]:
    """The styles for sheets of this kind.

    Those based on «Normal» set all of their layout, since the text may be pasted into a file with any «Normal».
    """
    em = sheet.size * MM_PER_POINT
    flush = Formatting(points=sheet.size, align="left", indent=0, left=0, right=0, before=0, after=0, lines=1)
    flush |= Formatting(hyphenates=False)
    small, centred = flush | Formatting(points=sheet.small_size), Formatting(align="center", indent=0)
    kept = Formatting(keeps_next=True, keeps_lines=True)
    heading = flush | kept | Formatting(bold=True, indent=INDENT, before=1.2 * em, after=0.6 * em)
    unnumbered = centred | Formatting(numbering=(0, 0))
    wider = Formatting(left=1 - CELL_MARGINS[0], right=1 - CELL_MARGINS[0])
    leader = ((TEXT_WIDTH, "right", "dot"),)
    first = int(sheet.is_appendix)  # an appendix's title is the first level
    definitions: dict[str, StyleDefinition] = {
        StyleId.NORMAL: StyleDefinition("Normal", None, Formatting(), ("html", "body")),
        StyleId.BODY: StyleDefinition(
            "Body Text",
            StyleId.NORMAL,
            flush | Formatting(align="both", indent=INDENT, lines=1.5, hyphenates=True),
            ("p",),
        ),
        StyleId.PLAIN: StyleDefinition("Текст без отступа", StyleId.NORMAL, flush | Formatting(lines=1.5)),
    }
    for level in range(1, MOST_HEADINGS + 1):
        depth = level - first - 1
        formatting = heading | Formatting(outline=level - 1, numbering=(HEADINGS, depth) if depth in (0, 1) else None)
        definitions[f"Heading{level}"] = StyleDefinition(
            f"heading {level}", StyleId.NORMAL, formatting, (f"h{depth + 2}",), StyleId.BODY
        )
    title = unnumbered | Formatting(before=0, after=1.2 * em, lines=1.5, starts_sheet=sheet.is_appendix)
    return definitions | {
        StyleId.APPENDIX: StyleDefinition("Заголовок приложения", "Heading1", title, ("h1",), StyleId.BODY),
        StyleId.UNNUMBERED: StyleDefinition(
            "Заголовок без номера", f"Heading{1 + first}", unnumbered, (".unnumbered",), StyleId.BODY
        ),
        StyleId.DASHED: StyleDefinition("List Bullet", StyleId.BODY, Formatting(numbering=(DASHES, 0)), ("li",)),
        StyleId.NUMBERED: StyleDefinition("List Number", StyleId.BODY, Formatting(), ("li",)),
        StyleId.SOURCE: StyleDefinition("Источник", StyleId.BODY, Formatting(numbering=(SOURCES, 0))),
        StyleId.EQUATION: StyleDefinition(
            "Формула", StyleId.NORMAL, flush | centred | Formatting(before=0.2 * em, after=0.6 * em), (), StyleId.BODY
        ),
        StyleId.EQUATION_NUMBER: StyleDefinition("Номер формулы", StyleId.EQUATION, Formatting(align="right")),
        StyleId.LEGEND: StyleDefinition(
            "Пояснение к формуле", StyleId.BODY, Formatting(align="left", indent=0, left=2 * em), (".legend",)
        ),
        StyleId.FIRST_LEGEND: StyleDefinition(
            "Пояснение к формуле (где)", StyleId.LEGEND, Formatting(indent=-2 * em), (), StyleId.LEGEND
        ),
        StyleId.GLOSSARY: StyleDefinition(
            "Обозначение",
            StyleId.NORMAL,
            flush | Formatting(left=24, indent=-24, after=0.3 * em, tabs=((19, "left", "none"),)),
            (".symbols", ".symbols p"),
        ),
        StyleId.CAPTION: StyleDefinition(
            "caption", StyleId.NORMAL, small | Formatting(bold=False, italic=False, colour="auto", keeps_lines=True)
        ),
        StyleId.TABLE_CAPTION: StyleDefinition(
            "Название таблицы", StyleId.CAPTION, kept | Formatting(before=0.8 * em, after=1), (".caption", "p.caption")
        ),
        StyleId.CELL: StyleDefinition("Текст таблицы", StyleId.NORMAL, small, ("table", "td")),
        StyleId.HEADER_CELL: StyleDefinition(
            "Головка таблицы", StyleId.CELL, centred | kept | wider, ("th", "thead", "thead th")
        ),
        StyleId.NUMBER_CELL: StyleDefinition(
            "Число в таблице", StyleId.CELL, Formatting(align="right", left=-CELL_MARGINS[0])
        ),
        StyleId.EMPTY_CELL: StyleDefinition("Прочерк в таблице", StyleId.CELL, centred),
        StyleId.FIGURE: StyleDefinition(
            "Рисунок", StyleId.NORMAL, flush | centred | kept | Formatting(before=em), (), StyleId.FIGURE_CAPTION
        ),
        StyleId.FIGURE_CAPTION: StyleDefinition(
            "Название рисунка",
            StyleId.CAPTION,
            centred | Formatting(before=0.6 * em, after=em),
            ("figcaption",),
            StyleId.BODY,
        ),
        StyleId.FIGURE_TEXT: StyleDefinition(
            "Текст рисунка", StyleId.NORMAL, flush | centred | Formatting(points=POINTS, exact_line=LINE)
        ),
        StyleId.NOTE: StyleDefinition(
            "Примечание", StyleId.BODY, Formatting(points=sheet.small_size, lines=1, after=0.8 * em), (".note",)
        ),
        StyleId.COLOPHON: StyleDefinition(
            "Выходные данные", StyleId.NORMAL, flush | Formatting(points=9, before=em), (".colophon",)
        ),
        StyleId.CONTENTS: StyleDefinition(
            "TOC Heading", StyleId.NORMAL, heading | centred | Formatting(before=0), ("nav h2",), StyleId.BODY
        ),
        StyleId.CONTENTS_1: StyleDefinition(
            "toc 1", StyleId.NORMAL, flush | Formatting(lines=1.15, keeps_lines=True, tabs=leader), ("nav p",)
        ),
        StyleId.CONTENTS_2: StyleDefinition("toc 2", StyleId.CONTENTS_1, Formatting(left=6)),
        StyleId.TITLE_PAGE: StyleDefinition("Титульный лист", StyleId.NORMAL, flush | centred),
        StyleId.APPROVAL: StyleDefinition("Гриф утверждения", StyleId.TITLE_PAGE, Formatting(points=12, align="left")),
        StyleId.PRODUCT: StyleDefinition("Title", StyleId.TITLE_PAGE, Formatting(points=18, bold=True, after=6)),
        StyleId.DOCUMENT_NAME: StyleDefinition("Subtitle", StyleId.TITLE_PAGE, Formatting(points=16, after=6)),
        StyleId.CHANGES: StyleDefinition(
            "Заголовок листа изменений", StyleId.UNNUMBERED, Formatting(points=12, bold=False, before=0, after=2.5)
        ),
        StyleId.HEADER: StyleDefinition("header", StyleId.NORMAL, flush | Formatting(points=10)),
        StyleId.FOOTER: StyleDefinition("footer", StyleId.NORMAL, flush | centred | Formatting(points=10)),
        StyleId.FRAME: StyleDefinition(
            "Текст рамки", StyleId.NORMAL, flush | centred | Formatting(points=8, lines=FRAME_LINES)
        ),
        StyleId.SEPARATOR: StyleDefinition(
            "Разделитель", StyleId.NORMAL, flush | Formatting(points=1, exact_line=MM_PER_POINT)
        ),
    }
