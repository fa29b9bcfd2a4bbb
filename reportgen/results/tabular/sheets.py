"""What the workbook of results says: its sheets, in Russian. None has the name of a sheet of input data."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import compress

from ...formula.numbers import Kind, as_given, beside, rounded
from .. import Json
from ..labels import LABELS, UNITS, FigureLabel, indicator_of, kind_of
from ..summary import verdict_of
from .rows import NAME, ResultTable, tables_of
from .writer import NumberCell, ResultSheet, Value, VerdictCell, workbook_of

_PIECES = ("quantity", "stock", "norm", "exact")
_BOUNDS = {"lower": "не менее", "upper": "не более", "between": "приближенно"}
_LOSSES = {
    "downtime": "простой",
    "outages": "число отказов",
    "mission_failure": "вероятность отказа без ремонта",
    "failure_rate": "интенсивность отказов",
}
_FIGURES = (
    # the table, its labels, the sheet, the heading of its names
    ("devices", LABELS["devices"], "Показатели устройств", "Устройство"),
    ("parts", LABELS["parts"], "Показатели частей", "Составная часть"),
    ("groups", LABELS["groups"], "Показатели групп", "Группа"),
    ("nodes", LABELS["nodes"], "Показатели узлов", "Узел"),
    ("node_copies", LABELS["nodes"], "Один экземпляр узла", "Узел"),
    ("spares", LABELS["spares.items"], "Показатели ЗИП", "Позиция"),
    ("fleet_spares", LABELS["fleet_spares"], "План ЗИП-Г по годам", "Позиция"),
    ("tasks", LABELS["tasks"], "Показатели заданий", "Задание"),
    (
        "variants",
        LABELS["system"] | {"cost": FigureLabel("Стоимость ЗИП", Kind.MONEY)},
        "Показатели вариантов",
        "Вариант",
    ),
)


def results_workbook(results: Json) -> bytes:
    tables = tables_of(results)
    sheets = [
        ResultSheet("Итоги расчета", ["Объект", "Показатель", "Значение", "Единица"], list(_totals(tables))),
        _requirements("Проверка требований", tables["requirements"]),
        _contributors(tables["contributors"]),
        _purchases(tables["spares"]),
        *(_figures(tables[key], labels, title, heading) for key, labels, title, heading in _FIGURES),
        _requirements("Проверка вариантов", tables["variant_requirements"]),
        ResultSheet(
            "Замечания к расчету",
            ["Лист", "Ячейка", "Предупреждение"],
            [[row["sheet"], row["cell"], row["message"]] for row in tables["warnings"].rows],
        ),
        ResultSheet(
            "Сведения о расчете",
            ["Сведение", "Значение"],
            [
                ["Изделие", results["product"]],
                ["Программа", f"reportgen {results['version']}"],
                ["SHA-256 исходных данных", results["workbook_sha256"]],
            ],
        ),
    ]
    return workbook_of([_without_blanks(sheet) for sheet in sheets if sheet.rows], results["product"])


def _without_blanks(sheet: ResultSheet) -> ResultSheet:
    """The sheet without the columns that no row fills."""
    filled = [any(column) for column in zip(*sheet.rows, strict=True)]
    rows = [list(compress(row, filled)) for row in sheet.rows]
    return ResultSheet(sheet.title, list(compress(sheet.headers, filled)), rows, list(compress(sheet.total, filled)))


def _totals(tables: dict[str, ResultTable]) -> Iterator[list[Value]]:
    for key, labels, subject in (
        ("system", "system", "Изделие"),
        ("kit", "spares", "Комплект ЗИП"),
        ("statistics", "statistics", "Статистика"),
    ):
        for row in tables[key].rows:
            for figure, label in LABELS[labels].items():
                if row[figure] is not None:
                    yield [subject, label.name, _number(row[figure], label.kind), UNITS.get(label.kind)]


def _requirements(title: str, table: ResultTable) -> ResultSheet:
    lines = [_requirement(row) for row in table.rows]
    return ResultSheet(title, list(lines[0]) if lines else [], [list(line.values()) for line in lines])


def _requirement(row: Json) -> dict[str, Value]:
    kind = kind_of(row)
    limit, value, time, gamma = row["limit"], row["value"], row["time"], row["gamma"]
    return {
        "Вариант": row.get(NAME),
        "Показатель": row["indicator"],
        "Объект": row["subject"],
        "За время, ч": _as_given(time),
        "При γ": _as_given(gamma),
        "Условие": None if limit is None else indicator_of(row).bound,
        "Требуется": None if limit is None else NumberCell(limit, as_given(limit, kind)),
        "Оценка": None if value is None else _BOUNDS.get(row["bound"]),
        "По расчету": None if value is None else NumberCell(value, beside(value, limit, kind)),
        "Единица": UNITS.get(kind),
        "Вывод": VerdictCell(verdict_of(row), row["met"]),
        "Причина": row["reason"],
        "Подтверждение": row["confirmation"],
    }


def _contributors(table: ResultTable) -> ResultSheet:
    rows: list[list[Value]] = [
        [
            row["subject"] or "Изделие", _LOSSES[row["loss"]], _as_given(row["time"]),
            "; ".join(row["names"]), _number(100 * row["share"], Kind.NUMBER),
        ]
        for row in table.rows
    ]  # fmt: skip
    return ResultSheet("Ограничивающие элементы", ["Объект", "Вклад в", "За время, ч", "Элемент", "Доля, %"], rows)


def _purchases(spares: ResultTable) -> ResultSheet:
    """The list of spares to buy, which leaves out rows with no stock. The cost is totalled when every line has one."""
    items = [item for item in spares.rows if item["stock"]]
    rows: list[list[Value]] = [
        [
            _number(number, Kind.COUNT), item[NAME], item["full_name"], _number(item["stock"], Kind.COUNT),
            _money(item["price"]), _money(item["cost"]),
        ]
        for number, item in enumerate(items, 1)
    ]  # fmt: skip
    costs = [item["cost"] for item in items]
    cost = None if None in costs else float(sum(Decimal(repr(each)) for each in costs))
    total = [None, "Итого", None, _number(sum(item["stock"] for item in items), Kind.COUNT), None, _money(cost)]
    headers = ["№", "Позиция", "Наименование", "Количество, шт.", "Цена, руб.", "Стоимость, руб."]
    return ResultSheet("Ведомость ЗИП", headers, rows, total)


def _figures(table: ResultTable, labels: dict[str, FigureLabel], title: str, heading: str) -> ResultSheet:
    units = {key: "шт." if key in _PIECES else UNITS.get(label.kind) for key, label in labels.items()}
    return ResultSheet(
        title,
        [heading, *(", ".join(filter(None, (label.name, units[key]))) for key, label in labels.items())],
        [[row[NAME], *(_number(row.get(key), label.kind) for key, label in labels.items())] for row in table.rows],
    )


def _number(value: float | None, kind: Kind) -> NumberCell | None:
    return None if value is None else NumberCell(value, rounded(value, kind))


def _as_given(value: float | None) -> NumberCell | None:
    return NumberCell(value, as_given(value)) if value else None


def _money(value: float | None) -> NumberCell | None:
    return None if value is None else NumberCell(value, f"{value:.2f}")
