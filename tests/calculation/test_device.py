"""ОСТ 45.65-96, formulas (3) to (15). Expected values are worked by hand, in minutes."""

import pytest
from books import A1, calculation, errors, example, results, warnings

LAMP = "# Индикаторы\nИндикатор | Количество | Время оценки, с\nАвария | 4 | 15\n"
BLOCKS = """# Блоки
Блок | Количество | Интенсивность отказов, 10⁻⁶ 1/ч | Доля обнаруживаемых отказов, %
А | 1 | 40 | 100
Б | 3 | 20 | 50
"""


def device_book(columns="", cells="", *sheets):
    header = "Устройство | Время замены, мин | Время проверки, мин | Время отыскания в тракте, мин"
    return "\n".join([f"# Устройства\n{header} | {columns}\nУ | 3 | 1 | 20 | {cells}", LAMP, *sheets])


def device(*parts):
    found = results(device_book(*parts))["devices"]["У"]
    return {key: value * 60 if key.endswith(("time", "mttr", "delay")) else value for key, value in found.items()}


def test_example_a1_of_the_standard():
    printed = {step["symbol"]: (step["printed"], step["unit"]) for step in results(example("ost-a1"))["steps"]}
    assert printed == {
        "Pо": ("0.833", ""), "tоу": ("2.50", "мин"), "n": ("1.67", ""), "tоб": ("5.00", "мин"), "Tв": ("7.50", "мин"),
    }  # fmt: skip


def test_a_lone_device_without_rates_has_no_availability():
    system = results(A1)["system"]
    assert system["mttr"] == system["mttr_weighted"] == system["mttr_with_service"] == pytest.approx(7.5 / 60)
    assert system["availability"] is None


def test_full_detection_needs_only_the_lamps():
    found = device()
    assert (found["locate_device_time"], found["mttr"]) == pytest.approx((1, 1 + 0.5 * 2 * 4))


def test_detection_is_weighted_by_rates():
    found = device("", "", BLOCKS)
    assert found["detection_probability"] == pytest.approx((40 + 30) / 100)
    assert found["locate_device_time"] == pytest.approx(0.7 * 1 + 0.3 * 20)
    assert found["diagnostic_resolution"] == pytest.approx(0.7 + 0.3 * 3)


def test_a_detected_rate_stands_for_a_share():
    blocks = BLOCKS.replace("Доля обнаруживаемых отказов, %", "Интенсивность обнаруживаемых отказов, 10⁻⁶ 1/ч")
    assert device("", "", blocks.replace("100", "40").replace("50", "10"))["detection_probability"] == pytest.approx(
        0.7
    )


def test_the_devices_own_detection_wins_with_a_warning():
    parts = ("Вероятность обнаружения", "0.9", BLOCKS)
    assert device(*parts)["diagnostic_resolution"] == pytest.approx(0.9 + 0.1 * 3)
    assert warnings(device_book(*parts)) == [("mismatch", "Устройства", "E2")]


def test_operations_give_the_search_and_the_delay():
    operations = """# Операции
    Этап | Операция | Время, мин
    отыскание в тракте | Прибор | 4
    отыскание в тракте | Шлейф | 6
    техническая задержка | Крышка | 2.5"""
    found = results(device_book("", "", BLOCKS, operations).replace("| 1 | 20 |", "| 1 | |"))["devices"]["У"]
    assert (found["locate_device_time"] * 60, found["technical_delay"] * 60) == pytest.approx((0.7 + 3, 2.5))


@pytest.mark.parametrize(
    ("dictionary", "suspects"),
    [
        ("Интенсивность отказов, 10⁻⁶ 1/ч | Число подозреваемых блоков\nП1 | 75 | 1\nП2 | 25 | 3", 1.5),
        ("Вероятность, % | Подозреваемые блоки\nП1 | 60 | А\nП2 | 40 | А; Б", 0.6 + 0.4 * 4),
        ("Подозреваемые блоки\nП1 | А\nП2 | А; Б", (20 * 1 + 80 * 4) / 100),
    ],
)
def test_the_dictionary_gives_the_resolution(dictionary, suspects):
    found = device("Время определения признака, мин", "2", BLOCKS, f"# Диагностический словарь\nПризнак | {dictionary}")
    assert found["diagnostic_resolution"] == pytest.approx(suspects)
    assert found["locate_block_time"] == pytest.approx(2 + 0.5 * (suspects + 1) * 4)


def test_the_own_resolution_wins_and_a_worse_dictionary_is_pointed_out():
    parts = (
        "Точность диагностирования",
        "2",
        BLOCKS,
        "# Диагностический словарь\nПризнак | Подозреваемые блоки\nП | А; Б",
    )
    assert device(*parts)["locate_block_time"] == pytest.approx(6)
    assert warnings(device_book(*parts)) == [("mismatch", "Устройства", "E2")]


def test_a_dictionary_that_disagrees_with_the_blocks_is_pointed_out():
    dictionary = "# Словарь\nПризнак | Интенсивность отказов, 10⁻⁶ 1/ч | Число подозреваемых блоков\nП | {} | 1"
    assert warnings(device_book("", "", BLOCKS, dictionary.format(104))) == []
    assert warnings(device_book("", "", BLOCKS, dictionary.format(106))) == [("mismatch", "Словарь", "B2")]


def test_wiring_a_bought_part_and_software():
    columns = (
        "Доля отказов монтажа | Время восстановления монтажа, мин | Интенсивность отказов покупной части, 1/ч | "
        "Время восстановления покупной части, мин | Интенсивность отказов ПО, 1/ч | Время восстановления ПО, мин"
    )
    parts = (columns, "0.25 | 60 | 25e-6 | 30 | 50e-6 | 2", BLOCKS)
    found, base = device(*parts), 6.7 + 0.5 * 2.6 * 4
    assert found["base_mttr"] == pytest.approx(base)
    assert found["failure_rate"] == pytest.approx(200e-6)
    assert found["mttr"] == pytest.approx((100 * base + 25 * 60 + 25 * 30 + 50 * 2) / 200)
    components = calculation(device_book(*parts)).model.devices[0].components
    assert sum(components.values()) * 60 == pytest.approx(found["mttr"])


@pytest.mark.parametrize(
    ("book", "error"),
    [
        (A1.replace("| 1 | 10", "| 1 |", 1), ("missing-value", "Устройства", "E2")),
        (A1.replace("| 5 | 80", "| 5 |"), ("missing-value", "Блоки", "C3")),
        (
            device_book("Доля отказов монтажа | Время восстановления монтажа, ч", "0.1 |"),
            ("missing-value", "Устройства", "F2"),
        ),
        (
            device_book("", "", "# Словарь\nПризнак | Вероятность | Число подозреваемых блоков\nП | 0.9 | 1"),
            ("conflict", "Словарь", "B2"),
        ),
        (
            device_book("", "", BLOCKS, "# Словарь\nПризнак | Подозреваемые блоки\nП | А; Я"),
            ("unknown-name", "Словарь", "B2"),
        ),
    ],
)
def test_what_a_branch_lacks_is_an_error_at_its_cell(book, error):
    assert errors(book) == [error]


def test_defaults_become_assumptions():
    assert {"instant-symptom", "no-technical-delay", "full-detection"} <= set(
        calculation(device_book()).notes.assumptions
    )
