"""From the workbook to the verdict, for every indicator and subject, against the exact chain.

`python -m tools.try_model` does the same for many more products.
"""

from functools import cache

import pytest
from exact.equipment import equipment
from exact.questions import all_questions
from trial import faults, trials

from reportgen.indicators import Indicator

MIXES = {
    "chain": ["", "periodic", "continuous shared", "means", "stocked-means", "hidden", "hidden periodic"],
    "group": ["", "periodic", "periodic shared", "continuous", "level", "means", "beta", "switching", "hidden",
              "beta periodic", "beta means", "switching periodic", "switching means", "hidden periodic",
              "hidden continuous", "hidden means", "hidden beta", "hidden switching", "hidden beta switching periodic"],
    "unloaded group": ["", "periodic", "level", "means", "beta switching", "switching periodic"],
    "group and unit": ["", "periodic", "periodic means", "stocked-means", "beta switching", "hidden beta"],
    "group of blocks": ["periodic", "continuous", "hidden periodic"],
    "unlike branches": ["", "periodic", "means", "beta switching", "switching periodic", "beta means", "hidden"],
    "like branches": ["", "periodic", "hidden beta"],
    "vote": ["", "periodic", "continuous", "switching", "hidden periodic"],
    "shared supply": ["", "periodic", "means", "hidden"],
    "ring": ["", "periodic", "hidden"],
    "group in a node": ["", "periodic", "means", "hidden"],
    "cabinets": ["", "periodic", "means", "beta", "hidden periodic"],
    "channels": ["", "periodic", "continuous", "means", "beta", "switching", "hidden beta", "beta periodic",
                 "switching means", "hidden switching", "hidden periodic"],
    "spare cabinet": ["", "periodic", "beta switching"],
    "sensors": ["", "periodic", "hidden"],
}  # fmt: skip
CASES = [(scheme, features) for scheme, mixes in MIXES.items() for features in mixes]


@cache
def tried(scheme, features):
    product = equipment(scheme, features, seed=0)
    return trials(product.workbook(), all_questions(product, seed=len(scheme + features)))


@pytest.mark.parametrize(("scheme", "features"), CASES)
def test_no_verdict_and_no_label_is_false(scheme, features):
    assert len(tried(scheme, features)) >= 4
    assert faults(tried(scheme, features)) == []


def test_every_indicator_of_a_product_is_tried():
    asked = {trial.question.indicator for features in ("", "hidden") for trial in tried("chain", features)}
    declared = [each.value for each in Indicator if each.value.of_product]
    assert [each.title for each in declared if asked.isdisjoint([each.title, each.symbol, *each.synonyms])] == []


def test_a_limit_that_is_met_with_room_is_almost_always_confirmed():
    sample = [trial for case in CASES[::3] for trial in tried(*case)]
    assert sum(not trial.met_with_room for trial in sample) <= 0.05 * len(sample)
