"""The indicators that a report works for one subject: those that a requirement names or a parameter calls for."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..calculation.checked import Checked, checked
from ..calculation.indicators import keeps_reserve, of_subject
from ..calculation.model import Model, Subject
from ..calculation.sources import ZAKORA
from ..formula import MINUTE, Amount, Formula, Kind, Operand, Step, Symbol, Working, exp, ln, total
from ..indicators import Indicator, Scope
from ..model import Estimate, Side
from ..terms import YEAR
from ..workbook.book import Book
from ..workbook.schema import Requirement
from .survival import TRAPEZOIDS, P, Survival, T_mean, integrated, survival_of, t
from .symbols import K_g, Lam, Q, R, T_o, T_vd, lam_r, n_r
from .totals import Totals

T_year = Symbol("T_пр", "среднее время простоя за год", Kind.TIME)
T_quarter = Symbol("T_пр.кв", "среднее время простоя за квартал", Kind.TIME)
T_month = Symbol("T_пр.мес", "среднее время простоя за месяц", Kind.TIME)
PFD = Symbol("PFD_avg", "средняя вероятность отказа на запрос", Kind.PROBABILITY)
K_og = Symbol("K_ог", "коэффициент оперативной готовности", Kind.AVAILABILITY)
K_ti = Symbol("K_ти", "коэффициент технического использования", Kind.AVAILABILITY)
T_to = Symbol("T_то", "периодичность технического обслуживания", Kind.TIME)
tau_to = Symbol("τ_то", "продолжительность технического обслуживания", Kind.TIME)
T_gamma = Symbol("T_γ", "гамма-процентная наработка", Kind.TIME)
gamma = Symbol("γ", "вероятность, с которой она достигается", Kind.PROBABILITY)

MTBF = Formula(T_o, 1 / Lam)
AVAILABILITY = Formula(K_g, T_o / (T_o + T_vd), ZAKORA, 7)
UNAVAILABILITY = Formula(Q, T_vd / (T_o + T_vd))
FROM_UNAVAILABILITY = {
    Indicator.FAILURE_ON_DEMAND: Formula(PFD, Q),
    Indicator.YEARLY_DOWNTIME: Formula(T_year, YEAR * Q),
    Indicator.QUARTERLY_DOWNTIME: Formula(T_quarter, YEAR / 4 * Q),
    Indicator.MONTHLY_DOWNTIME: Formula(T_month, YEAR / 12 * Q),
}
RATE_OF_SERIES = Formula(Lam, total(n_r * lam_r, "r", R))
RELIABILITY = Formula(P, exp(-(t / T_o)), derived=True)
OPERATIONAL = Formula(K_og, K_g * P)
UTILISATION = Formula(K_ti, K_g * (1 - tau_to / T_to), derived=True)
GAMMA_TIME = Formula(T_gamma, -(T_o * ln(gamma)), derived=True)
MTTF_OF_SERIES = Formula(T_mean, 1 / total(n_r * lam_r, "r", R))
GAMMA_OF_SERIES = Formula(T_gamma, -(T_mean * ln(gamma)), derived=True)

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
    worked: Checked | None
    """None when the figure stands earlier in the report."""
    survival: Survival | None = None
    """The work without repair that it comes from, or that confirms it."""

    @property
    def indicator(self) -> Indicator:
        return self.question.indicator

    @property
    def is_integrated(self) -> bool:
        return self.worked is not None and self.worked.step.formula is TRAPEZOIDS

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
    def is_bounded(self) -> bool:
        return any(answer.side is not Side.EXACT for answer in self.in_order)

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
        indicator, value, survival = question.indicator, estimate.value, None
        if indicator is Indicator.DOWNTIME:
            assert self.totals is not None
            return Answer(question, self.totals.outage, estimate.side, None)
        if indicator is Indicator.FAILURE_RATE and self.totals:
            return Answer(question, self.totals.rate or value, estimate.side, None)
        is_renewed = keeps_reserve(self._model)
        if indicator is Indicator.RELIABILITY and not is_renewed:
            survival = survival_of(self._model, self.subject, question.time or 0.0)
            return Answer(question, survival.chance, estimate.side, None, survival)
        if indicator is Indicator.MTTF:
            worked = self._mttf(value)
        elif indicator is Indicator.FAILURE_RATE:
            worked = self._of_series(RATE_OF_SERIES, value)
        elif indicator is Indicator.GAMMA_TIME and not is_renewed:
            worked, survival = self._gamma_without_repair(question, value)
        else:
            work = self._in_minutes if indicator in FROM_UNAVAILABILITY and value < 1 else self._work
            worked = checked(work, *self._formula(question), value)
        return Answer(question, worked.step, estimate.side, worked, survival)

    def _formula(self, question: Question) -> tuple[Formula, dict[Symbol, Operand]]:
        parameters, of = self._model.book.parameters, self._amount
        match question.indicator:
            case Indicator.MTBF:
                return MTBF, {Lam: (self.totals.rate or 0.0) if self.totals else of(Indicator.FAILURE_RATE)}
            case Indicator.AVAILABILITY:
                return AVAILABILITY, {T_o: of(Indicator.MTBF), T_vd: of(Indicator.DOWNTIME)}
            case Indicator.UNAVAILABILITY:
                return UNAVAILABILITY, {T_o: of(Indicator.MTBF), T_vd: of(Indicator.DOWNTIME)}
            case indicator if indicator in FROM_UNAVAILABILITY:
                return FROM_UNAVAILABILITY[indicator], {Q: of(Indicator.UNAVAILABILITY)}
            case Indicator.RELIABILITY:
                return RELIABILITY, {t: question.time or 0.0, T_o: of(Indicator.MTBF)}
            case Indicator.OPERATIONAL_AVAILABILITY:
                return OPERATIONAL, {K_g: of(Indicator.AVAILABILITY), P: of(Indicator.RELIABILITY, question.time)}
            case Indicator.UTILISATION:
                period, duration = parameters.maintenance_period or 0.0, parameters.maintenance_duration or 0.0
                return UTILISATION, {K_g: of(Indicator.AVAILABILITY), T_to: period, tau_to: duration}
        return GAMMA_TIME, {T_o: of(Indicator.MTBF), gamma: question.gamma or 0.0}

    def _mttf(self, value: float) -> Checked:
        structure = self.subject.solution.structure
        names = (self.subject.name,) if self.subject.name else structure.series
        if structure.is_redundant(names):
            return integrated(self.subject, value)
        return self._of_series(MTTF_OF_SERIES, value)

    def _of_series(self, formula: Formula, value: float) -> Checked:
        structure = self.subject.solution.structure
        members = structure.members_of((self.subject.name,) if self.subject.name else structure.series)
        elements = [self._model.element(member.name) or self.subject.element for member in members]
        given: dict[Symbol, Operand] = {
            n_r: [member.count for member in members],
            lam_r: [(each and each.unit_rate) or 0.0 for each in elements],
        }
        return checked(self._work, formula, given, value, [member.name for member in members])

    def _gamma_without_repair(self, question: Question, value: float) -> tuple[Checked, Survival | None]:
        structure = self.subject.solution.structure
        if structure.is_redundant((self.subject.name,) if self.subject.name else structure.series):
            step: Step = self._work.state(GAMMA_OF_SERIES, value)
            return Checked(step), survival_of(self._model, self.subject, step)
        given: dict[Symbol, Operand] = {T_mean: self._amount(Indicator.MTTF), gamma: question.gamma or 0.0}
        return checked(self._work, GAMMA_OF_SERIES, given, value), None
