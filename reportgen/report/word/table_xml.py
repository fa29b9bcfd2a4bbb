"""The XML of a table, its rows and its cells. Widths are shares, so that a table fits the text of a host document."""

from collections.abc import Sequence

from .formatting import SIDES, Formatting, border
from .ooxml import twips, w

_WHOLE = 5000


def table_properties(style: str, has_header: bool = False, width: float | None = None, share: float = 1) -> str:
    """It is `width` mm wide, or else takes that `share` of the text."""
    return w.tblPr(
        w.tblStyle(val=style),
        w.tblW(w=twips(width), type="dxa") if width else w.tblW(w=round(share * _WHOLE), type="pct"),
        w.jc(val="center"),
        w.tblLayout(type="fixed"),
        w.tblLook(val="0620" if has_header else "0600", firstRow=has_header, noHBand=1, noVBand=1),
    )


def row_properties(height: float = 0, is_exact: bool = False, is_header: bool = False) -> str:
    """A row is never split between sheets."""
    return w.trPr(
        w.cantSplit(),
        w.trHeight(val=twips(height), hRule="exact" if is_exact else "atLeast") if height else "",
        w.tblHeader() if is_header else "",
    )


def cell_properties(
    widths: Sequence[float],
    column: int,
    span: int = 1,
    merge: str = "",
    lines: Sequence[float] = (),
    formatting: Formatting | None = None,
    align: str = "center",
) -> str:
    """`merge` is "restart" in the top cell of several that are one, and "continue" in those under it.

    `lines` are the widths of its four `SIDES`, where they are not the table's.
    """
    return w.tcPr(
        w.tcW(w=round(_WHOLE * sum(widths[column : column + span]) / sum(widths)), type="pct"),
        w.gridSpan(val=span) if span > 1 else "",
        w.vMerge(val=merge) if merge else "",
        w.tcBorders(*map(border, SIDES, lines)) if lines else "",
        formatting.fill if formatting else "",
        w.vAlign(val=align),
    )
