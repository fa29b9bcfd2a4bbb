"""The shortcuts through WeasyPrint change nothing."""

from contextlib import nullcontext

import pytest
from books import example
from printed import printed

from reportgen.pipeline import report_for


@pytest.mark.parametrize("name", ["ost-a1", "full-document"])
def test_the_pdf_is_the_same_without_them(name, monkeypatch):
    with_them = printed(example(name)).pdf
    monkeypatch.setattr("reportgen.report.pdf.shortcuts.shortcuts", nullcontext)
    assert report_for(example(name), "Изделие").pdf == with_them
