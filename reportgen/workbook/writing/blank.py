"""The blank workbook, made from the schema: headers, hints, drop-downs and checks of numbers."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from ...formula.numbers import spell
from ..pairs import PAIR_COLUMNS
from ..schema import GUIDE_SHEET, SHEETS, VARIED_SHEETS, Amendment, Column, Pairs, Record, TextRow, Type
from .cells import WRAPPED, fit_rows, note, put, saved, set_widths, style_header
from .guide import INDICATORS, write_guide

Rows = Sequence[Mapping[str, Any]]
"""Cell values by the schema's keys, in the units of the headers. A sheet of pairs has one such row.

The value for a column that may stand many times is a mapping from the titles to the cells.
"""

LAST_ROW = 6000
_MOST_PROMPT, _MOST_PROMPT_TITLE = 255, 32
_WORDS = (Type.TEXT, Type.NAME, Type.OWNER)


def blank_workbook(sheets: Collection[type[Record]], data: Mapping[type[Record], Rows] | None = None) -> bytes:
    workbook = Workbook()
    workbook.properties.creator = "reportgen"
    guide = workbook.worksheets[0]
    guide.title = GUIDE_SHEET
    write_guide(guide, sheets)
    for record in (record for record in SHEETS if record in sheets):
        write = _write_pairs if issubclass(record, Pairs) else _write_table
        write(workbook.create_sheet(record.SHEET), record, (data or {}).get(record, ()), sheets)
        fit_rows(workbook[record.SHEET])
    return saved(workbook)


def hint_of(column: Column) -> str:
    """What a column means, its symbol, and what an empty cell stands for."""
    sentences = [column.hint, f"Обозначение: {column.symbol}." if column.symbol else ""]
    if column.default not in (None, "", ()):
        sentences.append(f"Если пусто: {_spelled_default(column)}.")
    return " ".join(filter(None, sentences))


def _spelled_default(column: Column) -> str:
    if column.choices:
        return next(spelling for spelling, meaning in column.choices.items() if meaning == column.default)
    if isinstance(column.default, str):
        return column.default
    return f"{spell(column.default * 100)} %" if column.unit == "%" else spell(column.default)


def _write_table(sheet: Worksheet, record: type[Record], rows: Rows, present: Collection[type[Record]]) -> None:
    columns, rows = _spread(record.columns(), rows)
    set_widths(sheet, [_width(column, [row.get(key) for row in rows]) for key, column in columns.items()])
    sheet.freeze_panes = "C2" if "owner" in columns else "B2"
    sheet.row_dimensions[1].height = 64
    for number, (key, column) in enumerate(columns.items(), 1):
        letter, header = get_column_letter(number), put(sheet, 1, number, column.header)
        style_header(header, column.required)
        header.comment = note(("Обязательная графа. " if column.required else "") + hint_of(column))
        rule = _validation(column, f"{letter}2:{letter}{LAST_ROW}", present)
        if record is Amendment and key == "sheet":
            rule.type, rule.formula1 = "list", _list_of(each.SHEET for each in VARIED_SHEETS if each in present)
        sheet.add_data_validation(rule)
        is_text = column.type in _WORDS
        if is_text:  # or Excel would turn the name «1-2» into a date
            sheet.column_dimensions[letter].number_format = "@"
        for at, row in enumerate(rows, 2):
            if row.get(key) is not None:
                cell = put(sheet, at, number, row[key])
                cell.number_format, cell.alignment = "@" if is_text else "General", WRAPPED


def _spread(columns: Mapping[str, Column], rows: Rows) -> tuple[dict[str, Column], Rows]:
    """The columns and rows with a column of its own for each title of those that may stand many times."""
    spread: dict[str, Column] = {}
    for key, column in columns.items():
        if not column.is_offered and not any(key in row for row in rows):
            continue
        if column.samples:
            titles = [title for row in rows for title in row.get(key, ())] or column.samples
            spread |= {title: replace(column, name=title) for title in titles}
            rows = [{**row, **row.get(key, {})} for row in rows]
        else:
            spread[key] = column
    return spread, rows


def _list_of(options: Iterable[str]) -> str:
    return f'"{",".join(options)}"'


def _write_pairs(sheet: Worksheet, record: type[Record], rows: Rows, present: Collection[type[Record]]) -> None:
    set_widths(sheet, [34, 52, 80])
    sheet.freeze_panes = "A2"
    for number, column in enumerate(PAIR_COLUMNS.values(), 1):
        style_header(put(sheet, 1, number, column.name))
    for at, (key, column) in enumerate(record.columns().items(), 2):
        style_header(put(sheet, at, 1, column.header), required=False)
        sheet.cell(at, 1).alignment = WRAPPED
        value = put(sheet, at, 2, rows[0].get(key) if rows else None)
        value.alignment = Alignment(wrap_text=True, vertical="top", horizontal="left")
        if column.type in _WORDS:
            value.number_format = "@"
        hint = put(sheet, at, 3, hint_of(column))
        hint.font, hint.alignment = Font(name="Calibri", size=10, color="595959"), WRAPPED
        sheet.add_data_validation(_validation(column, f"B{at}", present))


def _width(column: Column, values: Sequence[Any]) -> float:
    if column is TextRow.columns()["words"]:
        return 110
    words = [*column.header.split(), *column.options, *(str(value) for value in values if value is not None)]
    return min(max(22 if column.type in _WORDS else 13, max(map(len, words)) + 3), 50)


def _validation(column: Column, cells: str, present: Collection[type[Record]]) -> DataValidation:
    """A wrong number only draws a warning, because «30 с» is a good entry that no such rule would let in."""
    rule = DataValidation(
        sqref=cells, allow_blank=True, showInputMessage=True, errorTitle="Проверьте значение",
        promptTitle=column.name if len(column.name) <= _MOST_PROMPT_TITLE else None,
        prompt=hint_of(column)[:_MOST_PROMPT],
    )  # fmt: skip
    source = next((record for record in present if column.names_from == record.SHEET), None)
    if column.options:
        rule.type, rule.formula1 = "list", INDICATORS if column.type is Type.INDICATOR else _list_of(column.options)
        rule.showErrorMessage, rule.errorStyle, rule.error = True, "warning", "Выберите значение из списка."
    elif source:
        letter = get_column_letter(list(source.columns()).index("name") + 1)
        rule.type, rule.formula1 = "list", f"'{source.SHEET}'!${letter}$2:${letter}${LAST_ROW}"
    elif column.type.is_quantity and column.type is not Type.LIMIT:
        is_whole = column.type in (Type.COUNT, Type.YEARS)
        scale = 100 if column.unit == "%" else 1
        least, most = (
            column.least * scale,
            min(column.most, 1) * scale if column.type is Type.FRACTION else column.most,
        )
        rule.type, rule.operator = "whole" if is_whole else "decimal", "between"
        rule.formula1, rule.formula2 = f"{least:.12g}".upper(), f"{most:.0f}" if most > 1 else f"{most:g}"
        span = f"от {spell(least)} до {spell(most)}" if most < 1e5 else f"не менее {spell(least)}"
        rule.showErrorMessage, rule.errorStyle = True, "warning"
        rule.error = (
            f"Ожидается {'целое ' * is_whole}число {span}. Если это число с единицей, например 30 с, подтвердите ввод."
        )
    return rule
