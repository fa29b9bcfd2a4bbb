"""The rows of «Текст» as passages: their sections, their lists, and what their braces name."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from openpyxl.utils.cell import coordinate_to_tuple

from ...indicators import Indicator
from ..book import Book
from ..checks.rates import as_if_typed
from ..checks.requirements import checked_requirements
from ..clauses import read_requirement
from ..files.cell import Cell, Form
from ..files.grid import Grid
from ..headers import Header
from ..names import Vocabulary, folded, suggestion, tidy
from ..own_text import LiveFigure, OwnPicture, OwnSection, OwnTable, OwnText, Passage, Phrase, StandardSection, TextLine
from ..problems import Code, Place, Problems, quoted
from ..schema import Origin, Requirement
from ..schema.additions import TextRow
from ..values import CellEntry
from .pictures import read_own_pictures
from .tables import read_own_table

_SECTION_NAMES = {
    "Задача": StandardSection.TASK,
    "Задача расчета": StandardSection.TASK,
    "Исходные данные": StandardSection.INPUTS,
    "Исходные данные и допущения": StandardSection.INPUTS,
    "Допущения": StandardSection.ASSUMPTIONS,
    "Методика": StandardSection.METHOD,
    "Методика расчета": StandardSection.METHOD,
    "Заключение": StandardSection.CONCLUSION,
}
_SECTIONS = Vocabulary(_SECTION_NAMES)
_OWN_NUMBER = re.compile(r"^\d{1,2}(?:\.\d+)*\.?\s+(?=[А-ЯЁ][а-яё]{2})")
"""A number typed before a section's title. The report numbers its sections itself."""
_TABLE, _PICTURE = "таблица", "рисунок"
_KINDS = Vocabulary({_TABLE: _TABLE, "табл": _TABLE, _PICTURE: _PICTURE, "рис": _PICTURE})
_BRACES = re.compile(r"\{\{|\}\}|\{(?P<named>[^{}\n]*)\}|[{}]")
_DASH = re.compile(r"[-–—−•](?:\s+|(?![\d\s.,–—-]))")
"""Before a digit and with no space, it is a minus."""
_HOW_TO_TYPE_A_BRACE = "Чтобы напечатать саму фигурную скобку, удвойте ее: {{ или }}."


def sheets_cited(grid: Grid) -> set[str]:
    """The folded names of the sheets that {Таблица: …} names anywhere on «Текст»."""
    texts = (cell.text for cells in grid.rows.values() for cell in cells.values() if cell.form is Form.TEXT)
    named = (_split(found["named"]) for text in texts for found in _BRACES.finditer(text) if found["named"])
    return {folded(name) for kind, name in named if _KINDS.find(kind) == _TABLE}


def read_own_text(
    rows: Sequence[TextRow], grid: Grid, own_sheets: Sequence[Grid], book: Book, problems: Problems
) -> OwnText:
    """`grid` is the sheet «Текст». `own_sheets` are those that the calculation does not read."""
    numbered = {coordinate_to_tuple(row.at("words").cell or "")[0]: row for row in rows}
    pictures = read_own_pictures(grid, numbered, problems)
    reader = _TextReader(as_if_typed(book), {folded(each.title): each for each in own_sheets}, pictures, problems)
    return OwnText(tuple(reader.passage(row, number) for number, row in numbered.items() if row.section and row.words))


@dataclass
class _TextReader:
    book: Book
    own_sheets: Mapping[str, Grid]
    pictures: Mapping[int, OwnPicture]
    problems: Problems
    _sections: dict[str, OwnSection] = field(default_factory=dict)
    _tables: dict[str, OwnTable | None] = field(default_factory=dict)

    def passage(self, row: TextRow, number: int) -> Passage:
        place, picture = row.at("words"), self.pictures.get(number)
        lines = []
        for line in [picture.caption] if picture else row.words.splitlines():
            dash = None if picture else _DASH.match(line)
            if words := line[dash.end() if dash else 0 :]:
                lines.append(TextLine(tuple(self._phrases(words, place)), is_item=bool(dash)))
        passage = Passage(self._section(row), row.position, tuple(lines), place, picture)
        if picture and any(isinstance(phrase, OwnTable | OwnPicture) for phrase in passage.phrases):
            message = "В этой строке стоит рисунок, и текст служит его названием. Перенесите ссылку в другую строку."
            self.problems.error(Code.CONFLICT, place, message)
        return passage

    def _section(self, row: TextRow) -> StandardSection | OwnSection:
        title = _OWN_NUMBER.sub("", row.section)
        if standard := _SECTIONS.find(title):
            return standard
        if folded(title) not in self._sections:
            self._sections[folded(title)] = OwnSection(title.rstrip(".:"))
            if hint := _misspelt_section(title):
                message = f"Создан отдельный раздел {quoted(row.section)}.{hint}"
                self.problems.warn(Code.UNKNOWN_NAME, row.at("section"), message)
        return self._sections[folded(title)]

    def _phrases(self, line: str, place: Place) -> Iterator[Phrase]:
        done = 0
        for found in _BRACES.finditer(line):
            yield line[done : found.start()]
            done = found.end()
            if found["named"] is not None:
                yield self._named(found["named"], place) or ""
            elif len(found[0]) == 2:
                yield found[0][0]
            else:
                near = quoted(line[max(0, found.start() - 15) : found.end() + 25])
                message = f"У скобки «{found[0]}» в тексте {near} нет пары. {_HOW_TO_TYPE_A_BRACE}"
                self.problems.error(Code.AMBIGUOUS, place, message)
        yield line[done:]

    def _named(self, text: str, place: Place) -> Phrase | None:
        """What a pair of braces stands for; None after an error."""
        first, second = _split(text)
        if _KINDS.find(first) == _TABLE:
            return self._table(second, place)
        if _KINDS.find(first) == _PICTURE:
            return self._picture(second, place)
        return self._figure(first, second, f"{{{text}}}", place)

    def _table(self, name: str, place: Place) -> OwnTable | None:
        key = folded(name)
        if key not in self.own_sheets:
            hint = suggestion(name, (grid.title for grid in self.own_sheets.values()))
            fault = f"В книге нет вашего листа {quoted(name)}.{hint}" if name else "Не назван лист с таблицей."
            message = (
                f"{fault} Запишите {{Таблица: Название листа}}; листы с "
                "исходными данными для расчета программа печатает сама."
            )
            self.problems.error(Code.UNKNOWN_NAME, place, message)
        elif not self.own_sheets[key].rows:
            self.problems.error(
                Code.MISSING_VALUE, place, f"Лист {quoted(name)} пуст. Заполните его или уберите ссылку."
            )
        elif key not in self._tables:
            self._tables[key] = read_own_table(self.own_sheets[key], self.problems)
        return self._tables.get(key)

    def _picture(self, name: str, place: Place) -> OwnPicture | None:
        """A picture is named by its caption, or by the first words of it."""
        pictures = self.pictures.values()
        found = [each for each in pictures if folded(each.caption) == folded(name)]
        found = found or [each for each in pictures if folded(each.caption).startswith(folded(name))]
        if len(found) == 1:
            return found[0]
        if found:
            message = f"Название {quoted(name)} подходит к нескольким рисункам. Запишите его полностью."
            self.problems.error(Code.AMBIGUOUS, place, message)
        else:
            hint = suggestion(name, (each.caption for each in pictures))
            self.problems.error(Code.UNKNOWN_NAME, place, f"На листе нет рисунка с названием {quoted(name)}.{hint}")
        return None

    def _figure(self, name: str, subject: str, typed: str, place: Place) -> LiveFigure | None:
        """It is read and checked as a line of «Требования» is, so both take the same names."""
        found = Problems()
        entry = CellEntry(Cell(Form.TEXT, name), Header("indicator", Requirement.columns()["indicator"]), place)
        values = {key: each.value for key, each in read_requirement({"indicator": entry}, found).items()}
        indicator = values.get("indicator")
        if indicator is None or indicator.is_quoted:
            hint = suggestion(name, (each.title for each in Indicator if not each.is_quoted))
            message = (
                f"Подстановка {quoted(typed)} не называет показатель, который рассчитывает программа.{hint} "
                f"Названия те же, что на листе «Требования». {_HOW_TO_TYPE_A_BRACE}"
            )
            self.problems.error(Code.UNKNOWN_NAME, place, message)
            return None
        origin = Origin(place.sheet, {"indicator": place.cell or ""}, frozenset(values))
        asked = Requirement(origin=origin, subject=subject, **values)
        (row,) = checked_requirements(replace(self.book, requirements=(asked,)), found)
        for problem in found.errors:
            self.problems.error(
                Code(problem.code), place, f"Подстановка {quoted(typed)}. {_of_braces(problem.message)}"
            )
        return None if found.errors else LiveFigure(row, typed)


def _split(named: str) -> tuple[str, str]:
    """«Наработка на отказ: Шкаф» as its two parts, without quotation marks around the second."""
    first, _, second = map(tidy, named.partition(":"))
    return first, second[1:-1] if re.fullmatch(r'«[^«»]*»|"[^"]*"', second) else second


def _misspelt_section(name: str) -> str:
    """A sentence that offers a standard section whose name differs by a letter or two."""
    near = [
        known for known in _SECTION_NAMES if abs(len(known) - len(name)) <= 2 and folded(known)[:4] == folded(name)[:4]
    ]
    return suggestion(name, near)


def _of_braces(message: str) -> str:
    """A message about a line of «Требования», reworded for a name in braces."""
    return message.replace("удалите требование", "удалите подстановку").replace(
        "к значению, например «0,95 за 1000 ч»", "к названию, например {ВБР за 1000 ч}"
    )
