"""A typed figure does not outvote the one that the workbook's other sheets give."""

import pytest
from books import outcome

NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"


def device(rate=""):
    """Its blocks fail at 10⁻⁴ 1/ч in all. Its one suspect is replaced and checked in 2 h."""
    return (
        f"# Устройства\nУстройство | Время замены, ч | Время проверки, ч | λ, 1/ч | Точность диагностирования\n"
        f"А | 1 | 1 | {rate} | 1\n# Блоки\nУстройство | Блок | Количество | λ, 1/ч\nА | Б | 2 | 5e-5\n"
    )


def row(rate="", repair=""):
    return f"# Комплекс\nУстройство | λ, 1/ч | Тв, ч\nА | {rate} | {repair}"


def judged(book, requirement):
    (verdict,) = outcome(book + NEEDS + requirement).verdicts
    return verdict.value, verdict.met, verdict.place and f"{verdict.place.sheet}!{verdict.place.cell}"


@pytest.mark.parametrize(
    ("book", "typed", "cell"),
    [
        (device(1e-5), 1e5, "Устройства!D2"),
        (device() + row(2e-5), 5e4, "Комплекс!B2"),
        (device(1e-5) + row(1e-5), 1e5, "Устройства!D2"),
        (device(5e-5) + row(1e-5), 1e5, "Комплекс!B2"),
    ],
    ids=["on the device", "on the row", "the same on both", "the row's flatters most"],
)
def test_a_requirement_stays_met_only_if_it_is_met_at_the_blocks_rate(book, typed, cell):
    assert judged(book, "То | 10100 ч") == (pytest.approx(typed), None, cell)
    assert judged(book, "То | 9900 ч") == (pytest.approx(typed), True, None)
    assert judged(book, "То | 200000 ч") == (pytest.approx(typed), False, None)


def test_a_typed_figure_that_is_worse_is_judged_as_it_is():
    assert judged(device() + row(1e-3), "То | 5000 ч") == (pytest.approx(1000), False, None)


def test_a_typed_repair_time_does_not_outvote_the_devices():
    book = device() + row(repair=0.5)
    assert judged(book, "Тв | 1,9 ч") == (0.5, None, "Комплекс!C2")
    assert judged(book, "Тв | 2,1 ч") == (0.5, True, None)
    assert judged(book, "То | 9900 ч") == (pytest.approx(1e4), True, None)


def test_the_reason_names_the_cell():
    (verdict,) = outcome(device(1e-5) + NEEDS + "То | 50000 ч").verdicts
    assert verdict.reason_in_full.endswith("требование не выполняется (лист «Устройства», ячейка D2)")


def test_a_low_rate_on_a_spares_row_does_not_make_the_kit_last():
    """With no stock each demand waits out the 100 h of a delivery, so U = λT/(1 + λT)."""
    kit = "\n# ЗИП\nПозиция | λ, 1/ч | Стратегия | Период пополнения, ч | Запас\nА | 1e-5 | 3 | 100 | 0"
    found = [judged(row(1e-4, 1) + kit, f"Коэффициент готовности ЗИП | {limit}") for limit in (0.9902, 0.99)]
    assert found == [(pytest.approx(1 / 1.001), None, "ЗИП!B2"), (pytest.approx(1 / 1.001), True, None)]
