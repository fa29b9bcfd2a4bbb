"""Maintainability, availability and spare parts reports from an Excel workbook.

These five names are the whole Python interface. Everything in the subpackages may change.
"""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .version import __version__
from .workbook.problems import Problem, WorkbookError

if TYPE_CHECKING:
    from pandas import DataFrame

__all__ = ["WorkbookError", "__version__", "build", "calculate", "tables"]


def calculate(path: str | PathLike[str]) -> dict[str, Any]:
    """Check and compute a workbook, writing nothing. Returns the results JSON as a dictionary.

    Raises `WorkbookError` with every problem found, or `OSError` when the file cannot be read.
    """
    from .folder.paths import unlimited
    from .pipeline import results_for
    from .workbook.source import read_file

    return results_for(read_file(unlimited(Path(path))), Path(path).stem)


def tables(path: str | PathLike[str]) -> dict[str, "DataFrame"]:
    """The same as `calculate`, as DataFrames under the JSON's names. A table that does not apply is empty."""
    from .results.tabular.frames import frames_of

    return frames_of(calculate(path))


def build(
    path: str | PathLike[str], output: str | PathLike[str] = "output", formats: str | Iterable[str] = ("pdf",)
) -> list[Path]:
    """Bring the reports of a workbook, or of every workbook in a folder, up to date.

    Returns each workbook's files in the order of `formats`: "pdf", "docx" and "xlsx", or a `ValueError`.
    All workbooks are tried, in this process. Then `WorkbookError` is raised for the first that was refused,
    or `OSError` for the first report that could not be made for another reason, or a folder that cannot be read.
    """
    import logging

    from .folder.batch import build_all, in_order
    from .folder.finding import find_workbooks
    from .folder.index import update_index
    from .folder.job import BuildOptions
    from .folder.paths import unlimited
    from .folder.record import REPORTS, BuildStatus
    from .folder.store import Store
    from .formats import formats_of

    options, store = BuildOptions(Path(output), formats=formats_of(formats)), Store(Path(output))
    unlimited(Path(path)).stat()
    troubles: list[str] = []
    sources = find_workbooks([Path(path)], store.root, troubles.append)
    records = in_order(list(build_all(sources, options)), sources)
    if complaint := update_index(store, troubles).complaint:
        logging.getLogger(__name__).warning("%s", complaint)
    for record in records:
        for notice in record.notices:
            logging.getLogger(__name__).warning("%s: %s", record.title, notice)
    for record in records:
        if record.status == BuildStatus.FAILED:
            raise OSError(f"{record.source}: {record.errors[0]['message']}")
        if record.status == BuildStatus.REFUSED:
            error = WorkbookError(*([Problem(**each) for each in found] for found in (record.errors, record.warnings)))
            error.add_note(record.source)
            raise error
    if troubles:
        raise OSError("\n".join(troubles))
    return [store.root / store.file_name(record.name, REPORTS[each]) for record in records for each in options.formats]
