"""What works on this machine, found by making a small report in each format and looking at the result."""

import io
import logging
import platform
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .. import build
from ..assets import EXAMPLES, SetupError
from ..pango import PangoError, load_weasyprint
from ..version import __version__
from . import terminal

_FORMATS = {"pdf": "Отчет PDF", "docx": "Отчет Word", "xlsx": "Книга с таблицами результатов"}
_FONT_FILES = ("/FontFile", "/FontFile2", "/FontFile3")
_POSTSCRIPT_NAME = 6


def examine() -> bool:
    """Tell what works and what to do about the rest. True when everything does."""
    terminal.say(f"reportgen {__version__}, Python {platform.python_version()}, {platform.platform(terse=True)}")
    working = working_formats()
    if len(working) == len(_FORMATS):
        terminal.say("Все в порядке.", "green")
        return True
    if working:
        terminal.say(f"Пока это не исправлено, указывайте в build, watch и archive ключ --format {','.join(working)}.")
        terminal.say("Команды new, calc и verify от Pango не зависят.")
    return False


def working_formats() -> list[str]:
    """Try each format, print how it fared, and return those that work."""
    logging.getLogger("reportgen").addHandler(logging.NullHandler())  # remarks on the example are no use here
    working = []
    for name, title in _FORMATS.items():
        try:
            terminal.say(f"{title}: создается{_trial(name)}.")
            working.append(name)
        except (PangoError, SetupError, OSError) as error:
            terminal.complain(f"{title}: не создается. {error}")
        except ImportError as error:
            terminal.complain(f"{title}: не создается. Не загружается модуль {error.name}; переустановите reportgen.")
    return working


def _trial(name: str) -> str:
    """Build an example in this format as a user would. Returns a phrase on the libraries and the font used."""
    engine = load_weasyprint() if name == "pdf" else None
    with tempfile.TemporaryDirectory(prefix="reportgen-", ignore_cleanup_errors=True) as folder:
        report = build(EXAMPLES / "ost-a2.xlsx", folder, formats=[name])[0].read_bytes()
    if engine is None:
        return ""
    return f" (Pango найдена, WeasyPrint {engine.__version__}, шрифт {_checked_typeface(report)})"


def _checked_typeface(pdf: bytes) -> str:
    """Pango takes another font without a word when it cannot load ours, so only the finished PDF can tell."""
    from ..report.fonts import BOLD, ITALIC, REGULAR, default_typeface

    typeface = default_typeface()
    own = {path: _font_name(path) for path in (*typeface.files.values(), *typeface.fallbacks.values())}
    embedded = set(_embedded_fonts(pdf))
    missing = {own[typeface.files[style]] for style in (REGULAR, ITALIC, BOLD)} - embedded
    if (strange := embedded - set(own.values())) or missing:
        raise SetupError(
            f"Шрифт {', '.join(sorted(missing)) or typeface.family} подменен "
            f"({', '.join(sorted(strange or embedded))}), поэтому формулы и таблицы будут сверстаны неверно. "
            "Укажите в переменной среды TEMP (в Linux — TMPDIR) доступную для записи папку с латинским именем; "
            "если это не поможет, проверьте настройки Fontconfig."
        )
    return typeface.family


def _embedded_fonts(pdf: bytes) -> Iterator[str]:
    """The names inside the embedded fonts. The names that the PDF gives them come from the styles and prove nothing."""
    from pypdf import PdfReader

    pages: Any = PdfReader(io.BytesIO(pdf)).pages
    listed = (font.get_object() for page in pages for font in page["/Resources"]["/Font"].values())
    for font in {id(font): font for font in listed}.values():
        own = font["/DescendantFonts"][0].get_object() if "/DescendantFonts" in font else font
        descriptor = own["/FontDescriptor"].get_object() if "/FontDescriptor" in own else {}
        program = next((descriptor[key].get_data() for key in _FONT_FILES if key in descriptor), None)
        yield (program and _font_name(io.BytesIO(program))) or str(font.get("/BaseFont", "?")).lstrip("/")


def _font_name(file: Path | io.BytesIO) -> str:
    from fontTools.ttLib import TTFont

    with TTFont(file, fontNumber=0, lazy=True) as font:
        return ("name" in font and font["name"].getDebugName(_POSTSCRIPT_NAME)) or ""
