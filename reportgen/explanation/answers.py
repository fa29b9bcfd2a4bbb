"""The indicators that a report works for one subject: those that a requirement names or a parameter calls for."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ..calculation.indicators import of_subject
from ..calculation.model import Model, Subject
from ..formula import EXACT, MINUTE, Amount, Formula, Kind, Operand, Step, Symbol, Working
from ..indicators import Indicator, Scope
from ..model import Estimate, Side
from ..terms import YEAR
from ..workbook.book import Book
from ..workbook.schema import Requirement
from .members import WorkedMember
from .missions import FailureFree, P_random, WorkedMission
from .survival import P
from .symbols import K_g, Lam, Q, T_o, T_vd
from .totals import Totals

T_year = Symbol("T_пр", "среднее время простоя за год", Kind.TIME)
T_quarter = Symbol("T_пр.кв", "среднее время простоя за квартал", Kind.TIME)
T_month = Symbol("T_пр.мес", "среднее время простоя за месяц", Kind.TIME)
PFD = Symbol("PFD_avg", "средняя вероятность отказа на запрос", Kind.PROBABILITY)
K_og = Symbol("K_ог", "коэффициент оперативной готовности", Kind.AVAILABILITY)
K_ti = Symbol("K_ти", "коэффициент технического использования", Kind.AVAILABILITY)
T_to = Symbol("T_то", "периодичность технического обслуживания", Kind.TIME)
tau_to = Symbol("τ_то", "продолжительность технического обслуживания", Kind.TIME)

MTBF = Formula(T_o, 1 / Lam)
AVAILABILITY = Formula(K_g, T_o / (T_o + T_vd))
UNAVAILABILITY = Formula(Q, T_vd / (T_o + T_vd))
FROM_UNAVAILABILITY = {
    Indicator.FAILURE_ON_DEMAND: Formula(PFD, Q),
    Indicator.YEARLY_DOWNTIME: Formula(T_year, YEAR * Q),
    Indicator.QUARTERLY_DOWNTIME: Formula(T_quarter, YEAR / 4 * Q),
    Indicator.MONTHLY_DOWNTIME: Formula(T_month, YEAR / 12 * Q),
}
OPERATIONAL = {lasts: Formula(K_og, K_g * lasts) for lasts in (P, P_random)}
UTILISATION = Formula(K_ti, K_g * (1 - tau_to / T_to), derived=True)

OF_THE_MODEL = tuple(each for each in Indicator if each.scope is Scope.PRODUCT and each is not Indicator.MTTR)
"""In the order in which a report works them."""


class Question(NamedTuple):
    indicator: Indicator
    time: float | None = None
    gamma: float | None = None


@dataclass(frozen=True)
class Answer:
    question: Question
    amount: Amount
    side: Side
    worked: Step | None
    """None when the figure stands earlier in the report."""
    mission: WorkedMission | None = None
    """Of an indicator of failure-free work, what leads to it."""

    @property
    def indicator(self) -> Indicator:
        return self.question.indicator

    @property
    def is_failure_free(self) -> bool:
        return self.indicator.is_timed or self.indicator in (Indicator.MTTF, Indicator.GAMMA_TIME)


def question_of(row: Requirement, book: Book) -> Question:
    time = row.time or book.parameters.mission_time if row.indicator.is_timed else None
    return Question(
        row.indicator, time, row.gamma or book.parameters.gamma if row.indicator is Indicator.GAMMA_TIME else None
    )


def usual_questions(book: Book) -> list[Question]:
    """What is worked for the product whether or not a requirement names it."""
    parameters = book.parameters
    always = (Indicator.DOWNTIME, Indicator.MTBF, Indicator.AVAILABILITY) if book.is_repaired else (Indicator.MTTF,)
    questions = [Question(indicator) for indicator in always]
    if parameters.mission_time:
        timed = (Indicator.RELIABILITY, Indicator.OPERATIONAL_AVAILABILITY)
        questions += [Question(indicator, parameters.mission_time) for indicator in timed]
    if parameters.maintenance_period:
        questions.append(Question(Indicator.UTILISATION))
    if parameters.has("gamma"):
        questions.append(Question(Indicator.GAMMA_TIME, gamma=parameters.gamma))
    return questions


class Answers:
    """Of one subject. Answering a question answers those that it rests on too."""

    def __init__(self, model: Model, subject: Subject, totals: Totals | None, questions: Iterable[Question]) -> None:
        self.subject, self.totals, self._model = subject, totals, model
        self._work = Working(subject.name)
        self._in_minutes = Working(subject.name, MINUTE)
        self._failure_free = FailureFree(
            model, subject, partial(self._amount, Indicator.MTBF), partial(self._amount, Indicator.FAILURE_RATE)
        )
        self._found: dict[Question, Answer] = {}
        self.asked = [answer for question in dict.fromkeys(questions) if (answer := self.to(question))]

    @property
    def in_order(self) -> list[Answer]:
        return sorted(self._found.values(), key=lambda answer: OF_THE_MODEL.index(answer.indicator))

    @property
    def listed(self) -> list[Answer]:
        """Those that were asked for, but for an outage that is just the time to restore."""
        is_delayed = self.totals is not None and self.totals.is_delayed
        asked = {answer.question for answer in self.asked}
        return [
            a for a in self.in_order if a.question in asked and (is_delayed or a.indicator is not Indicator.DOWNTIME)
        ]

    @property
    def reliabilities(self) -> list[Answer]:
        return [answer for answer in self.in_order if answer.indicator is Indicator.RELIABILITY]

    @property
    def has_availability(self) -> bool:
        return any(answer.indicator is Indicator.AVAILABILITY for answer in self.in_order)

    @property
    def is_phased(self) -> bool:
        """Failures come more often towards the end of a refill period."""
        return self.totals is not None and self.totals.figures.worst.cycle is not None

    def to(self, question: Question) -> Answer | None:
        if question not in self._found:
            estimate = of_subject(self.subject, self._model, *question)
            if estimate is None:
                return None
            self._found[question] = self._answer(question, estimate)
        return self._found[question]

    def _amount(self, indicator: Indicator, time: float | None = None) -> Amount:
        answer = self.to(Question(indicator, time))
        assert answer is not None
        return answer.amount

    def _answer(self, question: Question, estimate: Estimate) -> Answer:
        indicator, value, mission = question.indicator, estimate.value, None
        if indicator is Indicator.DOWNTIME:
            assert self.totals is not None
            return Answer(question, self.totals.outage, estimate.side, None)
        if indicator is Indicator.FAILURE_RATE and self.totals:
            return Answer(question, self.totals.rate or value, estimate.side, None)
        if indicator is Indicator.UNAVAILABILITY and (known := self._known_down(value)):
            return Answer(question, known, estimate.side, None)
        if indicator is Indicator.FAILURE_RATE:
            step = self._failure_free.rate_of_series(value)
        elif indicator is Indicator.RELIABILITY:
            step, mission = self._failure_free.reliability(question.time or 0.0, value)
        elif indicator is Indicator.MTTF:
            step, mission = self._failure_free.mttf(value)
        elif indicator is Indicator.GAMMA_TIME:
            step, mission = self._failure_free.gamma_time(
                question.gamma or 0.0, value, lambda: self._amount(Indicator.MTTF)
            )
        elif indicator is Indicator.OPERATIONAL_AVAILABILITY:
            step, mission = self._operational(question.time or 0.0, value)
        else:
            work = self._in_minutes if indicator in FROM_UNAVAILABILITY and value < 1 else self._work
            step = work.derive(*self._formula(indicator), value, EXACT)
        return Answer(question, step, estimate.side, step, mission)

    def _known_down(self, value: float) -> Step | None:
        """The share of time down of a group or a node, where the section on it has found just that."""
        totals = self.totals
        if totals is None or totals.rate_worked or not self.subject.name:
            return None
        block = totals.terms[0].block
        is_shown = not isinstance(block, WorkedMember) or block.member.has_reserve
        is_same = math.isclose(block.down, value, rel_tol=1e-12)
        return block.down if isinstance(block.down, Step) and is_shown and is_same else None

    def _formula(self, indicator: Indicator) -> tuple[Formula, dict[Symbol, Operand]]:
        parameters, of = self._model.book.parameters, self._amount
        match indicator:
            case Indicator.MTBF:
                return MTBF, {Lam: (self.totals.rate or 0.0) if self.totals else of(Indicator.FAILURE_RATE)}
            case Indicator.AVAILABILITY:
                return AVAILABILITY, {T_o: of(Indicator.MTBF), T_vd: of(Indicator.DOWNTIME)}
            case Indicator.UNAVAILABILITY:
                return UNAVAILABILITY, {T_o: of(Indicator.MTBF), T_vd: of(Indicator.DOWNTIME)}
            case Indicator.UTILISATION:
                period, duration = parameters.maintenance_period or 0.0, parameters.maintenance_duration or 0.0
                return UTILISATION, {K_g: of(Indicator.AVAILABILITY), T_to: period, tau_to: duration}
        return FROM_UNAVAILABILITY[indicator], {Q: of(Indicator.UNAVAILABILITY)}

    def _operational(self, time: float, value: float) -> tuple[Step, WorkedMission | None]:
        """A reserve that is sound at the start lasts longer than one that is found at a random moment."""
        given: dict[Symbol, Operand] = {
            K_g: self._amount(Indicator.AVAILABILITY),
            P: self._amount(Indicator.RELIABILITY, time),
        }
        mission = self._failure_free.from_a_random_moment(time, given[P])
        if mission:
            given[P_random] = mission.steps[-1]
        return self._work.derive(OPERATIONAL[P_random if mission else P], given, value, EXACT), mission
