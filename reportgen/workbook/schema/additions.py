"""The sheets that add to the document what no calculation gives: the engineer's text, approvals and changes."""

from dataclasses import dataclass
from enum import StrEnum

from .declaration import Record, Type, choice, column, count, text


class Position(StrEnum):
    """Where in a section the engineer's paragraph stands."""

    END = "в конце"
    START = "в начале"


@dataclass(frozen=True, kw_only=True)
class TextRow(Record):
    SHEET = "Текст"
    PURPOSE = "Свои абзацы, перечисления, таблицы, рисунки и разделы. Они дополняют отчет и ничего в нем не заменяют."
    MAY_BE_FOREIGN = True
    EVERY_ROW_IS_DATA = True

    section: str = column(
        "Раздел", Type.OWNER,
        "Задача, Исходные данные, Допущения, Методика или Заключение. Другое название создает свой раздел перед "
        "заключением. Пустая ячейка повторяет верхнюю.",
        required=True,
    )  # fmt: skip
    position: Position = choice("Место", "Где в разделе поместить текст.", Position)
    words: str = text(
        "Текст",
        "Строки с тире образуют перечисление. {Коэффициент готовности} или {Наработка на отказ: Шкаф} дает результат "
        "расчета, {Таблица: Лист} — таблицу с вашего листа и ее номер. Если в строке рисунок, это его название.",
        required=True,
    )


@dataclass(frozen=True, kw_only=True)
class Approval(Record):
    SHEET = "Согласование"
    PURPOSE = "Кто согласует документ. Каждая строка дает гриф «СОГЛАСОВАНО» на титульном листе."
    MAY_BE_FOREIGN = True
    EVERY_ROW_IS_DATA = True

    post: str = text("Должность", "Например, начальник отдела надежности.", required=True)
    organisation: str = text("Организация", "Печатается под должностью.")
    surname: str = text("Фамилия", "Инициалы и фамилия; печатаются рядом с местом для подписи.", synonyms=("ФИО",))


def _sheet_numbers(name: str, which: str) -> str:
    hint = f"Номера {which} листов: 3, 5–7 или «все»."
    numbers: str = column(name, Type.NAME, hint, default="", synonyms=(f"{name} листов", f"Номера {which} листов"))
    return numbers


@dataclass(frozen=True, kw_only=True)
class ChangeNotice(Record):
    SHEET = "Изменения"
    PURPOSE = "Извещения об изменении. Они печатаются на листе регистрации изменений и в основных надписях листов."
    MAY_BE_FOREIGN = True
    EVERY_ROW_IS_DATA = True

    number: int = count(
        "Изм.", "Порядковый номер изменения.", required=True, most=999, synonyms=("№ изм.", "Номер изменения")
    )
    notice: str = text(
        "№ извещения", "Обозначение извещения или разрешения, например АБВГ.15-26.",
        required=True, synonyms=("Номер извещения", "Извещение", "№ докум."),
    )  # fmt: skip
    date: str = text("Дата", "Дата внесения изменения.")
    amended: str = _sheet_numbers("Измененных", "измененных")
    replaced: str = _sheet_numbers("Замененных", "замененных")
    added: str = _sheet_numbers("Новых", "новых")
    cancelled: str = _sheet_numbers("Аннулированных", "аннулированных")
    total: int | None = count(
        "Всего листов", "Листов в документе после изменения. Для последнего изменения программа считает их сама.",
        most=9999,
    )  # fmt: skip
    surname: str = text("Фамилия", "Кто внес изменение; печатается в графе «Подп.».", synonyms=("ФИО",))

    SHEET_LISTS = ("amended", "replaced", "added", "cancelled")
    """The columns that name sheets of the report."""
