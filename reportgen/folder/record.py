"""What the output folder remembers of each workbook. Fields are only added, so old folders stay valid."""

import json
from dataclasses import dataclass, field, fields
from enum import StrEnum
from pathlib import Path

from ..formats import Format

PDF, DOCX, TABLES, RESULTS, NOTES, HTML = ".pdf", ".docx", ".results.xlsx", ".json", ".notes.txt", ".html"
ERRORS, MARKED_COPY = ".errors.txt", ".errors.xlsx"
REPORTS = {Format.PDF: PDF, Format.DOCX: DOCX, Format.XLSX: TABLES}


class BuildStatus(StrEnum):
    BUILT = "built"
    REFUSED = "refused"
    FAILED = "failed"
    """The report was not made for a reason outside the workbook, so the next run tries again."""
    WAITING = "waiting"
    """It has a name in the folder, and nothing else yet."""


class Fault(StrEnum):
    """The codes of failures that are not the workbook's fault."""

    SETUP = "setup"
    UNFINISHED = "unfinished"
    UNWRITABLE = "unwritable"
    MACHINE = "machine"
    LIMIT = "limit"


@dataclass(frozen=True)
class BuildRecord:
    """How one workbook fared. Problems are kept as the dictionaries of the results JSON."""

    name: str
    source: str
    status: str
    route: str = ""
    """The relative path from the output folder to the workbook's folder. It holds when both are moved together."""
    folder_id: str = ""
    """The number by which the file system knows the workbook's folder; it survives a renaming."""
    workbook_sha256: str = ""
    version: str = "1.0.0"
    """The release that made the files. The default is the one release that did not record it."""
    fingerprint: str = ""
    files: dict[str, str] = field(default_factory=dict)
    """The checksum of each file that was written, by its ending."""
    leftovers: dict[str, str] = field(default_factory=dict)
    """Outdated files that were locked, each with the checksum of the content that need not be kept."""
    incoming: dict[str, str] = field(default_factory=dict)
    """The checksums of new files while they are moved in. They stay here if the run is killed between two moves."""
    product: str = ""
    figures: list[tuple[str, str]] = field(default_factory=list)
    verdict: str = ""
    misses_requirement: bool = False
    fails_strict: bool = False
    unmet: list[tuple[str, str]] = field(default_factory=list)
    """Each requirement that is missed or not confirmed, and its verdict with the reason."""
    errors: list[dict[str, str]] = field(default_factory=list)
    warnings: list[dict[str, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    """Remarks about the files. Those about the calculation are `warnings`."""

    @property
    def title(self) -> str:
        """The workbook's path under the folder that was given, and its report's name if that is another."""
        book, name = Path(self.source), Path(self.name)
        return (name.parent / book.name).as_posix() + ("" if name.name in (book.stem, book.name) else f" → {name.name}")

    @property
    def fault(self) -> str:
        return self.errors[0]["code"] if self.status == BuildStatus.FAILED else ""


def read_record(path: Path) -> BuildRecord | None:
    try:
        stored = json.loads(path.read_bytes())
        return BuildRecord(**{each.name: stored[each.name] for each in fields(BuildRecord) if each.name in stored})
    except (OSError, ValueError, TypeError):
        return None
