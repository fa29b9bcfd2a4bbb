"""The results as DataFrames."""

import pandas as pd

from .. import Json
from ..labels import LABELS
from .rows import NAME, ResultTable, tables_of

_NUMBERS = {
    "limit",
    "value",
    "time",
    "gamma",
    "least_reserve",
    "share",
    *(key for labels in LABELS.values() for key in labels),
}


def frames_of(results: Json) -> dict[str, pd.DataFrame]:
    return {key: _frame(table) for key, table in tables_of(results).items()}


def _frame(table: ResultTable) -> pd.DataFrame:
    """A missing figure is NaN. Words and verdicts stay objects, so that null stays None and equals no verdict."""
    frame = pd.DataFrame(table.rows, columns=table.columns, dtype=object)
    for key in _NUMBERS.intersection(table.columns):
        is_whole = table.rows and all(isinstance(row[key], int) for row in table.rows)
        frame[key] = frame[key].astype("int64" if is_whole else "float64")
    return frame.set_index(NAME) if NAME in table.columns else frame
