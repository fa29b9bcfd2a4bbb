"""Random small products of every kind whose kits are to be sized, and the cheapest kit by trying them all."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
from books import content

from reportgen import WorkbookError
from reportgen.calculation.model import model_of
from reportgen.calculation.notes import Notes
from reportgen.calculation.requirements import judge
from reportgen.calculation.sizing import size_kit
from reportgen.workbook.reader import read_book
from reportgen.workbook.schema import Sizing

MEMBERS = (
    "# Комплекс\nУстройство | Обозначение | Количество | Требуется | Интенсивность отказов, 10⁻⁶ 1/ч | "
    "Среднее время восстановления, ч | Роль | Резерв | Число бригад\n"
)
NODES = "\n# Структура\nУзел | Состав | Требуется\n"
KIT = (
    "\n# ЗИП\nПозиция | Стратегия | Период пополнения, ч | Время экстренной доставки, ч | Неснижаемый запас | Цена | "
    "Запас | Количество в изделии | Интенсивность отказов, 10⁻⁶ 1/ч\n"
)
OF_ANYTHING = (
    "Коэффициент готовности", "Наработка на отказ", "Среднее время до восстановления", "Простой за год",
    "Вероятность безотказной работы", "Коэффициент оперативной готовности", "Гамма-процентная наработка",
    "Коэффициент простоя", "Коэффициент технического использования",
)  # fmt: skip
OF_A_KIT = ("Коэффициент готовности ЗИП", "Задержка ЗИП")


def member(dice, name, count=1, needed="", label="", role=""):
    reserve = f"{dice.choice(['нагруженный', 'ненагруженный'])} | {dice.choice([1, 2])}" if needed else ""
    rate, repair = dice.randint(30, 300), dice.choice([1, 8, 90])
    return f"{name} | {label} | {count} | {needed} | {rate} | {repair} | {role} | {reserve}"


def chain(dice):
    return MEMBERS + "\n".join(member(dice, name, dice.randint(1, 3)) for name in "АБВ"), "А"


def groups(dice):
    rows = [member(dice, "А", 2, 1), member(dice, "Б", dice.randint(2, 4), 2), member(dice, "В")]
    return MEMBERS + "\n".join(rows), "А"


def served(dice):
    rows = [member(dice, "А", 2, dice.choice(["", 1])), member(dice, "Б"), member(dice, "В", role="сервисное")]
    return MEMBERS + "\n".join(rows), "А"


def branches(dice):
    rows = [member(dice, name, label=f"{name}{side}") for name, side in product("АБ", "12")] + [member(dice, "В")]
    nodes = "Левый | А1; Б1\nПравый | А2; Б2\nУзел | Левый; Правый | 1"
    return MEMBERS + "\n".join(rows) + NODES + nodes, "Узел"


def unlike(dice):
    nodes = dice.choice(["Узел | А; Б; В | 2", "Узел | А; Б | 1", "Пара | А; Б | 1\nУзел | Пара; В"])
    return MEMBERS + "\n".join(member(dice, name) for name in "АБВ") + NODES + nodes, "Узел"


def blocks(dice):
    text = f"{MEMBERS}У | | {dice.randint(2, 3)} | 1 | | | | {dice.choice(['нагруженный', 'ненагруженный'])} | "
    text += (
        f"{dice.choice([1, 1, 2])}\n# Устройства\nУстройство | Время замены, мин | Время проверки, мин\nУ | 200 | 10"
    )
    text += "\n# Индикаторы\nИндикатор | Время оценки, мин\nАвария | 1"
    text += "\n# Блоки\nБлок | Количество | Интенсивность отказов, 10⁻⁶ 1/ч\n"
    return text + "\n".join(f"{name} | {dice.randint(1, 2)} | {dice.randint(30, 200)}" for name in "АБВ"), "У"


def parts(dice):
    text = (
        "# Составные части\nСоставная часть | Способ восстановления | Интенсивность отказов, 10⁻⁶ 1/ч | "
        "Время подготовки, мин | Время замены, мин\n"
    )
    text += "\n".join(f"{name} | замена | {dice.randint(30, 300)} | 5 | 30" for name in "АБВ")
    return text + "\n# Контроль\nСоставная часть | Параметр | Вид контроля\n" + "\n".join(
        f"{name} | Ток | непрерывный" for name in "АБВ"
    ), "А"


def stray(dice):
    """Row В of the kit belongs to no member."""
    return MEMBERS + "\n".join([member(dice, "А", 2, dice.choice(["", 1])), member(dice, "Б")]), "А"


def shared(dice):
    """Both branches need В."""
    nodes = "Левый | А; В\nПравый | Б; В\nУзел | Левый; Правый | 1"
    return MEMBERS + "\n".join(member(dice, name) for name in "АБВ") + NODES + nodes, "Узел"


def copies(dice):
    rows = [member(dice, "А", *dice.choice([(1,), (2, 1)])), member(dice, "Б"), member(dice, "В")]
    nodes = f"\n# Структура\nУзел | Состав | Количество\nУзел | А; Б | {dice.choice(['3', '1+1', '2+1'])}"
    return MEMBERS + "\n".join(rows) + nodes, "Узел"


def imperfect(dice):
    """A pair of units and a pair of unlike devices, with a common cause, switching or hidden failures."""

    def flaws():
        return dice.choice(["5 | | | |", "| 0.9 | 0.2 | |", "| | | 20 | 500", "2 | 0.95 | 0.1 | 10 | 2000"])

    columns = " | β, % | Вероятность переключения | Время переключения, ч | Доля скрытых отказов, % | "
    columns += "Период проверки, ч\n"
    rows = [f"А | | 2 | 1 | {dice.randint(30, 300)} | 8 | | | {dice.choice([1, 2])} | {flaws()}"]
    text = MEMBERS.rstrip() + columns + "\n".join([*rows, member(dice, "Б"), member(dice, "В")])
    return text + NODES.rstrip() + columns + f"Узел | Б; В | 1 | {flaws()}", dice.choice(["А", "Узел"])


def unspared(dice):
    """Г has no row in the kit. It is a pair that is slow to repair, or a single unit with hidden failures."""
    last = dice.choice(["Г | | 2 | 1 | 300 | 90", "Г | | 1 | | 100 | 8 | | | | 30 | 1500"])
    header = MEMBERS.rstrip() + " | Доля скрытых отказов, % | Период проверки, ч\n"
    rows = [member(dice, "А", 2, dice.choice(["", "", 1])), member(dice, "Б"), member(dice, "В"), last]
    return header + "\n".join(rows), ""


KINDS = (chain, groups, served, branches, unlike, blocks, parts, stray, shared, copies, imperfect, unspared)


def model_from(text):
    return model_of(read_book(content(text), "", Notes()), Notes())


def random_model(kind, seed, periods=(700, 2000, 4000), strategies=(1, 1, 2, 3, 4)):
    """With some rows free, and requirements that a random kit just meets."""
    dice = random.Random(f"{kind.__name__} {seed}")
    text, subject = kind(dice)
    strategies, stocks = [dice.choice(strategies) for _ in "АБВ"], [dice.randint(1, 4) for _ in "АБВ"]
    text += KIT + "\n".join(
        f"{name} | {how} | {dice.choice(periods)} | 48 | 0 | {dice.choice([5, 7, 10, 14.5])} | {stock} | "
        + ("1 | 100" if kind is stray and name == "В" else "")
        for name, how, stock in zip("АБВ", strategies, stocks, strict=True)
    )
    text += (
        f"\n# Параметры\nПараметр | Значение\nЧисло изделий | {dice.choice([1, 1, 3])}\nВремя работы, ч | 300\n"
        f"Восстановление | {dice.choice(['с остановкой', 'независимое'])}\n"
        "Периодичность ТО, ч | 1000\nПродолжительность ТО, ч | 1\n# Требования\nПоказатель | Объект | Значение\n"
    )
    own = ("Среднее время восстановления",) * 4 if kind is parts else ()
    for name in [dice.choice(["Коэффициент готовности", "Задержка ЗИП"])] * (seed % 2) + dice.sample(
        OF_ANYTHING + OF_A_KIT + own, dice.randint(1, 2)
    ):
        limit = "0.5" if name.startswith(("Коэффициент", "Вероятность")) else "5 ч"
        text += f"{name} | {dice.choice(['', '', 'Б' if name in OF_A_KIT else subject])} | {limit}\n"
    model = model_from(text)

    def just_met(row):
        value, slack = next(judge(row, model)).safe_bound, dice.uniform(1.0001, 1.1)
        if row.indicator.is_upper_limit:
            return replace(row, limit=value * slack)
        return replace(row, limit=value**slack if row.indicator.kind.name == "AVAILABILITY" else value / slack)

    given = dice.choice([None, None, 0, 1, 2])
    lines = tuple(
        line if at == given else replace(line, row=replace(line.row, stock=None)) for at, line in enumerate(model.lines)
    )
    book = replace(
        model.book,
        requirements=tuple(map(just_met, model.book.requirements)),
        parameters=replace(model.book.parameters, sizing=Sizing.COST),
    )
    return replace(model, book=book, lines=lines)


def cost_of(model, stocks):
    return sum(line.row.price * n for line, n in zip(model.lines, stocks, strict=True) if line.row.stock is None)


def rank(model, stocks):
    terms = (line.supply.insufficiency(np.array([n]))[0] for line, n in zip(model.lines, stocks, strict=True))
    return cost_of(model, stocks), sum(terms)


def meets(model, goals, stocks):
    stocked = model.with_stocks(stocks)
    return all(verdict.met is True for goal in goals for verdict in judge(goal, stocked))


def brute_force(model, goals, most):
    ranges = [
        range(line.supply.least_stock, int(most / line.row.price) + 1) if line.row.stock is None else [line.row.stock]
        for line in model.lines
    ]
    kits = sorted((rank(model, kit), kit) for kit in product(*ranges) if cost_of(model, kit) <= most)
    return next(ranked for ranked, kit in kits if np.isfinite(ranked[1]) and meets(model, goals, kit))


def sized_or_skipped(model):
    """None where stock bears on none of the requirements drawn."""
    try:
        return size_kit(model, Notes())
    except WorkbookError as refusal:
        assert [error.code for error in refusal.errors] == ["missing-value"]
        return None
