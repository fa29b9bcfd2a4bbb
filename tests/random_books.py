"""Random but sound workbooks. One seed gives the same product in whatever units it is written."""

import random
from decimal import Decimal

TIME_UNITS = {"ч": Decimal(1), "мин": Decimal(60), "с": Decimal(3600)}
RATE_UNITS = {
    "10⁻⁶ 1/ч": Decimal(1),
    "1/ч": Decimal("1e-6"),
    "FIT": Decimal(1000),
    "1/год": Decimal("0.008766"),
}


def random_book(seed, time_unit="мин", rate_unit="10⁻⁶ 1/ч"):
    dice = random.Random(seed)

    def number(least, most):
        return Decimal(f"{10 ** dice.uniform(least, most):.{dice.randint(1, 4)}g}")

    def time(least=-2, most=0.5):
        return f"{number(least, most) * TIME_UNITS[time_unit]:f}"

    def rate(least=-1, most=2.5):
        return f"{number(least, most) * RATE_UNITS[rate_unit]:f}"

    def maybe(*cells):
        return cells if dice.random() < 0.5 else ("",) * len(cells)

    def some(prefix, least, most):
        return [f"{prefix}{i}" for i in range(1, dice.randint(least, most) + 1)]

    lines = []

    def sheet(title, header, rows):
        header = header.replace("⏱", f", {time_unit}").replace("λ", f"Интенсивность отказов, {rate_unit}")
        lines.extend([f"# {title}", header.replace("⚡", f", {rate_unit}"), *("|".join(map(str, row)) for row in rows)])

    devices, parts = some("У", 0, 5), some("Ч", 0, 2)
    blocks = {device: some(f"{device}Б", 1, 8) for device in devices}
    sheet(
        "Устройства",
        "Устройство|Время замены⏱|Время проверки⏱|Время определения признака⏱|Время отыскания в тракте⏱|"
        "Доля отказов монтажа|Время восстановления монтажа⏱|Интенсивность отказов покупной части⚡|"
        "Время восстановления покупной части⏱|Интенсивность отказов ПО⚡|Время "
        "восстановления ПО⏱|Точность диагностирования",
        [
            (
                name,
                time(),
                time(),
                *maybe(time()),
                time(),
                *maybe(number(-2, 0), time()),
                *maybe(rate(), time()),
                *maybe(rate(), time()),
                dice.choice(["", "", "", 2.5]),
            )
            for name in devices
        ],
    )
    sheet(
        "Блоки",
        "Устройство|Блок|Количество|λ|Доля обнаруживаемых отказов, %",
        [(d, b, dice.randint(1, 4), rate(), dice.choice([100, 99.9, 95, 60])) for d in devices for b in blocks[d]],
    )
    sheet(
        "Индикаторы",
        "Устройство|Индикатор|Количество|Время оценки⏱",
        [(d, lamp, dice.randint(1, 9), time(-3, -2)) for d in devices for lamp in some("И", 0, 7)],
    )
    sheet(
        "Диагностический словарь",
        "Устройство|Признак|Подозреваемые блоки",
        [
            (d, symptom, "; ".join(dice.sample(blocks[d], dice.randint(1, len(blocks[d])))))
            for d in devices[::2]
            for symptom in some("П", 0, 8)
        ],
    )
    sheet(
        "Операции",
        "Устройство|Этап|Операция|Время⏱",
        [(d, "техническая задержка", name, time()) for d in devices for name in some("О", 0, 2)],
    )
    sheet(
        "Составные части",
        "Составная часть|Способ восстановления|Время замены⏱",
        [(name, *dice.choice([("ремонт", ""), ("замена", time())])) for name in parts],
    )
    sheet(
        "Контроль",
        "Составная часть|Параметр|Вид контроля|Период контроля⏱|Продолжительность контроля⏱",
        [
            (part, f"К{dice.randint(1, 9)}", *dice.choice([
                ("непрерывный", "", ""), ("периодический", time(0, 2), ""), ("случайный", time(0, 2), ""),
                ("с прерыванием работы", *maybe(time(1, 2)), time()),
            ]))
            for part in parts for _ in range(dice.randint(0, 9))
        ],
    )  # fmt: skip
    sheet(
        "Группы элементов",
        "Составная часть|Группа|λ|Время проверки⏱|Время устранения⏱",
        [(part, group, rate(), time(), time()) for part in parts for group in some("Г", 1, 8)],
    )
    members = [(name, "", "") for name in devices + parts] + [(name, rate(), time()) for name in some("К", 1, 3)]
    sheet(
        "Комплекс",
        "Устройство|λ|Среднее время восстановления⏱|Количество|Требуется|Резерв|Ремонтных бригад|Роль",
        [
            (*member, *dice.choice([(1,), (3,), (2, 1), (9, dice.randint(1, 8), "ненагруженный", 2)]))
            for member in members
        ] + [(name, rate(), time(), dice.randint(1, 2), "", "", "", "сервисное") for name in some("С", 0, 2)],
    )  # fmt: skip
    strategies = [(1, "", ""), (2, time(0, 1), ""), (3, "", ""), (4, "", dice.randint(2, 3))]
    spares = [(name, "", "") for name in parts] + [
        (name, dice.randint(1, 20), rate(-1, 1.5)) for name in some("З", 0, 7)
    ]
    spares = dice.choice([spares, []])
    sheet(
        "ЗИП",
        "Позиция|Количество в изделии|λ|Период пополнения⏱|Цена|Стратегия|Время экстренной доставки⏱|Неснижаемый запас",
        [(*spare, time(2, 3.3), dice.randint(1, 10**5) / 100, *dice.choice(strategies)) for spare in spares],
    )
    sheet(
        "ЗИП-Г",
        "Позиция|Количество в эксплуатации|λ|Первый год|Срок эксплуатации",
        [(name, dice.randint(1, 500), rate(-1, 1.5), 2027, dice.randint(1, 12)) for name in some("Ф", 0, 1)],
    )
    tasks = some("Зад", 0, 2)
    laws = [("экспоненциальный", ""), ("постоянное", ""), ("гамма", 0.5), ("логнормальный", 1.5)]
    sheet(
        "Типы отказов",
        "Тип отказа|λ|Среднее время восстановления⏱|Закон|Коэффициент вариации|Доля необесценивающих отказов",
        [
            (name, rate(2, 4.5), time(), *dice.choice(laws), dice.choice([0, 0.6, 1]))
            for name in some("Т", 1, dice.choice([1, 7]))
            if tasks
        ],
    )
    sheet(
        "Задания",
        "Задание|Длительность⏱|Пополняемый резерв⏱|Непополняемый резерв⏱",
        [(name, time(0, 2), *maybe(time()), *maybe(time(-1, 1))) for name in tasks],
    )
    sheet(
        "Статистика",
        "Причина|Время восстановления⏱|Время отыскания⏱|Время устранения⏱",
        [
            (dice.choice(["аппаратура", "монтаж", "ПО"]), *dice.choice([(time(),), ("", time(), time())]))
            for _ in some("", 0, 8)
        ],
    )
    sizing = dice.choice(["по вероятности", "по стоимости"]) if spares else ""
    sheet(
        "Параметры",
        "Параметр|Значение",
        [
            ("Административная задержка⏱", *maybe(time())),
            ("Число изделий", dice.choice([1, 12])),
            ("Подбор ЗИП", sizing),
        ],
    )
    sheet(
        "Требования",
        "Показатель|Объект|Значение",
        [
            ("Среднее время восстановления", "", f"{time()} {time_unit}"),
            ("Среднее время до восстановления", dice.choice(members)[0], f"{time(0, 2)} {time_unit}"),
            ("Коэффициент готовности", dice.choice(members)[0], 0.9999),
            *([("Коэффициент готовности ЗИП", "", 0.99)] if spares else []),
            *([("Вероятность обнаружения", "", 0.9)] if devices else []),
        ],
    )
    return "\n".join(lines)
