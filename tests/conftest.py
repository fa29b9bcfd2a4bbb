import logging
import shutil
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from reportgen.pango import load_weasyprint

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-pdf", action="store_true", help="skip the tests that need WeasyPrint, and so Pango")


def pytest_configure(config):
    if config.getoption("--no-pdf"):
        sys.meta_path.insert(0, SkipOnImport())
        # A module of the printer that was skipped in the search for doctests would stay half imported.
        config.option.ignore = [*(config.option.ignore or []), config.rootpath / "reportgen" / "report" / "pdf"]


class SkipOnImport:
    """Skips whichever test comes to load WeasyPrint, so that no list of such tests has to be kept."""

    def find_spec(self, name, *_):
        if name == "weasyprint":
            pytest.skip("needs a PDF", allow_module_level=True)


@pytest.fixture
def needs_pdf():
    """For a test that prints a PDF in another process, where `SkipOnImport` cannot see it."""
    load_weasyprint()


@pytest.fixture(autouse=True)
def weasyprint_is_silent(request, caplog):
    """WeasyPrint only logs a missing glyph, image or style. Here that fails the test."""
    yield
    complaints = [
        record.getMessage()
        for record in caplog.get_records("call")
        if record.name.startswith("weasyprint")
        and record.levelno >= logging.WARNING
        and "HarfBuzz-Subset" not in record.getMessage()  # about the machine, not the report
    ]
    assert request.node.get_closest_marker("weasyprint_complains") or not complaints


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Saves workbooks again, in the given format, and returns the new files."""
    program = shutil.which("soffice")
    if program is None:
        pytest.skip("LibreOffice is not installed")
    profile = tmp_path_factory.mktemp("profile").as_uri()

    def convert(paths, ending):
        folder = tmp_path_factory.mktemp(ending)
        command = [
            program,
            f"-env:UserInstallation={profile}",
            "--headless",
            "--convert-to",
            ending,
            "--outdir",
            folder,
        ]
        subprocess.run([*command, *paths], check=True, capture_output=True, timeout=200)
        return [folder / f"{path.stem}.{ending}" for path in paths]

    return convert
