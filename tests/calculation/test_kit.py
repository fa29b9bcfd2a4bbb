import math

import pytest
from books import errors, results, warnings

KIT = (
    "\n# ЗИП\nПозиция | Количество в изделии | Интенсивность отказов, 1/ч | Стратегия | Период пополнения, ч | Запас | "
    "Время экстренной доставки, ч | Неснижаемый запас | Цена\n"
)
PRODUCT = "# Комплекс\nУстройство | Интенсивность отказов, 1/ч | Среднее время восстановления, ч\nИ | 0.003 | 2"
TWO_ROWS = KIT + "А | 1 | 0.001 | 3 | 500 | 2 | | | 10\nБ | 2 | 0.001 | 4 | 250 | 4 | | 1 | 2.5"
R_A, R_B = -math.log(1 - 1 / 79), -math.log(1 - 1 / 55)  # the check values of the two strategies


def test_a_kit_and_what_it_does_to_the_product():
    found = results(PRODUCT + TWO_ROWS)
    kit, system, wait = found["spares"], found["system"], (R_A + R_B) / 0.003
    assert kit["items"]["А"]["shortage_probability"] == pytest.approx(1 - math.exp(-0.5) * 1.625)
    assert kit["items"]["Б"]["shortage_probability"] == pytest.approx(1 - math.exp(-0.5) * 1.5)
    assert (kit["availability"], kit["delay"], kit["cost"]) == pytest.approx((78 / 79 * 54 / 55, wait, 30))
    assert (system["spares_delay"], system["mttr"]) == pytest.approx((wait, 2 + wait))
    assert kit["supply_factor"] == pytest.approx((1 / 0.003 + 2) / (1 / 0.003 + 2 + wait))


def test_demands_of_several_products_queue():
    book = PRODUCT + KIT + "А | 3 | 0.001 | 3 | 100 | 0\n# Параметры\nПараметр | Значение\nЧисло изделий | 10"
    found = results(book)
    assert found["spares"]["queue_delay"] == pytest.approx(100)  # with no stock, each waits a delivery
    # A product is whole when none of its Poisson(0.3) demands is on order. That takes no credit for its stops.
    assert found["system"]["availability"] == pytest.approx(math.exp(-0.3) / (1 + 0.003 * 2))
    assert 100 < found["system"]["spares_delay"] < 120


def test_a_row_named_like_a_block_is_counted_over_all_devices():
    book = """
    # Устройства
    Устройство | Время замены, ч | Время проверки, ч
    У1 | 1 | 1
    У2 | 1 | 1
    # Блоки
    Устройство | Блок | Количество | Интенсивность отказов, 1/ч
    У1 | БП | 2 | 0.001
    У2 | БП | 1 | 0.001
    # Комплекс
    Устройство | Количество
    У1 | 3
    У2 | 1"""
    assert results(book + KIT + "бп | | | 1 | 100")["spares"]["items"]["бп"]["demand"] == pytest.approx(0.7)


def test_a_whole_demand_is_not_overshot_by_rounding():
    book = KIT + "А | 3 | 0.1 | 2 | 10 | | 0.001\n# Параметры\nПараметр | Значение\nВероятность недостаточности | 0.4"
    assert results(book)["spares"]["items"]["А"]["stock"] == 3


@pytest.mark.parametrize(
    ("book", "warning"),
    [
        (PRODUCT + KIT + "А | 1 | 0.001 | 3 | 500 | 2", ("mismatch", "ЗИП", "A2")),
        (KIT + "А | 1 | 0.01 | 1 | 500 | 1", ("model-limit", "ЗИП", "F2")),
        (KIT + "А | 1 | 0.001 | 2 | 500 | 3 | 100", ("model-limit", "ЗИП", "G2")),
    ],
)
def test_doubtful_kits_are_pointed_out(book, warning):
    assert warnings(book) == [warning]


@pytest.mark.parametrize(
    ("row", "code", "cell"),
    [
        ("А | 1 | 0.001 | 4 | 500 | 4 | | 2", "model-limit", "F2"),
        ("А | 1 | 0.001 | 1 | 0", "out-of-range", "E2"),
        ("А | 100 | 0.01 | 2 | 100 | 0 | 5", "model-limit", "F2"),
        ("А | 1 | 0.001 | 2 | 500", "missing-value", "G2"),
        ("А | | | 1 | 500", "unknown-name", "A2"),
    ],
)
def test_a_bad_row_is_an_error_at_its_cell(row, code, cell):
    assert errors(KIT + row) == [(code, "ЗИП", cell)]
