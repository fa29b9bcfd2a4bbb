"""Exact lines with a factorial, a running index or a special function, which the program prints but cannot work."""

import math
import operator

import pytest
from books import calculation
from scipy.stats import gamma, norm, poisson

from reportgen.formula import Symbol, step
from reportgen.formula.expression import Call, Negation, Operation, Series

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "**": operator.pow}
FUNCTIONS = {
    "exp": math.exp,
    "log": math.log,
    "sqrt": math.sqrt,
    "!": lambda count: math.factorial(round(count)),
    "Φ": norm.cdf,
    "Γ": lambda shape, point: gamma.sf(point, shape),
}
KIT = (
    "# ЗИП\nПозиция | Количество в изделии | λ, 1/ч | Стратегия | Период пополнения, ч | Запас | "
    "Время экстренной доставки, ч | Неснижаемый запас\n"
    "А | 3 | 0.001 | 1 | 500 | 4\nБ | 3 | 0.001 | 2 | 500 | 2 | 10\nВ | 3 | 0.001 | 3 | 500 | 4\n"
    "Г | 3 | 0.001 | 4 | 100 | 5 | | 2"
)
DEMAND_ON_B = 3 * 0.001 * 500
FLEET = """# ЗИП-Г
Позиция | Количество в эксплуатации | Интенсивность отказов, 1/ч | Первый год | Срок эксплуатации
Б | 100 | 2e-5 | 2015 | 3"""
TASK = """# Задания
Задание | Длительность, ч | Пополняемый резерв, ч | Непополняемый резерв, ч
А | 10 | 0.5 | 2
# Типы отказов
Тип отказа | λ, 1/ч | Среднее время восстановления, ч | Закон | Коэффициент вариации
"""
BOOKS = {
    "kit": (KIT, 7),
    "fleet": (FLEET, 3),
    "exponential repairs": (TASK + "Э | 0.05 | 1.5", 1),
    "other repairs": (TASK + "Л | 0.02 | 1 | логнормальный | 0.8\nГ | 0.05 | 0.4 | гамма | 1.7", 2),
}
"""Each with the least number of such lines that it has."""


def worked(node, values):
    """`values` are by the symbols' names. An endless sum is cut at 60 terms."""
    match node:
        case Symbol(name):
            return values[name]
        case Operation(sign, left, right):
            return OPERATORS[sign](worked(left, values), worked(right, values))
        case Negation(operand):
            return -worked(operand, values)
        case Call("P≥", (_, count)):
            return poisson.sf(worked(count, values) - 1, DEMAND_ON_B)
        case Call(name, arguments):
            return FUNCTIONS[getattr(name, "text", name)](*(worked(each, values) for each in arguments))
        case Series(_, term, index, first, last):
            first, last = (round(worked(each, values | {"∞": 60})) for each in (first, last))
            return math.fsum(worked(term, values | {index: at}) for at in range(first, last + 1))
    return node.evaluate({})


@pytest.mark.parametrize(("book", "least"), BOOKS.values(), ids=BOOKS)
def test_each_gives_its_figure(book, least, monkeypatch):
    lines = []

    def record(expression, values, figure):
        try:
            expression.evaluate(values)
        except KeyError:
            lines.append((expression, {symbol.name: value for symbol, value in values.items()}, figure))
        return True

    monkeypatch.setattr(step, "agrees", record)
    calculation(book)
    assert len(lines) >= least
    assert [worked(expression, values) for expression, values, _ in lines] == pytest.approx([each[2] for each in lines])
