"""The Jinja environment: the standard templates under a user's own, and the names that they may use."""

import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from jinja2.debug import rewrite_traceback_stack

from ..assets import TEMPLATES, SetupError
from . import document, template_names
from .compiled import CompiledTemplates

MACRO_FILES = ("macros.html", "product_macros.html", "indicator_macros.html", "own_text.html")
"""Their macros are known in every template."""
_MISCALLED_MACRO = re.compile(r"macro '(\w+)' ")


def environment_for(templates: Path | None) -> jinja2.Environment:
    return _environment(templates) if templates else _standard_environment()


def source_of(environment: jinja2.Environment, name: str) -> str:
    assert environment.loader is not None
    return environment.loader.get_source(environment, name)[0]


@contextmanager
def faults_named(templates: Path | None) -> Iterator[None]:
    """An error that arises in the user's own templates becomes a message with the file and the line."""
    try:
        yield
    except (SetupError, MemoryError):
        raise
    except Exception as error:
        if templates and (fault := _template_fault(rewrite_traceback_stack(), templates)):
            raise SetupError(fault) from error
        raise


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
        finalize=_placed,
        bytecode_cache=None if templates else CompiledTemplates(),
    )
    environment.globals |= template_names.GLOBALS
    environment.filters |= template_names.FILTERS
    environment.tests |= template_names.TESTS
    return environment


@jinja2.pass_context
def _placed(context: jinja2.runtime.Context, value: Any) -> Any:
    """A block that a template prints takes that place in the document."""
    return context["places"].of(value) if isinstance(value, document.Block) else value


def _template_fault(error: BaseException, templates: Path) -> str | None:
    """Where in the user's own templates an error arose; None if it did not."""
    places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
    if isinstance(error, UnicodeDecodeError):
        return f"Один из шаблонов в папке {templates} сохранен не в кодировке UTF-8. Сохраните его в UTF-8."
    if isinstance(error, jinja2.TemplateSyntaxError):
        places.append((error.filename or "", error.lineno))
    own = [(Path(name), line) for name, line in places if Path(name).resolve().is_relative_to(templates.resolve())]
    miscalled = _MISCALLED_MACRO.match(str(error))
    if miscalled and not own and (place := _definition(miscalled[1], templates)):
        return (
            f"Ошибка в шаблоне {place[0]}, строка {place[1]}: макрос {miscalled[1]} не принимает то, что ему передают "
            f"стандартные шаблоны ({error}). Возьмите за основу макрос этой версии или уберите его из файла."
        )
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


def _definition(macro: str, templates: Path) -> tuple[Path, int] | None:
    """The file and the line where the user's own templates define a macro that every template may call."""
    for path in filter(Path.is_file, (templates / name for name in reversed(MACRO_FILES))):
        for node in _standard_environment().parse(path.read_text("utf-8-sig")).find_all(jinja2.nodes.Macro):
            if node.name == macro:
                return path, node.lineno
    return None
