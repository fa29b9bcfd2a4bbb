"""Whether the members of the product are defined well enough to be put together."""

from ..book import Book
from ..names import folded, suggestion
from ..problems import Code, Problems, listed, quoted
from ..schema import Device, MemberRow, Part, Role, Standby
from . import devices, parts
from .rules import not_all_zero, require, unused

MOST_IN_GROUP = 10_000


def rated_units(book: Book) -> dict[str, bool]:
    """Every device and part by its folded name, and whether its failure rate can be found."""
    return {folded(name): devices.has_rate(data) for name, data in book.device_data.items() if name} | {
        folded(name): parts.has_rate(data) for name, data in book.part_data.items() if name
    }


def check_composition(book: Book, problems: Problems) -> None:
    every: tuple[Device | Part, ...] = (*book.devices, *book.parts)
    units = [unit for unit in every if unit.name]
    device_names = {folded(device.name) for device in book.devices if device.name}
    for part in book.parts:
        if part.name and folded(part.name) in device_names:
            message = f"Название {quoted(part.name)} уже занято на листе «Устройства». Переименуйте одно из них."
            problems.error(Code.DUPLICATE_KEY, part.at("name"), message)
    rated = rated_units(book)
    in_nodes = {item for node in book.nodes for item in node.items}
    if not book.members:
        for member in book.composition if book.nodes else ():
            if member.name and not rated[folded(member.name)]:
                require(member, "failure_rate", "для расчета структуры (здесь или по блокам)", problems)
        return

    members = [member for member in book.members if member.name]
    present = {folded(member.name) for member in members}
    left_out = [unit for unit in units if folded(unit.name) not in present]
    main_members = len(book.main_members)
    _check_standby(members, in_nodes, problems)
    for member in members:
        _check_redundancy(member, problems)
        has_rate = member.has("failure_rate") or rated.get(folded(member.name), False)
        if folded(member.name) not in rated and not member.has("mttr"):
            _check_without_mttr(member, book, [unit.name for unit in (left_out if has_rate else units)], problems)
        elif not has_rate:
            _require_rate(member, main_members > 1 or bool(book.nodes), problems)
    if not book.is_repaired:
        _check_unrepaired(book, problems)

    not_all_zero(book.main_members, problems)
    if not book.main_members:
        message = "В комплексе только сервисные средства. Добавьте хотя бы одно основное устройство."
        problems.error(Code.MISSING_VALUE, book.members[0].at("role"), message)
    for unit in left_out:
        message = f"На листе «Комплекс» нет строки {quoted(unit.name)}: в показатели изделия она не входит."
        problems.warn(Code.UNUSED, unit.at("name"), message)


def _check_without_mttr(member: MemberRow, book: Book, candidates: list[str], problems: Problems) -> None:
    """A row that is no device or part, and has no time to restore of its own."""
    hint = suggestion(member.name, candidates)
    if hint or not member.has("failure_rate"):
        own = "интенсивность отказов" + " и среднее время восстановления" * book.is_repaired
        message = (
            f"Названия {quoted(member.name)} нет на листах «Устройства» и «Составные части».{hint} "
            f"Исправьте его или укажите в строке {own}."
        )
        problems.error(Code.UNKNOWN_NAME, member.at("mttr" if member.has("failure_rate") else "name"), message)
    elif book.is_repaired and member.role is Role.SERVICE:
        require(member, "mttr", "сервисному средству", problems)
    elif book.is_repaired:
        message = (
            "Среднее время восстановления задано не во всех строках. Заполните его и здесь либо, если изделие "
            "не восстанавливают, оставьте пустым во всех строках."
        )
        problems.error(Code.MISSING_VALUE, member.at("mttr"), message)


def _check_unrepaired(book: Book, problems: Problems) -> None:
    because = "ни в одной основной строке листа «Комплекс» нет времени восстановления, изделие не восстанавливают"
    for key in ("administrative_delay", "repairs_reserve"):
        if getattr(book.parameters, key):
            unused(book.parameters, key, because, problems)
    for member in book.members:
        if member.role is Role.SERVICE:
            unused(member, "role", because, problems)


def _check_standby(members: list[MemberRow], in_nodes: set[str], problems: Problems) -> None:
    """«Резерв» speaks of a row's own units. Marking two rows with it does not make them parallel."""
    marked = [row for row in members if row.has("standby")]
    alone = [row for row in marked if row.quantity and row.quantity == (row.needed or 1) and row.label not in in_nodes]
    alone_labels = dict.fromkeys(row.label for row in alone)
    for member in marked:
        if member.label in alone_labels and len(alone) > 1:
            message = (
                f"Строки {listed(alone_labels)} не параллельны: графа «Резерв» относится только к устройствам своей "
                "строки, а строки соединены последовательно. Чтобы они резервировали друг друга, объедините их в узел "
                "на листе «Структура» и укажите «Требуется»."
            )
            if member.has("needed"):
                problems.warn(Code.UNUSED, member.at("standby"), message)
            else:
                problems.error(Code.MISSING_VALUE, member.at("standby"), message)
        elif member.label in in_nodes and member.quantity == 1:
            if member.standby is Standby.UNLOADED:
                unused(member, "standby", "ветви узла на листе «Структура» считаются нагруженными", problems)
        elif not member.has("needed"):
            require(member, "needed", "при заданном виде резерва", problems)
        elif member.needed and member.needed == member.quantity:
            because = "требуются все устройства, резерва нет (разнотипный резерв задают на листе «Структура»)"
            unused(member, "standby", because, problems)


def _require_rate(member: MemberRow, is_one_of_several: bool, problems: Problems) -> None:
    if member.needed and member.quantity and member.is_redundant:
        require(member, "failure_rate", "для расчета резервированной группы", problems)
    elif member.role is Role.SERVICE and not member.has("availability"):
        require(member, "failure_rate", "сервисному средству без коэффициента готовности", problems)
    elif member.role is Role.MAIN and is_one_of_several:
        require(member, "failure_rate", "для расчета комплекса из нескольких устройств", problems)


def _check_redundancy(member: MemberRow, problems: Problems) -> None:
    if member.has("availability") and member.role is Role.MAIN:
        message = (
            "Коэффициент готовности задают только сервисным средствам. Очистите ячейку или укажите роль «сервисное»."
        )
        problems.error(Code.CONFLICT, member.at("availability"), message)
    if member.quantity is None or (member.has("needed") and member.needed is None):
        return
    if (member.needed or 0) > member.quantity:
        message = f"Требуется {member.needed}, а установлено только {member.quantity}. Исправьте одно из чисел."
        problems.error(Code.CONFLICT, member.at("needed"), message)
    elif not member.is_redundant:
        if member.crews != 1:
            unused(member, "crews", "резерва нет", problems)
    elif member.quantity > MOST_IN_GROUP:
        message = "В резервированной группе может быть не более 10 000 устройств. Разделите ее."
        problems.error(Code.OUT_OF_RANGE, member.at("quantity"), message)
    elif member.has("availability"):
        message = "Готовность резервированной группы вычисляется. Очистите эту ячейку или графу «Требуется»."
        problems.error(Code.CONFLICT, member.at("availability"), message)
    else:
        for key in ("failure_rate", "mttr"):
            if getattr(member, key) == 0:
                message = "Для резервированной группы значение должно быть больше нуля. Исправьте его."
                problems.error(Code.OUT_OF_RANGE, member.at(key), message)
