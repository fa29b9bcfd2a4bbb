"""What Word can take from a user's CSS: the look of text, under selectors of names, classes and ids.

The rest is passed over, since it is meant for the PDF, whose printer also finds the mistakes.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import tinycss2
from tinycss2.color3 import parse_color

from ..document import Tag
from ..fonts import MM_PER_POINT
from .formatting import LONGEST_FONT_NAME, SIDES, Formatting

_MILLIMETRES = {"mm": 1.0, "cm": 10.0, "in": 25.4, "pt": MM_PER_POINT, "pc": 12 * MM_PER_POINT, "px": 25.4 / 96}
_MOST_LENGTH = 500.0
"""Word takes no length over 22 inches."""
_LENGTH = re.compile(r"(-?\d*\.?\d+)([a-z]*|%)")
_COMPOUND = re.compile(r"(?:\*|[\w-]+)?(?:[.#][\w-]+)*")
_ALIGNMENTS = {"left": "left", "start": "left", "center": "center", "right": "right", "end": "right", "justify": "both"}
_MARGINS = {"top": "before", "right": "right", "bottom": "after", "left": "left"}
_GENERIC_FONTS = {"monospace": "Courier New", "sans-serif": "Arial"}
_PAGE_FONTS = ("report", "signs", "fallback", "serif", "inherit")
_USUAL = """
b, strong { font-weight: bold }  i, em, var, cite, dfn { font-style: italic }  small { font-size: 83% }
u, ins { text-decoration: underline }  s, strike, del { text-decoration: line-through }  mark { background: yellow }
sub { vertical-align: sub }  sup { vertical-align: super }  center { text-align: center }
code, kbd, samp, tt, pre { font-family: monospace }  blockquote { margin: 0 10mm }  dd { margin-left: 10mm }
.status { font-weight: normal }  .title-page { text-align: center }  .title-page .product { font-weight: bold }
.title-page .approval { margin: 20mm 0 0 100mm; text-align: left }  .title-page .names { margin: 40mm 0 60mm }
"""

Declarations = list[tuple[str, str]]


@dataclass(frozen=True)
class _CssRule:
    selector: str
    declarations: Declarations

    @property
    def weight(self) -> tuple[int, int, int]:
        return self.selector.count("#"), self.selector.count("."), len(self.selector.split())

    def matches(self, chain: Sequence[Tag]) -> bool:
        """A child selector is taken for a descendant one."""
        *outer, last = self.selector.split()
        ancestors = iter((Tag("html"), Tag("body"), *chain[:-1]))
        return _is(chain[-1], last) and all(any(_is(tag, each) for tag in ancestors) for each in outer)


class StyleSheet:
    def __init__(self, source: str) -> None:
        self._rules = [rule for text in (_USUAL, source) for rule in sorted(_rules(text), key=lambda r: r.weight)]

    def under(self, selectors: Collection[str], points: float) -> Formatting:
        """The formatting given by the rules that have exactly these selectors. `points` is the size of an em."""
        return _formatting(
            [each for rule in self._rules if rule.selector in selectors for each in rule.declarations], points
        )

    def of(self, chain: Sequence[Tag], points: float, room: float, but: Collection[str] = ()) -> Formatting:
        """The formatting that rules give to the last element of a chain, without what it inherits.

        `room` is its width in millimetres. The rules whose selectors are in `but` are skipped.
        """
        tag = chain[-1]
        hints = [(name, tag.get(name)) for name in ("width", "height", "color")]
        hints += [("text-align", tag.get("align")), ("background", tag.get("bgcolor"))]
        ruled = [rule.declarations for rule in self._rules if rule.selector not in but and rule.matches(chain)]
        own = _declarations(tag.get("style")) if tag.get("style") else []
        own += [("display", "none")] if "hidden" in dict(tag.attributes) else []
        return _formatting([each for some in (hints, *ruled, own) for each in some if each[1]], points, room)


def length(value: str, points: float, whole: float) -> float | None:
    """In millimetres. A per cent is of `whole`, and a bare number is pixels.

    >>> length("1.5cm", 12, 0), length("50%", 12, 175), length("auto", 12, 0)
    (15.0, 87.5, None)
    """
    units = _MILLIMETRES | {"": _MILLIMETRES["px"], "em": points * MM_PER_POINT, "%": whole / 100}
    found = _LENGTH.fullmatch(value.strip())
    if not found or found[2] not in units:
        return None
    return max(-_MOST_LENGTH, min(float(found[1]) * units[found[2]], _MOST_LENGTH))


def _is(tag: Tag, compound: str) -> bool:
    name, *marks = re.split("(?=[.#])", compound)
    return name in ("", "*", tag.name) and all(
        tag.has_class(mark[1:]) if mark[0] == "." else tag.get("id") == mark[1:] for mark in marks
    )


def _rules(source: str) -> Iterator[_CssRule]:
    for rule in tinycss2.parse_stylesheet(source, skip_comments=True, skip_whitespace=True):
        if rule.type == "qualified-rule":
            for selector in tinycss2.serialize(rule.prelude).split(","):
                compounds = selector.replace(">", " ").split()
                if compounds and all(map(_COMPOUND.fullmatch, compounds)):
                    yield _CssRule(" ".join(compounds), _declarations(rule.content))
        elif (
            rule.type == "at-rule" and rule.lower_at_keyword == "media" and "print" in tinycss2.serialize(rule.prelude)
        ):
            yield from _rules(tinycss2.serialize(rule.content or []))


def _declarations(source: Any) -> Declarations:
    parsed = tinycss2.parse_blocks_contents(source, skip_comments=True, skip_whitespace=True)
    return [(each.lower_name, tinycss2.serialize(each.value).strip()) for each in parsed if each.type == "declaration"]


def _formatting(declarations: Declarations, points: float, room: float = 0) -> Formatting:
    formatting = Formatting()
    for name, value in declarations:
        formatting |= _of_letters(name, value, points) | _of_box(
            name, value.lower(), formatting.points or points, room, formatting
        )
    return (
        formatting.without("points") if formatting.position else formatting
    )  # Word makes a subscript smaller by itself


def _of_letters(name: str, typed: str, points: float) -> Formatting:
    value = typed.lower()
    match name:
        case "font-family":
            first = typed.split(",")[0].strip("\"' ")[:LONGEST_FONT_NAME]
            return (
                Formatting()
                if first.lower() in _PAGE_FONTS
                else Formatting(font=_GENERIC_FONTS.get(first.lower(), first))
            )
        case "font-size":
            size = length(value, points, points * MM_PER_POINT)
            return Formatting(points=round(size / MM_PER_POINT, 1) if size and size > 0 else None)
        case "font-weight":
            return Formatting(bold=value in ("bold", "bolder", "600", "700", "800", "900"))
        case "font-style":
            return Formatting(italic=value != "normal")
        case "text-decoration" | "text-decoration-line":
            return Formatting(underlined="underline" in value, struck="line-through" in value)
        case "text-transform":
            return Formatting(capitals=value == "uppercase")
        case "vertical-align":
            return Formatting(position={"sub": "subscript", "super": "superscript"}.get(value))
        case "color":
            return Formatting(colour=_colour(value))
        case "background" | "background-color":
            return Formatting(shading=_colour(value))
    return Formatting()


def _of_box(name: str, value: str, points: float, room: float, so_far: Formatting) -> Formatting:
    size = length(value, points, room)
    match name.removeprefix("page-").split("-"):
        case ["text", "align"]:
            return Formatting(align=_ALIGNMENTS.get(value))
        case ["text", "indent"]:
            return Formatting(indent=size)
        case ["line", "height"] if value.replace(".", "", 1).isdecimal():
            return Formatting(lines=float(value))
        case ["width" | "height" as side] if size and size > 0:
            return Formatting(width=size) if side == "width" else Formatting(height=size)
        case ["margin", side] if side in _MARGINS and size is not None:
            margin: dict[str, Any] = {_MARGINS[side]: size if side in ("left", "right") else max(size, 0)}
            return Formatting(**margin)
        case ["margin"]:
            given = value.split()
            four = [given[0], given[1], given[2], given[1]] if len(given) == 3 else given * 4
            return _formatting(
                [(f"margin-{side}", each) for side, each in zip(_MARGINS, four, strict=False)], points, room
            )
        case ["border", *sides] if set(sides) <= set(SIDES):
            named, others = set(sides or SIDES), set(so_far.borders or ())
            lined = others - named if {"none", "0", "hidden"} & set(value.split()) else others | named
            return Formatting(borders=tuple(side for side in SIDES if side in lined))
        case ["break", "before"]:
            return Formatting(starts_sheet=value in ("page", "always"))
        case ["break", "after"]:
            return Formatting(ends_sheet=value in ("page", "always"), keeps_next=value == "avoid" or None)
        case ["hyphens"]:
            return Formatting(hyphenates=value == "auto")
        case ["display"]:
            return Formatting(hidden=value == "none")
    return Formatting()


def _colour(value: str) -> str | None:
    colour = parse_color(value)
    if not isinstance(colour, tuple) or not colour[3]:
        return None
    return "".join(f"{round(255 * min(max(part, 0), 1)):02X}" for part in colour[:3])
