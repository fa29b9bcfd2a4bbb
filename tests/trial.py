"""Sets the program's verdicts against figures that are known otherwise, from the exact chain or from a simulation.

Every figure is handled as a risk, for which more is worse: 1 − Кг stands for Кг, and 1/То for То. So «2 % worse» means
the same for all of them, and a ratio of the printed figure to the true one below 1 flatters the product.
"""

import math
from dataclasses import dataclass

from books import results
from products import sheet, written_out
from simulation import Simulation

TOLERANCE = 1.02
"""A figure called exact is this close to the truth, and a limit that is missed by this much is never met."""
ROOM = 1.5
"""A limit that is met with this much to spare should be confirmed."""
STANDARD_ERRORS = 4
"""The truth is taken to lie within so many standard errors of what a simulation sees."""

CHANCES = ("Кг", "Кти", "ВБР", "Ког")
LIVES = ("То", "Тγ", "Тср")
SHARES = ("Кп", "PFDavg")


@dataclass(frozen=True)
class Question:
    """An indicator of a subject, and the range in which its true risk lies."""

    indicator: str
    subject: str
    least: float
    most: float
    condition: str = ""
    """What follows the limit in its cell, such as «за 24 ч»."""
    is_cautious: bool = False
    """The indicator is defined so that it may be worse than the process. It must only never be better."""

    def risk_of(self, value):
        if self.indicator in CHANCES:
            return 1 - value
        return 1 / value if self.indicator in LIVES else value

    @property
    def limits(self):
        """The cells of three limits: one that the truth misses, one that it just meets, one that it meets with room."""
        risks = (self.least / TOLERANCE, self.most * TOLERANCE, self.most * ROOM)
        if self.indicator in CHANCES:
            values = [f"{1 - risk:.16f}" for risk in risks]
        elif self.indicator == "Интенсивность отказов":
            values = [f"{risk:.9e} 1/ч" for risk in risks]
        elif self.indicator in SHARES:
            values = [f"{risk:.9e}" for risk in risks]
        else:
            values = [f"{1 / risk if self.indicator in LIVES else risk:.9e} ч" for risk in risks]
        return [f"{value} {self.condition}" for value in values]

    @property
    def can_be_asked(self):
        """A cell takes numbers from 10⁻²⁰ to 10¹², and its digits tell a chance from 1 to about twelve places."""
        least = 2e-12 if self.indicator in CHANCES + LIVES else 2e-20
        return self.least > least and (self.most * ROOM < 1 or self.indicator not in CHANCES + SHARES)


@dataclass(frozen=True)
class Trial:
    """A question with the program's three answers."""

    question: Question
    risk: float
    """The printed figure."""
    printed_as: str
    """«exact», «safe» for a bound that errs against the product, «hopeful» for the other bound, or «between»."""
    met_when_missed: bool | None
    met_when_close: bool | None
    met_with_room: bool | None

    @property
    def ratio(self):
        """The printed risk over the nearest one that may be true."""
        return self.risk / min(max(self.risk, self.question.least), self.question.most)

    @property
    def flatters(self):
        return bool(self.met_when_missed) or (self.ratio < 1 / TOLERANCE and self.printed_as in ("exact", "safe"))

    @property
    def fault(self):
        """What is wrong with the answers, or None."""
        if self.met_when_missed:
            return "a false pass"
        if self.question.is_cautious:
            return "a false label" if self.flatters else None
        if self.met_when_close is False or self.met_with_room is False:
            return "a false failure"
        is_too_bad = self.ratio > TOLERANCE and self.printed_as in ("exact", "hopeful")
        return "a false label" if self.flatters or is_too_bad else None

    def __str__(self):
        question = self.question
        return (
            f"{self.fault or 'no fault'}: {question.indicator} {question.condition} of «{question.subject}» is printed "
            f"as {self.printed_as} with a risk of {self.risk:.4g}, which is {self.ratio:.3f} of the truth"
        )


def with_requirements(book, questions):
    rows = [
        {"Показатель": question.indicator, "Значение": limit, "Объект": question.subject}
        for question in questions
        for limit in question.limits
    ]
    return f"{book}\n{sheet('Требования', rows)}"


def trials(book, questions, variant=None):
    """Asks the questions of a workbook, or of its variant of that name."""
    questions = [question for question in questions if question.can_be_asked]
    found = results(with_requirements(book, questions))
    answers = (found["variants"][variant] if variant else found)["requirements"]
    assert len(answers) == 3 * len(questions)
    tried = []
    for at, question in enumerate(questions):
        three = answers[3 * at : 3 * at + 3]
        safe, hopeful = ("lower", "upper") if question.indicator in CHANCES + LIVES else ("upper", "lower")
        printed_as = {safe: "safe", hopeful: "hopeful"}.get(three[-1]["bound"], three[-1]["bound"])
        tried.append(Trial(question, question.risk_of(three[-1]["value"]), printed_as, *(row["met"] for row in three)))
    return tried


def faults(tried):
    return [str(trial) for trial in tried if trial.fault]


def simulated_questions(product, seed, events):
    """What a simulation sees of the product, and of one row and one node in it."""
    rows = [row.label for row in product.rows if not row.is_service and (row.count == 1 or row.is_group)]
    is_lone = sum(not row.is_service for row in product.rows) == 1
    subjects = ["", *([] if is_lone else rows[:1]), *list(product.nodes)[:-1][:1]]
    subjects = subjects[:1] if product.stopping else subjects  # A part's own figure is that with no stops.
    plain, names = written_out(product, subjects)
    history = Simulation(plain, seed).run(events, names)

    def question(indicator, subject, seen, **more):
        noise = STANDARD_ERRORS * seen.error
        return Question(indicator, subject, seen.mean - noise, seen.mean + noise, **more)

    periods = [*(shelf.period for shelf in product.shelves.values()), *(row.check_period or 0 for row in product.rows)]
    cycle = math.lcm(*(round(period) for period in periods if period))
    asked = [question("Задержка ЗИП", "", history.wait(), is_cautious=True)] if product.shelves else []
    for subject, name in zip(subjects, names, strict=True):
        asked += [
            question("Кп", subject, history.unavailability(name)),
            question("То", subject, history.failure_rate(name)),
            question("MDT", subject, history.outage(name)),
        ]
        if product.shelves:
            seen = history.failure_chance(name, cycle / 4, cycle)
            asked.append(question("ВБР", subject, seen, condition=f"за {cycle / 4} ч"))
    return asked
