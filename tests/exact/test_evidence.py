"""Field records and typed figures beside the calculation: whichever is worse must be what is judged."""

from dataclasses import replace

import pytest
from books import results
from exact.equipment import equipment
from exact.questions import questions
from products import Product, Row, sheet
from scipy.stats import chi2
from trial import Question, trials

RECORDS = 20
PROVEN_SHARE = 2 * RECORDS / chi2.ppf(0.95, 2 * RECORDS)
"""So many records prove a mean time of at least this share of their own mean, with a two-sided confidence of 0.9."""


def with_records(product, times):
    """`times` gives the length of every repair of each device."""
    rows = [{"Устройство": name, "Время восстановления, ч": time} for name, time in times.items()] * RECORDS
    return f"{product.workbook()}\n{sheet('Статистика', rows).rstrip()}"


def passes_when_missed(book, true_product):
    tried = trials(book, questions(true_product))
    assert tried
    return [trial.question.indicator for trial in tried if trial.met_when_missed]


@pytest.mark.parametrize(
    ("scheme", "features", "devices"),
    [
        ("chain", "", "А"),
        ("group and unit", "", "Г А"),
        ("unlike branches", "", "Кабель Радио"),
        ("unlike branches", "periodic", "Кабель Модем Радио"),
        ("vote", "", "М У"),
        ("ring", "", "Л1 Л2 Л3"),
        ("group", "stocked-means", "Г Пульт"),
        ("group", "beta", "Г"),
        ("channels", "", "А"),
    ],
)
def test_all_devices_that_records_prove_slower_are_slowed_together(scheme, features, devices):
    product = equipment(scheme, features, seed=2)
    times = {row.device: 4 * row.repair for row in product.rows if row.device in devices.split()}
    rows = [
        replace(row, repair=PROVEN_SHARE * times[row.device]) if row.device in times else row for row in product.rows
    ]
    assert passes_when_missed(with_records(product, times), replace(product, rows=tuple(rows))) == []


def test_records_that_agree_with_the_calculation_change_no_verdict():
    """The devices fail equally often, so the records' mix of failures agrees too."""
    product = Product((Row("А", "А", 1e-4, 24), Row("Б", "Б", 1e-4, 8)), nodes={"Н": (1, "АБ")})
    book, asked = with_records(product, {row.device: row.repair for row in product.rows}), questions(product)
    assert trials(book, asked) == trials(product.workbook(), asked)


def test_slow_records_leave_a_requirement_met_if_it_is_met_even_so():
    product = Product((Row("А", "А", 1e-4, 2, count=2),))
    tried = trials(with_records(product, {"А": 8}), questions(product.with_row("А", repair=8)))
    assert {trial.met_with_room for trial in tried} == {True}


@pytest.mark.parametrize(("rate_of_slow", "met"), [(1e-6, None), (1e-4, False)])
def test_records_of_another_mix_of_failures_leave_the_repair_time_unconfirmed(rate_of_slow, met):
    """Each device is mended as fast as was computed. The slow one is in half of the records, which average 6.5 ч."""
    product = Product((Row("Плата", "Плата", 1e-4, 1), Row("Мачта", "Мачта", rate_of_slow, 12)))
    book = with_records(product, {"Плата": 1, "Мачта": 12}) + "\n# Требования\nПоказатель | Значение\nТв | 2 ч"
    assert results(book)["requirements"][0]["met"] is met


def with_typed_availability(product, availability):
    """Adds the column to «Комплекс», whose last row is the service means."""
    head, rest = product.workbook().split("# Комплекс\n")
    rows, tail = rest.split("\n#", 1)
    first, *middle, last = rows.splitlines()
    return "\n".join([f"{head}# Комплекс", f"{first}|Кг", *middle, f"{last}|{availability}", f"#{tail}"])


@pytest.mark.parametrize("scheme", ["chain", "group"])
@pytest.mark.parametrize(("by_rate", "typed"), [(0.992, 0.9999), (0.9999, 0.992)])
def test_the_worse_of_a_typed_and_a_computed_availability_is_judged(scheme, by_rate, typed):
    def with_means(availability):
        means = Row("Стенд", "Стенд", (1 / availability - 1) / 200, 200, is_service=True)
        return replace(product, rows=(*product.rows, means))

    product = replace(equipment(scheme, "", seed=2), delay=0)
    book, worse = with_typed_availability(with_means(by_rate), typed), with_means(min(by_rate, typed))
    assert passes_when_missed(book, worse) == []
    down = 1 - min(by_rate, typed)
    assert [trial.flatters for trial in trials(book, [Question("Кг", "Стенд", down, down)])] == [False]
