"""Goes over every cell that the reader did not take, and either passes it as harmless or names it.

The reader takes a cell if it stands in a row of data and in a known column. Whatever is left is judged here and nowhere
else: by its column if it stands in a row of data, and otherwise by its row.
"""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

from ..files.grid import Cell, Form, address
from ..headers import headers_of
from ..layout import ColumnHeading, TableLayout, is_dash, is_numbering, is_set_aside
from ..moments import may_be_time_of_day
from ..parts_list.designators import designators_in
from ..problems import Code, Place, Problems, quoted
from ..schema import NEVER_CALCULATED, Component, Outage, Pairs, Parameters, Record, Requirement
from ..tables import SheetTables
from . import repeats
from .meaning import holds_number, is_beside_the_point, is_year, states_figure

_OWN_RESULT = re.compile(r"расч[её]т|результат|факт|получен|достигнут|запас", re.IGNORECASE)
_LABEL = re.compile(r"(?!Примечани)[^\d\s—]+(?: [^\d\s—]+){0,4}")
_SET_COLUMN_ASIDE = "Исправьте заголовок, а если графа не нужна, начните его со знака # или слова «Справочно»."
_SET_ROW_ASIDE = "Перенесите значение в свою графу, а ненужную строку начните со знака # или слова «Справочно»."


def account_for(sheet: SheetTables, records: Mapping[int, Record], problems: Problems) -> None:
    """`records` holds the checked rows of the sheet by their numbers."""
    _CellAccount(sheet, records, problems).settle()


class _CellAccount:
    def __init__(self, sheet: SheetTables, records: Mapping[int, Record], problems: Problems) -> None:
        self.sheet, self.grid, self.records, self.problems = sheet, sheet.grid, records, problems
        self.is_calculated = sheet.record not in NEVER_CALCULATED

    def settle(self) -> None:
        loose = set(self.grid.rows)
        for layout in self.sheet.layouts:
            loose.difference_update(layout.header_rows, layout.data_rows, layout.struck_rows, layout.repeated_rows)
            loose.difference_update(layout.summary_rows)
            self._settle_table(layout)
        for row in sorted(loose):
            self._settle_row(row)

    def _settle_table(self, layout: TableLayout) -> None:
        taken = {column for column, header in layout.known.items() if header.key != "hint"}
        left: defaultdict[int, dict[int, Cell]] = defaultdict(dict)
        for row in layout.data_rows:
            for column in self.grid.rows[row].keys() - taken:
                if (cell := layout.cell(row, column)) and not cell.struck:
                    left[column][row] = cell
        for column, cells in sorted(left.items()):
            if column in layout.known:
                self._settle_hints(layout, column, cells)
            else:
                self._settle_column(layout, column, cells)
        for row in layout.header_rows:
            for column, cell in self._cells(row).items():
                is_stray = column not in layout.known and holds_number(cell) and not is_year(cell)
                is_caption = states_figure(cell.text) and not layout.headers.find(cell.text)
                if (is_stray or is_caption) and not is_set_aside(cell.text):
                    self._unread_cell(row, column)
        for column in (column for column, header in layout.known.items() if header.key == "designation"):
            self._settle_designations(layout, column)
        for row in layout.summary_rows:
            self._settle_summary(layout, row)

    def _settle_column(self, layout: TableLayout, column: int, cells: Mapping[int, Cell]) -> None:
        heading = layout.headings.get(column)
        if heading and (heading.struck or is_set_aside(heading.text)):
            return
        if heading and is_numbering(heading):
            self._settle_designations(layout, column)
            return
        numbers = {row: cell for row, cell in cells.items() if self._is_figure(row, cell)}
        if heading is None:
            place = self._place(next(iter(numbers or cells)), column)
            message = "У столбца нет заголовка, его данные в расчете не участвуют."
            is_harmless = _counts_rows(list(cells.values()))
            advice = "Добавьте заголовок; если столбец для расчета не нужен, начните заголовок со знака #."
        elif not is_beside_the_point(heading.text) and self._is_checked_repeat(heading, column, numbers):
            return
        else:
            place, advice = Place(self.grid.title, heading.cell), _SET_COLUMN_ASIDE
            message = f"Графа {quoted(heading.text)} не распознана и в расчете не участвует."
            message += layout.headers.hint(heading.text)
            is_own_result = self.sheet.record is Requirement and bool(_OWN_RESULT.search(heading.text))
            is_harmless = is_own_result or is_beside_the_point(heading.text)
        if is_harmless:  # «Позиция» only numbers the rows, unless it lists more units than the row counts
            numbers = {row: cell for row, cell in cells.items() if self._lists_uncounted_units(row, cell)}
        if numbers and self.is_calculated:
            self.problems.leave_unread(Code.UNKNOWN_COLUMN, place, f"{message} {advice}")
        else:
            self.problems.warn(Code.UNKNOWN_COLUMN, place, message)

    def _is_figure(self, row: int, cell: Cell) -> bool:
        if self.sheet.record is Outage and may_be_time_of_day(cell):
            return False
        return holds_number(cell) or self._lists_uncounted_units(row, cell) or states_figure(cell.text)

    def _lists_uncounted_units(self, row: int, cell: Cell) -> bool:
        count = len(designators_in(cell.text, is_certain=False)) if cell.form is Form.TEXT else 0
        record = self.records.get(row)
        return count > 1 and hasattr(record, "quantity") and record is not None and not record.has("quantity")

    def _is_checked_repeat(self, heading: ColumnHeading, column: int, cells: Mapping[int, Cell]) -> bool:
        """A column that is plainly named n·λ may differ, with a warning. One named «Доля» or «Сумма» must agree."""
        if not (cells and repeats.may_name_a_result(heading.text) and self._figures):
            return False
        compared = {row: cell for row, cell in cells.items() if row in self._figures[0]}
        if not compared or (len(compared) < len(cells) and self.sheet.record is not Component):
            return False
        differing = repeats.differing_rows(compared, self._figures)
        if differing and not (repeats.names_a_product(heading.text) or 2 * len(differing) <= len(compared)):
            return False
        if differing:
            others = f" То же еще в строках: {len(differing) - 1}." if differing[1:] else ""
            message = (
                f"Значение {quoted(cells[differing[0]].text)} в графе {quoted(heading.text)} отличается от "
                f"вычисленного более чем на 1 %.{others} Принято вычисленное; проверьте количество и коэффициенты."
            )
            self.problems.warn(Code.MISMATCH, self._place(differing[0], column), message)
        return True

    @cached_property
    def _figures(self) -> list[repeats.Figures]:
        return repeats.figures_of(self.records)

    def _settle_hints(self, layout: TableLayout, column: int, cells: Mapping[int, Cell]) -> None:
        """A number under «Пояснение» beside an empty «Значение» has missed its cell."""
        values = [each for each, header in layout.known.items() if header.key == "value"]
        for row, cell in cells.items():
            if holds_number(cell) and not any(layout.cell(row, each) for each in values):
                self._unread_cell(row, column)

    def _settle_designations(self, layout: TableLayout, column: int) -> None:
        for row in layout.data_rows:
            if (cell := layout.cell(row, column)) and self._lists_uncounted_units(row, cell):
                message = f"Обозначение {quoted(cell.text)} называет несколько устройств. Укажите их количество."
                self.problems.leave_unread(Code.MISMATCH, self._place(row, column), message)

    def _settle_summary(self, layout: TableLayout, row: int) -> None:
        for column, cell in self._cells(row).items():
            if cell.form is Form.TEXT and not holds_number(cell):
                if states_figure(cell.text):
                    self._unread_cell(row, column)
            elif self._is_wrong_total(layout, row, column):
                message = f"Итог {quoted(cell.text)} отличается от вычисленного более чем на 1 %. Сверьте строки."
                self.problems.warn(Code.MISMATCH, self._place(row, column), message)

    def _is_wrong_total(self, layout: TableLayout, row: int, column: int) -> bool:
        """Whether a total of a parts list is neither that of the whole list, nor of a unit, nor of a group."""
        heading, above = layout.headings.get(column), [number for number in self.records if number < row]
        if self.sheet.record is not Component or heading is None or not above or not self._figures:
            return False
        key = heading.header.key if heading.header else ""
        if key not in ("quantity", "failure_rate", "working_rate") and not repeats.names_a_product(heading.text):
            return False
        if not any(re.match("итог|всего|сумм", cell.text.lower()) for cell in self._cells(row).values()):
            return False
        last = self.records[above[-1]]
        starts = {above[0], max((each for each in layout.summary_rows if each < row), default=above[0])}
        for keys in (("owner",), ("owner", "block"), ("owner", "block", "group")):
            others = (n for n in reversed(above) if any(getattr(self.records[n], k) != getattr(last, k) for k in keys))
            starts.add(next(others, 0) + 1)
        typed = {n: repeats.number_in(cell) or 0.0 for n in layout.data_rows if (cell := layout.cell(n, column))}
        counts = {number: getattr(record, "quantity", 0) or 0.0 for number, record in self.records.items()}
        terms = [typed, *([counts] if key == "quantity" else self._figures[:2])]
        return not repeats.is_total_of(self.grid.rows[row][column], terms, [range(start, row) for start in starts])

    def _settle_row(self, row: int) -> None:
        """A title, a note, a signature or an unknown parameter. The words left of a number say what it is."""
        cells = self._cells(row)
        if not cells or is_set_aside(next(iter(cells.values())).text) or _counts_rows(list(cells.values())):
            return
        label = ""
        for column, cell in cells.items():
            if holds_number(cell):
                is_harmless = self._numbers_rows(row, column) or (self._excuses(row, label) if label else is_year(cell))
            else:
                label = cell.text
                is_harmless = not (states_figure(cell.text) or self._is_part_above_header(row, cell))
            if not is_harmless and (self.is_calculated or headers_of(Parameters).find(label)):
                self._unread_row(row, column)
                return
        if (name := self._unknown_parameter(row)) is not None:
            self.problems.warn(Code.UNKNOWN_COLUMN, self._place(row, name), self._no_such_parameter(row, name))

    def _numbers_rows(self, row: int, column: int) -> bool:
        headings = (layout.headings.get(column) for layout in self.sheet.layouts if row > layout.header_rows[-1])
        return any(heading and is_numbering(heading) for heading in headings)

    def _excuses(self, row: int, label: str) -> bool:
        """A title or a sentence is no label of the number beside it."""
        is_label = self._unknown_parameter(row) is not None or _LABEL.fullmatch(label.strip())
        return bool(is_label) and is_beside_the_point(label)

    def _is_part_above_header(self, row: int, cell: Cell) -> bool:
        layouts = self.sheet.layouts
        is_above = self.sheet.record is Component and bool(layouts) and row < layouts[0].header_rows[0]
        return is_above and len(self._cells(row)) > 1 and bool(designators_in(cell.text, is_certain=False))

    def _unread_row(self, row: int, column: int) -> None:
        if (name := self._unknown_parameter(row)) is None:
            self._unread_cell(row, column, is_certain=True)
            return
        advice = "Исправьте название, а если он для расчета не нужен, начните его со знака # или слова «Справочно»."
        message = f"{self._no_such_parameter(row, name)} {advice}"
        self.problems.leave_unread(Code.UNKNOWN_COLUMN, self._place(row, name), message)

    def _unread_cell(self, row: int, column: int, is_certain: bool = False) -> None:
        if not (self.is_calculated or is_certain):
            return
        layouts, text = self.sheet.layouts, quoted(self.grid.rows[row][column].text)
        where = "над заголовками граф" if layouts and row < layouts[0].header_rows[0] else "вне граф с данными"
        message = f"Запись {text} стоит {where} и в расчете не участвует. {_SET_ROW_ASIDE}"
        self.problems.leave_unread(Code.LEFT_OUT, self._place(row, column), message)

    def _unknown_parameter(self, row: int) -> int | None:
        """The column of the name, if the row is a name with a value on a sheet of parameters."""
        for layout in self.sheet.layouts if issubclass(self.sheet.record, Pairs) else ():
            columns = {header.key: column for column, header in layout.known.items()}
            if row in layout.rows and all(layout.cell(row, columns.get(key, 0)) for key in ("parameter", "value")):
                return columns["parameter"]
        return None

    def _no_such_parameter(self, row: int, column: int) -> str:
        name = self.grid.rows[row][column].text
        return f"Параметр {quoted(name)} не распознан и не учитывается.{headers_of(self.sheet.record).hint(name)}"

    def _cells(self, row: int) -> dict[int, Cell]:
        return {
            column: cell for column, cell in sorted(self.grid.rows[row].items()) if not (cell.struck or is_dash(cell))
        }

    def _place(self, row: int, column: int) -> Place:
        return Place(self.grid.title, address(row, column))


def _counts_rows(cells: Sequence[Cell]) -> bool:
    """Whether the cells are 1, 2, 3 and so on."""
    return len(cells) > 1 and all(cell.text.strip(" .)") == str(number) for number, cell in enumerate(cells, 1))
