"""The workbooks of the benchmark. Their figures are random, and seeded."""

import io
import random
from collections.abc import Iterable
from typing import Any

import openpyxl

from reportgen.workbook.schema import (
    BlockRow,
    Component,
    Device,
    Document,
    MemberRow,
    NodeRow,
    Pairs,
    Parameters,
    Requirement,
    Spare,
    Symptom,
)  # fmt: skip

from .examples import Example, table
from .examples.ost_a2 import EXAMPLE as OST_A2

FRAMED = [{"product": "Изделие", "designation": "АБВГ.465000.001 РР"}]
"""A designation puts a frame and a title block on every sheet."""


def plain_workbook(example: Example) -> bytes:
    """A workbook of only the filled columns, with no styles or hints, which is the least work for LibreOffice."""
    workbook, output = openpyxl.Workbook(write_only=True), io.BytesIO()
    for record, rows in example.items():
        sheet = workbook.create_sheet(record.SHEET)
        headers = {key: column.header for key, column in record.columns().items() if any(key in row for row in rows)}
        if issubclass(record, Pairs):
            lines = [["Параметр", "Значение"], *([header, rows[0][key]] for key, header in headers.items())]
        else:
            lines = [list(headers.values()), *([row.get(key) for key in headers] for row in rows)]
        for line in lines:
            sheet.append(line)
    workbook.save(output)
    return output.getvalue()


def terminal(number: int) -> Example:
    """Example А2 in a frame, with its requirement. Each `number` gives another workbook."""
    return {
        Document: [FRAMED[0] | {"first_sheet": number + 1}],
        MemberRow: [{key: value for key, value in row.items() if key != "full_name"} for row in OST_A2[MemberRow]],
        Requirement: table("indicator limit", ("Среднее время восстановления", "30 мин")),
    }


def many_blocks(count: int) -> Example:
    """One device, with a symptom for each block."""
    dice = random.Random(count)
    blocks = [
        (f"Б{i}", dice.randint(1, 4), dice.randint(5, 400) / 10, dice.choice([80, 95, 100])) for i in range(count)
    ]
    symptoms = [(f"Признак {i}", f"Б{i}; Б{(i + 1) % count}; Б{(i + 7) % count}") for i in range(count)]
    return {
        Device: table("name replacement_time check_time search_time", ("У", 3, 2, 15)),
        BlockRow: table("name quantity failure_rate detected_share", *blocks),
        Symptom: table("name suspects", *symptoms),
    }


def four_devices(blocks: int) -> Example:
    """Four devices that share the blocks equally; two of the devices have a symptom for each of theirs."""
    dice, names = random.Random(blocks), [f"У-{number}" for number in range(4)]
    rows = [
        (name, f"Б{i}", dice.randint(1, 4), float(f"{10 ** dice.uniform(1, 3):.3g}"), dice.choice([62.5, 80, 95, 100]))
        for name in names
        for i in range(blocks // len(names))
    ]
    symptoms = [
        (name, f"П{block[1:]}", round(quantity * rate, 1), dice.randint(1, 4))
        for name, block, quantity, rate, _ in rows[: blocks // 2]
    ]
    return {
        Document: FRAMED,
        Device: table("name replacement_time check_time search_time", *((name, 12, 2, 15) for name in names)),
        BlockRow: table("owner name quantity failure_rate detected_share", *rows),
        Symptom: table("owner name failure_rate suspect_count", *symptoms),
    }


def many_spares(count: int, sizing: str, strategy: str = "") -> Example:
    """A kit with prices over four orders of magnitude. It uses all four strategies, unless one is named."""
    dice = random.Random(count)
    strategies = [each for each in [("1",), ("1",), ("2", 48), ("3",), ("4", None, 3)] if strategy in ("", each[0])]
    spares = [
        (f"З{i}", dice.randint(1, 40), round(10 ** dice.uniform(-1, 1.5), 2), dice.choice([30, 90, 365]),
         round(10 ** dice.uniform(1, 5), 2), *dice.choice(strategies))
        for i in range(count)
    ]  # fmt: skip
    return {
        Spare: table("name quantity failure_rate period price strategy emergency_time level", *spares),
        Parameters: [{"sizing": sizing, "budget": 25_000_000 if sizing == "по бюджету" else None}],
        Requirement: table("indicator limit", ("Коэффициент готовности ЗИП", 0.95)),
    }


def spared_groups(count: int, groups: int) -> Example:
    """Each member has its row of spares, and the first `groups` have one unit in reserve."""
    dice = random.Random(count)
    members = [
        (f"У{i}", round(10 ** dice.uniform(-1, 1), 2), dice.choice([0.5, 1, 2]), *((3, 2) if i < groups else (1,)))
        for i in range(count)
    ]
    spares = [(name, dice.choice([30, 90, 365]), round(10 ** dice.uniform(2, 5), 2)) for name, *_ in members]
    return {
        MemberRow: table("name failure_rate mttr quantity needed", *members),
        Spare: table("name period price", *spares),
        Parameters: [{"sizing": "по стоимости", "restoration": "независимое"}],
        Requirement: table("indicator limit", ("Коэффициент готовности", 0.999)),
    }


def many_nodes(members: int, nodes: int, shared: int) -> Example:
    """Each node does without one of its members. Each of the first `shared` also holds one of the next node's."""
    dice, size = random.Random(members), members // nodes
    rows = [(f"У{i}", round(10 ** dice.uniform(0, 2), 1), dice.choice([0.5, 1, 2])) for i in range(members)]
    listings = [[name for name, *_ in rows[n * size : (n + 1) * size + (n < shared)]] for n in range(nodes)]
    return {
        MemberRow: table("name failure_rate mttr", *rows),
        NodeRow: table(
            "name listing needed",
            *((f"Узел {n}", "; ".join(names), len(names) - 1) for n, names in enumerate(listings)),
        ),
        Parameters: [{"restoration": "независимое"}],
    }


def parts_lists(devices: int, parts: int) -> Example:
    """Devices in series, whose rates come from parts lists of this many lines each."""
    dice, names = random.Random(parts), [f"У{number}" for number in range(devices)]
    lines = [
        (name, f"Элемент {line}", dice.randint(1, 8), round(10 ** dice.uniform(-3, -1), 4))
        for name in names
        for line in range(parts)
    ]
    return {
        MemberRow: table("name mttr", *((name, 1) for name in names)),
        Component: table("owner name quantity failure_rate", *lines),
    }


def copies(count: int) -> Example:
    """A cabinet that holds a redundant pair, repeated."""
    return {
        MemberRow: table(
            "name failure_rate mttr quantity needed", ("Контроллер", 20, 2, 2, 1), ("Модуль", 2, 1, 8), ("Шина", 0.5, 4)
        ),
        NodeRow: table("name listing quantity", ("Шкаф", "Контроллер; Модуль; Шина", count)),
        Parameters: [{"restoration": "независимое"}],
    }


def pairs(count: int) -> Example:
    """Nodes in series, each of two unlike members in parallel."""
    return {
        MemberRow: _members(f"{side}{number}" for number in range(count) for side in "АБ"),
        NodeRow: table("name listing needed", *((f"Пара {n}", f"А{n}; Б{n}", 1) for n in range(count))),
        Parameters: [{"restoration": "независимое"}],
    }


def ladder(rungs: int) -> Example:
    """Two rails with a rung after each pair of links: three members to a rung.

    A point of either rail is reached along that rail, or along the other one and across the rung. So each node is
    listed by two later ones, and the paths double with every rung.
    """
    nodes: list[tuple[str, str, int]] = []
    for n in range(rungs):
        for rail in "АБ":
            way = [f"{rail}{n}", *([f"Точка {rail}{n - 1}"] if n else [])]
            nodes.append((f"Прямо {rail}{n}", "; ".join(way), len(way)))
        for rail, other in ("АБ", "БА"):
            nodes.append((f"Обход {rail}{n}", f"Прямо {other}{n}; П{n}", 2))
            nodes.append((f"Точка {rail}{n}", f"Прямо {rail}{n}; Обход {rail}{n}", 1))
    del nodes[-2:]  # the network ends at the last point of the first rail
    return {
        MemberRow: _members(f"{kind}{number}" for number in range(rungs) for kind in "АБП"),
        NodeRow: table("name listing needed", *nodes),
        Parameters: [{"restoration": "независимое"}],
    }


def _members(names: Iterable[str]) -> list[dict[str, Any]]:
    dice = random.Random(0)
    rows = [(name, round(10 ** dice.uniform(0, 2), 1), dice.choice([0.5, 1, 2])) for name in names]
    return table("name failure_rate mttr", *rows)
