"""A variant is judged as the product that it describes, and each requirement keeps its subject there."""

from dataclasses import replace

import pytest
from exact.equipment import equipment
from exact.questions import questions, subjects_of
from trial import faults, trials


def without_reserve(product):
    return product.with_row("Г", count=product.row("Г").needed)


def all_needed(product):
    return product.with_row("Г", needed=product.row("Г").count)


def with_another_unit(product):
    return product.with_row("Г", count=product.row("Г").count + 1)


def with_longer_delay(product):
    return replace(product, delay=product.delay + 48)


def with_empty_shelves(product):
    return replace(product, shelves={name: replace(shelf, stock=0) for name, shelf in product.shelves.items()})


def with_node_in_series(product):
    return product.with_node("Н", needed=len(product.nodes["Н"].items))


def with_common_cause(product):
    return product.with_row("Г", beta=0.05)


def with_worse_switch(product):
    return product.with_row("Г", switching=replace(product.row("Г").switching, chance=0.7))


def with_rarer_checks(product):
    return product.with_row("Г", check_period=2 * product.row("Г").check_period)


def with_another_cabinet(product):
    return product.with_node("Шкаф", copies=3)


def without_spare_channels(product):
    return product.with_node("Канал", spare_copies=0)


CHANGES = [
    (without_reserve, "group and unit", ""),
    (without_reserve, "group and unit", "periodic"),
    (without_reserve, "group in a node", "means"),
    (all_needed, "group and unit", ""),
    (with_another_unit, "group and unit", "periodic"),
    (with_longer_delay, "shared supply", ""),
    (with_empty_shelves, "unlike branches", "periodic"),
    (with_node_in_series, "vote", ""),
    (with_common_cause, "group and unit", "periodic"),
    (with_worse_switch, "group and unit", "switching"),
    (with_rarer_checks, "group and unit", "hidden"),
    (with_another_cabinet, "cabinets", ""),
    (without_spare_channels, "channels", "periodic"),
]


@pytest.mark.parametrize(("change", "scheme", "features"), CHANGES)
def test_the_verdicts_of_a_variant_are_those_of_the_changed_product(change, scheme, features):
    product = equipment(scheme, features, seed=0)
    changed = change(product)
    asked = [question for subject in subjects_of(product) for question in questions(changed, subject)]
    tried = trials(f"{product.workbook()}\n{product.variant('Иной', changed)}", asked, variant="Иной")
    assert len(tried) > 5
    assert faults(tried) == []
