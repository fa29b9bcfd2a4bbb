"""The section on the mean time to restore each device, by ОСТ 45.65-96."""

from dataclasses import dataclass

from ...calculation.device import DeviceResult
from ...calculation.diagnosis import Diagnosis
from ...calculation.model import Model
from ...formula import Amount, Step
from ...indicators import Indicator
from ...workbook.schema import Device
from .lines import LongSums, WorkedLines, long_sums, split_examples


@dataclass(frozen=True)
class WorkedDevice:
    """One device worked in full. The steps stand in the order in which they are printed."""

    row: Device
    diagnosis: Diagnosis
    over_blocks: LongSums | None
    over_symptoms: LongSums | None

    detects_all: bool
    detection: Step | None
    overriding_detection: float | None
    """The entered probability of detection, where it is used in place of one that the blocks give."""
    search: Step | None
    is_fully_watched: bool
    locate_device: Step | None

    lists_symptoms: bool
    resolution: Step | None
    has_overriding_resolution: bool
    points_at_block: bool
    """The checks always name the one block that has failed."""
    resolution_by_detection: Step | None

    symptom_times: tuple[Step, ...]
    first_symptom_time: Step | None
    locate_block: Step | None
    technical_delay: Step | None
    base_mttr: Step | None

    with_wiring: Step | None
    wired_rate: Step | None
    blocks_rate: Step | None
    with_bought: Step | None
    rate_with_bought: Step | None
    with_software: Step | None
    whole_rate: Step | None


@dataclass(frozen=True)
class DevicesView:
    are_several: bool
    examples: list[WorkedDevice]
    rest: list[DeviceResult]
    rest_described: list[Device]
    """Those of the rest that the engineer has described."""


def devices_view(model: Model, lines: WorkedLines) -> DevicesView | None:
    if not model.devices:
        return None
    examples, rest = split_examples(model.devices, _steps)
    is_resolution_required = any(row.indicator is Indicator.RESOLUTION for row in model.book.requirements)
    return DevicesView(
        are_several=len(model.devices) > 1,
        examples=[_worked_device(device, is_resolution_required, lines) for device in examples],
        rest=rest,
        rest_described=[device.data.row for device in rest if device.data.row.description],
    )


def _steps(device: DeviceResult) -> list[Amount | None]:
    diagnosis = device.diagnosis
    return [
        diagnosis.found_detection, diagnosis.found_resolution, diagnosis.resolution, device.search,
        device.locate_device, *device.symptom_times, device.locate_block, device.technical_delay, device.base_mttr,
        device.with_wiring, device.own_rate, device.with_bought, device.rate_with_bought, device.with_software,
        device.whole_rate,
    ]  # fmt: skip


def _worked_device(device: DeviceResult, is_resolution_required: bool, lines: WorkedLines) -> WorkedDevice:
    row, diagnosis = device.data.row, device.diagnosis
    detects_all = diagnosis.found_detection is not None and diagnosis.found_detection.value == 1
    detection = None if detects_all else diagnosis.found_detection
    is_resolution_used = bool(diagnosis.entries) and not device.symptom_times
    resolution = diagnosis.found_resolution if is_resolution_required or is_resolution_used else None
    follows_from_detection = not diagnosis.entries and diagnosis.resolution is not resolution
    over_symptoms = long_sums(resolution, device.locate_block)
    return WorkedDevice(
        row=row,
        diagnosis=diagnosis,
        over_blocks=long_sums(detection, device.own_rate, of_inputs=True),
        over_symptoms=over_symptoms,
        detects_all=detects_all,
        detection=lines.worked(detection),
        overriding_detection=row.detection_probability if diagnosis.found_detection else None,
        search=lines.summed(device.search),
        is_fully_watched=device.search is None,
        locate_device=lines.worked(device.locate_device),
        lists_symptoms=bool(diagnosis.entries) and diagnosis.has_found_weights and not over_symptoms,
        resolution=lines.worked(resolution),
        has_overriding_resolution=row.resolution is not None and resolution is not None,
        points_at_block=row.resolution is None and not isinstance(diagnosis.resolution, Step),
        resolution_by_detection=lines.worked(diagnosis.resolution if follows_from_detection else None),
        symptom_times=device.symptom_times,
        first_symptom_time=lines.worked(next(iter(device.symptom_times), None)),
        locate_block=lines.worked(device.locate_block),
        technical_delay=lines.summed(device.technical_delay),
        base_mttr=lines.worked(device.base_mttr),
        with_wiring=lines.worked(device.with_wiring),
        wired_rate=lines.worked(device.own_rate if device.with_wiring else None),
        blocks_rate=lines.summed(None if device.with_wiring else device.own_rate),
        with_bought=lines.worked(device.with_bought),
        rate_with_bought=lines.inline(device.rate_with_bought),
        with_software=lines.worked(device.with_software),
        whole_rate=lines.inline(device.whole_rate),
    )
