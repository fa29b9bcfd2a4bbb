"""The mean time to restore a constituent part of a control system. Numbers are those of Жаднов's paper."""

from dataclasses import dataclass, replace

from ..formula import HOUR, Amount, Formula, Kind, Step, Symbol, TimeUnit, Working, call, natural_unit, sqrt, total
from ..formula.expression import Literal
from ..workbook.book import PartData
from ..workbook.problems import Code
from ..workbook.schema import Checking, Control, ElementGroup, Part, Remedy
from .device import Share
from .notes import Notes
from .sources import ZHADNOV

t_v = Symbol("t_в", "среднее время восстановления составной части", Kind.TIME)
t_active = Symbol("t′_в", "среднее время восстановления части без ожидания ЗИП", Kind.TIME)
t_ob = Symbol("t_обн", "среднее время обнаружения отказа части", Kind.TIME)
t_ot = Symbol("t_о.э", "среднее время отыскания отказавшего элемента", Kind.TIME)
t_u = Symbol("t_у", "среднее время устранения отказа", Kind.TIME)
t_z = Symbol("t_з", "среднее время замены части", Kind.TIME)
N_p = Symbol("N_п", "число групп контролируемых параметров", Kind.COUNT)
n_p = Symbol("n_p", "число параметров в p-й группе", Kind.COUNT)
t_obp = Symbol("t_обнp", "среднее время обнаружения отказа по параметру p-й группы", Kind.TIME)
t_check = Symbol("t_к", "среднее время обнаружения отказа при данном виде контроля", Kind.TIME)
T_k = Symbol("T_к", "период контроля", Kind.TIME)
T_best = Symbol("T_к.опт", "оптимальный период контроля", Kind.TIME)
T_o = Symbol("T_о.сч", "средняя наработка части на отказ", Kind.TIME)
tau = Symbol("τ", "продолжительность контроля", Kind.TIME)
delta = Symbol("δ", "доля времени, занятая контролем")
lam = Symbol("λ_сч", "интенсивность отказов составной части", Kind.RATE)
G = Symbol("G", "число групп элементов", Kind.COUNT)
lam_g = Symbol("λ_g", "интенсивность отказов g-й группы элементов", Kind.RATE)
t_p = Symbol("t_п", "время подготовки части к поиску", Kind.TIME)
t_pod = Symbol("t_подg", "время подготовки средств проверки g-й группы", Kind.TIME)
t_pro = Symbol("t_проg", "время проверки элементов g-й группы", Kind.TIME)
t_ustr = Symbol("t_устрg", "время устранения отказа элемента g-й группы", Kind.TIME)
V = Symbol("V", "число видов проверок в группе", Kind.COUNT)
m_v = Symbol("m_v", "число параметров в проверке v-го вида", Kind.COUNT)
t_probe = Symbol("t_v", "время проверки одного параметра", Kind.TIME)
dt = Symbol("Δt_ЗИП", "среднее время ожидания запасной составной части", Kind.TIME)
t_ar = Symbol("t_АР", "время активного ремонта при замене", Kind.TIME)

REPAIR = Formula(t_v, t_ob + t_ot + t_u, ZHADNOV, 1)
REPLACE = Formula(t_v, t_ob + t_z, ZHADNOV, 2)
REPLACE_AT_ONCE = Formula(t_active, t_ob + t_ar, ZHADNOV, 2, adapted=True)
DETECT = Formula(t_ob, total(n_p * t_obp, "p", N_p) / total(n_p, "p", N_p), ZHADNOV, 3)
SOONEST = Formula(t_obp, call("min", t_check), ZHADNOV, 5)
EVIDENT = Formula(t_check, Literal("0"), ZHADNOV, 6)
PERIODIC = Formula(t_check, T_k / 2, ZHADNOV, 7)
BEST_PERIOD = Formula(T_best, sqrt(2 * T_o * tau), ZHADNOV, 8)
AT_RANDOM = Formula(t_check, T_k, ZHADNOV, 9)
SEARCH = Formula(t_ot, t_p + total(lam_g * (t_pod + t_pro), "g", G) / total(lam_g, "g", G), ZHADNOV, 10)
PROBE = Formula(t_pro, total(m_v * t_probe, "v", V), ZHADNOV, 11, adapted=True)
MEND = Formula(t_u, total(lam_g * t_ustr, "g", G) / total(lam_g, "g", G), ZHADNOV, 12)
SWAP = Formula(t_z, dt + t_ar, ZHADNOV, 16)
RATE = Formula(lam, total(lam_g, "g", G))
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
    """`mttr` holds a wait for a spare only if it was typed, and `active_mttr` never. A kit's is in `waited_mttr`."""

    data: PartData
    unit: TimeUnit
    failure_rate: Amount | None
    mtbf: Step | None
    parameters: tuple[Parameter, ...]
    detection: Amount
    mttr: Step
    active_mttr: Step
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
    def hardware_rate(self) -> Amount | None:
        return self.failure_rate

    @property
    def checks(self) -> list[Check]:
        return [check for parameter in self.parameters for check in parameter.checks]

    @property
    def interrupting_checks(self) -> list[Check]:
        return [check for check in self.checks if check.under_test]

    @property
    def worked_steps(self) -> list[Amount | None]:
        ending = (
            [self.active_mttr] if self.waited_mttr else [self.replacement if self.has_own_delay else None, self.mttr]
        )
        mean = self.detection if self.parameters[1:] and float(self.detection) else None
        periods = [check.best_period for check in self.interrupting_checks]
        return [self.failure_rate, *periods, mean, *self.group_checks, self.search, self.repair, *ending]

    @property
    def has_repeated_checks(self) -> bool:
        return len(self.checks) > len(self.parameters)

    @property
    def probed_groups(self) -> list[tuple[ElementGroup, Step]]:
        """The groups whose time to check was summed from their probes."""
        checks = zip(self.data.groups, self.group_checks, strict=False)
        return [(group, check) for group, check in checks if isinstance(check, Step)]

    @property
    def final_mttr(self) -> Step | None:
        """None while a wait from the kit is still to be added to `mttr_before_wait`."""
        return None if self.waited_mttr else self.mttr

    @property
    def mttr_before_wait(self) -> Step | None:
        return self.active_mttr if self.waited_mttr else None

    @property
    def has_own_delay(self) -> bool:
        return self.replacement is not None and self.data.row.spares_delay is not None

    @property
    def components(self) -> dict[Share, float]:
        """What `mttr` is the sum of."""
        times = {Share.DETECTION: float(self.detection)}
        if self.search and self.repair:
            return times | {Share.SEARCH: self.search.value, Share.REPAIR: self.repair.value}
        row = self.data.row
        return times | {Share.REPLACEMENT: row.replacement_time or 0, Share.TYPED_WAIT: row.spares_delay or 0}


def restore_part(part: PartData, notes: Notes) -> PartResult:
    row, groups = part.row, part.groups
    unit = natural_unit([row.replacement_time, *(group.repair_time for group in groups)])
    work, labels = Working(row.name, unit), [group.name for group in groups]
    rates = [group.failure_rate for group in groups]
    rate: Amount | None = row.failure_rate or (work.apply(RATE, {lam_g: rates}, labels=labels) if groups else None)
    mtbf = None
    if rate and any(control.checking is Checking.INTERRUPTING and control.duration for control in part.controls):
        mtbf = work.apply(MTBF, {lam: rate})
    periods = [control.period for control in part.controls]
    watching = Working(row.name, natural_unit(periods) if any(periods) else HOUR if mtbf else unit)
    parameters = _parameters(part, mtbf, watching, notes)
    detection = _detection(part, parameters, watching, notes)

    if row.remedy is Remedy.REPLACEMENT:
        replacement, mttr = _replaced(row, detection, row.spares_delay or 0.0, work)
        active = work.apply(REPLACE_AT_ONCE, {t_ob: detection, t_ar: row.replacement_time or 0.0})
        return PartResult(part, unit, rate, mtbf, parameters, detection, mttr, active, replacement=replacement)

    notes.unless_given(row, "preparation_time", "no-preparation", row.name)
    for group in groups:
        notes.unless_given(group, "setup_time")
    checks = tuple(_group_check(part, group, work) for group in groups)
    setups = [group.setup_time for group in groups]
    search = work.apply(SEARCH, {t_p: row.preparation_time, lam_g: rates, t_pod: setups, t_pro: checks}, labels=labels)
    repair = work.apply(MEND, {lam_g: rates, t_ustr: [group.repair_time for group in groups]}, labels=labels)
    mttr = work.apply(REPAIR, {t_ob: detection, t_ot: search, t_u: repair})
    return PartResult(part, unit, rate, mtbf, parameters, detection, mttr, mttr, checks, search, repair)


def with_wait(part: PartResult, wait: Amount | None, notes: Notes) -> PartResult:
    """A replaced part's times with the wait of the spares row that bears its name."""
    if part.replacement is None or part.has_own_delay:
        return part
    if wait is None:
        notes.assume("part-at-hand", part.name)
        return part
    replacement, mttr = _replaced(part.data.row, part.detection, wait, Working(part.name, part.unit))
    return replace(part, waited_replacement=replacement, waited_mttr=mttr)


def _replaced(row: Part, detection: Amount, wait: Amount, work: Working) -> tuple[Step, Step]:
    replacement = work.apply(SWAP, {dt: wait, t_ar: row.replacement_time or 0.0})
    return replacement, work.apply(REPLACE, {t_ob: detection, t_z: replacement})


def _parameters(part: PartData, mtbf: Step | None, work: Working, notes: Notes) -> tuple[Parameter, ...]:
    checks: dict[str, list[Check]] = {}
    for control in part.controls:
        checks.setdefault(control.name, []).append(_check(control, mtbf, work.about(control.name)))
    parameters = []
    for name, own in checks.items():
        counted = next((check.row for check in own if check.row.has("quantity")), own[0].row)
        notes.unless_given(counted, "quantity")
        time = work.about(name).state(SOONEST, min(c.time.value for c in own)) if own[1:] else own[0].time
        parameters.append(Parameter(name, counted.quantity, tuple(own), time))
    return tuple(parameters)


def _check(control: Control, mtbf: Step | None, work: Working) -> Check:
    if control.checking is Checking.CONTINUOUS:
        return Check(control, work.apply(EVIDENT, {}))
    best = under_test = None
    interrupts = control.duration if control.checking is Checking.INTERRUPTING else None
    if interrupts and mtbf:
        best = work.apply(BEST_PERIOD, {T_o: mtbf, tau: interrupts})
    period = control.period or best or 0.0
    if interrupts:
        under_test = work.apply(UNDER_TEST, {tau: interrupts, T_k: period})
    time = work.apply(AT_RANDOM if control.checking is Checking.RANDOM else PERIODIC, {T_k: period})
    return Check(control, time, best, under_test)


def _detection(part: PartData, parameters: tuple[Parameter, ...], work: Working, notes: Notes) -> Amount:
    if not parameters:
        notes.assume("instant-detection", part.row.name)
        message = "Для части нет строк на листе «Контроль»: время обнаружения отказа принято равным нулю."
        notes.warn(Code.OMITTED, part.row.at("name"), message)
        return 0.0
    for check in (check for parameter in parameters for check in parameter.checks):
        if check.best_period and check.row.period is None:
            notes.assume("best-period", part.row.name)
        if check.under_test and check.under_test.value >= 1:
            message = "Оптимальный период не длиннее самого контроля: формула неприменима. Задайте период."
            notes.error(Code.MODEL_LIMIT, check.row.at("duration"), message)
    return work.apply(
        DETECT,
        {n_p: [each.quantity for each in parameters], t_obp: [each.time for each in parameters]},
        labels=[each.name for each in parameters],
    )


def _group_check(part: PartData, group: ElementGroup, work: Working) -> Amount:
    if group.check_time is not None:
        return group.check_time
    probes = [probe for probe in part.probes if probe.group == group.name]
    return work.about(group.name).apply(
        PROBE,
        {m_v: [probe.quantity for probe in probes], t_probe: [probe.duration for probe in probes]},
        labels=[probe.instrument or str(number) for number, probe in enumerate(probes, 1)],
    )
