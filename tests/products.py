"""A product as the tests describe it, and the workbook that says the same. Times are in hours and rates in 1/h."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

PERIODIC, EMERGENCY, CONTINUOUS, LEVEL = 1, 2, 3, 4


@dataclass(frozen=True)
class Switching:
    chance: float = 1
    time: float = 0
    manual_time: float | None = None


@dataclass(frozen=True)
class Row:
    """A row of «Комплекс». It takes spares from the shelves named like its blocks or, with none, like its device."""

    label: str
    device: str
    rate: float
    """The failure rate of one unit's hardware, which its blocks share equally."""
    repair: float
    count: int = 1
    needed: int = 1
    cold: bool = False
    crews: int = 1
    is_service: bool = False
    blocks: tuple = ()
    software: float = 0
    beta: float = 0
    switching: Switching | None = None
    hidden: float = 0
    check_period: float | None = None

    @property
    def is_group(self):
        return self.needed < self.count

    @property
    def demands(self):
        """The rate at which a powered unit asks for each kind of spare."""
        return {name: self.rate / (len(self.blocks) or 1) for name in self.blocks or [self.device]}


class Node(NamedTuple):
    """A row of «Структура»."""

    needed: int
    items: tuple
    """Names of rows and nodes. A function may also take a part of one, as in «2 × Датчик»."""
    copies: int = 1
    spare_copies: int = 0
    """How many of the copies are a reserve."""
    beta: float = 0
    switching: Switching | None = None
    is_function: bool = False


@dataclass(frozen=True)
class Shelf:
    """A row of «ЗИП»."""

    strategy: int
    period: float
    stock: int
    emergency: float = 0
    level: int = 0


@dataclass(frozen=True)
class Product:
    rows: tuple
    shelves: dict = field(default_factory=dict)
    nodes: dict = field(default_factory=dict)
    """By name. A node comes after the nodes that it lists."""
    stopping: bool = True
    delay: float = 0
    products: int = 1
    """How many such products share the kit."""
    permitted_break: float = 0
    repairs_reserve: bool = True
    maintenance: tuple = ()
    """Its period and its duration."""

    def __post_init__(self):
        object.__setattr__(self, "nodes", {name: Node(*node) for name, node in self.nodes.items()})

    def row(self, label):
        return next(row for row in self.rows if row.label == label)

    def with_row(self, label, **cells):
        return replace(self, rows=tuple(replace(row, **cells) if row.label == label else row for row in self.rows))

    def with_node(self, name, **cells):
        return replace(self, nodes=self.nodes | {name: self.nodes[name]._replace(**cells)})

    def with_reserve(self, of_row, of_node):
        """Fills cells of the last node that has a reserve, or else of the first group, if there is one."""
        for name, node in reversed(self.nodes.items()):
            if node.spare_copies or node.needed < len(node.items):
                return self.with_node(name, **of_node)
        return next((self.with_row(row.label, **of_row) for row in self.rows if row.is_group), self)

    @property
    def series(self):
        """The rows and nodes that no node lists. The product is up while they all are."""
        nodes = {name: node for name, node in self.nodes.items() if not node.is_function}
        listed = {item for node in nodes.values() for item in node.items}
        names = [*(row.label for row in self.rows if not row.is_service), *nodes]
        return tuple(name for name in names if name not in listed)

    def inside(self, name):
        """The names of a row or a node and of all that it holds at any depth. An empty name is the product."""
        items = self.nodes[name].items if name in self.nodes else () if name else self.series
        return {name}.union(*map(self.inside, items))

    def workbook(self):
        """The workbook as text for `books`."""
        return "".join(sheet(title, rows) for title, rows in self._sheets().items()).rstrip()

    def variant(self, name, other):
        """The sheet «Варианты» that turns this product into another, which has the same rows."""
        changes = []
        for (title, rows), others in zip(self._sheets().items(), other._sheets().values(), strict=True):
            for before, after in zip(rows, others, strict=True):
                subject = next(iter(before.values()))
                for heading in (key for key in before | after if before.get(key) != after.get(key)):
                    place = {"Графа": subject} if title == "Параметры" else {"Объект": subject, "Графа": heading}
                    value = "—" if after.get(heading) is None else after[heading]
                    changes.append({"Вариант": name, "Лист": title, **place, "Значение": value})
        return sheet("Варианты", changes).rstrip()

    def _sheets(self):
        """Recommendations are turned off, since they would take most of the time."""
        devices = {row.device: row for row in self.rows if row.blocks or row.software}
        blocks = [
            {"Устройство": name, "Блок": block, "λ, 1/ч": row.demands[block]}
            for name, row in devices.items()
            for block in row.blocks
        ]
        period, duration = self.maintenance or (None, None)
        cells = {
            "Административная задержка, ч": self.delay,
            "Восстановление": "с остановкой" if self.stopping else "независимое",
            "Число изделий": self.products,
            "Допустимый перерыв, ч": self.permitted_break or None,
            "Ремонт резерва": None if self.repairs_reserve else "нет",
            "Периодичность ТО, ч": period,
            "Продолжительность ТО, ч": duration,
        }
        return {
            "Документ": [{"Параметр": "Рекомендации", "Значение": "нет"}],
            "Комплекс": [_row_cells(row, row.device in devices) for row in self.rows],
            "Устройства": [_device_cells(row) for row in devices.values()],
            "Блоки": blocks,
            "ЗИП": [_shelf_cells(name, shelf) for name, shelf in self.shelves.items()],
            "Структура": [_node_cells(name, node) for name, node in self.nodes.items()],
            "Параметры": [{"Параметр": key, "Значение": value} for key, value in cells.items() if value is not None],
        }


def sheet(title, rows):
    """A sheet as text, from a dictionary of cells for each row. A column that holds only None is left out."""
    headings = list(dict.fromkeys(key for row in rows for key, cell in row.items() if cell is not None))
    lines = [headings, *(["" if row.get(key) is None else str(row[key]) for key in headings] for row in rows)]
    return f"# {title}\n" + "".join("|".join(line) + "\n" for line in lines) if rows else ""


def _row_cells(row, is_device):
    return {
        "Обозначение": row.label,
        "Устройство": row.device,
        "λ, 1/ч": None if is_device else row.rate,
        "Тв, ч": row.repair,
        "Количество": row.count,
        "Требуется": row.needed,
        "Резерв": "ненагруженный" if row.is_group and row.cold else None,
        "Ремонтных бригад": row.crews if row.is_group else None,
        "Роль": "сервисное" if row.is_service else None,
        "Доля скрытых отказов": _percent(row.hidden),
        "Период проверки, ч": row.check_period,
    } | _reserve_cells(row)


def _node_cells(name, node):
    copies = f"{node.copies - node.spare_copies}+{node.spare_copies}" if node.spare_copies else node.copies
    return {
        "Узел": name,
        "Требуется": node.needed,
        "Состав": "; ".join(node.items),
        "Количество": None if copies == 1 else copies,
        "Роль": "функция" if node.is_function else None,
    } | _reserve_cells(node)


def _reserve_cells(owner):
    cells = {"Доля отказов по общей причине": _percent(owner.beta)}
    if owner.switching:
        cells["Вероятность переключения"] = owner.switching.chance
        cells["Время переключения, ч"] = owner.switching.time or None
        cells["Время ручного переключения, ч"] = owner.switching.manual_time
    return cells


def _percent(share):
    return f"{100 * share:.12g} %" if share else None


def _device_cells(row):
    """The device's own times are so short that the «Тв» of its row is the worse figure, and the one that is judged."""
    return {
        "Устройство": row.device,
        "Время замены, ч": 0.01,
        "Время проверки, ч": 0.01,
        "λ, 1/ч": None if row.blocks else row.rate,
        "Интенсивность отказов ПО, 1/ч": row.software or None,
        "Время восстановления ПО, ч": 0.01 if row.software else None,
    }


def _shelf_cells(name, shelf):
    return {
        "Позиция": name,
        "Стратегия": shelf.strategy,
        "Период пополнения, ч": shelf.period,
        "Запас": shelf.stock,
        "Время экстренной доставки, ч": shelf.emergency or None,
        "Неснижаемый запас": shelf.level if shelf.strategy == LEVEL else None,
    }


def written_out(product, subjects=()):
    """The same product with every copy on rows of its own, and the name there of each of `subjects`.

    A copied node «Шкаф» becomes a plain node of «Шкаф/1», «Шкаф/2» and so on. What is inside the first copy keeps its
    name, since that is what the name means in a function or a requirement.
    """
    for name in list(product.nodes):
        if product.nodes[name].copies > 1:
            product = _with_copies_written_out(product, name)
    taken = [item for node in product.nodes.values() for item in node.items if " × " in item]
    for part in dict.fromkeys([*taken, *(subject for subject in subjects if " × " in subject)]):
        product = _with_part_named(product, part)
    nodes = {name: node._replace(items=tuple(map(_plain, node.items))) for name, node in product.nodes.items()}
    return replace(product, nodes=_in_order(nodes)), [_plain(subject) for subject in subjects]


def _plain(name):
    return name.replace(" × ", " взято из ")


def _with_copies_written_out(product, name):
    node, inner = product.nodes[name], product.inside(name) - {name}
    rows, nodes = list(product.rows), dict(product.nodes)
    one = Node(node.needed, node.items) if node.spare_copies else node._replace(copies=1)
    for number in range(1, node.copies + 1):
        renamed = {item: f"{item} {name}/{number}" if number > 1 else item for item in inner}
        for item in sorted(inner) if number > 1 else ():
            if item in product.nodes:
                nodes[renamed[item]] = nodes[item]._replace(items=tuple(map(renamed.get, nodes[item].items)))
            else:
                rows.append(replace(product.row(item), label=renamed[item]))
        nodes[f"{name}/{number}"] = one._replace(items=tuple(map(renamed.get, node.items)))
    nodes[name] = Node(node.copies - node.spare_copies, tuple(f"{name}/{at + 1}" for at in range(node.copies)))
    if node.spare_copies:
        nodes[name] = nodes[name]._replace(beta=node.beta, switching=node.switching)
    return replace(product, rows=tuple(rows), nodes=nodes)


def _with_part_named(product, part):
    """Adds a function for «2 × Датчик». A row is first written as a node of single units."""
    count, name = part.split(" × ")
    if name not in product.nodes:
        row = product.row(name)
        units = [replace(row, label=f"{name}/{at + 1}", count=1, needed=1) for at in range(row.count)]
        rows = (*(other for other in product.rows if other is not row), *units)
        whole = Node(row.count, tuple(unit.label for unit in units))
        product = replace(product, rows=rows, nodes=product.nodes | {name: whole})
    function = Node(int(count), product.nodes[name].items[: int(count)], is_function=True)
    return replace(product, nodes=product.nodes | {_plain(part): function})


def _in_order(nodes):
    def depth(name):
        return 1 + max(map(depth, nodes[name].items)) if name in nodes else 0

    return {name: nodes[name] for name in sorted(nodes, key=depth)}
