"""The mean time to restore a constituent part of a control system. Numbers are those of Жаднов's paper."""

from dataclasses import dataclass, replace

from ..formula import Amount, Formula, Kind, Step, Symbol, TimeUnit, Working, call, natural_unit, sqrt, total
from ..formula.expression import Literal
from ..workbook.book import PartData
from ..workbook.problems import Code
from ..workbook.schema import Checking, Control, ElementGroup, Remedy
from .notes import Notes
from .sources import ZHADNOV

t_v = Symbol("t_в", "среднее время восстановления составной части", Kind.TIME)
t_ob = Symbol("t_об", "среднее время обнаружения отказа составной части", Kind.TIME)
t_ot = Symbol("t_от", "среднее время отыскания отказавшего элемента", Kind.TIME)
t_u = Symbol("t_у", "среднее время устранения отказа", Kind.TIME)
t_z = Symbol("t_з", "среднее время замены составной части", Kind.TIME)
K = Symbol("K", "число групп контролируемых параметров", Kind.COUNT)
n_k = Symbol("n_k", "число параметров в k-й группе", Kind.COUNT)
t_obk = Symbol("t_обk", "среднее время обнаружения отказа по параметру", Kind.TIME)
t_first = Symbol("t_обk1", "время обнаружения при первом виде контроля параметра", Kind.TIME)
t_second = Symbol("t_обk2", "время обнаружения при втором виде контроля параметра", Kind.TIME)
T_k = Symbol("T_к", "период контроля", Kind.TIME)
T_best = Symbol("T_к.опт", "оптимальный период контроля", Kind.TIME)
T_o = Symbol("T_о", "средняя наработка составной части на отказ", Kind.TIME)
tau = Symbol("τ", "продолжительность контроля", Kind.TIME)
delta = Symbol("δ", "доля времени, занятая контролем")
lam = Symbol("λ", "интенсивность отказов составной части", Kind.RATE)
G = Symbol("G", "число групп элементов", Kind.COUNT)
lam_i = Symbol("λ_i", "интенсивность отказов i-й группы элементов", Kind.RATE)
t_p = Symbol("t_п", "время подготовки составной части к поиску", Kind.TIME)
t_pod = Symbol("t_подi", "время подготовки средств проверки i-й группы", Kind.TIME)
t_pro = Symbol("t_проi", "время проверки элементов группы", Kind.TIME)
t_ustr = Symbol("t_устрi", "время устранения отказа элемента i-й группы", Kind.TIME)
S = Symbol("S", "число видов проверок в группе", Kind.COUNT)
m_s = Symbol("m_s", "число параметров в проверке s-го вида", Kind.COUNT)
t_s = Symbol("t_s", "время проверки одного параметра", Kind.TIME)
dt = Symbol("Δt_ЗИП", "среднее время ожидания запасной части", Kind.TIME)
t_ar = Symbol("t_АР", "время активного ремонта при замене", Kind.TIME)

REPAIR = Formula(t_v, t_ob + t_ot + t_u, ZHADNOV, 1)
REPLACE = Formula(t_v, t_ob + t_z, ZHADNOV, 2)
DETECT = Formula(t_ob, total(n_k * t_obk, "k", K) / total(n_k, "k", K), ZHADNOV, 3)
SOONEST = Formula(t_obk, call("min", t_first, t_second, Symbol("…")), ZHADNOV, 5)
EVIDENT = Formula(t_obk, Literal("0"), ZHADNOV, 6)
PERIODIC = Formula(t_obk, T_k / 2, ZHADNOV, 7)
BEST_PERIOD = Formula(T_best, sqrt(2 * T_o * tau), ZHADNOV, 8)
AT_RANDOM = Formula(t_obk, T_k, ZHADNOV, 9)
SEARCH = Formula(t_ot, t_p + total(lam_i * (t_pod + t_pro), "i", G) / total(lam_i, "i", G), ZHADNOV, 10)
PROBE = Formula(t_pro, total(m_s * t_s, "s", S), ZHADNOV, 11)
MEND = Formula(t_u, total(lam_i * t_ustr, "i", G) / total(lam_i, "i", G), ZHADNOV, 12)
SWAP = Formula(t_z, dt + t_ar, ZHADNOV, 16)
RATE = Formula(lam, total(lam_i, "i", G))
MTBF = Formula(T_o, 1 / lam)
UNDER_TEST = Formula(delta, tau / T_k)


@dataclass(frozen=True)
class Check:
    """One row of «Контроль», and how soon it notices a failure."""

    row: Control
    time: Step
    best_period: Step | None = None
    under_test: Step | None = None


@dataclass(frozen=True)
class Parameter:
    name: str
    quantity: int
    checks: tuple[Check, ...]
    time: Step


@dataclass(frozen=True)
class PartResult:
    """`mttr` is what enters the product. A wait that the kit's calculation gave is only in the `waited` steps."""

    data: PartData
    unit: TimeUnit
    failure_rate: Amount | None
    mtbf: Step | None
    parameters: tuple[Parameter, ...]
    detection: Amount
    mttr: Step
    group_checks: tuple[Amount, ...] = ()
    search: Step | None = None
    repair: Step | None = None
    replacement: Step | None = None
    waited_replacement: Step | None = None
    waited_mttr: Step | None = None

    @property
    def name(self) -> str:
        return self.data.row.name

    @property
    def has_own_delay(self) -> bool:
        return self.replacement is not None and self.data.row.spares_delay is not None

    @property
    def components(self) -> dict[str, float]:
        """What `mttr` is the sum of."""
        times = {"Обнаружение отказа": float(self.detection)}
        if self.search and self.repair:
            return times | {"Отыскание элемента": self.search.value, "Устранение отказа": self.repair.value}
        row = self.data.row
        return times | {
            "Замена составной части": row.replacement_time or 0,
            "Заданная задержка ЗИП": row.spares_delay or 0,
        }


def restore_part(part: PartData, notes: Notes) -> PartResult:
    row, groups = part.row, part.groups
    unit = natural_unit([row.replacement_time, *(group.repair_time for group in groups)])
    work = Working(row.name, unit, {lam_i: [group.failure_rate for group in groups]})
    labels = [group.name for group in groups]
    rate: Amount | None = row.failure_rate or (work.apply(RATE, labels=labels) if groups else None)
    mtbf = None
    if rate and any(control.checking is Checking.INTERRUPTING and control.duration for control in part.controls):
        mtbf = work.apply(MTBF, {lam: rate})
    parameters = _parameters(part, work, notes)
    detection = work.known[t_ob] = _detection(part, parameters, work, notes)

    if row.remedy is Remedy.REPLACEMENT:
        replacement = work.apply(SWAP, {dt: row.spares_delay or 0.0, t_ar: row.replacement_time or 0.0})
        mttr = work.apply(REPLACE)
        return PartResult(part, unit, rate, mtbf, parameters, detection, mttr, replacement=replacement)

    notes.unless_given(row, "preparation_time", "время подготовки к поиску принято равным нулю", row.name)
    for group in groups:
        text = "не заданное время подготовки средств проверки принято равным нулю"
        notes.unless_given(group, "setup_time", text, row.name)
    checks = tuple(_group_check(part, group, work) for group in groups)
    work.known |= {t_p: row.preparation_time, t_pod: [group.setup_time for group in groups], t_pro: checks}
    search = work.apply(SEARCH, labels=labels)
    repair = work.apply(MEND, {t_ustr: [group.repair_time for group in groups]}, labels=labels)
    return PartResult(part, unit, rate, mtbf, parameters, detection, work.apply(REPAIR), checks, search, repair)


def with_wait(part: PartResult, wait: Step | None, notes: Notes) -> PartResult:
    """A replaced part's times with the wait of the spares row that bears its name."""
    if part.replacement is None or part.has_own_delay:
        return part
    if wait is None:
        notes.assume("время ожидания запасной части не задано и принято равным нулю", part.name)
        return part
    work = Working(part.name, part.unit, {t_ob: part.detection, t_ar: part.data.row.replacement_time or 0.0})
    return replace(part, waited_replacement=work.apply(SWAP, {dt: wait}), waited_mttr=work.apply(REPLACE))


def _parameters(part: PartData, work: Working, notes: Notes) -> tuple[Parameter, ...]:
    checks: dict[str, list[Check]] = {}
    for control in part.controls:
        checks.setdefault(control.name, []).append(_check(control, work.about(control.name)))
    parameters = []
    for name, own in checks.items():
        counted = next((check.row for check in own if check.row.has("quantity")), own[0].row)
        notes.unless_given(counted, "quantity", "параметры, для которых не указано количество, учтены по одному")
        time = work.about(name).state(SOONEST, min(c.time.value for c in own)) if own[1:] else own[0].time
        parameters.append(Parameter(name, counted.quantity, tuple(own), time))
    return tuple(parameters)


def _check(control: Control, work: Working) -> Check:
    if control.checking is Checking.CONTINUOUS:
        return Check(control, work.apply(EVIDENT))
    best = under_test = None
    interrupts = control.duration if control.checking is Checking.INTERRUPTING else None
    if interrupts and T_o in work.known:
        best = work.apply(BEST_PERIOD, {tau: interrupts})
    work.known[T_k] = control.period or best or 0.0
    if interrupts:
        under_test = work.apply(UNDER_TEST, {tau: interrupts})
    time = work.apply(AT_RANDOM if control.checking is Checking.RANDOM else PERIODIC)
    return Check(control, time, best, under_test)


def _detection(part: PartData, parameters: tuple[Parameter, ...], work: Working, notes: Notes) -> Amount:
    if not parameters:
        notes.assume("контроль не описан: принято, что отказ обнаруживается сразу", part.row.name)
        message = "Для части нет строк на листе «Контроль»: время обнаружения отказа принято равным нулю."
        notes.warn(Code.OMITTED, part.row.at("name"), message)
        return 0.0
    for check in (check for parameter in parameters for check in parameter.checks):
        if check.best_period and check.row.period is None:
            notes.assume("период контроля с прерыванием работы не задан и принят оптимальным", part.row.name)
        if check.under_test and check.under_test.value >= 1:
            message = "Оптимальный период не длиннее самого контроля: формула неприменима. Задайте период."
            notes.error(Code.MODEL_LIMIT, check.row.at("duration"), message)
    return work.apply(
        DETECT,
        {n_k: [each.quantity for each in parameters], t_obk: [each.time for each in parameters]},
        labels=[each.name for each in parameters],
    )


def _group_check(part: PartData, group: ElementGroup, work: Working) -> Amount:
    if group.check_time is not None:
        return group.check_time
    probes = [probe for probe in part.probes if probe.group == group.name]
    return work.about(group.name).apply(
        PROBE,
        {m_s: [probe.quantity for probe in probes], t_s: [probe.duration for probe in probes]},
        labels=[probe.instrument or f"Проверка {number}" for number, probe in enumerate(probes, 1)],
    )
