"""Each requirement against what is known of its indicator. Verdicts come from unrounded values."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from ..formula import Kind
from ..indicators import Indicator
from ..model import Estimate, Side
from ..workbook.problems import Code, Place, quoted
from ..workbook.schema import Requirement
from .indicators import performance_of, value_of
from .model import Model
from .notes import Notes
from .overrides import as_computed, flattering_overrides
from .records import Comparison, is_of_another_mix, slower_repairs
from .reserve.task import TaskResult
from .statistics import Statistics


class Reason(StrEnum):
    """Why a requirement is not confirmed."""

    TYPED = "значение принято по ТЗ"
    ASSUMED = "значение принято по допущению"
    QUOTED = "показатель расчетом не определяется"
    BOUNDS = "требуемое значение лежит между границами оценки"
    FEW_RECORDS = "требуемое значение лежит между доверительными границами"
    RECORDS = "данные эксплуатации противоречат расчету"
    OVERRIDDEN = "при значении, вычисленном по другим листам вместо заданного, требование не выполняется"
    UNREAD = "в исходных данных есть число, не учтенное в расчете"


@dataclass(frozen=True, eq=False)
class Verdict:
    row: Requirement
    subject: str
    """Empty for the whole product."""
    estimate: Estimate | None
    doubt: Reason | None = None
    """Why the estimate proves nothing, if it does not."""
    is_observed: bool = False
    """Judged on field records alone."""
    place: Place | None = None
    """The cell that the doubt comes from."""

    @property
    def safe_bound(self) -> float:
        assert self.estimate is not None
        return self.estimate.high if self.row.indicator.is_upper_limit else self.estimate.low

    @property
    def other_bound(self) -> float:
        assert self.estimate is not None
        return self.estimate.low if self.row.indicator.is_upper_limit else self.estimate.high

    @property
    def met(self) -> bool | None:
        if self.doubt:
            return None
        return True if self.meets(self.safe_bound) else None if self.meets(self.other_bound) else False

    @property
    def value(self) -> float | None:
        """The figure that stands beside the verdict. Where the verdict rests on a bound, it is that bound."""
        if self.estimate is None:
            return None
        return self.safe_bound if self.row.indicator is Indicator.DOWNTIME and self.met else self.estimate.value

    @property
    def side(self) -> Side:
        """What `value` is of the true one. The bounds of a sample, or of a lattice's error, do not make it one."""
        if self.estimate is None or self.is_observed or self.row.indicator is Indicator.SUCCESS:
            return Side.EXACT
        return replace(self.estimate, value=self.value or 0.0).side

    @property
    def reason(self) -> Reason | None:
        if self.met is not None:
            return None
        return self.doubt or (Reason.FEW_RECORDS if self.is_observed else Reason.BOUNDS)

    @property
    def reason_in_full(self) -> str | None:
        """The reason with the cell that it comes from, if there is one."""
        where = f" (лист {quoted(self.place.sheet or '')}, ячейка {self.place.cell})" if self.place else ""
        return self.reason and f"{self.reason}{where}"

    @property
    def has_open_bounds(self) -> bool:
        return self.reason in (Reason.BOUNDS, Reason.FEW_RECORDS)

    @property
    def is_quoted(self) -> bool:
        """The line asks nothing of the calculation."""
        return self.doubt in (Reason.TYPED, Reason.QUOTED)

    @property
    def kind(self) -> Kind:
        return self.row.indicator.kind

    def meets(self, value: float) -> bool:
        is_fraction = self.kind in (Kind.PROBABILITY, Kind.AVAILABILITY)
        if math.isclose(value, self.row.limit, rel_tol=1e-14 if is_fraction else 1e-12):
            return not (self.kind is Kind.AVAILABILITY and self.row.limit == 1)
        return (value < self.row.limit) == self.row.indicator.is_upper_limit


def judge_all(
    model: Model,
    tasks: Sequence[TaskResult],
    statistics: Statistics | None,
    compared: Mapping[str, Comparison],
    notes: Notes,
) -> tuple[Verdict, ...]:
    contrary = _contrary_models(model, compared)
    verdicts: list[Verdict] = []
    for row in model.book.requirements:
        found = estimates_of(row, model, tasks, statistics)
        if not found and row.confirmation:
            found = [Verdict(row.as_quoted(), row.subject, None, Reason.QUOTED)]
        elif not found:
            notes.error(Code.MISSING_VALUE, row.at("indicator"), why_not_computed(row, model))
        is_of_model = row.indicator is not Indicator.SUCCESS and not any(each.is_observed for each in found)
        verdicts += (_doubted(each, model, contrary, compared) if is_of_model else each for each in found)
    unread = next(iter(model.book.unread), None)
    return tuple(replace(each, doubt=Reason.UNREAD, place=unread) if unread and each.met else each for each in verdicts)


def estimates_of(
    row: Requirement, model: Model, tasks: Sequence[TaskResult], statistics: Statistics | None
) -> list[Verdict]:
    """What is known of a row's indicator: for its subject, for each device or task, or nothing."""
    if row.indicator is Indicator.SUCCESS:
        own = (task for task in tasks if row.subject in ("", task.row.name))
        return [Verdict(row, t.row.name, Estimate(t.success.value, t.low, t.high)) for t in own]
    if row.indicator is Indicator.MTTR and not model.elements and statistics:
        sample = statistics.by_device[row.subject] if row.subject else statistics
        estimate = Estimate(sample.mean.value, sample.lower.value, sample.upper.value)
        return [Verdict(row, row.subject, estimate, is_observed=True)]
    return list(judge(row, model))


def why_not_computed(row: Requirement, model: Model) -> str:
    of_what = f"для {quoted(row.subject)}" if row.subject else "для изделия в целом"
    start = f"Показатель «{row.indicator.title}» {of_what} нельзя вычислить без"
    if not model.book.is_repaired and value_of(model, Indicator.MTTF, row.subject):
        return (
            f"{start} времени восстановления, так как есть резерв. Заполните «Среднее время восстановления» на листе "
            "«Комплекс» (у невосстанавливаемого изделия нормируют «Наработку до отказа») либо удалите требование."
        )
    return f"{start} ненулевых интенсивностей отказов. Задайте их, измените графу «Объект» или удалите требование."


def judge(row: Requirement, model: Model) -> Iterator[Verdict]:
    """On the model alone: one verdict, one for each device, or none when the indicator cannot be found."""
    if row.indicator.is_quoted:
        yield Verdict(row, row.subject, None, Reason.QUOTED)
    elif row.indicator in (Indicator.DETECTION, Indicator.RESOLUTION):
        yield from _of_diagnosis(row, model)
    elif estimate := _as_typed(row, model) or value_of(model, row.indicator, row.subject, row.time, row.gamma):
        yield Verdict(row, row.subject, estimate)


def is_judged_as_typed(row: Requirement, model: Model) -> bool:
    return _as_typed(row, model) is not None


def _as_typed(row: Requirement, model: Model) -> Estimate | None:
    """The indicator from a service means' typed availability, if it follows from that and the model's is no worse."""
    element, declared = model.element(row.subject), row.indicator.value
    is_of_availability = declared.needs_repair and row.indicator not in (Indicator.MTTR, Indicator.DOWNTIME)
    if not (element and (typed := element.row.availability) and is_of_availability and declared.of_product):
        return None
    computed = value_of(model, Indicator.AVAILABILITY, row.subject)
    if computed and computed.value < typed:
        return None
    performance = performance_of(model.subject(row.subject), model, row.time)
    return declared.of_product(replace(performance, typed_availability=typed))


def _of_diagnosis(row: Requirement, model: Model) -> Iterator[Verdict]:
    for device in (device for device in model.devices if row.subject in ("", device.name)):
        diagnosis, cells = device.diagnosis, device.data.row
        if row.indicator is Indicator.DETECTION:
            found, used, typed = diagnosis.found_detection, diagnosis.detection, cells.detection_probability
        else:
            found, used = diagnosis.found_resolution, diagnosis.resolution
            typed = cells.resolution or cells.detection_probability
        doubt = None if found else Reason.ASSUMED if typed is None else Reason.TYPED
        value = float(found or used)
        if row.indicator is Indicator.RESOLUTION and cells.resolution is None:
            value = max(value, float(used))  # they differ when the ТЗ gives another Po than the blocks
        yield Verdict(row, device.name, Estimate.exact(value), doubt)


def _contrary_models(model: Model, compared: Mapping[str, Comparison]) -> list[tuple[Reason, Place | None, Model]]:
    """The product as other evidence shows it: the field records, and the figures that typed ones stand in for."""
    found: list[tuple[Reason, Place | None, Model]] = []
    if not model.book.requirements:
        return found
    if overrides := flattering_overrides(model):
        worst = min(overrides, key=lambda each: getattr(each.row, each.key) / each.computed)
        found.append((Reason.OVERRIDDEN, worst.row.at(worst.key), as_computed(model)))
    return found + [(Reason.RECORDS, None, as_computed(model.changed(changes))) for changes in slower_repairs(compared)]


def _doubted(
    verdict: Verdict,
    model: Model,
    contrary: Sequence[tuple[Reason, Place | None, Model]],
    compared: Mapping[str, Comparison],
) -> Verdict:
    """A requirement stays met only if it is in each of the contrary models too."""
    if not verdict.met:
        return verdict
    for reason, place, other in contrary:
        if not all(each.met for each in judge(verdict.row, other) if each.subject == verdict.subject):
            return replace(verdict, doubt=reason, place=place)
    return replace(verdict, doubt=Reason.RECORDS) if _is_missed_on_record(verdict, model, compared) else verdict


def _is_missed_on_record(verdict: Verdict, model: Model, compared: Mapping[str, Comparison]) -> bool:
    """Whether the records' own mean provably misses a limit on repair time, and the calculation cannot explain it."""
    if verdict.row.indicator is not Indicator.MTTR or not compared:
        return False
    subject = model.subject(verdict.subject).name
    is_mixed_otherwise = is_of_another_mix(compared, model)
    return any(
        not verdict.meets(each.sample.lower.value) and (each.is_slower or (not device and is_mixed_otherwise))
        for device, each in compared.items()
        if (subject in (element.name for element in each.elements) if device else not subject)
    )
