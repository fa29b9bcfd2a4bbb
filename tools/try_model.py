"""Measure the model's error: `python -m tools.try_model [EXACT [SIMULATED [EVENTS]]]`.

The first table is against the exact chain of so many products at the rates of real equipment. The second is against a
simulation of so many harsh products, for so many events each. A ratio is the printed figure over the true one, both
taken as a risk (1 − Кг for Кг, 1/То for То), so below 1 the model flatters the product.

Every false verdict or label is listed. The exit status is 1 when one of them flatters the product.
"""

import importlib
import itertools
import sys
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from statistics import median
from typing import Any

_MOST_ERROR = 0.03
"""A simulated figure with a larger standard error would fill the table with its own noise."""
_NAMES = {
    "Кп": "Q", "То": "1/То", "MDT": "mean outage", "Тв": "Тв", "ВБР": "1 − P(t)", "Ког": "1 − Ког", "Тγ": "1/Тγ",
    "Тср": "1/Тср", "Задержка ЗИП": "wait for a spare",
}  # fmt: skip
"""The other indicators only restate Q or То."""


def main(exact: int = 450, simulated: int = 96, events: int = 150_000) -> int:
    sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
    trial, harsh, real, questions = map(
        importlib.import_module, ("trial", "random_products", "exact.equipment", "exact.questions")
    )
    by_chain, by_simulation = {}, {}
    for seed in range(exact):
        product = real.any_equipment(seed)
        asked = [each for each in questions.all_questions(product, seed) if each.indicator in _NAMES]
        by_chain[seed] = trial.trials(product.workbook(), asked)
    for seed in range(simulated):
        product = (harsh.imperfect_product if seed % 2 else harsh.random_product)(seed // 2)
        by_simulation[seed] = trial.trials(product.workbook(), trial.simulated_questions(product, seed, events))

    print(f"Against the exact chain of {exact} products at the rates of real equipment:\n")
    _print_table([(each, each.ratio) for tried in by_chain.values() for each in tried])
    flattering = _print_verdicts(by_chain)

    print(f"\nAgainst a simulation of {simulated} harsh products, {events} events each:\n")
    ratios = []
    for each in (each for tried in by_simulation.values() for each in tried):
        mean = (each.question.least + each.question.most) / 2
        if (each.question.most - mean) / trial.STANDARD_ERRORS < _MOST_ERROR * mean:
            ratios.append((each, each.risk / mean))
    _print_table(ratios)
    return int(flattering + _print_verdicts(by_simulation) > 0)


def _print_table(ratios: list[tuple[Any, float]]) -> None:
    columns: defaultdict[tuple[str, str], list[float]] = defaultdict(list)
    for trial, ratio in ratios:
        columns[trial.question.indicator, "exact" if trial.printed_as == "exact" else "a bound"].append(ratio)
    print("| Figure | Printed as | Figures | Least | Median | 9 in 10 under | Most |\n" + "|---" * 7 + "|")
    for indicator, printed_as in itertools.product(_NAMES, ("exact", "a bound")):
        if not (values := columns[indicator, printed_as]):
            continue
        marks = (min(values), median(values), sorted(values)[len(values) * 9 // 10], max(values))
        print(f"| {_NAMES[indicator]} | {printed_as} | {len(values)} | {' | '.join(f'{mark:.3f}' for mark in marks)} |")


def _print_verdicts(by_seed: Mapping[int, list[Any]]) -> int:
    """Returns the number of figures that flatter their product."""
    tried = [each for trials in by_seed.values() for each in trials]
    faults = [f"Product {seed}: {each}" for seed, trials in by_seed.items() for each in trials if each.fault]
    passes = sum(bool(each.met_when_missed) for each in tried)
    confirmed = sum(bool(each.met_with_room) for each in tried)
    print(f"\nOf {len(tried)} figures, {passes} pass a limit that the truth misses by 2 %, and {confirmed} confirm one")
    print(f"that it meets with half to spare. In all, {len(faults)} have a false verdict or label.", *faults, sep="\n")
    return sum(each.flatters for each in tried)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
