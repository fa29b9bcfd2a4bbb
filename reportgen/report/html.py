"""A calculation through the templates to one self-contained HTML page."""

import base64
import traceback
from dataclasses import dataclass, fields
from functools import cache, partial
from pathlib import Path
from typing import Any

import jinja2

from ..assets import TEMPLATES, SetupError
from ..formula import HOUR, MINUTE, Kind, Step, natural_unit
from ..methods import sources
from ..methods.calculation import Calculation
from ..methods.reserve.task import TRANSFORM
from ..version import __version__
from ..workbook.problems import Code, Place, listed
from . import charts, columns, diagram, frames, verdicts, words
from .fonts import BOLD
from .outline import Outline
from .sheet import Sheet, sheet_of
from .tables import Tables
from .typography import set_breaks
from .worked import Workings, has_derived, in_full


@dataclass(frozen=True)
class Page:
    html: str
    worked: list[tuple[str, Step]]
    files: frozenset[Path]
    """The fonts that the page refers to."""


def compose(calculation: Calculation, workbook_sha256: str, templates: Path | None = None, draft: bool = False) -> Page:
    """A `draft` leaves out tables and figures: it only finds which lines the report works."""
    document = calculation.book.document
    sheet = sheet_of(document, calculation.notes)
    outline = Outline(f"{document.letter}." if sheet.is_appendix else "")
    workings = Workings(sheet, outline)
    environment = _environment(templates) if templates else _standard_environment()
    context = {
        "calculation": calculation, "model": calculation.model, "book": calculation.book, "document": document,
        "sheet": sheet, "outline": outline, "workings": workings, "tables": Tables(sheet), "draft": draft,
        "workbook_sha256": workbook_sha256, "base": templates and templates.resolve().as_uri() + "/",
        "forms": partial(_forms, environment, calculation, sheet),
    }  # fmt: skip
    try:
        html = set_breaks(environment.get_template("report.html").render(context))
    except SetupError:
        raise
    except Exception as error:
        if templates and (fault := _template_fault(error, templates)):
            raise SetupError(fault) from error
        raise
    if lacking := sheet.typeface.lacks(html):
        message = f"В шрифтах отчета нет знаков {listed(lacking)}; они могут не напечататься. Замените их."
        calculation.notes.warn(Code.FONT, Place(), message)
    return Page(html, workings.lines, frozenset([*sheet.typeface.files.values(), *sheet.typeface.fallbacks.values()]))


@cache
def _standard_environment() -> jinja2.Environment:
    """Kept between reports with its compiled templates. A user's folder may gain a file at any time."""
    return _environment(None)


def _environment(templates: Path | None) -> jinja2.Environment:
    own = jinja2.FileSystemLoader([*([templates] if templates else []), TEMPLATES], encoding="utf-8-sig")
    environment = jinja2.Environment(
        loader=jinja2.ChoiceLoader([own, jinja2.PrefixLoader({"standard": jinja2.FileSystemLoader(TEMPLATES)})]),
        autoescape=jinja2.select_autoescape(["html"]),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        extensions=["jinja2.ext.do"],
    )
    environment.globals |= {kind.name: kind for kind in Kind} | {
        "HOUR": HOUR,
        "MINUTE": MINUTE,
        "BOLD": BOLD,
        "version": __version__,
        "sources": sources,
        "TRANSFORM": TRANSFORM,
        "charts": charts,
        "diagram": diagram,
        "column": columns.Wanted,
        "input_columns": columns.input_columns,
        "input_list": columns.input_list,
        "symbol": words.symbol,
        "in_full": in_full,
        "has_derived": has_derived,
        "natural_unit": natural_unit,
        "figures_of": verdicts.figures_of,
        "setting": verdicts.setting,
        "shrink_to_fit": frames.shrink_to_fit,
    }
    for function in (
        words.quantity, words.computed, words.in_both_units, words.percent, words.plural, words.named,
        words.sentence, words.with_stop, words.enumeration, words.introduced, words.yes_no,
        words.with_italics, words.beside, verdicts.concluded,
    ):  # fmt: skip
        environment.filters[function.__name__] = function
    environment.filters["png"] = lambda picture: "data:image/png;base64," + base64.b64encode(picture).decode()
    environment.tests["step"] = lambda value: isinstance(value, Step)
    return environment


def _forms(
    environment: jinja2.Environment, calculation: Calculation, sheet: Sheet, title: str
) -> dict[str, frames.Form]:
    document = calculation.book.document
    texts: dict[str, Any] = {item.name: getattr(document, item.name) for item in fields(document)}
    texts["names"] = f"{document.product}\n{title}"
    for role in ("developer", "checker", "inspector", "approver"):
        texts[f"{role}_date"] = document.date if texts[role] or role == "developer" else ""
    assert environment.loader is not None
    source = environment.loader.get_source(environment, "forms.toml")[0]
    return frames.forms_of(source, sheet.frame.value, texts, sheet.typeface)


def _template_fault(error: Exception, templates: Path) -> str | None:
    """Where in the user's own templates an error arose; None if it did not."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, UnicodeDecodeError):
        return f"Один из шаблонов в папке {templates} сохранен не в кодировке UTF-8. Сохраните его в UTF-8."
    if isinstance(error, jinja2.TemplateSyntaxError):
        places.append((error.filename or "", error.lineno))
    own = [(Path(name), line) for name, line in places if Path(name).resolve().is_relative_to(templates.resolve())]
    if not own and not isinstance(error, jinja2.TemplateError):
        return None
    where = f"шаблоне {own[-1][0]}, строка {own[-1][1]}" if own else f"шаблонах папки {templates}"
    what = {
        jinja2.TemplateSyntaxError: "нарушен синтаксис Jinja",
        jinja2.UndefinedError: "использовано неизвестное имя",
        jinja2.TemplateNotFound: "не найден файл",
    }
    kind = next((text for cause, text in what.items() if isinstance(error, cause)), "выражение не вычисляется")
    return f"Ошибка в {where}: {kind} ({error}). Исправьте шаблон или уберите его из папки."
