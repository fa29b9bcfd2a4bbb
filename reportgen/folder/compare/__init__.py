"""What changed between two issues of a calculation: inputs, figures, verdicts and sheets.

A change notice is written from this. Either issue may be a workbook or a PDF report of any release.
"""

from .comparison import IssueChanges, compare
from .issue import NotComparable

__all__ = ["IssueChanges", "NotComparable", "compare"]
