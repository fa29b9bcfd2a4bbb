"""The styles and the lists of one file: the standard ones as a user's CSS changes them, and their XML."""

from dataclasses import replace

from ..sheet import Sheet
from .css import StyleSheet
from .formatting import SIDES, THICK, THIN, Formatting, border
from .ooxml import part, twips, w
from .settings import LANGUAGE
from .standard_styles import (
    BARE_TABLE,
    CELL_MARGINS,
    HEADINGS,
    MOST_HEADINGS,
    RULED_TABLE,
    StyleDefinition,
    StyleId,
    standard_styles,
)


class NamedStyles:
    def __init__(self, sheet: Sheet, font: str, css: StyleSheet, prefix: str) -> None:
        """`prefix` opens the number of every heading: «Б.» in an appendix."""
        self._sheet, self._css = sheet, css
        page = css.under(("html", "body"), sheet.size)
        self._defaults = Formatting(font=font, points=sheet.size)
        self._definitions = {
            key: replace(
                each, formatting=each.formatting | css.under(each.selectors, each.formatting.points or sheet.size)
            )
            for key, each in standard_styles(replace(sheet, size=page.points or sheet.size)).items()
        }
        self.selectors = {selector for each in self._definitions.values() for selector in each.selectors}
        self._variants: dict[tuple[str, Formatting], str] = {}
        self._formattings: dict[str, Formatting] = {}
        linked = {each.formatting.numbering: key for key, each in self._definitions.items()}
        self._lists = [
            [self._level(linked[HEADINGS, n], prefix + text, n) for n, text in enumerate(("%1", "%1.%2"))],
            [self._level(StyleId.DASHED, "–", kind="bullet")],
            [self._level(StyleId.SOURCE, "[%1]")],
        ]

    def formatting(self, style: str) -> Formatting:
        """The formatting of a style, with all that it inherits."""
        if style not in self._formattings:
            definition = self._definitions[style]
            self._formattings[style] = (
                self.formatting(definition.base) if definition.base else self._defaults
            ) | definition.formatting
        return self._formattings[style]

    def heading(self, level: int) -> str:
        """The style of a section, 1, of a subsection, 2, and so on."""
        return f"Heading{min(level + self._sheet.is_appendix, MOST_HEADINGS)}"

    def variant(self, style: str, formatting: Formatting, remark: str = "") -> str:
        """The id of a style that is `style` with this formatting added. It is made when first asked for."""
        if self.formatting(style) | formatting == self.formatting(style):
            return style
        if (style, formatting) not in self._variants:
            base, key = self._definitions[style], f"Variant{len(self._variants) + 1}"
            known = {"Body Text": "Основной текст", "List Bullet": "Список", "List Number": "Нумерованный список"}
            name = f"{known.get(base.name, base.name.replace('heading', 'Заголовок'))} ({remark or 'особый'})"
            if any(each.name.lower() == name.lower() for each in self._definitions.values()):
                name += f" {len(self._variants) + 1}"
            self._definitions[key], self._variants[style, formatting] = (
                StyleDefinition(name, style, formatting, (), style),
                key,
            )
        return self._variants[style, formatting]

    def new_list(self, style: str, start: int) -> int:
        """Starts a numbered list for paragraphs of `style`, and returns its id."""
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
        """One level of a list. Its indents would override those that the style inherits, so it is given the same."""
        formatting = self.formatting(style)
        return w.lvl(
            w.start(val=start),
            w.numFmt(val=kind),
            w.pStyle(val=style) if formatting.numbering else "",
            w.suff(val="space"),
            w.lvlText(val=text),
            w.lvlJc(val="left"),
            w.pPr(formatting.only("left", "indent").of_paragraph()),
            ilvl=level,
        )


def _paragraph_style(key: str, definition: StyleDefinition) -> str:
    formatting = definition.formatting
    if key in (StyleId.CELL, StyleId.HEADER_CELL):  # these belong to the cell, and not to its paragraph
        formatting = formatting.without("borders", "shading", *(("before", "after") if key == StyleId.CELL else ()))
        formatting |= Formatting(before=0, after=0)
    return w.style(
        w.name(val=definition.name),
        w.basedOn(val=definition.base) if definition.base else "",
        w.next(val=definition.next) if definition.next else "",
        w.qFormat(),
        w.pPr(formatting.of_paragraph()),
        formatting.of_run(with_shading=False),
        type="paragraph",
        default=1 if key == StyleId.NORMAL else None,
        customStyle=None if definition.is_built_in else 1,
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
