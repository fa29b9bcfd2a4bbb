"""Maintainability, availability and spare parts reports from an Excel workbook.

These four names are the whole Python interface. Everything in the subpackages may change.
"""

from os import PathLike
from pathlib import Path
from typing import Any

from .version import __version__
from .workbook.problems import Problem, WorkbookError

__all__ = ["WorkbookError", "__version__", "build", "calculate"]


def calculate(path: str | PathLike[str]) -> dict[str, Any]:
    """Check and compute a workbook, writing nothing. Returns the results JSON as a dictionary.

    Raises `WorkbookError` with every problem found, or `OSError` when the file cannot be read.
    """
    from .pipeline import results_for
    from .workbook.source import read_file

    return results_for(read_file(Path(path)), Path(path).stem)


def build(path: str | PathLike[str], output: str | PathLike[str] = "output") -> list[Path]:
    """Bring the reports of a workbook, or of every workbook in a folder, up to date. Returns the PDFs.

    All workbooks are tried, in this process. Then `WorkbookError` is raised for the first that was refused,
    or `OSError` for the first report that could not be made for another reason.
    """
    from .folder.batch import build_all
    from .folder.finding import find_workbooks
    from .folder.job import Options
    from .folder.store import PDF, Status, Store

    Path(path).stat()
    sources = find_workbooks([Path(path)], Path(output))
    records = {each.record.name: each.record for each in build_all(sources, Options(Path(output)), processes=0)}
    for record in (records[source.name] for source in sources):
        if record.status == Status.FAILED:
            raise OSError(f"{record.source}: {record.errors[0]['message']}")
        if record.status == Status.REFUSED:
            error = WorkbookError(*([Problem(**each) for each in found] for found in (record.errors, record.warnings)))
            error.add_note(record.source)
            raise error
    return [Store(Path(output)).path(source.name, PDF) for source in sources]
