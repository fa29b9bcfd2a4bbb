"""Seeded small products with the rates and times of real equipment.

A product is a scheme, to which features are added. Any scheme takes any mix of them, so a test names the mix that it is
about and leaves the numbers to the seed.
"""

import random
from contextlib import suppress
from dataclasses import replace

from exact.chain import Chain, TooManyStates
from products import CONTINUOUS, LEVEL, PERIODIC, Node, Product, Row, Shelf, Switching, written_out

MOST_STATES = 260
"""The time that a chain takes grows as the cube of its states."""


def equipment(scheme, features, seed):
    """A product of this scheme, with the features that are named with spaces between them."""
    dice = random.Random(f"{scheme} {features} {seed}")
    for _ in range(20):
        rows, nodes = SCHEMES[scheme](dice)
        product = Product(
            tuple(rows),
            nodes=nodes,
            stopping=dice.random() < 0.5,
            delay=dice.choice([0, 0, 0.5, 4, 24]),
            repairs_reserve=dice.random() < 0.75,
            maintenance=(4380, dice.choice([2, 24])),
        )
        for feature in features.split():
            product = FEATURES[feature](product, dice)
        try:
            Chain(written_out(replace(product, stopping=False))[0], MOST_STATES)
        except TooManyStates:
            continue
        return product
    raise TooManyStates(scheme, features)


def any_equipment(seed):
    """The schemes in turn, each with a random mix of features."""
    dice, scheme = random.Random(seed), list(SCHEMES)[seed % len(SCHEMES)]
    while True:
        features = [
            dice.choice(["", "", "periodic", "periodic", "periodic shared", "continuous", "level"]),
            dice.choice(["", "", "", "means", "means", "stocked-means"]),
            *(feature for feature in ("hidden", "beta", "switching") if dice.random() < 0.3),
        ]
        with suppress(TooManyStates):
            return equipment(scheme, " ".join(features), seed)


def _unit(dice, label, count=1, needed=None, **cells):
    rate = dice.choice([1, 2, 5]) * dice.choice([1e-6, 1e-5, 1e-5, 1e-4])
    return Row(label, label, rate, dice.choice([0.5, 2, 8, 24]), count, needed or count, **cells)


def _group(dice, label="Г", **cells):
    count = dice.randint(2, 4)
    needed = dice.randint(max(1, count - 2), count - 1)
    return _unit(dice, label, count, needed, **{"crews": dice.choice([1, 1, 2, count])} | cells)


def _like(row, *labels):
    return [replace(row, label=label) for label in labels]


def _chain(dice):
    return [_unit(dice, label, dice.randint(1, 2)) for label in "АБВ"[: dice.randint(1, 3)]], {}


def _lone_group(dice):
    return [_group(dice)], {}


def _unloaded_group(dice):
    return [_group(dice, cold=True)], {}


def _group_and_unit(dice):
    return [_group(dice, cold=dice.random() < 0.3), _unit(dice, "А")], {}


def _group_of_blocks(dice):
    return [_group(dice, blocks=("БП", "ЦП"), software=dice.choice([0, 1e-4]))], {}


def _unlike_branches(dice):
    rows = [_unit(dice, "Кабель"), _unit(dice, "Модем", dice.randint(1, 2)), _unit(dice, "Радио")]
    return rows, {"Линия": Node(2, ("Кабель", "Модем")), "Связь": Node(1, ("Линия", "Радио"))}


def _like_branches(dice):
    rows = [*_like(_unit(dice, "М"), "М1", "М2"), _unit(dice, "У1"), _unit(dice, "У2")]
    return rows, {"Т1": Node(2, ("М1", "У1")), "Т2": Node(2, ("М2", "У2")), "Н": Node(1, ("Т1", "Т2"))}


def _vote(dice):
    rows = [*_like(_unit(dice, "М"), "М1", "М2"), _unit(dice, "У")]
    return rows, {"Н": Node(dice.randint(1, 2), ("М1", "М2", "У"))}


def _shared_supply(dice):
    rows = [_unit(dice, "Питание"), _unit(dice, "К1"), _unit(dice, "К2")]
    tracts = {"Т1": Node(2, ("Питание", "К1")), "Т2": Node(2, ("Питание", "К2"))}
    return rows, tracts | {"Н": Node(dice.randint(1, 2), ("Т1", "Т2"))}


def _ring(dice):
    nodes = {
        "Обход 1": Node(2, ("Л2", "Л3")),
        "Обход 2": Node(2, ("Л1", "Л3")),
        "Путь 1": Node(1, ("Л1", "Обход 1")),
        "Путь 2": Node(1, ("Л2", "Обход 2")),
        "Ф": Node(2, ("Путь 1", "Т"), is_function=True),
    }
    return [_unit(dice, label) for label in ("Л1", "Л2", "Л3", "Т")], nodes


def _group_in_a_node(dice):
    return [_group(dice), _unit(dice, "А")], {"Н": Node(1, ("Г", "А"))}


def _cabinets(dice):
    rows = [_unit(dice, "Г", 2, 1, crews=dice.randint(1, 2)), _unit(dice, "А")][: dice.randint(1, 2)]
    inside = tuple(row.label for row in rows)
    return rows, {"Шкаф": Node(len(inside), inside, copies=2), "Ф": Node(1, ("Г",), is_function=True)}


def _channels(dice):
    rows, copies = [_unit(dice, "А"), _unit(dice, "Б")][: dice.randint(1, 2)], dice.randint(2, 3)
    channel = Node(len(rows), tuple(row.label for row in rows), copies, dice.randint(1, copies - 1))
    return rows, {"Канал": channel}


def _spare_cabinet(dice):
    return [_unit(dice, "Г", 2, 1, cold=dice.random() < 0.3)], {"Шкаф": Node(1, ("Г",), copies=2, spare_copies=1)}


def _sensors(dice):
    rows = [_unit(dice, "Датчик", 3), _unit(dice, "Г", 2, 1)]
    return rows, {"Ф": Node(2, (f"{dice.randint(1, 2)} × Датчик", "Г"), is_function=True)}


SCHEMES = {
    "chain": _chain,
    "group": _lone_group,
    "unloaded group": _unloaded_group,
    "group and unit": _group_and_unit,
    "group of blocks": _group_of_blocks,
    "unlike branches": _unlike_branches,
    "like branches": _like_branches,
    "vote": _vote,
    "shared supply": _shared_supply,
    "ring": _ring,
    "group in a node": _group_in_a_node,
    "cabinets": _cabinets,
    "channels": _channels,
    "spare cabinet": _spare_cabinet,
    "sensors": _sensors,
}


def _kit(strategy):
    """One or two shelves, which hold from nothing to a little over what a period asks for."""

    def with_kit(product, dice):
        rows, shelves = written_out(product)[0].rows, {}
        names = list(dict.fromkeys(name for row in product.rows for name in row.demands))
        for name in names[:1] + dice.sample(names, dice.randint(0, 1)):
            rate = sum(row.count * row.demands.get(name, 0) for row in rows)
            periods = (730, 2190, 4380, 8760) if strategy == PERIODIC else (72, 168, 720)
            period = dice.choice([period for period in periods if rate * period < 1] or periods[:1])
            stock, level = dice.randint(rate * period > 0.1, 3), dice.randint(0, 1)
            stock = max(stock, 2 * level + 1) if strategy == LEVEL else stock
            shelves[name] = Shelf(strategy, period, stock, level=level)
        return replace(product, shelves=shelves)

    return with_kit


def _shared_kit(product, dice):
    return replace(product, products=2)


def _service_means(product, dice):
    """One or two, each down for under a hundredth of the time."""
    means = [
        Row(label, label, dice.choice([1e-5, 5e-5]), dice.choice([1, 8, 48]), count, count, is_service=True)
        for label in ("Пульт", "Стенд")[: dice.choice([1, 1, 2])]
        for count in [dice.choice([1, 1, 2])]
    ]
    return replace(product, rows=(*product.rows, *means))


def _stocked_means(product, dice):
    means = Row("Пульт", "Пульт", dice.choice([1e-5, 5e-5]), 2, is_service=True)
    shelf = Shelf(PERIODIC, 2190, dice.randint(0, 1))
    return replace(product, rows=(*product.rows, means), shelves=product.shelves | {"Пульт": shelf})


def _common_cause(product, dice):
    """A node's β is kept small: its definition is a sum of first order, and a process can match that only to β."""
    return product.with_reserve({"beta": dice.choice([0.001, 0.02, 0.1])}, {"beta": dice.choice([0.001, 0.01])})


def _switching(product, dice):
    chance, time, manual = dice.choice([0.9, 0.99, 1]), dice.choice([0, 0.025, 0.025]), dice.choice([None, 0.5])
    has_hidden = any(row.hidden for row in product.rows)  # A node's default time then has no one process behind it.
    of_row, of_node = Switching(chance, time, manual), Switching(chance, time, 0.5 if has_hidden else manual)
    product = replace(product, permitted_break=dice.choice([0, 0, 0.05, 1]))
    return product.with_reserve({"switching": of_row}, {"switching": of_node})


def _hidden_failures(product, dice):
    """Of the first device and perhaps of another, with a period in which few of their units fail."""
    devices = list(dict.fromkeys(row.device for row in product.rows if not row.is_service))
    rows = product.rows
    for device in devices[:1] + dice.sample(devices, dice.randint(0, 1)):
        rate = next(row.rate for row in rows if row.device == device)
        period = dice.choice([period for period in (730, 2190, 4380, 8760) if rate * period < 0.2] or [730])
        cells = {"hidden": dice.choice([0.05, 0.3, 1]), "check_period": period, "cold": False}
        rows = tuple(replace(row, **cells) if row.device == device else row for row in rows)
    return replace(product, rows=rows)


FEATURES = {
    "periodic": _kit(PERIODIC),
    "continuous": _kit(CONTINUOUS),
    "level": _kit(LEVEL),
    "shared": _shared_kit,
    "means": _service_means,
    "stocked-means": _stocked_means,
    "beta": _common_cause,
    "switching": _switching,
    "hidden": _hidden_failures,
}
