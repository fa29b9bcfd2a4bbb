"""The named styles and the lists. Where Word has a style for the purpose, its name is used."""

from dataclasses import dataclass, replace
from enum import StrEnum

from ..diagram import LINE, POINTS
from ..fonts import MM_PER_POINT
from ..sheet import TEXT_WIDTH, Sheet
from .css import StyleSheet
from .look import SIDES, THICK, THIN, Look, border
from .ooxml import part, twips, w
from .settings import LANGUAGE

INDENT = 15.0
CELL_MARGINS = (1.4, 0.5)
"""Millimetres at either side of a cell's text, and above and below it."""
FRAME_LINES = 0.95
HEADINGS, DASHES, SOURCES = 1, 2, 3
"""The lists that every file has."""
BODY_LEVEL = 9
"""The outline level of what is no heading."""
RULED_TABLE, BARE_TABLE = "ReportTable", "BareTable"
_MOST_HEADINGS = 6


class Style(StrEnum):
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
class _Definition:
    name: str
    base: str | None
    look: Look
    selectors: tuple[str, ...] = ()
    """The rules of a user's CSS that change this style."""
    next: str | None = None

    @property
    def is_words_own(self) -> bool:
        """Word knows its own styles by their English names, and shows them in the user's language."""
        return self.name.isascii()


def _definitions(sheet: Sheet) -> dict[str, _Definition]:
    """Those based on «Normal» say all of their layout, because a host document's «Normal» may say anything."""
    em = sheet.size * MM_PER_POINT
    flush = Look(points=sheet.size, align="left", indent=0, left=0, right=0, before=0, after=0, lines=1)
    flush |= Look(hyphenates=False)
    small, centred = flush | Look(points=sheet.small_size), Look(align="center", indent=0)
    kept = Look(keeps_next=True, keeps_lines=True)
    heading = flush | kept | Look(bold=True, indent=INDENT, before=1.2 * em, after=0.6 * em)
    unnumbered = centred | Look(numbering=(0, 0))
    wider = Look(left=1 - CELL_MARGINS[0], right=1 - CELL_MARGINS[0])
    leader = ((TEXT_WIDTH, "right", "dot"),)
    s, d, first = Style, _Definition, int(sheet.is_appendix)  # an appendix's title is the first level
    definitions: dict[str, _Definition] = {
        s.NORMAL: d("Normal", None, Look(), ("html", "body")),
        s.BODY: d("Body Text", s.NORMAL, flush | Look(align="both", indent=INDENT, lines=1.5, hyphenates=True), ("p",)),
        s.PLAIN: d("Текст без отступа", s.NORMAL, flush | Look(lines=1.5)),
    }
    for level in range(1, _MOST_HEADINGS + 1):
        depth = level - first - 1
        look = heading | Look(outline=level - 1, numbering=(HEADINGS, depth) if depth in (0, 1) else None)
        definitions[f"Heading{level}"] = d(f"heading {level}", s.NORMAL, look, (f"h{depth + 2}",), s.BODY)
    title = unnumbered | Look(before=0, after=1.2 * em, lines=1.5, starts_sheet=sheet.is_appendix)
    return definitions | {
        s.APPENDIX: d("Заголовок приложения", "Heading1", title, ("h1",), s.BODY),
        s.UNNUMBERED: d("Заголовок без номера", f"Heading{1 + first}", unnumbered, (".unnumbered",), s.BODY),
        s.DASHED: d("List Bullet", s.BODY, Look(numbering=(DASHES, 0)), ("li",)),
        s.NUMBERED: d("List Number", s.BODY, Look(), ("li",)),
        s.SOURCE: d("Источник", s.BODY, Look(numbering=(SOURCES, 0))),
        s.EQUATION: d("Формула", s.NORMAL, flush | centred | Look(before=0.2 * em, after=0.6 * em), (), s.BODY),
        s.EQUATION_NUMBER: d("Номер формулы", s.EQUATION, Look(align="right")),
        s.LEGEND: d("Пояснение к формуле", s.BODY, Look(align="left", indent=0, left=2 * em), (".legend",)),
        s.FIRST_LEGEND: d("Пояснение к формуле (где)", s.LEGEND, Look(indent=-2 * em), (), s.LEGEND),
        s.GLOSSARY: d(
            "Обозначение", s.NORMAL, small | Look(left=24, indent=-24, after=0.3 * em, tabs=((19, "left", "none"),)),
            (".symbols", ".symbols p"),
        ),
        s.CAPTION: d("caption", s.NORMAL, small | Look(bold=False, italic=False, colour="auto", keeps_lines=True)),
        s.TABLE_CAPTION: d(
            "Название таблицы", s.CAPTION, kept | Look(before=0.8 * em, after=1), (".caption", "p.caption")
        ),
        s.CELL: d("Текст таблицы", s.NORMAL, small, ("table", "td")),
        s.HEADER_CELL: d("Головка таблицы", s.CELL, centred | kept | wider, ("th", "thead", "thead th")),
        s.NUMBER_CELL: d("Число в таблице", s.CELL, Look(align="right", left=-CELL_MARGINS[0])),
        s.EMPTY_CELL: d("Прочерк в таблице", s.CELL, centred),
        s.FIGURE: d("Рисунок", s.NORMAL, flush | centred | kept | Look(before=em), (), s.FIGURE_CAPTION),
        s.FIGURE_CAPTION: d(
            "Название рисунка", s.CAPTION, centred | Look(before=0.6 * em, after=em), ("figcaption",), s.BODY
        ),
        s.FIGURE_TEXT: d("Текст рисунка", s.NORMAL, flush | centred | Look(points=POINTS, exact_line=LINE)),
        s.NOTE: d("Примечание", s.BODY, Look(points=sheet.small_size, lines=1, after=0.8 * em), (".note",)),
        s.COLOPHON: d("Выходные данные", s.NORMAL, flush | Look(points=9, before=em), (".colophon",)),
        s.CONTENTS: d("TOC Heading", s.NORMAL, heading | centred | Look(before=0), ("nav h2",), s.BODY),
        s.CONTENTS_1: d("toc 1", s.NORMAL, flush | Look(lines=1.5, keeps_lines=True, tabs=leader), ("nav p",)),
        s.CONTENTS_2: d("toc 2", s.CONTENTS_1, Look(left=6)),
        s.TITLE_PAGE: d("Титульный лист", s.NORMAL, flush | centred),
        s.APPROVAL: d("Гриф утверждения", s.TITLE_PAGE, Look(points=12, align="left")),
        s.PRODUCT: d("Title", s.TITLE_PAGE, Look(points=18, bold=True, after=6)),
        s.DOCUMENT_NAME: d("Subtitle", s.TITLE_PAGE, Look(points=16, after=6)),
        s.CHANGES: d("Заголовок листа изменений", s.UNNUMBERED, Look(points=12, bold=False, before=0, after=2.5)),
        s.HEADER: d("header", s.NORMAL, flush | Look(points=10)),
        s.FOOTER: d("footer", s.NORMAL, flush | centred | Look(points=10)),
        s.FRAME: d("Текст рамки", s.NORMAL, flush | centred | Look(points=8, lines=FRAME_LINES)),
        s.SEPARATOR: d("Разделитель", s.NORMAL, flush | Look(points=1, exact_line=MM_PER_POINT)),
    }  # fmt: skip


class Styles:
    def __init__(self, sheet: Sheet, font: str, css: StyleSheet, prefix: str) -> None:
        """`prefix` opens the number of every heading: «Б.» in an appendix."""
        self._sheet, self._css = sheet, css
        page = css.under(("html", "body"), sheet.size)
        self._defaults = Look(font=font, points=sheet.size)
        self._definitions = {
            key: replace(each, look=each.look | css.under(each.selectors, each.look.points or sheet.size))
            for key, each in _definitions(replace(sheet, size=page.points or sheet.size)).items()
        }
        self.selectors = {selector for each in self._definitions.values() for selector in each.selectors}
        self._variants: dict[tuple[str, Look], str] = {}
        self._looks: dict[str, Look] = {}
        linked = {each.look.numbering: key for key, each in self._definitions.items()}
        self._lists = [
            [self._level(linked[HEADINGS, n], prefix + text, n) for n, text in enumerate(("%1", "%1.%2"))],
            [self._level(Style.DASHED, "–", kind="bullet")],
            [self._level(Style.SOURCE, "[%1]")],
        ]

    def look(self, style: str) -> Look:
        """With all that it inherits."""
        if style not in self._looks:
            definition = self._definitions[style]
            self._looks[style] = (self.look(definition.base) if definition.base else self._defaults) | definition.look
        return self._looks[style]

    def heading(self, level: int) -> str:
        """The style of a section, 1, of a subsection, 2, and so on."""
        return f"Heading{min(level + self._sheet.is_appendix, _MOST_HEADINGS)}"

    def variant(self, style: str, look: Look, remark: str = "") -> str:
        """A style like `style`, but for `look`. It is made when first asked for."""
        if self.look(style) | look == self.look(style):
            return style
        if (style, look) not in self._variants:
            base, key = self._definitions[style], f"Variant{len(self._variants) + 1}"
            known = {"Body Text": "Основной текст", "List Bullet": "Список", "List Number": "Нумерованный список"}
            name = f"{known.get(base.name, base.name.replace('heading', 'Заголовок'))} ({remark or 'особый'})"
            if any(each.name.lower() == name.lower() for each in self._definitions.values()):
                name += f" {len(self._variants) + 1}"
            self._definitions[key], self._variants[style, look] = _Definition(name, style, look, (), style), key
        return self._variants[style, look]

    def new_list(self, style: str, start: int) -> int:
        """A list that counts by itself, for paragraphs of `style`."""
        self._lists.append([self._level(style, "%1)", start=start)])
        return len(self._lists)

    def styles_part(self) -> bytes:
        letters = self._defaults.of_run().replace("</w:rPr>", w.lang(val=LANGUAGE, eastAsia=LANGUAGE) + "</w:rPr>")
        content = [
            w.docDefaults(w.rPrDefault(letters), w.pPrDefault(w.pPr(w.widowControl()))),
            *(_paragraph_style(key, each) for key, each in self._definitions.items()),
            w.style(
                w.name(val="Default Paragraph Font"),
                w.semiHidden(),
                type="character",
                default=1,
                styleId="DefaultParagraphFont",
            ),
            w.style(w.name(val="No List"), w.semiHidden(), type="numbering", default=1, styleId="NoList"),
            *_table_styles(),
        ]
        return part("w:styles", *map(str.encode, content))

    def numbering_part(self, seed: int) -> bytes:
        """Word joins a pasted list to one of the same `nsid`, so `seed` makes them this report's own."""
        kinds = [
            w.abstractNum(
                w.nsid(val=f"{(seed + number) % 2**31:08X}"),
                w.multiLevelType(val="multilevel" if levels[1:] else "singleLevel"),
                *levels,
                abstractNumId=number,
            )
            for number, levels in enumerate(self._lists, 1)
        ]
        lists = [w.num(w.abstractNumId(val=number), numId=number) for number in range(1, len(kinds) + 1)]
        return part("w:numbering", *map(str.encode, kinds + lists))

    def _level(self, style: str, text: str, level: int = 0, kind: str = "decimal", start: int = 1) -> str:
        """A list's indents outweigh those that a style only inherits, so it is given the same."""
        look = self.look(style)
        return w.lvl(
            w.start(val=start),
            w.numFmt(val=kind),
            w.pStyle(val=style) if look.numbering else "",
            w.suff(val="space"),
            w.lvlText(val=text),
            w.lvlJc(val="left"),
            w.pPr(look.only("left", "indent").of_paragraph()),
            ilvl=level,
        )


def _paragraph_style(key: str, definition: _Definition) -> str:
    look = definition.look
    if key in (Style.CELL, Style.HEADER_CELL):  # these belong to the cell, and not to its paragraph
        look = look.without("borders", "shading", *(("before", "after") if key == Style.CELL else ()))
        look |= Look(before=0, after=0)
    return w.style(
        w.name(val=definition.name),
        w.basedOn(val=definition.base) if definition.base else "",
        w.next(val=definition.next) if definition.next else "",
        w.qFormat(),
        w.pPr(look.of_paragraph()),
        look.of_run(with_shading=False),
        type="paragraph",
        default=1 if key == Style.NORMAL else None,
        customStyle=None if definition.is_words_own else 1,
        styleId=key,
    )


def _table_styles() -> list[str]:
    def margins(beside: float, above: float) -> str:
        widths = zip(SIDES, (above, beside) * 2, strict=True)
        return w.tblCellMar(*(w[side](w=twips(width), type="dxa") for side, width in widths))

    def style(key: str, name: str, *properties: str) -> str:
        return w.style(
            w.name(val=name), w.basedOn(val="TableNormal"), *properties, type="table", customStyle=1, styleId=key
        )

    lines = w.tblBorders(*(border(side, THIN) for side in (*SIDES, "insideH", "insideV")))
    header = w.tblStylePr(w.tcPr(w.tcBorders(border("bottom", THICK))), type="firstRow")
    normal = w.tblPr(w.tblInd(w=0, type="dxa"), margins(1.9, 0))
    return [
        w.style(w.name(val="Normal Table"), w.semiHidden(), normal, type="table", default=1, styleId="TableNormal"),
        style(RULED_TABLE, "Таблица расчета", w.tblPr(lines, margins(*CELL_MARGINS)), header),
        style(BARE_TABLE, "Таблица без линий", w.tblPr(margins(0, 0))),
    ]  # fmt: skip
