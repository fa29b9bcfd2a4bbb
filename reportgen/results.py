"""The results JSON, format 1: hours, 1/h and fractions, unrounded. Keys may be added, never changed."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from .formula import Amount, Step
from .formula.expression import python
from .formula.line import line_of
from .version import __version__
from .workbook.problems import Problem, WorkbookError

if TYPE_CHECKING:
    from .methods.calculation import Calculation
    from .methods.model import Model
    from .methods.statistics import Statistics

FORMAT = 1
Json = dict[str, Any]


def results_of(calculation: "Calculation", worked: Iterable[tuple[str, Step]], workbook_sha256: str) -> Json:
    """`worked` holds the report's worked lines, each with its formula's number there."""
    model = calculation.model
    return {
        "format": FORMAT,
        "version": __version__,
        "product": calculation.book.document.product,
        "workbook_sha256": workbook_sha256,
        "devices": _devices(model),
        "parts": _parts(model),
        "groups": {
            each.name: _floats(failure_rate=each.failure_rate, mttr=each.mttr, availability=each.group.availability)
            for each in model.elements
            if each.group
        },
        "system": _system(model),
        "spares": _spares(model),
        "fleet_spares": {
            plan.row.name: {
                "years": plan.years,
                "norm_table": plan.table,
                "norm": plan.norm,
                "norm_sufficiency": [step.value for step in plan.sufficiency],
                "exact": plan.exact,
            }
            for plan in calculation.fleet
        },
        "tasks": {
            task.row.name: _floats(
                stable_failure_rate=task.stable_rate,
                mtbf=task.mtbf,
                success_probability=task.success,
                mean_duration=task.mean_duration,
            )
            for task in calculation.tasks
        },
        "statistics": calculation.statistics and _statistics(calculation.statistics),
        "requirements": [
            {
                "indicator": verdict.row.indicator.title,
                "subject": verdict.subject or None,
                "limit": verdict.row.limit,
                "value": verdict.value,
                "met": verdict.met,
            }
            | ({"least_reserve": calculation.least_reserves[verdict]} if verdict in calculation.least_reserves else {})
            for verdict in calculation.verdicts
        ],
        "steps": [_step(number, step) for number, step in worked],
        "warnings": _problems(calculation.notes.warnings),
        "errors": [],
    }


def refusal_of(error: WorkbookError) -> Json:
    return {"warnings": _problems(error.warnings), "errors": _problems(error.errors)}


def dumps(results: Json) -> str:
    return json.dumps(results, ensure_ascii=False, indent=1, allow_nan=False) + "\n"


def _floats(**amounts: Amount | None) -> Json:
    return {key: None if amount is None else float(amount) for key, amount in amounts.items()}


def _problems(problems: Iterable[Problem]) -> list[Json]:
    return [asdict(problem) for problem in problems]


def _devices(model: "Model") -> Json:
    return {
        device.name: _floats(
            failure_rate=device.failure_rate,
            detection_probability=device.diagnosis.detection,
            locate_device_time=device.locate_device,
            diagnostic_resolution=device.diagnosis.resolution,
            locate_block_time=device.locate_block,
            technical_delay=device.technical_delay,
            base_mttr=device.base_mttr,
            mttr=device.mttr,
        )
        for device in model.devices
    }


def _parts(model: "Model") -> Json:
    return {
        part.name: _floats(
            failure_rate=part.failure_rate,
            detection_time=part.detection,
            search_time=part.search,
            repair_time=part.repair,
            replacement_time=part.waited_replacement or part.replacement,
            mttr=part.waited_mttr or part.mttr,
        )
        for part in model.parts
    }


def _system(model: "Model") -> Json | None:
    product, downtime = model.product, model.downtime
    if product is None or downtime is None:
        return None
    return _floats(
        failure_rate=product.failure_rate,
        mtbf=product.mtbf,
        mttr_weighted=product.weighted,
        mttr_independent=product.mtbf and (product.independent or product.weighted),
        mttr_with_service=product.mttr,
        spares_delay=downtime.spares_wait,
        mttr=downtime.mean,
        availability=downtime.availability,
    )


def _spares(model: "Model") -> Json | None:
    if model.kit is None:
        return None
    kit, supply = model.kit, model.downtime.supply if model.downtime else None
    items = {
        item.name: {"stock": item.stock}
        | _floats(
            demand=item.demand,
            shortage_probability=item.shortage,
            availability=item.availability,
            delay=item.delay,
            queue_delay=item.queue_delay,
        )
        for item in kit.items
    }
    return {"items": items} | _floats(
        availability=kit.availability, delay=kit.delay, cost=kit.cost, supply_factor=supply
    )


def _statistics(statistics: "Statistics") -> Json:
    means = {extent.name: sample.mean for extent, sample in statistics.by_extent.items()}
    return {"count": len(statistics.records)} | _floats(
        mttr=statistics.mean,
        lower=statistics.lower,
        upper=statistics.upper,
        time_95=statistics.time_95,
        full_mttr=means.get("FULL"),
        partial_mttr=means.get("PARTIAL"),
    )


def _step(number: str, step: Step) -> Json:
    line = line_of(step)
    return {
        "formula": number,
        "subject": step.subject or None,
        "symbol": step.formula.result.text,
        "substituted": line.substituted and python(line.substituted),
        "printed": line.printed,
        "unit": line.unit,
    }
