"""The report's typeface, and how wide text is in it. Line breaks in formulas and cells rest on these widths."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from ..assets import SetupError

DEFAULT_FAMILY = "STIXGeneral"
MM_PER_POINT = 25.4 / 72

Style = tuple[bool, bool]
"""Bold, italic."""
REGULAR, ITALIC, BOLD, BOLD_ITALIC = (False, False), (False, True), (True, False), (True, True)
_STYLE_NAMES = {
    "regular": REGULAR, "book": REGULAR, "roman": REGULAR, "normal": REGULAR, "italic": ITALIC,
    "oblique": ITALIC, "bold": BOLD, "bold italic": BOLD_ITALIC, "bold oblique": BOLD_ITALIC,
}  # fmt: skip
_ORDINARY = re.compile("[\n -~\u00a0-\u00ffЁА-яё–—−№…′]")


@cache
def bundled(name: str) -> Path:
    """A font that comes with matplotlib, found without the half second it takes to import it."""
    spec = find_spec("matplotlib")
    path = Path(spec.origin if spec and spec.origin else "").parent / "mpl-data" / "fonts" / "ttf" / f"{name}.ttf"
    if not path.is_file():
        raise SetupError(f"Не найден шрифт {name} из пакета matplotlib. Переустановите reportgen.")
    return path


@dataclass(frozen=True)
class Typeface:
    family: str
    files: dict[Style, Path]

    @property
    def fallbacks(self) -> dict[str, Path]:
        """Where a character that the family lacks is taken from, by CSS family name."""
        return {"Signs": bundled("STIXGeneral"), "Fallback": bundled("DejaVuSerif")}

    def ems(self, text: str, style: Style = REGULAR) -> float:
        own = _advances(self.files.get(style, self.files[REGULAR]))
        try:
            return sum(map(own.__getitem__, map(ord, text)))
        except KeyError:
            return sum(own[code] if code in own else self._borrowed(code) or 1.0 for code in map(ord, text))

    def width(self, text: str, points: float, style: Style = REGULAR) -> float:
        """In millimetres."""
        return self.ems(text, style) * points * MM_PER_POINT

    def wrap(self, text: str, points: float, most: float, style: Style = REGULAR) -> list[str]:
        """Lines no wider than `most` mm. A word that is wider is cut."""
        lines = [""]
        for word in text.split():
            if self.width(joined := f"{lines[-1]} {word}".lstrip(), points, style) <= most:
                lines[-1] = joined
                continue
            lines += [""] if lines[-1] else []
            for letter in word:
                if lines[-1] and self.width(lines[-1] + letter, points, style) > most:
                    lines.append("")
                lines[-1] += letter
        return lines

    def lacks(self, text: str) -> list[str]:
        """The characters of `text` that none of the report's fonts has."""
        rare = sorted(set(_ORDINARY.sub("", "".join(set(text)))))
        return [c for c in rare if ord(c) not in _advances(self.files[REGULAR]) and self._borrowed(ord(c)) is None]

    def _borrowed(self, code: int) -> float | None:
        return next((_advances(path)[code] for path in self.fallbacks.values() if code in _advances(path)), None)


@cache
def default_typeface() -> Typeface:
    endings = {REGULAR: "", ITALIC: "Italic", BOLD: "Bol", BOLD_ITALIC: "BolIta"}
    return Typeface(DEFAULT_FAMILY, {style: bundled(DEFAULT_FAMILY + end) for style, end in endings.items()})


def find_typeface(family: str) -> Typeface | None:
    """An installed family by its name in any case; the default for an empty name."""
    wanted = "".join(family.lower().split())
    if wanted in ("", DEFAULT_FAMILY.lower()):
        return default_typeface()
    files: dict[Style, Path] = {}
    for name, style, path in _installed():
        if "".join(name.lower().split()) == wanted:
            files.setdefault(style, path)
    if files and REGULAR not in files:  # drawing fonts often come slanted only
        files[REGULAR] = files[min(files)]
    return Typeface(family, files) if files else None


def _installed() -> Iterator[tuple[str, Style, Path]]:
    from matplotlib.font_manager import findSystemFonts
    from PIL import ImageFont

    for path in sorted(findSystemFonts()):
        try:
            name, style = ImageFont.truetype(path).getname()
        except OSError:
            continue
        if name and (style or "").lower() in _STYLE_NAMES:
            yield name, _STYLE_NAMES[(style or "").lower()], Path(path)


@cache
def _advances(path: Path) -> dict[int, float]:
    from fontTools.ttLib import TTFont

    with TTFont(path, fontNumber=0, lazy=True) as font:
        metrics, size = font["hmtx"].metrics, font["head"].unitsPerEm
        return {code: metrics[glyph][0] / size for code, glyph in (font.getBestCmap() or {}).items()}
