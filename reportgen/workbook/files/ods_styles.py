"""OpenDocument's styles: fonts as far as they change a meaning, and number styles put into Excel's codes."""

import re
from xml.etree.ElementTree import Element

from .marks import Font, is_symbol_font
from .package import attribute, local

_NUMBER_STYLES = {f"{kind}-style" for kind in ("number", "currency", "percentage", "date", "time", "text")}
_CODES = {
    "scientific-number": "0.0E+00",
    "fraction": "# ?/?",
    "text-content": "@",
    "am-pm": "AM/PM",
    "day": "d",
    "hours": "h",
    "minutes": "mm",
    "seconds": "ss",
    **dict.fromkeys(("month", "quarter", "week-of-year"), "mmm"),
    **dict.fromkeys(("year", "era"), "yyyy"),
    "day-of-week": "ddd",
}
_SCALES = {1000.0**count: "," * count for count in range(6)}
_LINE_THROUGH = ("text-line-through-style", "text-line-through-type")
"""LibreOffice writes either or both."""
_UNKNOWN = "[?]"
_MOST_PARENTS = 20


class OdsStyles:
    def __init__(self) -> None:
        self.properties: dict[str, dict[str, str]] = {}
        """The properties of each style, by its name, without those that it inherits."""
        self._sections: dict[str, str] = {}
        self._conditions: dict[str, list[tuple[str, str]]] = {}
        self._families: dict[str, str] = {}
        self._inherited: dict[str, dict[str, str]] = {}

    def learn(self, element: Element) -> None:
        tag = local(element.tag)
        if tag == "font-face":
            self._families[attribute(element, "name")] = attribute(element, "font-family")
        elif tag == "style":
            parts = [part for part in element.iter() if local(part.tag) != "map"]
            own = {local(key): value for part in parts for key, value in part.attrib.items()}
            if lines := {own[key] for key in _LINE_THROUGH if key in own}:
                own["struck"] = "false" if "none" in lines else "true"
            self.properties[attribute(element, "name")] = own
        elif tag in _NUMBER_STYLES:
            name = attribute(element, "name")
            self._sections[name] = _section(element)
            self._conditions[name] = [
                (attribute(rule, "condition"), attribute(rule, "apply-style-name"))
                for rule in element.iterfind("{*}map")
            ]

    def named(self, shown: str) -> str:
        """The style that the user knows under this name."""
        return next((name for name, own in self.properties.items() if own.get("display-name") == shown), shown)

    def code(self, style: str) -> str:
        """The number format of a cell's style."""
        name = self._all(style).get("data-style-name", "")
        sections = [
            f"[{condition.removeprefix('value()').replace('!=', '<>')}]{self._sections.get(other, _UNKNOWN)}"
            for condition, other in self._conditions.get(name, [])
        ]
        if len(sections) == 3:  # the third takes what the first two leave, and the style's own is for text
            sections[2] = sections[2].partition("]")[2]
        return ";".join([*sections, self._sections.get(name, "")])

    def font(self, style: str, around: Font) -> Font:
        """The font of a cell or a span; what its style does not set stays as it is around it."""
        own = self._all(style)
        position = own.get("text-position")
        name = own.get("font-name") or own.get("font-family")
        return Font(
            raised=around.raised if position is None else bool(re.match(r"super|[1-9]", position)),
            lowered=around.lowered if position is None else bool(re.match(r"sub|-[1-9]", position)),
            struck=own["struck"] == "true" if "struck" in own else around.struck,
            symbol=around.symbol if name is None else is_symbol_font(self._families.get(name) or name),
        )

    def _all(self, style: str) -> dict[str, str]:
        if style not in self._inherited:
            found: dict[str, str] = {}
            name = style
            for _ in range(_MOST_PARENTS):
                own = self.properties.get(name, {})
                found, name = own | found, own.get("parent-style-name", "")
            self._inherited[style] = found
        return self._inherited[style]


def _section(style: Element) -> str:
    codes = []
    is_percent = local(style.tag) == "percentage-style"
    counts_on = attribute(style, "truncate-on-overflow") == "false"
    for part in style:
        tag, text = local(part.tag), part.text or ""
        if tag in ("text", "currency-symbol"):
            words = '"{}"'.format(text.replace('"', '"\\""'))
            codes.append(words.replace("%", '"%"', 1) if is_percent else words)
        elif tag == "number":
            codes.append(_number(part, is_percent))
        elif counts_on and tag in ("hours", "minutes", "seconds"):
            codes.append(f"[{_CODES[tag]}]")
            counts_on = False
        elif tag not in ("map", "text-properties", "fill-character"):
            codes.append(_CODES.get(tag, _UNKNOWN))
    return "".join(codes) or '""'


def _number(part: Element, is_percent: bool) -> str:
    if any((inside.text or "").strip() for inside in part):  # words among the digits
        return _UNKNOWN
    scale = _SCALES.get(float(attribute(part, "display-factor", "1")), _UNKNOWN)
    return f"0.0##{scale}" if scale or is_percent else "General"
