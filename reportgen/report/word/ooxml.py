"""The XML of a Word file, written as strings, so that a very long table never becomes a tree of objects.

Word wants the children of an element in the schema's order, and refuses a file in which they are not.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

_SCHEMAS, _WORD_2010 = "http://schemas.openxmlformats.org", "http://schemas.microsoft.com/office/word/2010"
NAMESPACES = {
    "w": f"{_SCHEMAS}/wordprocessingml/2006/main",
    "m": f"{_SCHEMAS}/officeDocument/2006/math",
    "r": f"{_SCHEMAS}/officeDocument/2006/relationships",
    "a": f"{_SCHEMAS}/drawingml/2006/main",
    "wp": f"{_SCHEMAS}/drawingml/2006/wordprocessingDrawing",
    "pic": f"{_SCHEMAS}/drawingml/2006/picture",
    "mc": f"{_SCHEMAS}/markup-compatibility/2006",
    "wpg": f"{_WORD_2010}/wordprocessingGroup",
    "wps": f"{_WORD_2010}/wordprocessingShape",
    "w15": "http://schemas.microsoft.com/office/word/2012/wordml",
    "v": "urn:schemas-microsoft-com:vml",
    "w10": "urn:schemas-microsoft-com:office:word",
}
NO_BREAK_HYPHEN, SOFT_HYPHEN = "\u2011", "\u00ad"

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPECIAL = {"\n": "<w:br/>", "\t": "<w:tab/>", NO_BREAK_HYPHEN: "<w:noBreakHyphen/>", SOFT_HYPHEN: "<w:softHyphen/>"}
_AT_SPECIAL = re.compile(f"([{''.join(_SPECIAL)}])")


@dataclass(frozen=True)
class Namespace:
    """Makes elements. Their content is XML already; an attribute that is None is left out.

    >>> w.pPr(w.jc(val="center"), w.ind(left=0, right=None))
    '<w:pPr><w:jc w:val="center"/><w:ind w:left="0"/></w:pPr>'
    """

    prefix: str
    attribute_prefix: str = ""

    def __getattr__(self, name: str) -> Callable[..., str]:
        if name.startswith("_"):
            raise AttributeError(name)
        return self[name]

    def __getitem__(self, name: str) -> Callable[..., str]:
        return partial(self._element, f"{self.prefix}:{name}")

    def _element(self, tag: str, /, *content: str, **attributes: object) -> str:
        opening = tag
        for name, value in attributes.items():
            if value is not None:
                name = name if ":" in name else self.attribute_prefix + name
                opening += f' {name}="{int(value) if isinstance(value, int) else escaped(str(value))}"'
        inside = "".join(content)
        return f"<{opening}>{inside}</{tag}>" if inside else f"<{opening}/>"


w, m = Namespace("w", "w:"), Namespace("m", "m:")
a, wp, pic, mc, wpg, wps, v, w10 = map(Namespace, ("a", "wp", "pic", "mc", "wpg", "wps", "v", "w10"))


def legal(text: str) -> str:
    """Without the control characters that XML cannot hold."""
    return _NOT_XML.sub("", text)


def escaped(text: str) -> str:
    return legal(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace('"', "&quot;")


def part(root: str, *content: bytes) -> bytes:
    """A whole XML file."""
    declared = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
    opening = f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<{root} {declared}>'
    return b"".join([opening.encode(), *content, f"</{root}>".encode()])


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def emus(millimetres: float) -> int:
    return round(millimetres * 36000)


def run(text: str, properties: str = "") -> str:
    """A run of text. All text goes through here and is escaped, so it can never become markup or a field."""
    pieces = (
        _SPECIAL.get(piece) or f'<w:t xml:space="preserve">{escaped(piece)}</w:t>'
        for piece in _AT_SPECIAL.split(text)
        if piece
    )
    return f"<w:r>{properties}{''.join(pieces)}</w:r>" if text else ""


def by_program(for_word: str, for_others: str = "") -> str:
    """Runs that only Word reads, and those that other programs read instead.

    The choice is made by a namespace that Word has known since 2013, and that LibreOffice does not claim to know.
    """
    if not for_word and not for_others:
        return ""
    return mc.AlternateContent(mc.Choice(for_word, Requires="w15"), mc.Fallback(for_others))


def field(instruction: str, shown: str, properties: str = "") -> str:
    """A whole field. `shown` is the XML of the runs that hold its present value."""
    return field_start(instruction, properties) + shown + field_end(properties)


def field_start(instruction: str, properties: str = "") -> str:
    code = w.instrText(f" {escaped(instruction)} ", **{"xml:space": "preserve"})
    marks = (w.fldChar(fldCharType="begin"), code, w.fldChar(fldCharType="separate"))
    return "".join(w.r(properties, each) for each in marks)


def field_end(properties: str = "") -> str:
    return w.r(properties, w.fldChar(fldCharType="end"))
