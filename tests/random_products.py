"""Random products that fail often enough for a simulation to see it. Each seed gives one mix of the model's parts."""

import itertools
import math
import random
from dataclasses import replace

from products import EMERGENCY, LEVEL, Node, Product, Row, Shelf, Switching

SHAPES = (
    "chain", "group", "cold group", "two crews", "group and unit", "branches", "like branches", "bridge",
    "chain of blocks", "group of blocks", "branches of blocks", "groups in a node",
)  # fmt: skip
MIXES = list(itertools.product(SHAPES, (1, 2, 3, 4), (1, 3), ("", "means", "stocked means")))
"""The scheme, the strategy, how many products share the kit, and the service means."""


def random_product(seed):
    dice = random.Random(seed)
    shape, strategy, products, service = MIXES[seed * 37 % len(MIXES)]

    def row(label, device="", **more):
        return Row(label, device or label, dice.choice([0.002, 0.004, 0.008]), dice.choice([0.5, 1, 3]), **more)

    def group(**more):
        count = dice.randint(2, 4)
        return row("Г", count=count, needed=dice.randint(max(1, count - 2), count - 1), **more)

    def like(first, *labels):
        return [Row(label, first.device, first.rate, first.repair) for label in labels]

    nodes = {}
    if shape == "chain":
        rows = [
            row(label, count=count, needed=count)
            for label in "АБВ"[: dice.randint(1, 3)]
            for count in [dice.randint(1, 3)]
        ]
    elif shape == "branches":
        rows = [*like(row("М"), "М1", "М2"), row("У1"), row("У2")]
        nodes = {"Т1": (2, ("М1", "У1")), "Т2": (2, ("М2", "У2")), "Н": (1, ("Т1", "Т2"))}
    elif shape == "like branches":
        rows, nodes = like(row("М"), "М1", "М2", "М3"), {"Н": (dice.randint(1, 2), ("М1", "М2", "М3"))}
    elif shape == "bridge":
        rows = [*like(row("Л"), "Л1", "Л2"), *(row(f"Л{number}") for number in (3, 4, 5))]
        paths = ("Л1 Л4", "Л2 Л5", "Л1 Л3 Л5", "Л2 Л3 Л4")
        nodes = {f"П{number}": (len(path.split()), tuple(path.split())) for number, path in enumerate(paths)}
        nodes["Сеть"] = (1, tuple(nodes))
    elif shape == "chain of blocks":
        rows = [row("А", blocks=("БП", "ЦП"), software=0.004), row("Б", count=2, needed=2, software=0.002)]
    elif shape == "group of blocks":
        more = {"cold": dice.random() < 0.3, "crews": dice.randint(1, 2), "software": dice.choice([0, 0.004])}
        rows = [group(blocks=("БП", "ЦП"), **more)]
    elif shape == "branches of blocks":
        first = row("А", blocks=("БП", "ЦП"), software=0.002)
        rows = [first, replace(first, label="Б", device="Б", blocks=("БП", "ОЗУ"), software=0)]
        nodes = {"Н": (1, ("А", "Б"))}
    elif shape == "groups in a node":
        first = Row("Г1", "Г", 0.008, dice.choice([3, 8]), count=3, needed=2)
        second = replace(first, label="Г2", device=dice.choice(["Г", "Д"]), count=2, needed=dice.randint(1, 2))
        rows, nodes = [first, second], {"Н": (dice.choice([1, 1, 2]), ("Г1", "Г2"))}
    else:
        rows = [group(cold=shape == "cold group", crews=2 if shape == "two crews" else 1)]
        rows += [row("А")] if shape == "group and unit" else []
    if service:
        rows.append(Row("С", "С", 0.002, dice.choice([1, 8]), is_service=True))

    shelves, period = {}, dice.choice([40, 100, 250])
    stocked = [each for each in rows if not each.is_service or service == "stocked means"]
    for name in dict.fromkeys(name for each in stocked for name in each.demands):
        own = period * dice.choice([1, 1, 2]) / (1 if strategy <= EMERGENCY else 2)
        demand = own * products * sum(r.demands.get(name, 0) * (r.needed if r.cold else r.count) for r in rows)
        stock = round(demand + dice.choice([0, 0.7, 1.5]) * math.sqrt(demand + 0.5))
        level = dice.randint(0, stock) if strategy == LEVEL else 0
        stock = max(stock, 2 * level + 1) + dice.randint(0, 3) if strategy == LEVEL else stock
        shelves[name] = Shelf(strategy, own, stock, own / 12 if strategy == EMERGENCY else 0, level)
    return Product(tuple(rows), shelves, nodes, dice.random() < 0.5, dice.choice([0, 0, 2]), products)


def imperfect_product(seed):
    """A random product with some of these: copies, hidden failures, a common cause, and switching."""
    product, dice = random_product(seed), random.Random(f"imperfect {seed}")
    features = dice.sample(["copies", "hidden", "common cause", "switching"], dice.randint(1, 3))
    if "copies" in features:
        whole = Node(len(product.series), product.series, copies=2, spare_copies=dice.randint(0, 1))
        shelves = {name: replace(shelf, stock=2 * shelf.stock) for name, shelf in product.shelves.items()}
        product = replace(product, nodes=product.nodes | {"Шкаф": whole}, shelves=shelves)
    if "hidden" in features:
        cells = {"hidden": dice.choice([0.1, 0.5]), "check_period": dice.choice([10, 50]), "cold": False}
        product = product.with_row(product.rows[0].label, **cells)
    if "common cause" in features:
        product = product.with_reserve({"beta": 0.1}, {"beta": 0.02})
    if "switching" in features:
        cells = {"switching": Switching(0.9, dice.choice([0, 0.05]), 0.5)}
        product = product.with_reserve(cells, cells)
    return product
