"""Lines of «Требования» as a ТЗ words them."""

import pytest
from checked import outcome, read, refused

from reportgen.indicators import Indicator

PRODUCT = """# Комплекс
Устройство | Обозначение | λ, 10⁻⁶ 1/ч | Тв, ч
Модем | М1 | 10 | 2
Модем | М2 | 10 | 2
Кросс | К | 1 | 1
# Структура
Узел | Состав | Требуется
Тракт | М1; М2 | 1
"""
PARAMETERS = (
    "# Параметры\nПараметр | Значение\nВремя работы | 24 ч\nПериодичность ТО | 1 год\nПродолжительность ТО | 8 ч\n"
)
LINE = "# Требования\nПоказатель | Значение | Объект | Ед. изм.\n"

WORDINGS = """
То | 10⁵ ч | MTBF | 100000
Кг | 99,99 % | AVAILABILITY | 0.9999
Коэффициент готовности системы, не менее | 0.999 | AVAILABILITY | 0.999
Коэффициент готовности | Кг ≥ 0,999 | AVAILABILITY | 0.999
Коэффициент готовности за год | должен быть не ниже 0,999 | AVAILABILITY | 0.999
MTBF | не менее 50 тыс. ч | MTBF | 50000
Средняя наработка на отказ То (MTBF), ч | от 10 000 | MTBF | 10000
T0 | T0 = 2 года | MTBF | 17532
MTTR | не должно превышать 30 мин | MTTR | 0.5
Тв, мин | не более, чем 30 | MTTR | 0.5
MTTF | ≥ 10⁵ ч | MTTF | 100000
Средняя наработка до отказа | 1000 ч | MTTF | 1000
Кп | не более 1·10⁻⁴ | UNAVAILABILITY | 0.0001
Коэффициент неготовности | 0,01 % | UNAVAILABILITY | 0.0001
Кти | 0.98 | UTILISATION | 0.98
Кт.и. | 0.98 | UTILISATION | 0.98
Простой за год | 48 ч | YEARLY_DOWNTIME | 48
Простой за год, мин | 30 | YEARLY_DOWNTIME | 0.5
Время простоя | не более 30 мин в год | YEARLY_DOWNTIME | 0.5
Суммарное время простоя, ч/год | 5 | YEARLY_DOWNTIME | 5
Годовой простой | 5 ч/год | YEARLY_DOWNTIME | 5
ВБР | 0.95 | RELIABILITY | 0.95
P(t) | 0,95 за 1000 ч | RELIABILITY | 0.95 | time 1000
P(1000 ч) | 0.95 | RELIABILITY | 0.95 | time 1000
ВБР | P(t = 1 000 ч) ≥ 0,95 | RELIABILITY | 0.95 | time 1000
Вероятность безотказной работы P(t) | не менее 95 % в течение 30 суток | RELIABILITY | 0.95 | time 720
Вероятность безотказной работы за 2 тыс. ч непрерывной работы, не менее | 0.9 | RELIABILITY | 0.9 | time 2000
Вероятность безотказной работы за год | 0.9 | RELIABILITY | 0.9 | time 8766
Вероятность безотказной работы за время t | 0,9 (t = 100 ч) | RELIABILITY | 0.9 | time 100
Вероятность безотказной работы (за 100 ч) | 0,9 при t=100 ч | RELIABILITY | 0.9 | time 100
Ког(12 ч) | 0.99 | OPERATIONAL_AVAILABILITY | 0.99 | time 12
Коэффициент оперативной готовности Ког(t) | 0,99 за 12 часов | OPERATIONAL_AVAILABILITY | 0.99 | time 12
Гамма-процентная наработка | 5000 ч | GAMMA_TIME | 5000
Tγ | Tγ = 5000 ч | GAMMA_TIME | 5000
Гамма-процентная наработка до отказа | 5000 ч при γ = 95 % | GAMMA_TIME | 5000 | gamma 0.95
Гамма-процентная наработка (γ=0,99), ч | 5000 | GAMMA_TIME | 5000 | gamma 0.99
γ-процентная наработка, 80 % | 5000 ч | GAMMA_TIME | 5000 | gamma 0.8
95-процентная наработка | 5000 ч | GAMMA_TIME | 5000 | gamma 0.95
Т95 | 5000 ч | GAMMA_TIME | 5000 | gamma 0.95
Средний срок службы до списания, лет | не менее 20 | SERVICE_LIFE | 175320
Гамма-процентный ресурс (γ = 90 %) | 100 тыс. ч | RESOURCE | 100000
Срок хранения | 5 лет | SHELF_LIFE | 43830
4.3.1 Средняя наработка на отказ | должна быть не менее 8000 ч; | MTBF | 8000
– коэффициент готовности, | не ниже 0,9999. | AVAILABILITY | 0.9999
б) среднее время восстановления: | – не должно превышать полутора часов. | MTTR | 1.5
Тв | не более двадцати четырех часов | MTTR | 24
Тв | не более 2 (двух) часов | MTTR | 2
Тв | не более суток | MTTR | 24
Тв | не более получаса | MTTR | 0.5
Тв | 1,500 ч | MTTR | 1.5
То | не менее пяти тысяч часов | MTBF | 5000
То | 50,000 hours | MTBF | 50000
Кг | 0,9₅ | AVAILABILITY | 0.99999
Кг | не менее 0,9₃5 | AVAILABILITY | 0.9995
Доступность | 99,9 % в месяц | AVAILABILITY | 0.999
Интенсивность отказов | не более 5·10⁻⁵ 1/ч | FAILURE_RATE | 5e-5
Параметр потока отказов, 10⁻⁶ 1/ч | 50 | FAILURE_RATE | 5e-5
Интенсивность отказов | не более 2 отказов на 1000 ч | FAILURE_RATE | 0.002
Время простоя | не более 30 мин в месяц | MONTHLY_DOWNTIME | 0.5
Простой за месяц | 2 ч | MONTHLY_DOWNTIME | 2
Суммарное время простоя за квартал, ч | 4 | QUARTERLY_DOWNTIME | 4
Availability | пять девяток | AVAILABILITY | 0.99999
Доступность сервиса | не менее 99,95 % в год | AVAILABILITY | 0.9995
Время восстановления системы после отказа | не должно превышать 4 (четырех) часов | MTTR | 4
Наработка на отказ | должна превышать 5000 ч | MTBF | 5000
Изделие должно иметь среднюю наработку на отказ | не менее 5000 ч | MTBF | 5000
Система должна обеспечивать коэффициент готовности | не ниже 0,999 | AVAILABILITY | 0.999
Средняя вероятность отказа по запросу | < 10⁻³ | FAILURE_ON_DEMAND | 0.001
ВБР | 0,9 в течение двух лет | RELIABILITY | 0.9 | time 17532
"""


@pytest.mark.parametrize("line", WORDINGS.strip().splitlines())
def test_a_line_is_read_as_it_is_meant(line):
    name, value, indicator, limit, *condition = line.split(" | ")
    (row,) = read(f"{PRODUCT}{PARAMETERS}{LINE}{name} | {value}").requirements
    stated = {key: float(number) for key, number in map(str.split, condition)}
    assert (row.indicator, row.limit) == (Indicator[indicator], pytest.approx(float(limit)))
    assert (row.time, row.gamma) == (stated.get("time"), stated.get("gamma"))


@pytest.mark.parametrize("line", WORDINGS.strip().splitlines()[::2])
def test_a_clause_in_one_cell_reads_as_in_two(line):
    name, value, *_ = line.split(" | ")
    first = "Кг ≥ 0,9\n\n"
    (_, whole) = read(f"{PRODUCT}{PARAMETERS}# Требования\nТребования ТЗ\n{first}{name} {value}").requirements
    assert (whole,) == read(f"{PRODUCT}{PARAMETERS}{LINE}{name} | {value}").requirements


@pytest.mark.parametrize("header", ["Наименование показателя | Требование ТЗ", "Требование | Значение по ТЗ"])
def test_a_pasted_clause_is_cited_by_its_number(header):
    (row,) = read(f"{PRODUCT}# Требования\n{header}\n4.3.1 Наработка на отказ | 8000 ч").requirements
    assert (row.limit, row.source) == (8000, "п. 4.3.1")


def test_a_clause_with_no_value_is_refused():
    assert refused(f"{PRODUCT}# Требования\nТребование\nКг ≥ 0,9\nНаработка на отказ") == [
        "missing-value Требования!A3"
    ]


def test_a_quoted_line_keeps_its_words():
    (row,) = read(f"{PRODUCT}{LINE}Назначенный срок службы, лет, не менее | 20 | Шкаф").requirements
    assert (row.wording, row.subject, row.origin.units["limit"].size) == ("Назначенный срок службы", "Шкаф", 8766)


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("Кг | не более 0,999", "conflict Требования!B2"),
        ("Кп | более 0,001", "conflict Требования!B2"),
        ("Кг | Ког ≥ 0,9", "not-a-number Требования!B2"),
        ("Кг | -0,9", "out-of-range Требования!B2"),
        ("Тв | от 10 до 20 мин", "not-a-number Требования!B2"),
        ("Тв | 30 мин с вероятностью 0,95", "conflict Требования!B2"),
        ("Простой за год | 1 ч в месяц", "not-a-number Требования!B2"),
        ("То | не менее 50.000 часов", "ambiguous Требования!B2"),
        ("То | 412,500 ч", "ambiguous Требования!B2"),
        ("ВБР | 0,9 за 10.000 ч", "ambiguous Требования!B2"),
        ("Кг | 0,95₂", "not-a-number Требования!B2"),
        ("Тв | два три часа", "not-a-number Требования!B2"),
        ("Кг не менее 0,9, Тв не более 2 ч", "not-a-number Требования!A2"),
        ("ВБР | 0.95", "missing-value Требования!B2"),
        ("P(1000) | 0.95", "no-unit Требования!A2"),
        ("P(1000 ч) | 0,95 за 100 ч", "conflict Требования!B2"),
        ("Кти | 0.95", "missing-value Требования!A2"),
        ("Кг | 0.9 | Модем", "ambiguous Требования!C2"),
        ("Кг | 0.9 | Трак", "unknown-name Требования!C2"),
    ],
)
def test_a_line_that_cannot_be_judged_is_refused_at_its_cell(line, error):
    assert refused(PRODUCT + LINE + line) == [error]


def test_a_subject_is_a_label_or_a_node():
    rows = "Кг | 0.9 | м1\nКг | 0.9 | кросс\nКг | 0.9 | ТРАКТ\nКг | 0.9 | в целом"
    assert [row.subject for row in read(PRODUCT + LINE + rows).requirements] == ["М1", "К", "Тракт", ""]


def test_a_product_that_is_not_repaired_has_no_availability():
    book = "# Комплекс\nУстройство | λ, 1/год\nА | 1\n" + LINE
    assert refused(book + "MTTF | 1 год\nКг | 0.9\nТо | 1 год") == ["missing-value Требования!A3"]


@pytest.mark.parametrize(
    ("name", "meant"),
    [
        ("Коэфициент готовнсти", "Коэффициент готовности"),
        ("Нароботка до отказа", "Наработка до отказа"),
        ("Вероятность отказа", None),
        ("Вероятность восстановления", None),
        ("Коэффициент сохранения эффективности", None),
        ("Максимальное время восстановления", None),
        ("Наработка на сбой", None),
        ("Время простоя", None),
        ("Вероятность безотказной работы за срок службы", None),
    ],
)
def test_only_a_misspelling_is_answered_with_a_suggestion(name, meant):
    (error,) = outcome(f"{PRODUCT}{LINE}{name} | 0.9")[1].errors
    assert (error.code, error.message.partition("имелось в виду ")[2]) == ("bad-choice", f"«{meant}»." if meant else "")
