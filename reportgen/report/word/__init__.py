"""The Word printer: a `ReportDocument` as a .docx that can be edited. It needs neither WeasyPrint nor Pango."""

from .printer import render

__all__ = ["render"]
