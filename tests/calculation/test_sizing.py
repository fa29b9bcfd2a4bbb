"""The optimiser against trying every kit, with the waits computed here from SciPy's Poisson law."""

import random
from functools import reduce

import numpy as np
import pytest
from books import content, errors, example, refusal
from printed import printed
from scipy.stats import poisson

from reportgen.calculation.model import model_of
from reportgen.calculation.notes import Notes
from reportgen.calculation.sizing import size_kit, stock_for_risk, tables
from reportgen.model.supply import Supply
from reportgen.workbook.reader import read_book
from reportgen.workbook.schema import Strategy

KIT = (
    "\n# ЗИП\nПозиция | Количество в изделии | Интенсивность отказов, 10⁻⁶ 1/ч | Стратегия | Период пополнения, ч | "
    "Время экстренной доставки, ч | Неснижаемый запас | Цена | Запас\n"
)
BY_COST = "\n# Параметры\nПараметр | Значение\nПодбор ЗИП | по стоимости\n"
BY_BUDGET = "\n# Параметры\nПараметр | Значение\nПодбор ЗИП | по бюджету\nБюджет ЗИП | "
NEEDS = "\n# Требования\nПоказатель | Значение\n"
PRODUCT = "# Комплекс\nУстройство | Интенсивность отказов, 1/ч | Среднее время восстановления, ч\nИ | 0.001 | 2"
PAIR = (
    "# Комплекс\nУстройство | Интенсивность отказов, 1/ч | Среднее время восстановления, ч | Количество | Требуется\n"
    "И | 0.001 | 2.5 | 2 | 1"
)
STOCKS = np.arange(48)


def sized(book):
    """The kit, and what the sizing alone warns of."""
    notes = Notes()
    return size_kit(model_of(read_book(content(book), "", Notes()), Notes()), notes), list(notes.warnings)


def stocks_of(book):
    kit, _ = sized(book)
    assert kit.gap == 0
    return kit.stocks


def wants(rate, strategy, period, products):
    """R and, for the first three strategies, the mean queue at each stock."""
    a, counts, n = rate * 1e-6 * products * period, np.arange(200)[:, None], STOCKS
    chances = poisson.pmf(counts, a)
    with np.errstate(divide="ignore", invalid="ignore"):
        share = {
            1: (np.maximum(counts - n - 1, 0) * chances).sum(axis=0) / a,
            2: 24 / period * (counts // (n + 1) * chances).sum(axis=0),
            3: poisson.pmf(n + 1, a) / poisson.cdf(n + 1, a),
            4: np.where(n >= 5, a**4 / (a**4 + (n - 2) * (1 + a) ** 3), 1),
        }[strategy]
        insufficiency = -np.log1p(-share)
    over = np.maximum(counts - n, 0)
    queues = {1: (over * (counts - n - 1) * chances).sum(axis=0) / (2 * a), 3: (over * chances).sum(axis=0)}
    return insufficiency, queues.get(strategy, share * (1 + a * 24 / period / 2))


def random_kit(dice, products, has_level=True):
    rows = [
        (
            dice.randint(20, 250),
            dice.choice([1, 2, 3, 4][: 3 + (has_level and i == 0)]),
            dice.choice([200, 400]),
            dice.choice([1, 2, 5, 12, 30.5]),
        )
        for i in range(3)
    ]
    text = "\n".join(
        f"З{i} | 1 | {rate} | {how} | {period} | 24 | 2 | {price}" for i, (rate, how, period, price) in enumerate(rows)
    )
    each = [
        (*wants(*row[:3], products), row[3] * STOCKS, np.full(len(STOCKS), row[0] * 1e-6 * products)) for row in rows
    ]
    return KIT + text, *(reduce(np.add.outer, sums) for sums in zip(*each, strict=True))


@pytest.mark.parametrize("seed", range(24))
def test_the_cheapest_kit_is_that_of_brute_force(seed):
    dice, has_level = random.Random(seed), seed % 3 == 0
    kit, insufficiency, queue, cost, demands = random_kit(dice, 20, has_level)
    ready, hours = dice.choice([0.9, 0.95, 0.98]), 10**6 if has_level else dice.choice([3, 6, 12])
    needs = f"Коэффициент готовности ЗИП | {ready}\nЗадержка ЗИП | {hours} ч"
    stocks = tuple(stocks_of(f"{kit}{BY_COST}Число изделий | 20{NEEDS}{needs}"))
    suits = (insufficiency <= -np.log(ready)) & (queue / demands <= hours)
    least = cost[suits].min()
    assert cost[stocks] == least
    assert insufficiency[stocks] == pytest.approx(insufficiency[suits & (cost == least)].min())


@pytest.mark.parametrize("seed", range(0, 20, 2))
def test_the_best_kit_within_a_budget_is_that_of_brute_force(seed):
    kit, insufficiency, _, cost, _ = random_kit(random.Random(seed), products=20)
    budget = min(cost[np.isfinite(insufficiency)].min() + 33, cost[np.isfinite(insufficiency)].min() + 3 * seed)
    stocks = tuple(stocks_of(f"{kit}{BY_BUDGET}{budget}\nЧисло изделий | 20"))
    assert cost[stocks] <= budget
    assert insufficiency[stocks] == pytest.approx(insufficiency[cost <= budget].min(), rel=1e-9)


def test_the_part_with_the_best_gain_for_a_rouble_is_not_always_bought():
    """Б lessens R by 0.091 for 3 roubles and А by 0.470 for 10, but Б alone lifts Кг.ЗИП from 0.455 to 0.498."""
    rows = "А | 1 | 1000 | 3 | 1000 | | | 10\nБ | 1 | 100 | 3 | 1000 | | | 3"
    assert stocks_of(KIT + rows + BY_COST + NEEDS + "Коэффициент готовности ЗИП | 0.49") == [0, 1]


def test_a_stock_far_up_its_ladder_is_found():
    """By level with m = 0 and a = 1, U = 1/(1 + 2n), so Кг.ЗИП ≥ 0.9997 takes n ≥ 3332.6 in each of two rows."""
    book = KIT + "А | 1 | 1000 | 4 | 1000 | | 0 | 1\nБ | 1 | 1000 | 4 | 1000 | | 0 | 1" + BY_COST + NEEDS
    assert sorted(stocks_of(book + "Коэффициент готовности ЗИП | 0.9997")) == [3333, 3333]


def test_a_filled_stock_is_never_changed():
    rows = "А | 1 | 100 | 1 | 1000 | | | 10 | 7\nБ | 1 | 100 | 1 | 1000 | | | 10"
    assert stocks_of(KIT + rows + BY_COST + NEEDS + "Коэффициент готовности ЗИП | 0.99") == [7, 1]


def test_by_probability_only_the_empty_stocks_are_sized():
    """P(N > n) ≤ 0.01 takes n = 4 for a mean of 1."""
    given = KIT + "А | 1 | 1000 | 1 | 1000 | | | | 0\nБ | 1 | 1000 | 1 | 1000 | | | | 2"
    assert stocks_of(given) == [0, 2]
    assert stocks_of(given + "\nВ | 1 | 1000 | 1 | 1000") == [0, 2, 4]


@pytest.mark.parametrize("row", ["Тв | 1 ч", "То | 1000000 ч", "Кг | 0.9999999 | Д", "Срок службы | 10 лет"])
def test_a_requirement_that_no_stock_bears_on_takes_no_part_in_the_sizing(row):
    needs = f"\n# Требования\nПоказатель | Значение | Объект\nКоэффициент готовности ЗИП | 0.99\n{row}"
    kit, warnings = sized(PRODUCT + "\nД | 0.001 | 2" + KIT + "И | | | 1 | 50 | | | 5" + BY_COST + needs)
    assert (kit.stocks, kit.left_aside, warnings) == ([1], (), [])


def test_an_availability_out_of_reach_is_left_aside_only_when_it_is_an_objects():
    needs = "\n# Требования\nПоказатель | Значение | Объект\nКоэффициент готовности ЗИП | 0.99\nКг | 0.9999"
    book = PRODUCT + KIT + "И | | | 1 | 50 | | | 5" + BY_COST + needs
    assert errors(book) == [("unreachable", "Требования", "B3")]
    kit, [warning] = sized(book + " | И")
    assert [row.subject for row in kit.left_aside] == ["И"]
    assert "«Коэффициент готовности» 0,9980. " in warning.message  # 1/1.002


def test_a_requirement_on_one_row_alone_is_met_by_its_least_stock():
    needs = "\n# Требования\nПоказатель | Объект | Значение\nКоэффициент готовности ЗИП | А | 0.99"
    rows = "А | 1 | 1000 | 3 | 500 | | | 10\nБ | 1 | 100 | 3 | 500 | | | 3"
    assert stocks_of(KIT + rows + BY_COST + needs) == [3, 0]  # two give 78/79


@pytest.mark.parametrize(
    ("book", "error"),
    [
        (KIT + "А | 1 | 100 | 1 | 1000" + BY_COST + NEEDS + "Задержка ЗИП | 1 ч", ("missing-value", "ЗИП", "H2")),
        (KIT + "А | 1 | 100 | 1 | 1000 | | | 5" + BY_COST, ("missing-value", "Параметры", "B2")),
        (
            KIT + "А | 1 | 100 | 1 | 1000 | | | 5" + BY_COST + NEEDS + "Коэффициент готовности ЗИП | 1",
            ("unreachable", "Требования", "B2"),
        ),
        (
            PRODUCT + KIT + "А | 1 | 1000 | 1 | 10 | | | 5" + BY_COST + NEEDS + "Среднее время до восстановления | 1 ч",
            ("unreachable", "Требования", "B2"),
        ),
        (
            KIT + "А | 1 | 1 | 4 | 10 | | 2 | 5" + BY_BUDGET + "24",
            ("unreachable", "Параметры", "B3"),
        ),
    ],
)
def test_what_stops_the_sizing_is_an_error_at_its_cell(book, error):
    assert errors(book) == [error]


def test_an_unreachable_requirement_names_the_row_in_the_way():
    rows = "Мало | 1 | 1000 | 1 | 1000 | | | 5 | 1\nБ | 1 | 100 | 1 | 1000 | | | 5"
    assert "«Мало»" in str(refusal(KIT + rows + BY_COST + NEEDS + "Коэффициент готовности ЗИП | 0.99"))


def test_the_row_in_the_way_is_the_one_that_harms_most_and_the_advice_fits_it():
    rows = "А | 1 | 100 | 1 | 1000 | | | 5 | 1\nБ | 1 | 1000 | 1 | 1000 | | | 5 | 1\nВ | 1 | 100 | 1 | 1000 | | | 5"
    needs = BY_COST + NEEDS + "Коэффициент готовности ЗИП | "
    assert "«Б». Увеличьте заданный" in str(refusal(KIT + rows + needs + "0.99"))
    by_level = "А | 1 | 1000 | 4 | 1000 | | 0 | 1"  # U = 1/(1 + 2n), and n is 200 000 at most
    assert "«А». Повысьте ее неснижаемый запас" in str(refusal(KIT + by_level + needs + "0.9999999"))
    assert "нехватка всегда возможна" in str(refusal(KIT + by_level + needs + "1"))


def test_a_budget_that_is_too_small_is_told_what_the_least_kit_costs():
    rows = "А | 1 | 1 | 4 | 10 | | 2 | 5.5\nБ | 1 | 1 | 1 | 10 | | | 10 | 3"
    assert "стоят 57,5 руб." in str(refusal(KIT + rows + BY_BUDGET + "50")).replace("\xa0", " ")


@pytest.mark.parametrize("demand", [0.3, 7, 900, 20_000])
def test_the_stock_for_a_risk_is_the_quantile_of_the_demand(demand):
    assert stock_for_risk(Supply(demand, Strategy.PERIODIC), 0.01) == poisson.ppf(0.99, demand)


def test_the_stock_for_any_risk_covers_the_mean_demand_and_the_level():
    assert stock_for_risk(Supply(7.2, Strategy.PERIODIC), 0.9) == 8
    assert stock_for_risk(Supply(0.001, Strategy.LEVEL, level=3), 0.9) == 7


def test_under_a_level_only_the_waiting_share_decides_the_stock_for_a_risk():
    """With m = 0 and a = 1, U = 1/(1 + 2n)."""
    risks = (0.01, 1e-5, 1 / 400_000, 1 / 400_002)
    assert [stock_for_risk(Supply(1, Strategy.LEVEL), risk) for risk in risks] == [50, 50_000, 200_000, None]


def test_a_requirement_that_only_a_reserve_could_meet_is_left_aside_with_a_warning():
    """With a = 0.1, no stock gives Кг.ЗИП = 0.952 and one spare 0.998."""
    needs = "Коэффициент готовности ЗИП | 0.99\nНаработка на отказ | 1000000 ч"
    kit, [warning] = sized(PAIR + KIT + "И | | | 1 | 50 | | | 5" + BY_COST + NEEDS + needs)
    assert (kit.stocks, [row.limit for row in kit.left_aside]) == ([1], [1e6])
    assert (warning.code, warning.cell) == ("unreachable", "B3")
    assert "невыполнимо" in warning.message
    assert "«Наработка на отказ» 201000 ч" in warning.message.replace("\xa0", "")  # (1 + 2λTв)/(2λ²Tв)


def test_the_report_names_the_requirement_that_was_left_aside():
    needs = "Коэффициент готовности ЗИП | 0.99\nНаработка на отказ | 1000000 ч"
    text = printed(PAIR + KIT + "И | | | 1 | 50 | | | 5" + BY_COST + NEEDS + needs).text
    assert "требования, кроме названного ниже." in text
    assert "на отказ не менее 1 000 000 ч» подбором запасов выполнить не удается" in text


def test_a_mean_outage_that_only_a_poor_kit_meets_is_found_or_said_not_to_be():
    """The outages of the pair, which a shortage makes frequent, are far shorter than the 100 h of the other unit."""
    book = PAIR + "\nД | 0.00001 | 100" + KIT + "И | | | 3 | 10 | | | 5" + BY_COST + NEEDS
    book += "Среднее время до восстановления | 40 ч"
    assert stocks_of(book) == [0]
    [error] = refusal(book + "\nКоэффициент готовности ЗИП | 0.9999").errors
    assert (error.code, error.cell, error.message[:9]) == ("unreachable", "B2", "Не найден")


@pytest.mark.parametrize("way", [BY_COST + NEEDS + "Коэффициент готовности ЗИП | 0.999", BY_BUDGET + "6000"])
def test_the_gap_of_a_kit_whose_stocks_were_not_all_measured_covers_the_best(way, monkeypatch):
    """By level with m = 0 and a = 1, R = ln(1 + 1/2n)."""
    monkeypatch.setattr(tables, "_MOST_EFFORT", 0)
    kit, [warning] = sized(KIT + "А | 1 | 1000 | 4 | 1000 | | 0 | 1\nБ | 1 | 1000 | 4 | 1000 | | 0 | 3" + way)
    counts = np.arange(1, 2500)
    each, at = np.log1p(0.5 / counts), tuple(n - 1 for n in kit.stocks)
    cost, insufficiency = np.add.outer(counts, 3 * counts), np.add.outer(each, each)
    loss, fits = (cost, insufficiency <= -np.log(0.999)) if BY_COST in way else (insufficiency, cost <= 6000)
    assert fits[at]
    assert loss[at] * (1 - kit.gap) <= loss[fits].min() < loss[at]
    assert kit.gap == round(kit.gap, 3)
    assert (warning.code, warning.cell) == ("not-proven", "B2")
    assert f"не более чем на {100 * kit.gap:g} %".replace(".", ",") in warning.message
    assert ("дешевле" in warning.message) == (BY_COST in way)


def test_given_stocks_count_against_the_budget():
    given = KIT + "А | 1 | 1000 | 1 | 1000 | | | 10 | 3"
    assert stocks_of(given + "\nБ | 1 | 1000 | 1 | 1000 | | | 0.1" + BY_BUDGET + "30.3") == [3, 3]
    assert sized(given + BY_BUDGET + "30")[1] == []
    assert [(each.code, each.cell) for each in sized(given + BY_BUDGET + "29")[1]] == [("mismatch", "B3")]


def test_the_example_kit_is_proven_the_cheapest():
    kit, warnings = sized(example("spares-kit"))
    assert (kit.method, kit.gap, warnings) == ("по стоимости", 0, [])
