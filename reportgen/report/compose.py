"""A calculation through the templates to a `ReportDocument`."""

from functools import partial
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from ..calculation.calculation import Calculation
from ..explanation.sections.views import views_of
from ..workbook.problems import Code, Place, listed
from . import frames
from .block_diagrams import BlockDiagrams
from .document import Details, ReportDocument
from .markup import Places, blocks_of
from .outline import Outline
from .own_text import OwnTextView
from .sheet import Sheet, sheet_of
from .templating import MACRO_FILES, environment_for, faults_named, source_of
from .typography import bind_words
from .worked import Workings


def compose(calculation: Calculation, workbook_sha256: str, templates: Path | None = None) -> ReportDocument:
    given = calculation.book.document
    sheet = sheet_of(given, calculation.notes)
    views = views_of(calculation)
    outline = Outline(views.lines.prefix)
    workings = Workings(outline, book=calculation.book)
    places, environment = Places(), environment_for(templates)
    own_text = OwnTextView(calculation, outline, views.figures)
    forms_for = partial(_forms, environment, calculation, sheet)
    context: dict[str, Any] = {
        "views": views, "calculation": calculation, "model": calculation.model,
        "book": calculation.book, "document": given,
        "sheet": sheet, "outline": outline, "workings": workings, "places": places,
        "workbook_sha256": workbook_sha256, "kit": calculation.kit,
        "own": own_text,
        "diagrams": BlockDiagrams(calculation.model, sheet.typeface),
        # A user's report.html may be a whole page, or a copy from an earlier release, which asks for these.
        "draft": False, "forms": forms_for, "base": None, "tables": {"paddings": ()},
    }  # fmt: skip
    with faults_named(templates):
        for file in MACRO_FILES:
            for source in (f"standard/{file}", file) if templates else (file,):  # a user's may hold only some macros
                macros = vars(environment.get_template(source).make_module(context))
                context |= {name: macro for name, macro in macros.items() if not name.startswith("_")}
        context["title"] = (
            given.title or Markup(environment.get_template("sections/title.html").render(context)).striptags()
        )
        report = environment.get_template("report.html").make_module(context)
        title = str(getattr(report, "title", context["title"]))
        styles = environment.get_template("custom.css").render(context) if templates else ""
        forms = forms_for(title)
    forms = {kind: form for kind, form in forms.items() if kind == "short" or not sheet.is_appendix}
    details = Details(title, given.product, given.organisation, given.first_sheet, workbook_sha256)

    own_text.warn_of_unprinted()
    markup = bind_words(str(report))
    blocks = blocks_of(markup, places, outline.headings, templates)
    captions = (caption.text for form in forms.values() for caption in form.captions)
    if lacking := sheet.typeface.lacks("".join([markup, *captions, places.words])):
        message = f"В шрифтах отчета нет знаков {listed(lacking)}; они могут не напечататься. Замените их."
        calculation.notes.warn(Code.FONT, Place(), message)
    return ReportDocument(blocks, details, given, sheet, forms, workings, templates, styles, lacking)


def _forms(
    environment: jinja2.Environment, calculation: Calculation, sheet: Sheet, title: str
) -> dict[str, frames.FrameForm]:
    return frames.forms_of(source_of(environment, "forms.toml"), calculation.book, title, sheet, calculation.notes)
