"""The β at which a met requirement would stop being met, against hand calculations and against typing it."""

import pytest
from books import content, outcome

from reportgen.calculation.advice.common_causes import critical_shares
from reportgen.pipeline import report_for

MEMBERS = "# Комплекс\nУстройство | Количество | λ, 1/ч | Тв, ч | β, %\n"
NEEDS = "\n# Требования\nПоказатель | Значение | Объект\n"
PAIR = MEMBERS + "Г | 1+1 | 0.0001 | 2 | {}"
SINGLES = (
    MEMBERS + "А | 1 | 0.0001 | 2\nБ | 1 | 0.0002 | 2\n# Структура\nУзел | Состав | Требуется | Количество | β, %\n"
)


def critical(book):
    found = outcome(book)
    return [(each.reserves, each.share) for each in critical_shares(found.model, found.verdicts)]


def test_a_pair_bears_what_its_limit_leaves_room_for():
    """Q is 2(λТв)² + β·λТв = 8·10⁻⁸ + β·2·10⁻⁴, which passes 4·10⁻⁶ at β = 1.96 %."""
    assert critical(PAIR.format("") + NEEDS + "Кп | 0.000004\nКп | 0.001") == [(("Г",), 0.02), (("Г",), None)]


@pytest.mark.parametrize("need", ["Кг | 0.999997", "То | 700000 ч", "P(t) | 0,99 за 1000 ч"])
@pytest.mark.parametrize(
    "book", [PAIR, SINGLES + "У | А; Б | 1 | | {}", SINGLES + "У | А; Б | | 2+1 | {}"], ids=["row", "node", "copies"]
)
def test_typing_the_critical_share_loses_the_requirement_and_a_little_less_does_not(book, need):
    [(_, share)] = critical(book.format("") + NEEDS + need)
    verdicts = [outcome(book.format(f"{100 * share * part:.6f} %") + NEEDS + need).meets_all for part in (0.9, 1)]
    assert verdicts == [True, False]


def test_only_a_met_requirement_that_rests_on_a_reserve_with_no_share_typed_has_one():
    book = PAIR.format(0) + "\nД | 1+1 | 0.0001 | 2\nЕ | 1 | 0.0001 | 2" + NEEDS
    assert critical(book + "Кп | 0.000004 | Г\nКп | 0.001 | Е\nКп | 0.00000001 | Д\nСрок службы | 10 лет") == []
    assert critical(book + "Кп | 0.000204") == [(("Д",), 0.02)]


def test_the_notes_give_it():
    notes = report_for(content(PAIR.format("") + NEEDS + "Кп | 0.000004 | Г\nКп | 0.001"), "Изделие", None).notes
    assert "для «Г» (лист «Требования», ячейка B2; резерв: «Г»): перестает выполняться при β = 2 %.\n" in notes
    assert "B3; резерв: «Г»): выполняется и при β = 99 %.\n" in notes
