"""The sheets that say how the report is titled and framed, and what it refers to."""

import re
from dataclasses import dataclass
from enum import StrEnum

from .declaration import Pairs, Row, Type, choice, column, count, switch, text, title

APPENDIX_LETTERS = "АБВГДЕЖИКЛМНПРСТУФХЦШЩЭЮЯ" + "ABCDEFGHJKLMNPQRSTUVWXYZ"


class Layout(StrEnum):
    APPENDIX = "приложение"
    DOCUMENT = "документ"


class Frame(StrEnum):
    ESKD = "ЕСКД"
    SPDS = "СПДС"
    NONE = "нет"


class Status(StrEnum):
    MANDATORY = "обязательное"
    RECOMMENDED = "рекомендуемое"
    INFORMATIVE = "справочное"


class Advice(StrEnum):
    WHEN_MISSED = "при невыполнении"
    ALWAYS = "да"
    NEVER = "нет"


@dataclass(frozen=True, kw_only=True)
class Reference(Row):
    SHEET = "Документы"
    PURPOSE = "Документы, на которые опирается расчет: ТЗ, ТУ, справочники, стандарты."
    SYNONYMS = ("Ссылочные документы",)
    KEY = ("name",)
    MAY_BE_FOREIGN = True

    name: str = title("Обозначение", "Например, АБВГ.465000.001 ТЗ.", "Обозначение документа", "Документ")
    full_name: str = text("Наименование", "Наименование документа.", synonyms=("Наименование документа",))


@dataclass(frozen=True, kw_only=True)
class Document(Pairs):
    SHEET = "Документ"
    PURPOSE = "Наименования, рамка и основная надпись. Рисунок, вставленный на этот лист, заменяет структурную схему."

    product: str = text("Наименование изделия", "Если пусто, берется имя файла.", synonyms=("Изделие",))
    title: str = text("Наименование документа", "Если пусто, составляется по содержанию расчета.")
    designation: str = text("Обозначение документа", "Например, АБВГ.465000.001 РР.", synonyms=("Обозначение",))
    description: str = text("Описание", "Назначение и устройство изделия; абзац отчета.")
    basis: str = text("Основание для расчета", "Например, техническое задание и его пункт.", synonyms=("Основание",))
    failure_criterion: str = text("Критерий отказа", "Что считается отказом изделия.", synonyms=("Критерии отказа",))
    conditions: str = text("Условия эксплуатации", "Для каких условий и режима работы взяты исходные данные.")
    layout: Layout = choice("Оформление", "Приложение к другому документу или самостоятельный документ.", Layout)
    frame: Frame | None = choice(
        "Рамка", "Если пусто: ЕСКД, когда задано обозначение документа, иначе без рамки.", Frame,
        {"без рамки": Frame.NONE}, default=None,
    )  # fmt: skip
    letter: str = text(
        "Буква приложения", "Русская, кроме Ё, З, Й, О, Ч, Ъ, Ы, Ь, или латинская, кроме I, O.", default="А"
    )
    status: Status = choice("Статус приложения", "Печатается под словом «Приложение».", Status)
    first_sheet: int = count(
        "Первый лист", "Номер первого листа приложения в основном документе.", default=1, most=9999
    )
    organisation: str = text("Организация", "Для основной надписи и титульного листа.")
    developer: str = text("Разработал", "Фамилия для основной надписи.")
    checker: str = text("Проверил", "Фамилия для основной надписи.")
    inspector: str = text("Нормоконтроль", "Фамилия для основной надписи.", synonyms=("Н. контр.",))
    approver: str = text("Утвердил", "Фамилия для основной надписи и титульного листа.", synonyms=("ГИП",))
    approver_post: str = text("Должность утверждающего", "Печатается на титульном листе под словом «УТВЕРЖДАЮ».")
    date: str = text("Дата", "Дата документа; ее год печатается на титульном листе.")
    litera: str = text("Литера", "Для рамки ЕСКД, например О1.")
    stage: str = text("Стадия", "Для рамки СПДС, например П или Р.")
    inventory_number: str = text("Инв. № подл.", "Инвентарный номер подлинника.")
    first_use: str = text("Перв. примен.", "Обозначение документа, в котором впервые записан этот.")
    font: str = text("Шрифт", "Установленный шрифт, например Times New Roman. Если пусто — STIXGeneral.")
    font_size: float | None = column(
        "Размер шрифта", Type.NUMBER, "В пунктах, от 10 до 16. Если пусто: 14 в документе, 12 в приложении.",
        least=10, most=16,
    )  # fmt: skip
    recommendations: Advice = choice(
        "Рекомендации", "Когда приводить в отчете слабые места и меры по повышению надежности.", Advice,
        {"всегда": Advice.ALWAYS, "никогда": Advice.NEVER},
    )  # fmt: skip
    checksum: bool = switch(
        "Контрольная сумма", "Печатать ли в отчете версию программы и контрольную сумму книги.", False
    )

    PARAGRAPHS = ("description", "basis", "failure_criterion", "conditions")

    @property
    def year(self) -> str:
        """The year of «Дата», however that is written; empty when it has none."""
        found = re.search(r"(?<!\d)((?:19|20)\d\d)(?!\d)", self.date) or re.search(r"[./](\d\d)\D*$", self.date)
        return "" if not found else found[1] if len(found[1]) == 4 else f"20{found[1]}"
