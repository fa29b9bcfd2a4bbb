"""The small parts that every Word file has: its settings, its fonts and its theme."""

from .ooxml import a, m, part, twips, w

LANGUAGE = "ru-RU"
DEFAULT_FONT, MATH_FONT = "Times New Roman", "Cambria Math"
_COLOURS = {
    "dk1": "000000", "lt1": "FFFFFF", "dk2": "404040", "lt2": "EEEEEE", "accent1": "595959", "accent2": "1F4E79",
    "accent3": "A61C1C", "accent4": "2E6B34", "accent5": "B45F06", "accent6": "B0B0B0", "hlink": "0000EE",
    "folHlink": "551A8B",
}  # fmt: skip


def settings(updates_fields: bool) -> bytes:
    """With `updates_fields` Word offers to bring the fields up to date when it opens the file."""
    content = (
        w.zoom(percent=100),
        w.defaultTabStop(val=twips(12.5)),
        w.autoHyphenation(),
        w.doNotHyphenateCaps(),
        w.characterSpacingControl(val="doNotCompress"),
        w.updateFields(val="true") if updates_fields else "",
        w.compat(
            w.doNotExpandShiftReturn(),
            w.compatSetting(name="compatibilityMode", uri="http://schemas.microsoft.com/office/word", val=15),
        ),
        m.mathPr(
            m.mathFont(val=MATH_FONT),
            m.brkBin(val="repeat"),
            m.brkBinSub(val="--"),
            m.dispDef(),
            m.defJc(val="center"),
            m.naryLim(val="undOvr"),
        ),
        w.themeFontLang(val=LANGUAGE),
        w.decimalSymbol(val=","),
        w.listSeparator(val=";"),
    )
    return part("w:settings", *map(str.encode, content))


def font_table(font: str) -> bytes:
    """On a machine without the report's font, Word takes its other name."""
    fonts = [
        w.font(w.altName(val=DEFAULT_FONT) if name == font != DEFAULT_FONT else "", w.family(val="roman"), name=name)
        for name in dict.fromkeys((font, DEFAULT_FONT, MATH_FONT))
    ]
    return part("w:fonts", *map(str.encode, fonts))


def theme(font: str) -> bytes:
    """A theme that gives plain lines and the report's font to any shape that an engineer adds."""
    colours = (a[name](a.srgbClr(val=colour)) for name, colour in _COLOURS.items())
    faces, fill = a.latin(typeface=font) + a.ea(typeface="") + a.cs(typeface=""), a.solidFill(a.schemeClr(val="phClr"))
    elements = a.themeElements(
        a.clrScheme(*colours, name="reportgen"),
        a.fontScheme(a.majorFont(faces), a.minorFont(faces), name="reportgen"),
        a.fmtScheme(
            a.fillStyleLst(3 * fill),
            a.lnStyleLst(3 * a.ln(fill, w=9525)),
            a.effectStyleLst(3 * a.effectStyle(a.effectLst())),
            a.bgFillStyleLst(3 * fill),
            name="reportgen",
        ),
    )
    return part("a:theme", elements.encode())
