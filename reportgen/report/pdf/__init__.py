"""The PDF printer: a `ReportDocument` to one self-contained HTML page, and that page to PDF/A-3."""

from .page import Page, page_of
from .printer import render

__all__ = ["Page", "page_of", "render"]
