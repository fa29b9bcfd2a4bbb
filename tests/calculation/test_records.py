"""Field records are taken whole. Thirty records of t hours prove a mean of at least 60·t/χ²₀.₉₅(60) = 0.7587·t."""

import pytest
from books import outcome

UNITS = "# Комплекс\nУстройство | λ, 1/ч | Тв, ч\nА | 0.001 | 1\nБ | 0.001 | 1\nВ | 0.002 | 5\n"
BRANCHES = UNITS + "# Структура\nУзел | Состав | Требуется\nН | А; Б | 1\n"


def judged(book, records, requirement):
    """`records` gives for each device how many there are and their time."""
    rows = [f"{device} | {time}" for device, (count, time) in records.items() for _ in range(count)]
    sheets = ["# Статистика", "Устройство | Время восстановления, ч", *rows, "# Требования"]
    (verdict,) = outcome(book + "\n".join([*sheets, "Показатель | Значение | Объект", requirement])).verdicts
    return verdict.met, verdict.reason and verdict.reason.name


@pytest.mark.parametrize(("share", "verdict"), [(0.99, (None, "RECORDS")), (1.01, (True, None))])
def test_two_slow_branches_are_slowed_together(share, verdict):
    """The records of В are quick enough to bring the mean of all records back to the calculated one."""
    down = [load / (1 + load) for load in (0.7587 * 4e-3, 0.7587 * 6e-3)]
    records = {"А": (30, 4), "Б": (30, 6), "В": (60, 1)}
    assert judged(BRANCHES, records, f"Кп | {share * down[0] * down[1]} | Н") == verdict


def test_quick_records_of_one_branch_do_not_make_up_for_slow_records_of_the_other():
    """At the calculated 1 h of Б the node is down 3·10⁻⁶ of the time, and with Б's records it would be 2.3·10⁻⁷."""
    records = {"А": (30, 4), "Б": (30, 0.1), "В": (60, 1)}
    assert judged(BRANCHES, records, "Кп | 2e-6 | Н") == (None, "RECORDS")


@pytest.mark.parametrize(
    ("records", "limit", "verdict"),
    [
        ({"А": (1, 1), "Б": (1, 1), "В": (58, 5)}, 3.5, (None, "RECORDS")),
        ({"А": (1, 1), "Б": (1, 1), "В": (58, 5)}, 4.5, (True, None)),
        ({"А": (15, 1), "Б": (15, 1), "В": (30, 5)}, 3.5, (True, None)),
        ({"В": (30, 5)}, 3.5, (None, "RECORDS")),
    ],
)
def test_records_of_another_mix_of_failures_take_back_a_limit_that_their_own_mean_misses(records, limit, verdict):
    """Each device is repaired in just its calculated time, and the calculated mean is 3 h."""
    assert judged(UNITS, records, f"Тв | {limit} ч") == verdict


def test_a_few_records_of_one_device_are_no_proof_of_another_mix():
    """В has 40 % of the failures. Two of two fall on it by chance in 16 % of cases, and three of three in 6.4 %.

    The calculated mean is 2.006 h, and two records of 5 h already prove one of at least 4·5/χ²₀.₉₅(4) = 2.108 h.
    """
    book = UNITS.replace("0.001 | 1\n", "0.0015 | 0.01\n")
    assert judged(book, {"В": (2, 5)}, "Тв | 2.05 ч") == (True, None)
    assert judged(book, {"В": (3, 5)}, "Тв | 2.05 ч") == (None, "RECORDS")
