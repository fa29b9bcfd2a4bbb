"""Whether a report or an archive still holds: its sheets are those that were printed, and its figures recompute.

This finds damage, mix-ups and corrected methods. It is no signature: whoever can rewrite a file can also
rewrite its checksums.
"""

from pathlib import Path

from ..stored_pdf import PDF_START
from .archives import check_archive
from .findings import Findings
from .reports import check_report

__all__ = ["Findings", "verify"]


def verify(path: Path) -> Findings:
    findings = Findings()
    with path.open("rb") as file:
        start = file.read(5)
    if start.startswith(b"PK"):
        check_archive(path, findings)
    elif start == PDF_START:
        check_report(path.read_bytes(), None, None, findings.about(""))
    else:
        findings.about("").faults.append("Файл не является ни отчетом PDF, ни архивом reportgen.")
    return findings
