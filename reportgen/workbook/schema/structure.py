"""The sheets that say how members are joined, what they are built of, and what might be otherwise."""

from dataclasses import dataclass
from enum import StrEnum

from .declaration import Row, Type, choice, column, count, counts_of, text, title
from .redundancy import ImperfectReserve


class NodeRole(StrEnum):
    NODE = "узел"
    FUNCTION = "функция"


@dataclass(frozen=True, kw_only=True)
class NodeRow(Row, ImperfectReserve):
    SHEET = "Структура"
    PURPOSE = (
        "Параллельные ветви, кольца, вложенное резервирование и функции изделия. "
        "Все, что не вошло ни в один узел, соединено последовательно."
    )
    SYNONYMS = ("Структурная схема надежности",)
    KEY = ("name",)
    MAY_BE_FOREIGN = True

    name: str = title("Узел", "Название ветви, пути, узла или функции.")
    listing: str = text(
        "Состав", "Строки листа «Комплекс» и другие узлы через точку с запятой: Л1; Обход. В функции можно взять "
        "часть экземпляров: 1 × Шкаф; 2 × Датчик.",
        required=True, synonyms=("Состав узла",),
    )  # fmt: skip
    needed: int | None = count(
        "Требуется", "Сколько из перечисленных должно работать: 1 — параллельное соединение. Если пусто, нужны все.",
        symbol="k",
    )  # fmt: skip
    quantity: int = count(
        "Количество",
        "Сколько одинаковых экземпляров узла установлено; в каждом свои устройства. Резерв пишут так: 3+1 или 2 из 3.",
        default=1, synonyms=("Количество экземпляров", "Число экземпляров"),
        loose_synonyms=counts_of("узлов", within=("в изделии",)),
    )  # fmt: skip
    role: NodeRole = choice("Роль", "Функция рассчитывается отдельно и на показатели изделия не влияет.", NodeRole)
    criterion: str = text("Критерий отказа", "Что считается отказом узла или функции; печатается в отчете.")

    items: tuple[str, ...] = ()
    """`listing` resolved: labels of members and names of nodes; in a function also labels such as «2 × Датчик»."""
    needed_copies: int | None = None
    """From a count such as «3+1». None when all the copies are needed."""

    @property
    def is_copied(self) -> bool:
        return (self.quantity or 1) > 1

    @property
    def has_spare_copies(self) -> bool:
        return self.needed_copies is not None and self.needed_copies < self.quantity

    @property
    def has_spare_items(self) -> bool:
        return self.needed is not None and self.needed < len(self.items)


@dataclass(frozen=True, kw_only=True)
class Amendment(Row):
    SHEET = "Варианты"
    PURPOSE = "Варианты для сравнения с основным. Строка меняет одну ячейку; строки одного варианта действуют вместе."
    MAY_BE_FOREIGN = True

    name: str = column("Вариант", Type.OWNER, "Название варианта; пустая ячейка повторяет верхнюю.", required=True)
    sheet: str = text("Лист", "На каком листе стоит изменяемая ячейка.", required=True)
    subject: str = text(
        "Объект",
        "Название строки на том листе; при совпадении названий — с устройством: МП-1; ЦП. Для параметров не нужен.",
    )
    heading: str = text(
        "Графа", "Заголовок графы или название параметра.", required=True, synonyms=("Параметр", "Столбец")
    )
    value: str = column(
        "Значение", Type.LIMIT, "Новое значение в единицах той графы или со своей: 30 мин. Прочерк очищает ячейку.",
        required=True, synonyms=("Новое значение",),
    )  # fmt: skip
    """The cell's text as it is shown. What it means depends on the column that it goes to."""
