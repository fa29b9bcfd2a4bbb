"""Loads the fonts of a page into Pango, and checks that none was silently replaced by another.

WeasyPrint copies each font to a temporary folder and names it by a Fontconfig rule on the copy's path. The rule is in
UTF-8 and the path may not be, so under a Cyrillic folder the rule fails, and on Windows the copies stay behind. Here a
font is used where it lies, and the rule looks only at the file's own name.
"""

import locale
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import suppress
from hashlib import md5
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

from weasyprint.formatting_structure import boxes
from weasyprint.text import fonts
from weasyprint.text.constants import FONTCONFIG_STYLE, FONTCONFIG_WEIGHT
from weasyprint.text.ffi import ffi, fontconfig, gobject, pango, pangoft2

from ...assets import SetupError
from .hooks import replaced

_PLAIN_RULE = {"font_family", "font_style", "font_weight", "src"}
_GENERIC = {"serif", "sans-serif", "monospace", "cursive", "fantasy", "system-ui", "math", "emoji"}


class PageFonts(fonts.FontConfiguration):  # type: ignore[misc]
    def __init__(self, file_at: Callable[[str], Path | None]) -> None:
        """`file_at` gives the file that an address names, if the page may use it."""
        super().__init__()
        self._file_at = file_at
        self._declared: dict[str, dict[str, Any]] = {}

    def add_font_face(self, rule_descriptors: dict[str, Any], url_fetcher: Any) -> None:
        key = str(rule_descriptors)
        if key in self._declared:
            return
        self._declared[key] = rule_descriptors
        kind, address = rule_descriptors["src"][0]
        path = self._file_at(address) if kind == "external" and rule_descriptors.keys() <= _PLAIN_RULE else None
        if path and _is_usable_in_place(path):
            self._name(path.name, rule_descriptors)
            fontconfig.FcConfigAppFontAddFile(self._config, path.as_posix().encode(path_encoding()))
            pangoft2.pango_fc_font_map_config_changed(ffi.cast("PangoFcFontMap *", self.font_map))
        else:
            self._folder: Path | None = self._folder or _temporary_folder()
            self._name(md5(key.encode(), usedforsecurity=False).hexdigest(), rule_descriptors)  # as the copy is named
            with replaced(fonts, "PREFERRED_ENCODING", path_encoding()):
                super().add_font_face(rule_descriptors, url_fetcher)

    def check(self, pages: Iterable[Any]) -> None:
        """Raises `SetupError` if a declared font was not loaded, or a text has none of the fonts that it asks for."""
        for rule in self._declared.values():
            family, slant, weight = rule["font_family"], rule.get("font_style", "normal"), rule.get("font_weight", 400)
            font, (kind, address) = self._load(family, slant, weight), rule["src"][0]
            path = self._file_at(address) if kind == "external" and not rule["src"][1:] else None
            if path and path.suffix.lower() not in (".woff", ".woff2") and "unicode_range" not in rule:
                content = font and fonts.get_hb_object_data(fonts.get_pango_font_hb_face(font))
                if not path.is_file() or content != path.read_bytes():
                    raise SetupError(f"Не удалось загрузить шрифт {path}; отчет был бы набран другим шрифтом.")
        declared = {rule["font_family"].casefold() for rule in self._declared.values()} | _GENERIC
        texts = (box for page in pages for box in page._page_box.descendants() if isinstance(box, boxes.TextBox))
        for families in dict.fromkeys(tuple(box.style["font_family"]) for box in texts):
            if not any(family.casefold() in declared or self._is_installed(family) for family in families):
                raise SetupError(
                    f"Шрифт «{families[0]}», названный в шаблонах, не установлен; отчет был бы набран другим шрифтом. "
                    "Установите его или допишите в font-family запасной шрифт: Report."
                )

    def substitutes(self, letters: Iterable[str]) -> dict[int, str]:
        """A table for `str.translate` that puts «□» for the letters that no font has, since PDF/A forbids them."""
        context = ffi.gc(pango.pango_font_map_create_context(self.font_map), gobject.g_object_unref)
        layout = ffi.gc(pango.pango_layout_new(context), gobject.g_object_unref)
        substitutes = {}
        for letter in letters:
            pango.pango_layout_set_text(layout, letter.encode(errors="replace"), -1)
            run = pango.pango_layout_get_line_readonly(layout, 0).runs[0]
            if run != ffi.NULL and run.data.glyphs.glyphs[0].glyph & pango.PANGO_GLYPH_UNKNOWN_FLAG:
                substitutes[ord(letter)] = "□"
        return substitutes

    def close(self) -> None:
        if self._folder:
            shutil.rmtree(self._folder, ignore_errors=True)

    def _name(self, file_name: str, rule: dict[str, Any]) -> None:
        """Gives a file that is about to be added the family, the slant and the weight of its CSS rule."""
        edits = f'<edit name="family" mode="prepend"><string>{escape(rule["font_family"])}</string></edit>'
        if slant := rule.get("font_style"):
            edits += f'<edit name="slant" mode="assign_replace"><const>{FONTCONFIG_STYLE[slant]}</const></edit>'
        if weight := rule.get("font_weight"):
            edits += f'<edit name="weight" mode="assign_replace"><int>{FONTCONFIG_WEIGHT[weight]}</int></edit>'
        test = f'<test name="file" compare="contains"><string>/{escape(file_name)}</string></test>'
        xml = f'<?xml version="1.0"?><fontconfig><match target="scan">{test}{edits}</match></fontconfig>'
        fontconfig.FcConfigParseAndLoadFromMemory(self._config, xml.encode(), True)

    def _is_installed(self, family: str) -> bool:
        if not (font := self._load(family, "normal", 400)):
            return False
        description = fonts.get_pango_font_key(font)[1]  # it owns the name
        found = ffi.string(pango.pango_font_description_get_family(description)).decode()
        return bool(found.casefold() == family.casefold())

    def _load(self, family: str, slant: str, weight: int) -> Any:
        style = {
            "font_family": [family], "font_style": slant, "font_weight": weight, "font_size": 16,
            "font_stretch": "normal", "font_variant_caps": "normal", "font_variation_settings": "normal",
        }  # fmt: skip
        context = ffi.gc(pango.pango_font_map_create_context(self.font_map), gobject.g_object_unref)
        font = pango.pango_font_map_load_font(self.font_map, context, fonts.get_font_description(style))
        return ffi.gc(font, gobject.g_object_unref) if font else None


def path_encoding(platform: str = sys.platform) -> str:
    """The encoding of paths for Fontconfig. On Windows it is the ANSI code page, even in Python's UTF-8 mode."""
    return locale.getencoding() if platform == "win32" else sys.getfilesystemencoding()


def opened_for_subsetting(open_font: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
    """Opens a font for fontTools to subset, without the tables that it would take long to read and then drop."""
    font = open_font(*arguments, recalcBBoxes=False, **options)
    for table in ("GDEF", "GPOS", "GSUB"):
        if table in font:
            del font[table]
    return font


def _is_usable_in_place(path: Path) -> bool:
    return path.suffix.lower() in (".ttf", ".otf") and path.name.isascii() and _can_be_encoded(path)


def _can_be_encoded(path: Path) -> bool:
    try:
        path.as_posix().encode(path_encoding())
    except UnicodeError:
        return False
    return True


def _temporary_folder() -> Path:
    for parent in (tempfile.gettempdir(), os.environ.get("PUBLIC", "/tmp")):
        if _can_be_encoded(Path(parent)):
            with suppress(OSError):
                return Path(tempfile.mkdtemp(prefix="reportgen-fonts-", dir=parent))
    raise SetupError(
        f"Во временную папку {tempfile.gettempdir()} нельзя записать шрифты. Укажите другую в переменной TMP."
    )
