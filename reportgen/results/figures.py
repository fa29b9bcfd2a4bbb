"""The figures of a calculation under the keys of the results JSON."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import SupportsFloat

from ..calculation.advice.contributors import Ranking
from ..calculation.calculation import Calculation
from ..calculation.indicators import of_subject, value_of, without_repair
from ..calculation.model import Model
from ..calculation.outcome import Outcome
from ..calculation.requirements import Verdict
from ..explanation.answers import question_of
from ..indicators import Indicator
from ..model import Figures, TooTangled
from ..model.repair_time import repair_time
from ..workbook.schema import NodeRow
from ..workbook.selections import one_of
from . import Json

_INDICATORS = {each.value.key: each for each in Indicator if each.value.key}


def figures_of(calculation: Calculation) -> Json:
    model = calculation.model
    return {
        "devices": _devices(model),
        "parts": _parts(calculation),
        "groups": _groups(model),
        "nodes": {node.name: _node(model, node) for node in model.book.nodes},
        "system": _system(model),
        "spares": _spares(calculation),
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
        "statistics": _statistics(calculation.outcome),
        "requirements": [
            _requirement(verdict, model)
            | ({"least_reserve": calculation.least_reserves[verdict]} if verdict in calculation.least_reserves else {})
            for verdict in calculation.verdicts
        ],
        "contributors": [_ranking(each) for each in calculation.rankings],
        "variants": {
            variant.name: {
                "system": _system(outcome.model),
                "requirements": [_requirement(verdict, outcome.model) for verdict in outcome.verdicts],
                "cost": outcome.cost,
            }
            for variant, outcome in calculation.variants
        },
    }


def _floats(**amounts: SupportsFloat | None) -> Json:
    return {key: None if amount is None else float(amount) for key, amount in amounts.items()}


def _devices(model: Model) -> Json:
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


def _parts(calculation: Calculation) -> Json:
    """A replaced part's times hold the conventional Δt of its row of the kit."""
    found = {}
    for part in calculation.model.parts:
        row = None if part.has_own_delay else calculation.model.row_of(part)
        wait = calculation.kit.items[row].delay.value if calculation.kit and row is not None else 0.0
        found[part.name] = _floats(
            failure_rate=part.failure_rate,
            detection_time=part.detection,
            search_time=part.search,
            repair_time=part.repair,
            replacement_time=part.replacement and part.replacement.value + wait,
            mttr=part.mttr.value + wait,
        )
    return found


def _groups(model: Model) -> Json:
    found = {}
    for element in model.groups:
        figures = _indicators(model, element.name)
        subject = model.subject(element.name)
        active = repair_time(subject.solution, subject.name, with_waits=False).estimate if element.group else None
        found[element.name] = figures | _floats(mttr=active, mean_outage=figures["mttr"])
    return found


def _node(model: Model, node: NodeRow) -> Json:
    one = {"copy": _indicators(model, one_of(node.name))} if node.is_copied else {}
    return _indicators(model, node.name) | one


def _indicators(model: Model, name: str) -> Json:
    subject = model.subject(name)

    def if_solvable(figure: Callable[[], SupportsFloat | None]) -> SupportsFloat | None:
        """A structure can be too tangled to be solved at many moments, though not at one."""
        with suppress(TooTangled):
            return figure()
        return None

    found = {key: if_solvable(partial(of_subject, subject, model, each)) for key, each in _INDICATORS.items()}
    unrepaired = if_solvable(partial(without_repair, subject, model.book.parameters.mission_time))
    return _floats(**found, reliability_without_repair=unrepaired)


def _system(model: Model) -> Json | None:
    if not model.is_whole:
        return None
    repair = repair_time(model.solution, with_waits=False) if model.book.is_repaired else None
    figures, at_hand = _indicators(model, ""), model.at_hand
    return figures | _floats(
        mttr_weighted=repair.weighted if repair else None,
        mttr_independent=repair.independent if repair else None,
        mttr_with_service=repair.estimate if repair else None,
        mttr_with_parts=value_of(model, Indicator.MTTR),
        spares_delay=_spares_delay(model, at_hand) if at_hand else None,
    )


def _spares_delay(model: Model, at_hand: Figures) -> float:
    """A chain's own Тп keeps the digits that a difference would lose."""
    real, supplied = model.solution.figures(), model.solution.supplied.figures()
    if real.waiting is None or real.additions:
        return real.outage.value - at_hand.outage.value
    return real.waiting + (supplied.outage.value - at_hand.outage.value)


def _spares(calculation: Calculation) -> Json | None:
    if calculation.kit is None:
        return None
    kit, model = calculation.kit, calculation.model
    at_hand = model.at_hand if model.at_hand and model.subject().is_rated else None
    supply = model.solution.figures().worst.up / at_hand.worst.up if at_hand else None
    items = {
        item.name: {"stock": item.stock, "quantity": item.line.quantity, "full_name": item.line.row.full_name or None}
        | _floats(
            demand=item.demand,
            shortage_probability=item.shortage,
            availability=item.availability,
            delay=item.delay,
            queue_delay=item.wait,
            price=item.line.row.price,
            cost=item.cost,
        )
        for item in kit.items
    }
    return {"items": items} | _floats(
        availability=kit.availability, delay=kit.delay, queue_delay=kit.wait, cost=kit.cost, supply_factor=supply
    )


def _statistics(outcome: Outcome) -> Json | None:
    statistics, compared = outcome.statistics, outcome.comparisons.get("")
    if statistics is None:
        return None
    means = {extent.name: sample.mean for extent, sample in statistics.by_extent.items()}
    return {"count": len(statistics.records), "agrees": compared and compared.agrees} | _floats(
        mttr=statistics.mean,
        lower=statistics.lower,
        upper=statistics.upper,
        time_95=statistics.time_95,
        full_mttr=means.get("FULL"),
        partial_mttr=means.get("PARTIAL"),
        predicted=compared.predicted if compared else None,
    )


def _ranking(ranking: Ranking) -> Json:
    largest = [{"names": list(each.names), "kind": each.kind.value, "share": each.share} for each in ranking.largest]
    subject = ranking.subject or None
    return {
        "subject": subject,
        "loss": ranking.loss.value,
        "time": ranking.time,
        "largest": largest,
        "rest": ranking.rest,
    }


def _requirement(verdict: Verdict, model: Model) -> Json:
    question = question_of(verdict.row, model.book)
    return {
        "indicator": verdict.row.wording if verdict.row.indicator is Indicator.OTHER else verdict.row.indicator.title,
        "subject": verdict.subject or None,
        "time": question.time,
        "gamma": question.gamma,
        "limit": verdict.row.limit,
        "value": verdict.value,
        "met": verdict.met,
        "bound": verdict.side.value,
        "reason": verdict.reason_in_full,
        "quoted": verdict.is_quoted,
        "confirmation": verdict.row.confirmation or None,
    }
