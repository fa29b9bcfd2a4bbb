"""What can be told of a cell that the reader did not take: whether it holds a number, and whether that could matter."""

import re

from ..bounds import split_bound
from ..clause_cells import is_clause
from ..files.grid import Cell, Form
from ..headers import headers_of
from ..names import tidy
from ..number_words import with_digits
from ..schema import Parameters
from ..units import Dimension, normalised, parse_unit

_LONGEST = 300

_FOREIGN_UNIT = (
    r"(?:[кмгkmg]|мк|н|п|[uµnp])?(?:вт|ва|в|а|ом|ф|гн|гц|бит(?:/с)?|байт|б|w|va|v|a|ohm|ω|f|hz)|а[·*]?ч|кг|г|kg|g|мм|см|м"
    r"|mm|м[23²³]|[°º] ?[cс]?|℃|град\w*|дбм?|db|u|руб\w*|₽|[$€]|usd|eur|rub"
)
_IDENTIFIER = re.compile(
    r"(?:[\w.]+ )?(?:№|номер|код\b)|(?:артикул|арт\.|инв|зав\.|заводск|серийн|децимальн|год\b|дата|верси|ревизи|редакци"
    r"|лист\b|листов|стр\b|страниц|таблиц|раздел|пункт|п\.|поз\b|позици|зона|формат|индекс|шифр|исполнени|литера|гост|ту\b"
    r"|окп|тел\b|телефон|адрес|этаж|слот|место|помещени|изм\b|ввод в|выпуск"
    r"|приоритет|категори|класс\b"
    r"|(?:priority|severity|id|no|item|line|row|code|sku|rev|revision|version|year|date|serial|s/n|p/n|lcsc|mpn)\b|.*\b(?:number|no|pn)\b)"
)
_OTHER_TRADE = re.compile(
    r"\b(?:масс[аы]|вес\b|мощност|потреблени|энергопотр|тепловыд|напряжени|ток\b|габарит|размер|длин|ширин|высот|глубин"
    r"|толщин|диаметр|сечени|объем|площад|температур|влажност|давлени|цен[аы]|стоимост|номинал|емкост|сопротивлени"
    r"|индуктивност|частот|допуск\b|точност[ьи]$|корпус|типоразмер|скорост|усилени|трансформаци|передачи|деления|шума|кпд"
    r"|содержание (?:золота|серебра|драг)|примечани|комментари|описани|производител|изготовител|поставщик"
    r"|mass|weight|power|voltage|current|size|length|width|height|temp|price|cost|value|rating|tolerance|package"
    r"|footprint|case|rotation|layer|notes?\b|comment|remark|description|manufacturer|supplier|datasheet|libref)"
    rf"|[,(\[] ?(?:тыс\.? )?(?:{_FOREIGN_UNIT})\.?[)\]]?$"
)
_OUR_TRADE = re.compile(
    r"отказ|наработ|восстанов|ремонт|резерв|просто[йяе]|интенсивн|готовн|вероятн|λ|\bврем|\bсрок|ресурс|задержк|множит"
    r"|поправ|\bзапас|\bраза?\b|\bкол-?во|\bколич|\bчисло|\bзип"
    r"|коэфф?\w*\.?(?! ?(?:усил|трансф|перед|делен|шума|мощн|емк|сопр))(?!\w)"
    r"|\b(?:км|ч|час\w*|мин|сут|лет|шт|fit|mt[bt][fr]|failure|repair|factor|qty|quantity)\b"
)
_NUMBER = r"\d+(?: \d{3})*(?:[.,]\d+)?"
_YEAR = r"(?:19[5-9]|20[0-6])\d"
_BARE = re.compile(
    rf"(?:[~≈=+х×*-]|около|примерно|по)? ?(?!0\d|\d{{9}}){_NUMBER}"
    rf"(?: ?(?:[-+/÷…]|\.\.+|из|до|е[+-]?|\^-?|[·⋅×*х] ?10\^?-?) ?{_NUMBER})?(?P<unit>.*)"
)
_COUNTED = r"(?:шт|раза?|компл\w*|экз\w*|плат\w*|канал\w*|pcs)\b"
_NO_FIGURES = re.compile(
    rf"(?:гост|ост|рд|ту|мэк|iec|iso|таблиц\w+|табл\.|пункт\w*|п\.|раздел\w*|лист\w*|формул\w+|рисун\w+|№)"
    rf"(?: [рвp]+)? ?\(?[\w.-]*\d[\w.-]*|\d\d?\.\d\d\.\d+|\b{_YEAR}(?: ?г\w*|$)|^\W*\d+(?:\.\d+)*[.)]? (?=[^\W\d]{{4}})"
    rf"|[+-]?{_NUMBER} ?(?:{_FOREIGN_UNIT})(?![\w/])(?! [а-я]{{3}})|(?:всего|итого)\D{{0,25}}\d+|\b1/\w+|10 ?[-^⁻]\S+"
    rf"|\b(?![xх]\d)[^\W\d]+[-.]?\d[\w.-]*"
)
"""Digits that are no figures: references, dates, numbers of notes, foreign quantities, totals, units, codes."""
_STATEMENT = re.compile(
    rf"(?:коэфф?|множител|умнож|увелич|уменьш|запас|количеств|кол-во|\bчисло|\bfactor|\bqty)[^\d;]{{0,50}}\d"
    rf"|(?:\b[кk]_?(?:э|р|пр|т)|π\w)\b\W{{0,3}}(?:\w+ )?\d|[^\W\d] ?[=≥≤] ?\d|\d ?{_COUNTED}|(?<!\w)[xх×] ?\d"
)


def holds_number(cell: Cell) -> bool:
    """Whether the cell is a number by itself or with one of our units. A code, a date or «12 кг» is not."""
    if cell.form is not Form.TEXT:
        is_foreign = re.fullmatch(_FOREIGN_UNIT, cell.shown.after.strip(' ."').lower())
        return cell.form not in (Form.DATE, Form.BOOLEAN) and not is_foreign
    found = _BARE.fullmatch(with_digits(split_bound(normalised(cell.text[:_LONGEST]))[1]))
    if found is None or re.fullmatch(rf"{_YEAR} ?г\S*", found[0]) or re.match(r"[-.,/]\d", found["unit"]):
        return False
    unit = parse_unit(found["unit"])
    if unit is None:
        return bool(re.match(f" ?{_COUNTED}", found["unit"]))
    return unit.dimension is not Dimension.MONEY and unit.name != "м"


def states_figure(text: str) -> bool:
    """Whether a title or a note gives a factor, a count, a parameter or a requirement.

    >>> [states_figure(text) for text in ("Таблица 3 — Коэффициенты при 25 °C", "Для всех элементов Кэ = 2")]
    [False, True]
    """
    if not any(map(str.isdigit, with_digits(normalised(text[:_LONGEST])))):
        return False
    words = _NO_FIGURES.sub(" ", _plain(text))
    if _STATEMENT.search(words):
        return True
    pieces = re.split(r"(?<=[а-я]{3})\. |[;\n]|^примечани\w*\W+", text[:_LONGEST], flags=re.IGNORECASE)
    return any(re.search(r"\d", words) and (is_clause(piece) or _gives_parameter(piece)) for piece in pieces)


def is_beside_the_point(label: str) -> bool:
    """Whether a header or a parameter names a number, code, year, note or a quantity of another trade.

    >>> [is_beside_the_point(label) for label in ("Масса, кг", "Код отказа", "Частота отказов", "Выводов")]
    [True, True, False, False]
    """
    text = _plain(label)
    return bool(_IDENTIFIER.match(text) or (_OTHER_TRADE.search(text) and not _OUR_TRADE.search(text)))


def is_year(cell: Cell) -> bool:
    return bool(re.fullmatch(_YEAR, cell.text.strip()))


def _gives_parameter(text: str) -> bool:
    found = re.match(r"(\D+?)[\s:=—–-]*\d", text)
    header = found and headers_of(Parameters).find(found[1])
    return bool(header and header.column.type.is_quantity)


def _plain(text: str) -> str:
    return tidy(text[:_LONGEST]).lower().replace("ё", "е")
