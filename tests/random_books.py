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
            (f"Административная задержка, {time_unit}", *maybe(time())),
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


def random_scheme(seed):
    """A product of nodes, lines and parts lists, with the indicators of a whole «Расчет надежности» and variants."""
    dice = random.Random(seed)
    is_repaired, labels = dice.random() < 0.8, [f"Э{i}" for i in range(1, dice.randint(1, 9) + 1)]
    devices = {label: dice.choice([label, label, "Модем"]) for label in labels}
    sources = {
        label: "typed" if devices[label] == "Модем" else dice.choice(["typed", "length", "list"]) for label in labels
    }
    lines = [
        "# Комплекс",
        "Обозначение|Устройство|λ, 10⁻⁶ 1/ч|Длина, км|Интенсивность отказов на 1 км, 1/год|Тв, ч|Количество|Требуется|"
        "Резерв|Ремонтных бригад|Роль",
    ]
    for label in labels:
        rate = {"typed": "80||", "length": f"|{dice.randint(5, 90)}|0.006", "list": "||"}[sources[label]]
        reserve = dice.choice(["1", "1", "1", "3", "2|1", "3|2||2", "4|2|ненагруженный"])
        lines.append(f"{label}|{devices[label]}|{rate}|{dice.choice([0.5, 2, 8]) if is_repaired else ''}|{reserve}")
    has_means = is_repaired and dice.random() < 0.3
    lines += ["Пульт|Пульт|300|||24|1||||сервисное"] * has_means

    lines += ["# Перечень элементов", "Устройство|Элемент|Количество|λ, 10⁻⁶ 1/ч|Коэффициент режима"]
    for label in (label for label in labels if sources[label] == "list"):
        lines += [
            f"{label}|ЭРИ {i}|{dice.randint(1, 40)}|0.3|{dice.choice(['', 1.5])}" for i in range(dice.randint(1, 8))
        ]

    nodes = []
    lines += ["# Структура", "Узел|Состав|Требуется|Роль"]
    for number in range(dice.randint(0, 4) if labels[1:] else 0):
        items = dice.sample(labels + nodes, dice.randint(2, min(4, len(labels))))
        nodes.append(f"Узел {number + 1}")
        lines.append(f"{nodes[-1]}|{'; '.join(items)}|{dice.randint(1, len(items))}")
    lines += [f"Функция|{'; '.join(dice.sample(labels, min(2, len(labels))))}||функция"] * (dice.random() < 0.3)

    stocked = [*dict.fromkeys(devices.values()), *["Пульт"] * has_means] if is_repaired and dice.random() < 0.6 else []
    lines += ["# ЗИП", "Позиция|Период пополнения, сут|Запас|Стратегия|Время экстренной доставки, ч|Неснижаемый запас"]
    for name in (name for name in stocked if dice.random() < 0.8):
        lines.append(f"{name}|{dice.choice([30, 90])}|{dice.choice(['1|1', '|1', '1|2|48', '2|3', '4|4||1'])}")

    lines += ["# Параметры", "Параметр|Значение", f"Время работы|{dice.choice(['', '720 ч', '1 год'])}"]
    if is_repaired:
        lines += dice.sample(
            ["Административная задержка|2 ч", "Восстановление|независимое", "Ремонт резерва|нет", "Число изделий|4"], 2
        )
    needs = [
        "ВБР|0,99 за 1000 ч",
        "Наработка до отказа|2 года",
        "Гамма-процентная наработка|500 ч",
        "Срок службы|10 лет",
    ]
    if is_repaired:
        needs += ["Кг|99,99 %", "Кп|1e-5", "Простой за год|30 мин", "Ког|0,9 за 100 ч", "То|50000 ч", "Тв|1 ч"]
        needs += ["Среднее время до восстановления|5 ч"]
    lines += ["# Требования", "Показатель|Значение|Объект"]
    lines += [f"{need}|{dice.choice(['', '', *dice.sample(labels + nodes, 1)])}" for need in dice.sample(needs, 3)]
    lines += ["# Варианты", "Вариант|Лист|Объект|Графа|Значение"]
    lines += [f"Больше|Комплекс|{labels[0]}|Количество|5"] * (dice.random() < 0.4)
    return "\n".join([*lines, "# Документ", "Параметр|Значение", f"Рекомендации|{dice.choice(['', 'да', 'нет'])}"])


def random_plant(seed, scale=1):
    """A product with copies, common causes, switching and hidden failures. `scale` multiplies its failure rates."""
    dice = random.Random(seed)
    is_repaired, labels = dice.random() < 0.85, [f"Э{i}" for i in range(1, dice.randint(1, 6) + 1)]
    imperfect = "β, %|Вероятность переключения|Время переключения, с|Время ручного переключения, мин"

    def imperfections(has_reserve):
        choices = (["", "", 2, 10], ["", "", 0.9, 1], ["", "", 30], ["", "", "", 20])
        return "|".join(str(dice.choice(each)) if has_reserve else "" for each in choices)

    lines = [
        "# Комплекс",
        f"Устройство|λ, 1/ч|Тв, ч|Количество|Резерв|{imperfect}|Доля скрытых отказов, %|Период проверки, ч",
    ]
    lines[-1] += "|Роль"
    counts = {label: dice.choice(["1", "1", "4", "1+1", "1+1", "2oo3", "2oo2", "8+2", "1+2"]) for label in labels}
    for label, count in counts.items():
        has_reserve = count not in ("1", "4", "2oo2")
        is_cold = has_reserve and dice.random() < 0.2
        hidden = dice.choice(["|", "|", "10|720", "100|8760", "40|4380"]) if not is_cold else "|"
        rate, repair = dice.choice([0.3, 5, 80]) * 1e-6 * scale, dice.choice([0.5, 2, 24]) if is_repaired else ""
        lines.append(
            f"{label}|{rate:g}|{repair}|{count}|{'ненагруженный' * is_cold}|{imperfections(has_reserve)}|{hidden}"
        )
    lines += ["Пульт|0.0002|12|1||||||||сервисное"] * (is_repaired and dice.random() < 0.2)

    free, copied = list(labels), {}
    lines += ["# Структура", f"Узел|Состав|Требуется|Количество|{imperfect}|Роль"]
    for number in range(1, dice.randint(0, 3) + 1):
        name, items = f"Узел {number}", dice.sample(free, dice.randint(1, min(3, len(free))))
        needed, count = (
            dice.choice([len(items), dice.randint(1, len(items))]),
            dice.choice(["", "", "30", "1+1", "2 из 3"]),
        )
        reserves = (needed < len(items)) + (count in ("1+1", "2 из 3"))
        lines.append(f"{name}|{'; '.join(items)}|{needed}|{count}|{imperfections(reserves == 1)}")
        free = [each for each in free if each not in items] + [name]
        copied |= {name: count} if count else {}
    some = [
        f"{dice.randint(1, 2)} × {name}" for name in (*copied, *(label for label in labels if counts[label] == "4"))
    ]
    subjects = [*labels, *copied, *some]
    if dice.random() < 0.6:
        items = dice.sample(subjects, min(dice.randint(1, 3), len(subjects)))
        lines.append(f"Функция|{'; '.join(items)}|{dice.randint(1, len(items))}||||||функция")
        subjects.append("Функция")

    lines += ["# ЗИП", "Позиция|Период пополнения, сут|Запас|Стратегия|Время экстренной доставки, ч|Неснижаемый запас"]
    for label in (label for label in labels if is_repaired and seed % 2 and dice.random() < 0.6):
        lines.append(f"{label}|{dice.choice([30, 90])}|{dice.choice(['1|1', '|1', '1|2|48', '2|3', '4|4||1'])}")
    lines += ["# Параметры", "Параметр|Значение", f"Время работы|{dice.choice(['', '8 ч', '1 год'])}"]
    conditions = ["Административная задержка|2 ч", "Восстановление|независимое", "Ремонт резерва|нет"]
    lines += dice.sample([*conditions * is_repaired, "Допустимый перерыв|1 мин", "Гамма|95 %"], 2)
    needs = ["ВБР|0,99 за 1000 ч", "Наработка до отказа|2 года", "Гамма-процентная наработка|500 ч"]
    needs += ["Кг|99,99 %", "PFDavg|1e-3", "Ког|0,9 за 100 ч", "То|50000 ч", "Тв|1 ч", "MDT|5 ч"] * is_repaired
    lines += ["# Требования", "Показатель|Значение|Объект"]
    lines += [f"{need}|{dice.choice(['', dice.choice(subjects)])}" for need in dice.sample(needs, 3)]
    return "\n".join(
        [*lines, "# Документ", "Параметр|Значение", f"Рекомендации|{dice.choice(['', 'да', 'нет', 'нет'])}"]
    )
